// The controls for a view's options.

/** @import { Field } from "./types" */
import { isStale, make } from "./dom.js";
import { setOptions, state } from "./state.js";

/** @param {Pick<Field, "key" | "usual">} field */
const valueOf = ({ key, usual = "" }) => state.options.get(key) ?? usual;

/** The choices that are on in a row of toggles. @param {Pick<Field, "key" | "usual">} field */
export const toggled = (field) => valueOf(field).split(",").filter(Boolean);

/** @param {Field} field @param {string} value */
function set({ key, kind, usual = "", clears = [] }, value) {
  const isUsual = value === usual || (value === "" && kind !== "toggles");
  const cleared = Object.fromEntries(clears.map((other) => [other, undefined]));
  setOptions({ ...cleared, [key]: isUsual ? undefined : value });
}

/** @param {Field} field @returns {{ element: HTMLElement, refresh: () => void }} */
function control(field) {
  const { key, label, kind, choices = [], usual = "" } = field;
  const id = `option-${key}`;
  if (kind === "toggles") {
    const boxes = choices.map(([value]) =>
      make("input", { type: "checkbox", value, id: `${id}-${value}` }),
    );
    const chips = boxes.map((box, k) =>
      make("label", { className: "chip" }, box, choices[k]?.[1] ?? ""),
    );
    const element = make(
      "div",
      { className: "toggles", role: "group", ariaLabel: label },
      ...chips,
    );
    element.onchange = () =>
      set(field, boxes.flatMap((box) => (box.checked ? [box.value] : [])).join());
    return {
      element,
      refresh: () => boxes.forEach((box) => (box.checked = toggled(field).includes(box.value))),
    };
  }
  if (kind === "check") {
    const box = make("input", {
      type: "checkbox",
      id,
      onchange: () => set(field, box.checked ? "1" : ""),
    });
    const element = make("label", { className: "field" }, box, label);
    return { element, refresh: () => (box.checked = valueOf(field) !== "") };
  }
  const input =
    kind === "select"
      ? make("select", { id }, ...choices.map(([value, words]) => make("option", { value }, words)))
      : make("input", { id, type: kind, step: "any", placeholder: usual, spellcheck: false });
  input.onchange = () => set(field, input.value.trim());
  let last = "\0";
  const refresh = () => {
    const value = state.options.get(key) ?? "";
    // What is being typed stays until the option itself changes.
    if (value !== last)
      input.value = kind === "select" && !choices.some(([own]) => own === value) ? usual : value;
    last = value;
  };
  const element = make(
    "span",
    { className: "field" },
    make("label", { htmlFor: id }, label),
    input,
  );
  return { element, refresh };
}

/** @type {WeakMap<Element, (() => void)[]>} */
const refreshers = new WeakMap();

/** @param {HTMLElement} place @param {Field[]} fields */
export function showFields(place, fields) {
  if (isStale(place, fields)) {
    const [controls, focused] = [fields.map(control), document.activeElement?.id];
    place.replaceChildren(...controls.map(({ element }) => element));
    refreshers.set(
      place,
      controls.map(({ refresh }) => refresh),
    );
    if (focused) document.getElementById(focused)?.focus();
  }
  refreshers.get(place)?.forEach((refresh) => refresh());
}
