// What the tests of every platform share. scripts/test-platforms has unpacked a release for them.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { PNG } from "pngjs";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const RELEASE = process.env.RAYHOLD_RELEASE;
export const LINUX = join(RELEASE, "linux/rayhold");

/** Every command runs here. */
export const WORK = mkdtempSync(join(tmpdir(), "rayhold-"));
for (const folder of ["replays", "released", "fixtures/game"]) {
  cpSync(join(ROOT, "tests", folder), join(WORK, folder.replace("fixtures/", "")), { recursive: true });
}
const children = [];
after(() => {
  children.forEach((child) => child.kill());
  rmSync(WORK, { recursive: true, force: true, maxRetries: 5 });
});

/** Makes a function that runs a build of `rayhold`, and gives what it printed and any file that it wrote. */
export function runner(program, ...first) {
  return (words, written) => {
    const printed = execFileSync(program, [...first, ...words], { cwd: WORK, encoding: "utf8", stdio: "pipe" });
    return { printed: printed.trim(), file: written && readFileSync(join(WORK, written)) };
  };
}

export const onLinux = runner(LINUX);

/** Starts a program that is stopped when the tests end. */
export function start(program, words, env) {
  const child = spawn(program, words, {
    cwd: WORK,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  children.push(child);
  return child;
}

/** Starts an X server, and gives its display. */
export async function startXvfb() {
  const server = start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1024x640x24"]);
  return `:${String(await once(server.stdout, "data")).trim()}`;
}

/** Waits until `probe` gives something true, and gives that. It is patient, as everything is drawn without a GPU. */
export async function until(what, probe) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(250)) {
    const found = await probe();
    if (found) {
      return found;
    }
  }
  assert.fail(`waited in vain until ${what}`);
}

/** The share of a PNG's pixels that are pure green, as the wall of game/levels/cellar.ron is. */
export function greenShare(png) {
  const { data, width, height } = PNG.sync.read(png);
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    count += data[at] < 30 && data[at + 1] > 200 && data[at + 2] < 30;
  }
  return count / (width * height);
}

/** Shows that a window draws a pack, and that a key walks up to its wall. */
export async function expectToWalk(screenshot, holdForward) {
  const before = await until("the wall shows", async () => {
    const share = greenShare(await screenshot());
    return share > 0.2 && share;
  });
  await until("the wall is nearer", async () => {
    await holdForward();
    return greenShare(await screenshot()) > before + 0.1;
  });
}

/** The tests that a build gives just what the Linux one does. `instructions` is what it should paint with. */
export function testAgreement(run, instructions) {
  const expectSame = async (command, written) => {
    const words = command.split(" ");
    const expected = onLinux(words, written);
    if (written) {
      rmSync(join(WORK, written));
    }
    const found = await run(words, written);
    assert.equal(found.printed, expected.printed, command);
    assert.ok(!written || expected.file.equals(found.file), command);
  };

  test("every recorded run ends to the last bit as on Linux", async () => {
    for (const name of readdirSync(join(WORK, "replays"))) {
      await expectSame(`replay ${name.split(".")[0]} replays/${name}`);
    }
    for (const name of readdirSync(join(WORK, "released/replays"))) {
      await expectSame(`replay released/levels/${name} released/replays/${name}`);
    }
    await expectSame("replay --save released/save-mid-fight.ron released/play-on.ron");
  });

  test("every built-in level is drawn to the pixel as on Linux", async () => {
    for (const name of readdirSync(join(ROOT, "levels"))) {
      await expectSame(`render ${name.replace(".ron", "")} --size 641x363 --time 1.5 -o frame.png`, "frame.png");
    }
    await expectSame("render lab --spacing angle --distance euclidean --pitch 9 -o frame.png", "frame.png");
  });

  test("a pack and a maze are made as on Linux, and a pack from there opens", async () => {
    await expectSame("new maze.ron --maze 31x21 --seed 5", "maze.ron");
    await expectSame("pack game/campaign.ron -o game.rayhold", "game.rayhold");
    await expectSame("render game.rayhold --size 64x40 -o frame.png", "frame.png");
  });

  test("it paints with vector instructions", async () => {
    const { printed } = await run(["bench", "lab", "--frames", "2", "--json"]);
    assert.match(JSON.parse(printed).instructions, instructions);
  });
}
