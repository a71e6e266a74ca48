// The files of counts that were given to this tab. The server keeps nothing, so each request
// carries the file, and the tab keeps it for a reload or a step back.

/** @import { Table } from "./types" */
import { toBase64 } from "./bytes.js";

export const MOST_BYTES = 10 << 20;

/** @type {Map<string, string>} */
const contents = new Map();

/** @param {string} name @param {Blob} file @returns {Promise<Table>} */
export async function tableOf(name, file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  const digest = [...hash.subarray(0, 6)]
    .map((byte) => byte.toString(16).padStart(2, "0"))
    .join("");
  const content = toBase64(bytes);
  contents.set(digest, content);
  try {
    sessionStorage.setItem(digest, content);
  } catch {
    // The store is full. After a reload the page will ask for the file again.
  }
  return { name, digest, content };
}

/** Fills in the content that a link left out. @param {Table | null} table */
export function recalled(table) {
  if (!table?.digest || table.content !== undefined) return table;
  const content = contents.get(table.digest) ?? sessionStorage.getItem(table.digest) ?? undefined;
  return { ...table, content };
}
