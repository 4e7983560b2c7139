// The web archive, in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";

import { devices } from "playwright-core";
import { PNG } from "pngjs";

import { commandRunner, launch, serve } from "./chromium.js";
import { expectToWalk, onLinux, RELEASE, ROOT, testAgreement, until, WORK } from "./common.js";
import { Visit } from "./visit.js";

const FOLDER = join(RELEASE, "web");
const site = await serve(FOLDER);
const browser = await launch();
after(() => browser.close());

const FOV_SLIDER = [799, 180];
/** The cell (3, 1) of the starter, in the editor's plan. */
const CELL = [396, 253];
/** The wall (5, 2), which the start looks at. */
const WALL = [450, 280];
const CELLAR = ["game/levels/cellar.ron", "game/kinds.ron", "game/art/green.png", "game/art/ogre.png", "game/tone.ogg"];
const STARTER = readFileSync(join(ROOT, "levels/starter.ron"), "utf8");

const down = (rows) => Array(rows).fill("ArrowDown");
const isKept = (name) => rayholdFiles.paths().some((path) => path.includes(name));
const showsCellar = (visit) => until("the cellar shows", async () => (await visit.green()) > 0.2);

testAgreement(commandRunner(browser, site, WORK), /^simd128$/);

test("the whole site is under 16 MB gzipped", (t) => {
  const bytes = readdirSync(FOLDER).reduce((sum, name) => sum + gzipSync(readFileSync(join(FOLDER, name))).length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes < 16e6);
});

test("a new game is heard and walked, and after a reload it continues from its save", async (t) => {
  const visit = await Visit.open(t, browser, site);
  await visit.press("Enter", "Enter");
  await visit.expect(isKept, "autosave");
  await visit.press("Tab");
  const start = await visit.view();
  assert.equal(start.level, "gatehouse");
  await visit.hold("w");
  await visit.press("f");
  await visit.expect(() => globalThis.loudest > 0.01);
  await visit.frames(30);
  const walked = await visit.view();
  assert.notEqual(walked.at, start.at);
  await visit.press("F5");
  await visit.expect(isKept, "quicksave");

  await visit.go(site);
  await visit.press("Enter");
  assert.deepEqual(await visit.view(), walked);
});

test("the title's music plays on with the other sounds turned off", async (t) => {
  const visit = await Visit.open(t, browser, site);
  await visit.press(...down(4), "Enter", ...down(4), ...Array(7).fill("ArrowLeft"));
  await visit.expect(() =>
    new TextDecoder().decode(rayholdFiles.read(".rayhold/settings.ron")).includes(" volume: 0.0"),
  );
  await visit.frames(30);
  await visit.page.evaluate(() => (globalThis.loudest = 0));
  await visit.expect(() => globalThis.loudest > 0.01);
});

test("a link opens a view, a drag changes its FOV, and Copy link hands that on", async (t) => {
  const asked = { level: "lab", at: "10.5,5.5", facing: "35", fov: "66", distance: "euclidean" };
  const visit = await Visit.open(t, browser, `${site}?${new URLSearchParams(asked)}`);
  assert.deepEqual(await visit.view(), asked);
  await visit.drag(FOV_SLIDER, [810, 180], [825, 180]);
  const link = await visit.copyLink();
  const fov = link.searchParams.get("fov");
  assert.ok(fov > 85, fov);
  assert.deepEqual(Object.fromEntries(link.searchParams), { ...asked, fov });
  await visit.page.close();

  const other = await Visit.open(t, browser, link.href);
  assert.equal((await other.copyLink()).href, link.href);
  const picture = PNG.sync.read(readFileSync(join(WORK, await other.download(() => other.press("F12")))));
  assert.ok(Math.abs(picture.width / picture.height - 16 / 9) < 0.02);
});

test("a click locks the pointer, and only then does the mouse turn", async (t) => {
  const visit = await Visit.open(t, browser, `${site}?level=lab&facing=0`);
  await visit.page.mouse.move(200, 400, { steps: 3 });
  assert.equal((await visit.view()).facing, "0");
  await visit.drag([300, 400]);
  await visit.expect(() => document.pointerLockElement);
  await visit.page.mouse.move(500, 400, { steps: 4 });
  await visit.frames();
  // A browser does this on Esc, and then the menu opens.
  await visit.page.evaluate(() => document.exitPointerLock());
  await visit.frames(10);
  assert.notEqual((await visit.view()).facing, "0");
});

test("the canvas follows the window and fills the screen, and settings are kept", async (t) => {
  const visit = await Visit.open(t, browser, site);
  await visit.press(...down(4), "Enter", ...down(7), "ArrowRight", "ArrowRight");
  await visit.expect(() => new TextDecoder().decode(rayholdFiles.read(".rayhold/settings.ron")).includes("fov: 70"));
  await visit.press(...down(4), "Enter");
  await visit.expect(() => document.fullscreenElement);
  await visit.press("Enter");
  await visit.expect(() => !document.fullscreenElement);

  await visit.go(site);
  assert.equal((await visit.view()).fov, "70");
  for (const size of [
    { width: 500, height: 700 },
    { width: 1100, height: 300 },
  ]) {
    await visit.page.setViewportSize(size);
    await visit.expect(({ width, height }) => document.querySelector(`[width="${width}"][height="${height}"]`), size);
  }
});

