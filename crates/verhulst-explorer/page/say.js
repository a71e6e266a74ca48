// The page's words. They are in page.ftl, from which the server makes wording.js.

import { WORDING } from "./wording.js";

/** The id is a literal, so that the tests of the wording can find it.
 * @param {string} id @param {Record<string, string | number>} [values] the message's arguments */
export const say = (id, values = {}) =>
  (WORDING[id] ?? [id])
    .map((piece) => (typeof piece === "string" ? piece : values[piece.slot]))
    .join("");
