// Serves a folder as the plainest of hosts does, and opens it in Chromium.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

import { chromium } from "playwright-core";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Gives the site's address, which is not at the top of its host. */
export async function serve(folder) {
  const server = createServer(async (request, response) => {
    const name = new URL(request.url, "http://localhost").pathname.replace(/^\/a\/site\//, "") || "index.html";
    const bytes = name === "blank.html" ? "<title></title>" : await readFile(join(folder, name)).catch(() => undefined);
    response.writeHead(bytes ? 200 : 404, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(bytes);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}/a/site/`;
}

export function launch(...flags) {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({
    executablePath,
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", ...flags],
  });
}

/** Makes a function that runs a command in the site's own WebAssembly, with a copy of the files in `folder`. */
export function commandRunner(browser, site, folder) {
  return async (words, written) => {
    const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
    const files = names.map((name) => [name, readFileSync(join(folder, name), "base64")]);
    const page = await browser.newPage();
    await page.goto(`${site}blank.html`);
    const { printed, file } = await page.evaluate(runInPage, { words, written, files });
    await page.close();
    if (file) {
      writeFileSync(join(folder, written), file, "base64");
    }
    return { printed, file: written && readFileSync(join(folder, written)) };
  };
}

async function runInPage({ words, written, files }) {
  const { Files } = await import("./files.js");
  globalThis.rayholdFiles = new Files(console.warn);
  files.forEach(([name, bytes]) => rayholdFiles.write(name, Uint8Array.fromBase64(bytes)));
  const printed = [];
  console.log = (line) => printed.push(line);
  globalThis.rayholdPage = { commandLine: () => ["rayhold", ...words], fail: (message) => printed.push(message) };
  const program = new Response((await fetch("rayhold.wasm.gz")).body.pipeThrough(new DecompressionStream("gzip")));
  await (await import("./rayhold.js")).default({ module_or_path: await program.arrayBuffer() });
  return { printed: printed.join("\n").trim(), file: written && rayholdFiles.read(written)?.toBase64() };
}
