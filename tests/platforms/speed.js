// A benchmark: the browser's WebAssembly beside SSE4, on one thread. It uses what scripts/test-platforms has built.
//   RAYHOLD_RELEASE=~/.cache/rayhold/target/platforms node tests/platforms/speed.js [FOLDER_OF_LEVELS]

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { commandRunner, launch, serve } from "./chromium.js";

const RELEASE = process.env.RAYHOLD_RELEASE;
const ROUNDS = 3;

const folder = process.argv[2] ?? fileURLToPath(new URL("../../levels", import.meta.url));
const browser = await launch();
const inBrowser = commandRunner(browser, await serve(join(RELEASE, "web")), folder);
const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1].toFixed(2);

console.log("| Level | SSE4, ms | WebAssembly, ms | Ratio |\n| --- | --- | --- | --- |");
for (const name of readdirSync(folder).filter((name) => name.endsWith(".ron"))) {
  // Three turns, because a browser optimises only the code that has run for a while.
  const words = ["bench", name, "--size", "1920x1080", "--threads", "1", "--turns", "3", "--json"];
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const printed = execFileSync(join(RELEASE, "linux/rayhold"), [...words, "--instructions", "sse4"], { cwd: folder });
    const native = JSON.parse(printed).median_ms;
    const web = JSON.parse((await inBrowser(words)).printed).median_ms;
    rounds.push([native, web, web / native]);
  }
  const figures = [0, 1, 2].map((column) => median(rounds.map((round) => round[column])));
  console.log(`| ${name.replace(".ron", "")} | ${figures.join(" | ")} |`);
}
await browser.close();
