// The Linux archive as a Wayland client. Weston shows its screen in an X server, which the game is not told of.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { expectToWalk, LINUX, onLinux, start, startXvfb, until, WORK } from "./common.js";

test("the window shows a pack, and takes keys, with no X display", async () => {
  const env = { ...process.env, DISPLAY: await startXvfb(), XDG_RUNTIME_DIR: WORK };
  const options = "--backend=x11-backend.so --use-pixman --no-config --socket=wayland --width=1024 --height=640";
  start("weston", [...options.split(" "), "--shell=kiosk-shell.so", `--log=${join(WORK, "weston.log")}`], env);
  await until("Weston listens", () => existsSync(join(WORK, "wayland")));

  onLinux(["pack", "game/levels/cellar.ron", "-o", "cellar.rayhold"]);
  const home = { HOME: WORK, XDG_CONFIG_HOME: WORK, XDG_DATA_HOME: WORK, XDG_RUNTIME_DIR: WORK };
  start(LINUX, ["play", "cellar.rayhold"], { ...home, DISPLAY: undefined, WAYLAND_DISPLAY: "wayland" });
  const walk = "search --onlyvisible --class weston windowfocus keydown w sleep 0.5 keyup w";
  await expectToWalk(
    () => execFileSync("import", ["-window", "root", "png24:-"], { env, maxBuffer: 1 << 26 }),
    () => execFileSync("xdotool", walk.split(" "), { env }),
  );
});
