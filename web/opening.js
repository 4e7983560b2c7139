// Takes in the files that are picked or dropped, and chooses which of them the game is to open.

/** @import { Files } from "./files.js" */
/** @typedef {{path: string, file: File}} Offered */

// The limits of a pack, from src/level/limits.rs.
const MOST_BYTES = 256 * 2 ** 20;
const MOST_FILES = 4096;

/**
 * Adds a dropped file, or all that a dropped folder holds, to `found`. It stops once there are too many.
 * @param {FileSystemEntry} entry
 * @param {string} path
 * @param {Offered[]} found
 * @returns {Promise<void>}
 */
async function gather(entry, path, found) {
  if (entry.isFile) {
    const file = /** @type {FileSystemFileEntry} */ (entry);
    found.push({ path, file: await new Promise((resolve, reject) => file.file(resolve, reject)) });
    return;
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  while (found.length <= MOST_FILES) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) {
      return;
    }
    for (const inner of some.filter(({ name }) => !name.startsWith("."))) {
      await gather(inner, path ? `${path}/${inner.name}` : inner.name, found);
    }
  }
}

/**
 * @param {File} file
 * @returns {Offered}
 */
export function offered(file) {
  return { path: file.name, file };
}

/**
 * @param {DataTransfer} transfer
 * @returns {Promise<Offered[]>}
 */
export async function dropped(transfer) {
  // The items are gone once the event is over, so all are asked for before any is waited for.
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) {
    return [...transfer.files].map(offered);
  }
  /** @type {Offered[]} */
  const found = [];
  for (const entry of entries) {
    // A folder that comes alone is the top one.
    await gather(entry, entries.length === 1 ? "" : entry.name, found);
  }
  return found;
}

/**
 * How much of a game a file is: 3 for a pack, 2 for a campaign, 1 for a level, and otherwise 0.
 * @param {string} path
 * @param {Uint8Array} bytes
 * @returns {number}
 */
function rank(path, bytes) {
  // UTF-16 has a zero beside each ASCII character.
  const start = new TextDecoder().decode(bytes.subarray(0, 1 << 16)).replaceAll("\0", "");
  if (start.startsWith("PK\x03\x04")) {
    return 3;
  }
  if (!path.toLowerCase().endsWith(".ron")) {
    return 0;
  }
  const kind = /^\W*(\w*)/.exec(start.replace(/\/\/.*|\/\*[^]*?\*\//g, ""))?.[1];
  return kind === "Campaign" ? 2 : Number(kind !== "Kinds");
}

/**
 * Stores the files.
 * @param {Offered[]} all
 * @param {Files} files
 * @returns {Promise<string[]>} The paths to open: the one that is most of a game or, with none to play, each.
 */
export async function takeIn(all, files) {
  if (all.length > MOST_FILES || all.reduce((sum, { file }) => sum + file.size, 0) > MOST_BYTES) {
    throw new Error(`that passes the limit of ${MOST_FILES} files and ${MOST_BYTES / 2 ** 20} MiB`);
  }
  const read = [];
  for (const { path, file } of all) {
    // The folders that start with a dot are the game's own.
    read.push({ path: path.replace(/^\.+/, "_"), bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  read.forEach(({ path, bytes }) => files.write(path, bytes));
  const games = read.map(({ path, bytes }) => ({ path, rank: rank(path, bytes) })).filter((game) => game.rank > 0);
  const [best] = games.sort((one, other) => other.rank - one.rank || one.path.localeCompare(other.path));
  return best ? [best.path] : read.map(({ path }) => path);
}
