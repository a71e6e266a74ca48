// The state as the fragment of an address. This is a stored format: docs/explorer.md defines it,
// and every link of version 1 must go on opening as it does now.

/** @import { State } from "./types" */
import { fromBase64, pack, toBase64, unpack } from "./bytes.js";
import { say } from "./say.js";
import { blank } from "./state.js";

const VERSION = "1";
/** The longest table that travels in a link, before and after packing. */
const MOST_CONTENT = 64_000;
const MOST_CELLS = 2000;
const OWN_KEYS = ["v", "model", "text", "view", "data", "digest", "cells"];

/** @param {string} model */
export const isName = (model) => /^[a-z][a-z-]*$/.test(model);

/** A link comes from someone else, and its words end in a command that is pasted into a terminal.
 * @param {string} text */
const harmless = (text) => text.replace(/\r\n?/g, "\n").replace(/[^\P{Cc}\n\t]/gu, "\ufffd");

/** @param {State} state */
export async function writeLink({ model, view, values, options, table }) {
  const link = new URLSearchParams({ v: VERSION });
  if (isName(model)) link.set("model", model);
  else if (model) link.set("text", await pack(model));
  if (view !== blank().view) link.set("view", view);
  for (const [name, value] of values) link.set(`set.${name}`, String(value));
  for (const [key, value] of options) link.set(key, value);
  if (table) link.set("data", table.name);
  if (table?.digest) link.set("digest", table.digest);
  if (table?.content && table.content.length <= MOST_CONTENT) {
    const cells = await pack(fromBase64(table.content));
    if (cells.length <= MOST_CELLS) link.set("cells", cells);
  }
  return `#${link.toString().replaceAll("%2C", ",")}`;
}

/** Throws an error fit to show if the link cannot be read whole. @param {string} fragment */
export async function readLink(fragment) {
  const link = new URLSearchParams(fragment.replace(/^#/, ""));
  const version = link.get("v");
  if (version !== VERSION) {
    throw new Error(
      Number(version) > Number(VERSION)
        ? say("page-link-too-new")
        : say("page-link-unknown-version"),
    );
  }
  try {
    return await readFirstVersion(link);
  } catch (cause) {
    throw new Error(say("page-link-damaged"), { cause });
  }
}

/** @param {URLSearchParams} link */
async function readFirstVersion(link) {
  const state = blank();
  const [text, name, digest, cells] = ["text", "data", "digest", "cells"].map((key) =>
    link.get(key),
  );
  state.model = harmless(
    text ? new TextDecoder().decode(await unpack(text)) : (link.get("model") ?? ""),
  );
  state.view = link.get("view") ?? state.view;
  for (const [key, value] of link) {
    if (key.startsWith("set.")) {
      if (!value.trim() || !Number.isFinite(Number(value))) throw new Error(`${key} is no number`);
      state.values.set(key.slice("set.".length), Number(value));
    } else if (!OWN_KEYS.includes(key)) {
      state.options.set(harmless(key), harmless(value));
    }
  }
  if (name) {
    const content = cells ? toBase64(await unpack(cells)) : undefined;
    state.table = { name: harmless(name), digest: digest ?? undefined, content };
  }
  return state;
}
