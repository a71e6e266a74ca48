// The view of closed forms. Its parameters are symbols, so the sliders play no part.

/** @import { Field, Known, Scene } from "./types" */
import { option } from "./state.js";
import { FINDINGS_FILES, choicesOf, findings, flag, switchOn } from "./words.js";

/** @param {Known} known @returns {Scene} */
export function forms({ model, outline }) {
  const names = outline.yield === null ? [] : outline.parameters.map(({ name }) => name);
  /** @type {Field[]} */
  const fields = [{ key: "working", label: "Show the working", kind: "check" }];
  if (names.length > 0) {
    const choices = choicesOf(names);
    fields.push({
      key: "control",
      label: "Best yield by",
      kind: "select",
      choices: [["", "the parameter in the yield"], ...choices],
    });
  }
  const control = flag("control", names.includes(option("control")) ? option("control") : "");
  const words = ["derive", model, ...switchOn("steps", "working"), ...control];
  const formats = [...FINDINGS_FILES, "tex", "pop"];
  return { fields, questions: [{ ...findings("closed-forms", "Closed forms", words), formats }] };
}
