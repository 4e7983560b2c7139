// What lies over the canvas until the game runs: a progress bar, or the reason why it cannot. All of it is plain text.

const cover = /** @type {HTMLElement} */ (document.getElementById("cover"));
const status = /** @type {HTMLElement} */ (document.getElementById("status"));
const progress = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));

/** @returns {boolean} */
function hasFailed() {
  return cover.classList.contains("failed");
}

/**
 * @param {number} share From 0 to 1.
 * @param {string} text
 * @returns {void}
 */
export function showProgress(share, text) {
  if (!hasFailed()) {
    progress.value = share;
    status.textContent = text;
  }
}

/** @returns {void} */
export function uncover() {
  cover.hidden = !hasFailed();
}

/**
 * Only the first failure shows, as the others follow from it.
 * @param {string} message
 * @returns {void}
 */
export function showFailure(message) {
  console.error(message);
  if (!hasFailed()) {
    cover.classList.add("failed");
    cover.hidden = false;
    status.textContent = message;
    document.exitPointerLock?.();
  }
}
