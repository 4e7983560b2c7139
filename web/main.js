// Checks the browser, downloads the game, and starts it.

import { showFailure, showProgress } from "./cover.js";
import { SITE_PACK } from "./files.js";
import { Page } from "./page.js";

/**
 * site.json, which scripts/web writes.
 * @typedef {object} Site
 * @property {string} build It changes with the files, so that no cache can mix two builds.
 * @property {number} bytes All that is to be downloaded.
 * @property {boolean} hasPack
 */

const NO_WEBGL =
  "This browser cannot show the game: it has no WebGL 2, or has it switched off.\n" +
  "Turn on hardware acceleration in its settings, or try a recent Firefox, Chrome, Edge or Safari.";
const TOO_OLD =
  "This browser cannot run the game: it lacks WebAssembly with SIMD. Try a recent Firefox, Chrome, Edge or Safari.";

/** @returns {boolean} */
function hasWebGl() {
  const context = document.createElement("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return Boolean(context);
}

/**
 * A browser keeps sound stopped until the page is first touched, and the game opens its sound before that.
 * @returns {void}
 */
function startSoundOnFirstTouch() {
  if (!globalThis.AudioContext) {
    return;
  }
  globalThis.AudioContext = class extends AudioContext {
    /** @param {AudioContextOptions} [options] */
    constructor(options) {
      super(options);
      for (const kind of ["keydown", "pointerup"]) {
        document.addEventListener(kind, () => this.state === "running" || this.resume(), { capture: true });
      }
    }
  };
}

/**
 * When a desktop browser imitates a phone, it gives sizes in its own screen's pixels and touches in the phone's.
 * Without that kind of size, the game works one out that agrees with the touches, as it does in Safari.
 * @returns {Promise<void>}
 */
async function distrustImitatedPixels() {
  /** @type {ResizeObserverEntry} */
  const entry = await new Promise((resolve) => {
    new ResizeObserver(([first], observer) => {
      observer.disconnect();
      resolve(first);
    }).observe(/** @type {HTMLElement} */ (document.querySelector("main")));
  });
  const expected = entry.contentRect.width * devicePixelRatio;
  if (Math.abs((entry.devicePixelContentBoxSize?.[0].inlineSize ?? expected) - expected) > 2) {
    Reflect.deleteProperty(ResizeObserverEntry.prototype, "devicePixelContentBoxSize");
  }
}

/**
 * @param {string} address
 * @param {RequestCache} cache
 * @returns {Promise<Response>}
 */
async function get(address, cache) {
  const response = await fetch(address, { cache });
  if (!response.ok) {
    throw new Error(`the host answered ${response.status} for ${address}`);
  }
  return response;
}

/**
 * @param {string} address
 * @param {(bytes: number) => void} count It is told of each piece as that arrives.
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
async function download(address, count) {
  const counter = new TransformStream({
    transform(piece, output) {
      count(piece.length);
      output.enqueue(piece);
    },
  });
  const response = await get(address, "default");
  return new Uint8Array(await new Response(response.body?.pipeThrough(counter)).arrayBuffer());
}

/**
 * The program is stored gzipped, as many hosts compress nothing. Some others unzip it on the way.
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @returns {Promise<BufferSource>}
 */
async function unzipped(bytes) {
  const isZipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const unzip = () => new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return isZipped ? new Response(unzip()).arrayBuffer() : bytes;
}

/** @returns {Promise<void>} */
async function start() {
  if (!hasWebGl()) {
    return showFailure(NO_WEBGL);
  }
  if (!globalThis.WebAssembly || !globalThis.DecompressionStream) {
    return showFailure(TOO_OLD);
  }
  startSoundOnFirstTouch();
  const page = new Page(/** @type {HTMLCanvasElement} */ (document.getElementById("game")));
  Object.assign(globalThis, { rayholdPage: page, rayholdFiles: page.files });

  /** @type {Site} */
  const site = await (await get("site.json", "no-cache")).json();
  let received = 0;
  /** @type {(bytes: number) => void} */
  const count = (bytes) => {
    received = Math.min(received + bytes, site.bytes);
    showProgress(received / site.bytes, `${(received / 1e6).toFixed(1)} of ${(site.bytes / 1e6).toFixed(1)} MB`);
  };
  const [program, pack, bindings] = await Promise.all([
    download(`rayhold.wasm.gz?${site.build}`, count),
    site.hasPack ? download(`game.rayhold?${site.build}`, count) : undefined,
    import(`./rayhold.js?${site.build}`),
    page.files.restore(),
    distrustImitatedPixels(),
  ]);
  if (pack) {
    page.files.write(SITE_PACK, pack);
  }
  showProgress(1, "Starting");
  await bindings.default({ module_or_path: await WebAssembly.compile(await unzipped(program)) });
}

addEventListener("error", ({ error }) => {
  if (error instanceof WebAssembly.RuntimeError) {
    showFailure(`The game has stopped (${error.message}). Reload the page: saves and drafts are kept.`);
  }
});
start().catch((error) => {
  const isTooOld = error instanceof WebAssembly.CompileError;
  showFailure(isTooOld ? `${TOO_OLD}\n(${error.message})` : `The game did not load: ${error.message}`);
});
