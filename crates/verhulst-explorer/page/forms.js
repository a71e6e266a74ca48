// The view of closed forms. Its parameters are symbols, so the sliders play no part.

/** @import { Field, Known, Scene } from "./types" */
import { say } from "./say.js";
import { option } from "./state.js";
import { FINDINGS_FILES, choicesOf, findings, flag, harvested, switchOn } from "./words.js";

/** @param {Known} known @returns {Scene} */
export function forms(known) {
  const { model, outline } = known;
  const harvest = harvested(known);
  const names = harvest.formula === null ? [] : outline.parameters.map(({ name }) => name);
  /** @type {Field[]} */
  const fields = [{ key: "working", label: say("page-show-working"), kind: "check" }];
  const isAlone = outline.starts.length === 1;
  if (isAlone) fields.push({ key: "reach", label: say("page-time-to-reach"), kind: "text" });
  fields.push(...harvest.fields);
  if (names.length > 0) {
    const choices = choicesOf(names);
    fields.push({
      key: "control",
      label: say("page-best-yield-by"),
      kind: "select",
      choices: [["", say("page-parameter-in-yield")], ...choices],
    });
  }
  const control = flag("control", names.includes(option("control")) ? option("control") : "");
  const reach = flag("reach", isAlone ? option("reach") : "");
  const options = [...switchOn("steps", "working"), ...reach, ...harvest.words, ...control];
  const words = ["derive", model, ...options];
  const formats = [...FINDINGS_FILES, "tex", "pop"];
  return {
    fields,
    questions: [{ ...findings("closed-forms", say("page-view-forms"), words), formats }],
  };
}
