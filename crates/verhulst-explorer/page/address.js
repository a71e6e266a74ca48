// Keeps the address and the browser's history in step with the state.

import { part } from "./dom.js";
import { readLink, writeLink } from "./link.js";
import { blank, change, onChange, state } from "./state.js";
import { recalled } from "./tables.js";

/** Browsers ration changes to the history, and a drag makes sixty a second. */
const PAUSE_MS = 200;

let timer = 0;
/** @type {string | null} */
let lastGesture = null;
let newStep = false;
/** Packing takes a moment, so writes queue to keep their order. */
let written = Promise.resolve();

/** Brings the address up to date at once. */
export function writeAddress() {
  clearTimeout(timer);
  timer = 0;
  const [snapshot, push] = [{ ...state }, newStep];
  newStep = false;
  written = written.then(async () => {
    const link = await writeLink(snapshot);
    if (link !== location.hash) history[push ? "pushState" : "replaceState"](null, "", link);
  });
  return written;
}

/**
 * @param {import("./types").State} opening what an address without a link shows
 * @param {() => void} leave is called before the state is replaced by that of another address
 */
export async function followAddress(opening, leave) {
  const read = async () => {
    clearTimeout(timer);
    [lastGesture, newStep] = [null, false];
    let next = opening;
    part("link-fault").textContent = "";
    try {
      if (location.hash) next = await readLink(location.hash);
    } catch (error) {
      next = blank();
      part("link-fault").textContent = error instanceof Error ? error.message : String(error);
    }
    leave();
    change({ ...next, table: recalled(next.table) }, null);
  };
  onChange((gesture) => {
    if (gesture === null) return;
    part("link-fault").textContent = "";
    newStep ||= gesture === "" || gesture !== lastGesture;
    lastGesture = gesture;
    clearTimeout(timer);
    if (gesture === "") void writeAddress();
    else timer = setTimeout(writeAddress, PAUSE_MS);
  });
  addEventListener("popstate", read);
  await read();
}
