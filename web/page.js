// What only the page can do for the game. src/window/page.rs and src/level/terminal.rs are the other side.

import { showFailure, uncover } from "./cover.js";
import { Files, SITE_PACK } from "./files.js";
import { dropped, offered, takeIn } from "./opening.js";

/** @import { Offered } from "./opening.js" */

/** With Ctrl or Cmd, these are the editor's. Every other shortcut stays the browser's. */
const EDITOR_SHORTCUTS = ["a", "f", "i", "o", "s", "y", "z"];
/** On their own, these would move the focus, reload, search or open the browser's tools. */
const GAME_KEYS = /^(Tab|F[1-9]|F10|F12|Backspace|Alt|\/|')$/;

export class Page {
  files = new Files((text) => this.#tell("warning", text));
  /** @type {[kind: string, text: string][]} */
  #events = [];
  #canvas;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#canvas = canvas;
    document.addEventListener("pointerlockchange", () => document.pointerLockElement || this.#tell("pointer freed"));
    document.addEventListener("pointerlockerror", () => this.#tell("pointer refused"));
    document.addEventListener("fullscreenchange", () => this.#tellFullscreen());
    document.addEventListener("dragover", (event) => event.preventDefault());
    document.addEventListener("drop", (event) => {
      event.preventDefault();
      if (event.dataTransfer) {
        this.#open(dropped(event.dataTransfer));
      }
    });
    document.addEventListener("keydown", keepFromBrowser, { capture: true });
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    // A tap would be followed by a pretended click, which takes the focus from a phone's keyboard.
    canvas.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
    canvas.addEventListener("wheel", (event) => event.preventDefault(), { passive: false });
    canvas.addEventListener("webglcontextlost", () =>
      showFailure("The browser took the graphics away. Reload the page."),
    );
  }

  /**
   * @param {string} kind
   * @param {string} text
   * @returns {void}
   */
  #tell(kind, text = "") {
    this.#events.push([kind, text]);
  }

  /** @returns {void} */
  #tellFullscreen() {
    this.#tell("fullscreen", String(Boolean(document.fullscreenElement)));
  }

  /**
   * @param {Offered[] | Promise<Offered[]>} all
   * @returns {Promise<void>}
   */
  async #open(all) {
    try {
      (await takeIn(await all, this.files)).forEach((path) => this.#tell("opened", path));
    } catch (error) {
      this.#tell("warning", `Nothing was opened: ${error instanceof Error ? error.message : error}`);
    }
    this.#canvas.focus();
  }

  /** @returns {string[]} */
  takeEvent() {
    return this.#events.shift() ?? [];
  }

  /** @returns {string[]} */
  commandLine() {
    return this.files.stamp(SITE_PACK) ? ["rayhold", "play", SITE_PACK] : ["rayhold"];
  }

  /** @returns {string} */
  address() {
    return location.origin + location.pathname;
  }

  /** @returns {string} */
  link() {
    return location.search + location.hash;
  }

  /** @returns {boolean} */
  prefersTouch() {
    return matchMedia("(pointer: coarse)").matches;
  }

  /**
   * @param {string} title
   * @returns {void}
   */
  show(title) {
    document.title = title;
    uncover();
    this.#canvas.focus();
  }

  /**
   * @param {string} message
   * @returns {void}
   */
  fail(message) {
    showFailure(message);
  }

  /**
   * @param {string} text
   * @returns {Promise<void>}
   */
  async copy(text) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // A page that came without HTTPS has no clipboard.
      prompt("Copy this:", text);
    }
  }

  /**
   * @param {string} name
   * @param {Uint8Array} bytes
   * @returns {void}
   */
  download(name, bytes) {
    const anchor = document.createElement("a");
    anchor.href = URL.createObjectURL(new Blob([bytes.slice()], { type: "application/octet-stream" }));
    anchor.download = name;
    anchor.click();
    setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
  }

  /** @returns {void} */
  pick() {
    const input = document.createElement("input");
    input.type = "file";
    input.multiple = true;
    input.onchange = () => this.#open([...(input.files ?? [])].map(offered));
    input.click();
  }

  /**
   * @param {boolean} isOn
   * @returns {Promise<void>}
   */
  async setFullscreen(isOn) {
    if (isOn === Boolean(document.fullscreenElement)) {
      return;
    }
    try {
      await (isOn ? document.documentElement.requestFullscreen() : document.exitFullscreen());
    } catch {
      this.#tell("warning", "This browser does not let the page fill the screen");
      this.#tellFullscreen();
    }
  }
}

/**
 * @param {KeyboardEvent} event
 * @returns {void}
 */
function keepFromBrowser(event) {
  const isShortcut = event.ctrlKey || event.metaKey;
  const isTyping = event.target instanceof HTMLInputElement && event.key !== "Tab";
  if (isShortcut ? EDITOR_SHORTCUTS.includes(event.key.toLowerCase()) : GAME_KEYS.test(event.key) && !isTyping) {
    event.preventDefault();
  }
}
