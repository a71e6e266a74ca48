// The model's text, with its fault underlined and its equations beside it.

/** @import { Fault, Outline } from "./types" */
import { button, faultWords, find, isStale, make, part, setMarkup, withCode } from "./dom.js";
import { say } from "./say.js";
import { change } from "./state.js";

const area = find("text", HTMLTextAreaElement);
/** A text area cannot underline, so a copy of its text lies behind it. The copy also sets its height. */
const backdrop = part("backdrop");

/** @param {import("./types").Range} [span] */
function underline(span) {
  const text = `${area.value} \n`;
  const [start, end] = span ? [span[0], Math.max(span[1], span[0] + 1)] : [0, 0];
  const mark = span ? [make("mark", {}, text.slice(start, end))] : [];
  backdrop.replaceChildren(text.slice(0, start), ...mark, text.slice(end));
}

/** @param {string} gesture */
function edited(gesture) {
  underline();
  // An empty model would bring the gallery back.
  change({ model: area.value || "\n" }, gesture);
}

// Japanese is typed in stages, of which only the last is meant.
area.addEventListener("input", (event) => {
  if (event instanceof InputEvent && event.isComposing) underline();
  else edited("typing");
});
area.addEventListener("compositionend", () => edited("typing"));

/** @param {string} text */
export function showText(text) {
  if (area.value === text) return;
  area.value = text;
  underline();
}

/** @type {string[]} */
let modelNotes = [];

/** An answer repeats its model's notes, which stand by the editor. @param {string} note */
export const isByTheEditor = (note) => modelNotes.includes(note);

/** @param {Outline} outline */
export function showOutline({ entry, notes }) {
  modelNotes = notes;
  setMarkup(part("equations"), entry.equations_html);
  part("purpose").textContent = entry.purpose;
  part("model-name").textContent = entry.name ?? say("page-unnamed-model");
  part("model-kind").textContent = entry.kind;
  document.title = `${entry.name ?? say("page-unnamed-model")} · Verhulst`;
  if (isStale(part("model-notes"), notes)) {
    part("model-notes").replaceChildren(
      ...notes.map((note) => make("p", { className: "note" }, ...withCode(note))),
    );
  }
}

/** @param {Fault | null} fault @param {boolean} outdated whether the figures are of an earlier text */
export function showFault(fault, outdated) {
  const box = part("model-fault");
  area.ariaInvalid = String(Boolean(fault));
  if (!isStale(box, [fault, outdated, area.value])) return;
  underline(fault?.span);
  const repairs = (fault?.repairs ?? []).map(({ label, text }) =>
    button(withCode(label), () => {
      area.value = text;
      area.focus();
      edited("repair");
    }),
  );
  const remark = outdated
    ? [make("span", { className: "help" }, say("page-figures-outdated"))]
    : [];
  box.replaceChildren(...(fault ? [...faultWords(fault), ...repairs, ...remark] : []));
}
