// Between places in a picture, as shares of its width and height, and the values on its axes.

/** @import { Axis, Panel, Point } from "./types" */
import { rounded, shown } from "./numbers.js";
import { say } from "./say.js";

/** A pointer tells about this many places apart along an axis. */
const RESOLUTION = 500;

/** @param {Axis} axis @param {number} value */
function shareOf({ range: [low, high], log }, value) {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** @param {Axis} axis @param {number} share */
function valueAt({ range: [low, high], log }, share) {
  const exact = (/** @type {number} */ at) =>
    log ? low * (high / low) ** at : low + at * (high - low);
  const inside = Math.min(1, Math.max(0, share));
  return rounded(exact(inside), exact(inside + 1 / RESOLUTION) - exact(inside));
}

/** @param {Panel} panel @param {Point} point @returns {Point} */
export const placeOf = ({ frame, x, y }, point) => [
  frame.left + frame.width * shareOf(x, point[0]),
  frame.top + frame.height * (1 - shareOf(y, point[1])),
];

/** The values at a place, or at the nearest edge of the frame. @param {Panel} panel @param {Point} place @returns {Point} */
export const pointAt = ({ frame, x, y }, [across, down]) => [
  valueAt(x, (across - frame.left) / frame.width),
  valueAt(y, 1 - (down - frame.top) / frame.height),
];

/** @param {Panel[]} panels @param {Point} place @returns {number} -1 outside all frames */
export const panelAt = (panels, [across, down]) =>
  panels.findIndex(
    ({ frame: { left, top, width, height } }) =>
      across >= left && across <= left + width && down >= top && down <= top + height,
  );

/** The computed point near a place, or else the place itself, with words for it.
 * @param {Panel} panel @param {Point} place @param {Point} size of the picture, in pixels */
export function readAt(panel, place, size) {
  let best = { point: pointAt(panel, place), label: "", distance: 12, found: false };
  for (const { points, label, marked } of panel.readings) {
    for (const point of points) {
      const [across, down] = placeOf(panel, point);
      // An equilibrium wins over the orbit that ends in it.
      const distance =
        Math.hypot((across - place[0]) * size[0], (down - place[1]) * size[1]) - (marked ? 5 : 0);
      if (distance < best.distance) best = { point, label, distance, found: true };
    }
  }
  const [x, y] = best.point.map((value) => (best.found ? shown(value) : shown(value, 15)));
  const words = `${panel.x.label} = ${x}, ${panel.y.label} = ${y}`;
  return {
    place: best.found ? placeOf(panel, best.point) : place,
    words: best.label ? say("page-readout", { label: best.label, values: words }) : words,
    found: best.found,
  };
}
