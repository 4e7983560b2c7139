// One visit to the page, worked as a player would. The game is a canvas, so places in it are given in pixels.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";

import { greenShare, until, WORK } from "./common.js";

const DESKTOP = { viewport: { width: 1024, height: 576 } };
/** The lab panel's button, in a window of that size. */
const COPY_LINK = [782, 273];

export class Visit {
  /** Opens a site with nothing kept from before. The test `t` fails if the page throws, or shows a dialog. */
  static async open(t, browser, address, device = DESKTOP) {
    const context = await browser.newContext({ ...device, permissions: ["clipboard-read", "clipboard-write"] });
    const visit = new Visit();
    visit.page = await context.newPage();
    visit.page.setDefaultTimeout(120_000);
    visit.messages = [];
    visit.page.on("console", (message) => visit.messages.push(message.text()));
    const faults = [];
    visit.page.on("pageerror", (error) => faults.push(error.message));
    visit.page.on("dialog", (dialog) => faults.push(dialog.message()));
    t.after(async () => {
      await context.close();
      assert.deepEqual(faults, []);
    });
    await visit.page.addInitScript(listenToSound);
    await visit.go(address);
    return visit;
  }

  /** Loads the page afresh, and waits until the game runs. */
  async go(address) {
    await this.page.goto("about:blank");
    await this.page.goto(address);
    await this.page.waitForSelector("#cover[hidden], #cover.failed", { state: "attached" });
    assert.ok(await this.page.locator("#cover").isHidden(), await this.page.textContent("#status"));
    await this.frames(10);
  }

  /** Without a GPU, frames come slowly and unevenly. So the tests count those, and not seconds. */
  frames(count = 4) {
    return this.page.evaluate(async (left) => {
      while (left-- > 0) {
        await new Promise(requestAnimationFrame);
      }
    }, count);
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.frames();
    }
  }

  async hold(key) {
    await this.page.keyboard.down(key);
    await this.frames(10);
    await this.page.keyboard.up(key);
    await this.frames();
  }

  /** Presses the mouse at the first point, and lets go at the last. With one point, that is a click. */
  async drag(first, ...rest) {
    const { mouse } = this.page;
    const moves = rest.map((point) => () => mouse.move(...point));
    for (const step of [() => mouse.move(...first), () => mouse.down(), ...moves, () => mouse.up()]) {
      await step();
      await this.frames(2);
    }
  }

  /** The same with a finger, which rests on the last point for a while. */
  async touch(first, ...rest) {
    this.device ??= await this.page.context().newCDPSession(this.page);
    const send = async (type, ...points) => {
      await this.device.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y]) => ({ x, y })) });
      await this.frames(2);
    };
    await send("touchStart", first);
    for (const point of rest) {
      await send("touchMove", point);
    }
    await this.frames(rest.length > 0 ? 8 : 0);
    await send("touchEnd");
    await this.frames();
  }

  /** Drops files of the tests' folder on the page. */
  async drop(...paths) {
    const files = paths.map((path) => [basename(path), readFileSync(join(WORK, path), "base64")]);
    await this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      files.forEach(([name, bytes]) => dataTransfer.items.add(new File([Uint8Array.fromBase64(bytes)], name)));
      document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, files);
    await this.frames(10);
  }

  /** Does something that starts a download, and gives the name that it has in the tests' folder. */
  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), act()]);
    await download.saveAs(join(WORK, download.suggestedFilename()));
    return download.suggestedFilename();
  }

  async copyLink() {
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.drag(COPY_LINK);
    return new URL(await until("a link is copied", () => this.page.evaluate(() => navigator.clipboard.readText())));
  }

  /** The level, the pose and the lens, as Copy link gives them. */
  async view() {
    return Object.fromEntries((await this.copyLink()).searchParams);
  }

  screenshot() {
    return this.page.screenshot({ scale: "css" });
  }

  async green() {
    return greenShare(await this.screenshot());
  }

  /** Waits until a function is true in the page. */
  expect(condition, argument) {
    return this.page.waitForFunction(condition, argument);
  }
}

/** Notes in `loudest` the greatest sample that has been handed to a running audio context. */
function listenToSound() {
  globalThis.loudest = 0;
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (...times) {
    if (this.context.state === "running") {
      globalThis.loudest = Math.max(globalThis.loudest, ...this.buffer.getChannelData(0));
    }
    start.apply(this, times);
  };
}
