// The Windows archive, under Wine.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";

import { expectToWalk, onLinux, RELEASE, ROOT, runner, start, startXvfb, testAgreement } from "./common.js";

const WINE = join(ROOT, "scripts/wine");
const PROGRAM = join(RELEASE, "windows/rayhold.exe");
const onWindows = runner(WINE, PROGRAM);
// Wine keeps to the display that its first program had.
process.env.DISPLAY = await startXvfb();

testAgreement(onWindows, /^(sse4|avx2|avx512)$/);

test("paths may have backslashes", () => {
  assert.match(onWindows(["check", "game\\campaign.ron"]).printed, /cellar\.ron: ok/);
});

test("the window shows a pack, and takes keys", async () => {
  onLinux(["pack", "game/levels/cellar.ron", "-o", "cellar.rayhold"]);
  start(WINE, [PROGRAM, "play", "cellar.rayhold", "--size", "960x540"]);
  const walk = "search --onlyvisible --name Rayhold windowfocus keydown w sleep 0.5 keyup w";
  await expectToWalk(
    () => execFileSync("import", ["-window", "root", "png24:-"], { maxBuffer: 1 << 26 }),
    () => execFileSync("xdotool", walk.split(" ")),
  );
});
