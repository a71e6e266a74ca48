// A figure on the page: the SVG of the files, under a layer that answers the pointer and the keys.

/** @import { Panel, Plot, Point, Question, Range } from "./types" */
import { make } from "./dom.js";
import { panelAt, placeOf, pointAt, readAt } from "./geometry.js";

/** A press that moves fewer pixels than this is a click. */
const DRAG_PIXELS = 8;
/** @type {Record<string, Point | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @param {HTMLElement} element @param {number[]} shares left, top, and perhaps width and height */
function put(element, shares) {
  const [left = "", top = "", width = "", height = ""] = shares.map((share) => `${100 * share}%`);
  Object.assign(element.style, { left, top, width, height });
  element.hidden = false;
}

/** @param {number} a @param {number} b @returns {Range} */
const ordered = (a, b) => [Math.min(a, b), Math.max(a, b)];

export class PlotView {
  #paper = make("div", { className: "paper" });
  #marker = make("div", { className: "marker", hidden: true });
  #box = make("div", { className: "box", hidden: true });
  #cursor = make("div", { className: "cursor", hidden: true });
  #readout = make("output", { className: "readout" });
  element = make(
    "div",
    { className: "plot", tabIndex: 0, role: "application" },
    ...[this.#paper, this.#marker, this.#box, this.#cursor, this.#readout],
  );
  /** @type {Panel[]} */
  #panels = [];
  /** @type {Question | null} */
  #question = null;
  /** @type {Point | null} */
  #place = null;
  /** @type {Point | null} */
  #pressed = null;

  constructor() {
    const { element } = this;
    element.setAttribute("aria-describedby", "plot-keys");
    element.onpointerdown = (event) => {
      if (event.button !== 0) return;
      this.#pressed = this.#placeOf(event);
      element.setPointerCapture(event.pointerId);
    };
    element.onpointermove = (event) => this.#point(this.#placeOf(event));
    element.onpointerup = (event) => this.#release(this.#placeOf(event));
    element.onpointerleave = (event) => event.pointerType === "touch" || this.#leave();
    element.onpointercancel = element.onblur = () => this.#leave();
    element.onkeydown = (event) => this.#key(event);
  }

  /** @param {Plot} plot */
  draw({ svg, summary, panels }) {
    // In the document it is ready at once. As an image it would take a further 15 ms to load.
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    this.#paper.replaceChildren(picture);
    this.#panels = panels;
    this.element.ariaLabel = summary;
    this.#mark();
    if (this.#place) this.#point(this.#place);
  }

  /** @param {Question} question */
  follow(question) {
    this.#question = question;
    this.#mark();
  }

  #mark() {
    const [first, last, value] = [this.#panels[0], this.#panels.at(-1), this.#question?.marker];
    this.#marker.hidden = true;
    if (!first || !last || typeof value !== "number") return;
    if (value < first.x.range[0] || value > first.x.range[1]) return;
    const { top } = first.frame;
    put(this.#marker, [
      placeOf(first, [value, 1])[0],
      top,
      0,
      last.frame.top + last.frame.height - top,
    ]);
  }

  /** @returns {Point} */
  get #size() {
    return [this.element.clientWidth, this.element.clientHeight];
  }

  /** @param {PointerEvent} event @returns {Point} */
  #placeOf({ clientX, clientY }) {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return [(clientX - left) / width, (clientY - top) / height];
  }

  #leave() {
    this.#place = this.#pressed = null;
    this.#cursor.hidden = this.#box.hidden = true;
    this.#readout.value = "";
  }

  /** @param {Point} place */
  #point(place) {
    this.#place = place;
    const panel = this.#panels[panelAt(this.#panels, place)];
    const reading = panel && readAt(panel, place, this.#size);
    this.#cursor.hidden = true;
    this.#readout.value = reading?.words ?? "";
    if (reading) put(this.#cursor, reading.place);
    this.#cursor.classList.toggle("found", reading?.found ?? false);
    const box = this.#pressed && this.#boxBetween(this.#pressed, place);
    this.#box.hidden = true;
    if (box) {
      const { x, y = box.panel.y.range } = box;
      const [[left, top], [right, bottom]] = [
        placeOf(box.panel, [x[0], y[1]]),
        placeOf(box.panel, [x[1], y[0]]),
      ];
      put(this.#box, [left, top, right - left, bottom - top]);
    }
  }

  /** A flat drag zooms the horizontal axis alone. @param {Point} from @param {Point} to */
  #boxBetween(from, to) {
    const index = panelAt(this.#panels, from);
    const [panel, [width, height]] = [this.#panels[index], this.#size];
    if (!panel || !this.#question?.zoom || Math.abs(to[0] - from[0]) * width < DRAG_PIXELS)
      return null;
    const [a, b] = [pointAt(panel, from), pointAt(panel, to)];
    const alone = this.#panels.length === 1 || (index === 0 && this.#question.topZoomsAlone);
    const tall = alone && Math.abs(to[1] - from[1]) * height > 2 * DRAG_PIXELS && a[1] !== b[1];
    return a[0] === b[0]
      ? null
      : { panel, x: ordered(a[0], b[0]), y: tall ? ordered(a[1], b[1]) : undefined };
  }

  /** @param {Point} place */
  #release(place) {
    const [from, [width, height]] = [this.#pressed, this.#size];
    this.#pressed = null;
    this.#point(place);
    if (!from) return;
    const box = this.#boxBetween(from, place);
    const moved = Math.hypot((place[0] - from[0]) * width, (place[1] - from[1]) * height);
    if (box) this.#question?.zoom?.(box.x, box.y);
    else if (moved < DRAG_PIXELS) this.#pick(place);
  }

  /** @param {Point} place */
  #pick(place) {
    const index = panelAt(this.#panels, place);
    const panel = this.#panels[index];
    if (panel) this.#question?.pick?.(pointAt(panel, place), index);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const frame = this.#panels[0]?.frame;
    if (!frame || event.ctrlKey || event.metaKey || event.altKey) return;
    const [across, down] = this.#place ?? [
      frame.left + frame.width / 2,
      frame.top + frame.height / 2,
    ];
    const [arrow, step] = [ARROWS[event.key], event.shiftKey ? 0.002 : 0.02];
    const inside = (/** @type {number} */ share) => Math.min(1, Math.max(0, share));
    if (arrow) this.#point([inside(across + step * arrow[0]), inside(down + step * arrow[1])]);
    else if (event.key === "Enter") this.#pick([across, down]);
    else if (event.key === "Escape") this.#leave();
    // The first press holds a corner of a box, and the second zooms to it.
    else if (event.key === " " && this.#pressed) this.#release([across, down]);
    else if (event.key === " ") this.#pressed = this.#place = [across, down];
    else return;
    event.preventDefault();
  }
}
