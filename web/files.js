// The game's files. It reads and writes them without waiting, so all are held in memory and copied to IndexedDB.
// src/level/disk/browser.rs is the other side.

/** @typedef {{bytes: Uint8Array, modified: number}} StoredFile */

/** What came with the page or its link. Nothing in it outlasts the visit. */
export const SITE_FOLDER = ".site/";
export const SITE_PACK = `${SITE_FOLDER}game.rayhold`;
const STORE = "files";

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function settled(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export class Files {
  /** @type {Map<string, StoredFile>} */
  #files = new Map();
  /** @type {IDBDatabase | undefined} */
  #database;
  #warn;

  /** @param {(text: string) => void} warn */
  constructor(warn) {
    this.#warn = warn;
  }

  /**
   * Reads what earlier visits left. Each folder of a host has its own, so two games there share no saves.
   * @returns {Promise<void>}
   */
  async restore() {
    try {
      const opening = indexedDB.open(`rayhold ${new URL(".", location.href).pathname}`, 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
      const database = await settled(opening);
      const store = database.transaction(STORE).objectStore(STORE);
      const [paths, files] = await Promise.all([settled(store.getAllKeys()), settled(store.getAll())]);
      paths.forEach((path, index) => this.#files.set(String(path), files[index]));
      this.#database = database;
    } catch (error) {
      this.#warn(
        `This browser lets the page keep nothing, so saves and settings last only until it is closed (${error})`,
      );
    }
  }

  /**
   * A picker gives no folders, so `art/wall.png` is also found as `wall.png`.
   * @param {string} path
   * @returns {StoredFile | undefined}
   */
  #find(path) {
    const name = path.startsWith(".") ? path : path.slice(path.lastIndexOf("/") + 1);
    return this.#files.get(path) ?? this.#files.get(name);
  }

  /**
   * @param {string} path
   * @param {(store: IDBObjectStore) => void} change
   * @returns {void}
   */
  #keep(path, change) {
    if (!this.#database || path.startsWith(SITE_FOLDER)) {
      return;
    }
    /** @type {(cause: unknown) => void} */
    const complain = (cause) => this.#warn(`The browser did not keep ${path}, so it will go with this tab (${cause})`);
    try {
      const transaction = this.#database.transaction(STORE, "readwrite");
      transaction.onabort = () => complain(transaction.error);
      change(transaction.objectStore(STORE));
      // At once, as the tab may be about to close.
      transaction.commit();
    } catch (error) {
      complain(error);
    }
  }

  /**
   * @param {string} path
   * @returns {Uint8Array | undefined}
   */
  read(path) {
    return this.#find(path)?.bytes;
  }

  /**
   * @param {string} path
   * @returns {Float64Array | undefined} When it was written, and its length.
   */
  stamp(path) {
    const file = this.#find(path);
    return file && Float64Array.of(file.modified, file.bytes.length);
  }

  /**
   * @param {string} path
   * @param {Uint8Array} bytes They are copied, as they may be a view of the game's memory.
   * @returns {string | undefined} Why not, if it cannot.
   */
  write(path, bytes) {
    if (path === SITE_PACK && this.#files.has(path)) {
      return "it belongs to the site";
    }
    // Two writes in one millisecond must still differ.
    const modified = Math.max(Date.now(), (this.#files.get(path)?.modified ?? 0) + 1);
    const file = { bytes: bytes.slice(), modified };
    this.#files.set(path, file);
    this.#keep(path, (store) => store.put(file, path));
    return undefined;
  }

  /**
   * @param {string} path
   * @returns {void}
   */
  remove(path) {
    this.#files.delete(path);
    this.#keep(path, (store) => store.delete(path));
  }

  /** @returns {string[]} */
  paths() {
    return [...this.#files.keys()];
  }
}