test("a painted cell outlasts a reload, and its level is downloaded, packed and linked to", async (t) => {
  const visit = await Visit.open(t, browser, site);
  await visit.press(...down(3), "Enter");
  await visit.drag(CELL);
  await visit.expect(isKept, "drafts/");

  await visit.go(site);
  await visit.press(...down(3), "Enter");
  const name = await visit.download(() => visit.press("Control+s", "Enter"));
  const text = readFileSync(join(WORK, name), "utf8");
  const changed = [...text].filter((letter, index) => letter !== STARTER[index]);
  assert.deepEqual(changed, ["#"]);
  const pack = await visit.download(() => visit.drag([88, 17]));
  assert.match(onLinux(["check", pack]).printed, /: ok/);

  await visit.press("F2");
  const link = await visit.copyLink();
  await visit.page.close();
  const other = await Visit.open(t, browser, link.href);
  assert.equal(await other.page.evaluate(() => new TextDecoder().decode(rayholdFiles.read(".site/linked.ron"))), text);
});

test("a level opens by the picker, and shows once its images are dropped", async (t) => {
  const visit = await Visit.open(t, browser, site);
  const [chooser] = await Promise.all([visit.page.waitForEvent("filechooser"), visit.press("ArrowUp", "Enter")]);
  await chooser.setFiles(join(WORK, CELLAR[0]));
  await until("it says what is missing", () => visit.messages.join().includes("drop it here"));
  await visit.drop(...CELLAR.slice(1));
  await showsCellar(visit);
});

test("a dropped pack plays, and one that is cut short is refused", async (t) => {
  const { file } = onLinux(["pack", CELLAR[0], "-o", "cellar.rayhold"], "cellar.rayhold");
  writeFileSync(join(WORK, "short.rayhold"), file.subarray(0, -30));
  const visit = await Visit.open(t, browser, site);
  await visit.drop("short.rayhold");
  await until("it says why", () => visit.messages.join().includes("damaged or cut short"));
  await visit.drop("cellar.rayhold");
  await expectToWalk(
    () => visit.screenshot(),
    () => visit.hold("w"),
  );
});

test("a screenshot that is dropped on the lab gives it the same lens", async (t) => {
  const view = "--distance euclidean --fov 90 --at 10.5,2.9 --facing 300";
  onLinux(["render", "lab", "-o", "bent.png", ...view.split(" ")]);
  const visit = await Visit.open(t, browser, `${site}?level=lab&fov=66`);
  await visit.drop("bent.png");
  const { distance, fov } = await visit.view();
  assert.ok(distance === "euclidean" && Math.abs(fov - 90) < 5, `${distance} at ${fov}`);
});

test("an image that is dropped on the editor becomes a surface", async (t) => {
  const visit = await Visit.open(t, browser, site);
  await visit.press(...down(3), "Enter");
  await visit.drop("game/art/green.png");
  const before = await visit.green();
  await visit.drag(WALL);
  await until("the view shows a green wall", async () => (await visit.green()) > before + 0.001);
});

test("a pack is a site of its own, and what it or a link says is only text", async (t) => {
  onLinux(["pack", "game/campaign.ron", "-o", "game.rayhold"]);
  execFileSync(join(ROOT, "scripts/web"), ["game.rayhold", "-o", "own"], { cwd: WORK, stdio: "ignore" });
  const own = await serve(join(WORK, "own"));
  const markup = encodeURIComponent("<img src=x onerror=alert(1)>");
  const visit = await Visit.open(t, browser, `${own}?level=${markup}#text1=${markup}`);
  assert.equal(await visit.page.title(), "<b>Cellars</b>");
  await visit.press("Enter", "Enter");
  await showsCellar(visit);
  assert.equal(await visit.page.locator("b, img[src=x]").count(), 0);
  assert.ok(visit.messages.some((message) => message.startsWith("The link's level=<img")));
  await visit.press("Tab");
  assert.equal((await visit.view()).level, "cellar");
});

test("on a phone, fingers walk, look, fire and work the menu", async (t) => {
  const phone = { ...devices["Pixel 7 landscape"], viewport: { width: 800, height: 360 }, deviceScaleFactor: 1.5 };
  const visit = await Visit.open(t, browser, site, phone);
  await visit.expect(() => document.querySelector("canvas").width === 1200);
  await visit.drop(...CELLAR);
  await expectToWalk(
    () => visit.screenshot(),
    () => visit.touch([150, 250], [150, 190]),
  );
  await visit.touch([738, 290]);
  await visit.touch([360, 100], [560, 100], [790, 100]);
  await until("the wall is behind", async () => (await visit.green()) < 0.05);

  await visit.touch([34, 34]);
  await visit.touch([80, 134]);
  await visit.expect(isKept, "quicksave");
  const save = await visit.page.evaluate(() => new TextDecoder().decode(rayholdFiles.read(".rayhold/quicksave.ron")));
  assert.ok(/charge:([\d.]+)/.exec(save)[1] < 60, "a shot has spent some charge");
});

test("a bar shows the download, and a failed one is explained", async (t) => {
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.route("**/rayhold.js?*", () => {});
  await page.goto(site, { waitUntil: "commit" });
  await page.waitForFunction(() => document.querySelector("progress")?.value === 1);
  assert.match(await page.innerText("#status"), /^([\d.]+) of \1 MB$/);

  await page.route("**/rayhold.wasm.gz?*", (route) => route.fulfill({ status: 404 }));
  await page.goto(site, { waitUntil: "commit" });
  assert.match(await page.innerText(".failed #status"), /the host answered 404 for rayhold\.wasm\.gz/);
});

test("without WebGL the page says so", async (t) => {
  const bare = await launch("--disable-3d-apis");
  t.after(() => bare.close());
  const page = await bare.newPage();
  await page.goto(site);
  assert.match(await page.innerText(".failed #status"), /has no WebGL 2/);
});
