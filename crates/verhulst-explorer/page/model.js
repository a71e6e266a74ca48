// Follows the model's text: what the server last made of it, and the last text that could run.

/** @import { Known, Outline } from "./types" */
import { part } from "./dom.js";
import { showFault, showOutline, showText } from "./editor.js";
import { Lane } from "./lane.js";
import { isName } from "./link.js";
import { askOutline } from "./server.js";
import { setValues, state } from "./state.js";

/** Long enough that a word half typed is not underlined. */
const TYPING_MS = 150;

/** `read` was understood, and `running` could run too. Both stay while the text has a fault. */
export const known = {
  read: /** @type {Known | null} */ (null),
  running: /** @type {Known | null} */ (null),
  /** The model that the server last answered about. */
  heard: "",
};

const lane = new Lane("quick");
let asked = "";
let timer = 0;
/** Whether the text has been edited since it last ran. */
let edited = false;

/** For a change to another model, whose fault must not leave this one's figures up. */
export function forgetModel() {
  Object.assign(known, { read: null, running: null, heard: "" });
  [asked, edited] = ["", false];
}

/** A value that is typed into the text overrules its slider. @param {Outline} before @param {Outline} after */
function overruled(before, after) {
  const written = (/** @type {Outline} */ { parameters, starts }, /** @type {string} */ name) =>
    [...parameters, ...starts].find((each) => each.name === name)?.written;
  return [...state.values.keys()].filter(
    (name) => written(before, name) !== written(after, name) && written(before, name) !== undefined,
  );
}

/** @param {boolean} typed whether the change came from the editor @param {() => void} redraw */
export function followModel(typed, redraw) {
  const { model, values } = state;
  const key = JSON.stringify([model, [...values]]);
  if (key === asked || !model) return;
  asked = key;
  edited ||= typed;
  if (!typed && !isName(model)) showText(model);
  const ask = () =>
    lane.run(async (signal) => {
      const outline = await askOutline({ ...state, model, values }, signal);
      if (signal.aborted || model !== state.model) return;
      known.heard = model;
      const fault = "error" in outline ? outline.error : outline.fault;
      const before = known.running;
      part("main").classList.toggle("was-read", !("error" in outline));
      if (!("error" in outline)) {
        // A slider that is reset falls back on this value, before the next outline can arrive.
        for (const each of [...outline.parameters, ...outline.starts]) {
          if (values.has(each.name)) each.value = each.written;
        }
        known.read = { model, outline };
        if (!fault) known.running = known.read;
        if (isName(model) && !edited) showText(outline.text);
        showOutline(outline);
      }
      showFault(fault, known.running !== null && known.running.model !== model);
      const stale =
        edited && before && known.running && !fault
          ? overruled(before.outline, known.running.outline)
          : [];
      edited &&= Boolean(fault);
      if (stale.length > 0)
        setValues(
          stale.map((name) => [name, undefined]),
          "typing",
        );
      else redraw();
    });
  clearTimeout(timer);
  // A slider changes little in the outline, so during a drag the figures go first.
  if (typed || model === known.heard) timer = setTimeout(ask, TYPING_MS);
  else ask();
}
