// A slider and a number box for each parameter and initial value.

/** @import { Known, Quantity } from "./types" */
import { arrange, button, make, part, setMarkup, setText } from "./dom.js";
import { rangeOf, rounded, shown, stepOf } from "./numbers.js";
import { say } from "./say.js";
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
    range.ariaLabel = label;
    box.ariaLabel = say("page-slider-value", { name: label });
    this.#reset.ariaLabel = say("page-slider-reset", { name: label });
    this.#reset.title = say("page-slider-reset-hint");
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

  /** @param {Quantity} quantity @param {number} scale a size that the slider should reach */
  show(quantity, scale) {
    const [box, range, moved] = [this.#box, this.#range, state.values.get(quantity.name)];
    const value = moved ?? quantity.value;
    setMarkup(this.#symbol, quantity.symbol_html);
    this.#meaning.title = quantity.meaning ?? "";
    setText(this.#meaning, this.#meaning.title);
    range.setAttribute("aria-description", quantity.meaning ?? "");
    this.#reset.hidden = moved === undefined;
    // The ends stay put under a drag. They move when the text changes or the value passes them.
    const written = JSON.stringify([quantity.written, scale, moved === undefined]);
    const beyond = value !== null && (value < Number(range.min) || value > Number(range.max));
    if (
      beyond ||
      (written !== this.#written && (moved === undefined || !range.matches(":focus, :active")))
    ) {
      // A far equilibrium would squeeze every useful start into the first pixel.
      const reach =
        !quantity.range && value !== null && value >= 0 && scale <= 1000 * (value || scale);
      const ends = rangeOf(quantity, reach ? Math.max(value, 0.6 * scale) : value);
      [range.min, range.max, range.step] = [String(ends[0]), String(ends[1]), String(stepOf(ends))];
      range.title = say("page-slider-ends", { low: shown(ends[0]), high: shown(ends[1]) });
    }
    this.#written = written;
    range.valueAsNumber = value ?? 0;
    if (document.activeElement !== box)
      box.value = value === null ? "" : shown(value, moved === undefined ? 10 : 15);
  }
}

/** @type {Map<string, Slider>} */
let sliders = new Map();

/** The sizes of a model's equilibria when it was first analysed. */
let scales = { model: "", sizes: /** @type {Map<string, number>} */ (new Map()) };

/** Lets the sliders of initial values reach the equilibria. @param {Known} known @param {[string, number][]} [sizes] */
export function learnScales({ model }, sizes) {
  if (!sizes || scales.model === model) return;
  scales = { model, sizes: new Map(sizes) };
  change({}, null);
}

/** @param {Known | null} known */
export function showSliders(known) {
  const outline = known?.outline;
  const earlier = sliders;
  sliders = new Map();
  const show = (/** @type {Quantity} */ quantity, /** @type {string} */ label) => {
    const key = JSON.stringify([label, quantity.range]);
    const slider = earlier.get(key) ?? new Slider(quantity.name, label);
    sliders.set(key, slider);
    slider.show(quantity, (scales.model === known?.model && scales.sizes.get(quantity.name)) || 0);
    return slider.element;
  };
  arrange(part("parameters"), outline?.parameters.map((each) => show(each, each.name)) ?? []);
  arrange(part("starts"), outline?.starts.map((each) => show(each, `${each.name}(0)`)) ?? []);
}
