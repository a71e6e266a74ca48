// A slider and a number box for each parameter and initial value.

/** @import { Outline, Quantity } from "./types" */
import { arrange, button, make, part, setMarkup } from "./dom.js";
import { rangeOf, rounded, shown, stepOf } from "./numbers.js";
import { change, setValues, state } from "./state.js";

/** Each drag is one step of the history. */
let drags = 0;

class Slider {
  #symbol = make("span", { className: "symbol", ariaHidden: "true" });
  #meaning = make("span", { className: "meaning" });
  #box = make("input", { type: "number", step: "any" });
  #range = make("input", { type: "range" });
  #reset;
  #written = "";
  element;

  /** @param {string} name @param {string} label */
  constructor(name, label) {
    const [box, range] = [this.#box, this.#range];
    const set = (/** @type {number} */ value) => setValues([[name, value]], `${name} ${drags}`);
    this.#reset = button("↺", () => {
      setValues([[name, undefined]]);
      range.focus();
    });
    [range.ariaLabel, box.ariaLabel, this.#reset.ariaLabel] = [
      label,
      `Value of ${label}`,
      `Reset ${label}`,
    ];
    this.#reset.title = "Back to the value in the text";
    range.oninput = () => set(range.valueAsNumber);
    range.onpointerdown = box.onfocus = () => drags++;
    box.oninput = () => Number.isFinite(box.valueAsNumber) && set(box.valueAsNumber);
    // A box left empty or half typed must not pass for the value in use.
    box.onblur = () => change({}, null);
    box.onkeydown = (event) => {
      const sign = Number(event.key === "ArrowUp") - Number(event.key === "ArrowDown");
      if (!sign) return;
      event.preventDefault();
      const step = Number(range.step);
      box.valueAsNumber = rounded((box.valueAsNumber || 0) + sign * step, step / 1000);
      set(box.valueAsNumber);
    };
    this.element = make(
      "div",
      { className: "slider" },
      this.#symbol,
      this.#meaning,
      this.#reset,
      box,
      range,
    );
  }

  /** @param {Quantity} quantity */
  show(quantity) {
    const [box, range, moved] = [this.#box, this.#range, state.values.get(quantity.name)];
    const value = moved ?? quantity.value;
    setMarkup(this.#symbol, quantity.symbol_html);
    this.#meaning.textContent = this.#meaning.title = quantity.meaning ?? "";
    range.setAttribute("aria-description", quantity.meaning ?? "");
    this.#reset.hidden = moved === undefined;
    // The ends stay put under a drag. They move when the text changes or the value passes them.
    const written = JSON.stringify([quantity.range, quantity.written, moved === undefined]);
    const beyond = value !== null && (value < Number(range.min) || value > Number(range.max));
    if (beyond || (written !== this.#written && (moved === undefined || !range.max))) {
      const ends = rangeOf(quantity, value);
      [range.min, range.max, range.step] = [String(ends[0]), String(ends[1]), String(stepOf(ends))];
      range.title = `${shown(ends[0])} to ${shown(ends[1])}`;
    }
    this.#written = written;
    range.valueAsNumber = value ?? 0;
    if (document.activeElement !== box)
      box.value = value === null ? "" : shown(value, moved === undefined ? 10 : 15);
  }
}

/** @type {Map<string, Slider>} */
let sliders = new Map();

/** @param {Outline | undefined} outline */
export function showSliders(outline) {
  const earlier = sliders;
  sliders = new Map();
  const show = (/** @type {Quantity} */ quantity, /** @type {string} */ label) => {
    const key = JSON.stringify([label, quantity.range]);
    const slider = earlier.get(key) ?? new Slider(quantity.name, label);
    sliders.set(key, slider);
    slider.show(quantity);
    return slider.element;
  };
  arrange(part("parameters"), outline?.parameters.map((each) => show(each, each.name)) ?? []);
  arrange(part("starts"), outline?.starts.map((each) => show(each, `${each.name}(0)`)) ?? []);
}
