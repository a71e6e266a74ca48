// Round numbers for sliders and pointers.

/** @import { Quantity, Range } from "./types" */

/** The power of ten at or below a size. @param {number} size */
const decade = (size) => Number(`1e${Math.floor(Math.log10(size))}`);

/** With no more digits than a step of this size can tell. @param {number} value @param {number} step */
export function rounded(value, step) {
  const unit = decade(Math.abs(step));
  return unit > 0 ? Number((Math.round(value / unit) * unit).toPrecision(15)) + 0 : value;
}

/** @param {number} value @param {number} [digits] */
export function shown(value, digits = 6) {
  const near = Number(value.toPrecision(digits));
  const plain = near === 0 || (Math.abs(near) >= 1e-4 && Math.abs(near) < 1e9);
  return plain ? String(near) : near.toExponential().replace("e+", "e");
}

/** From zero to a round number at least twice as far as the value. @param {number} value @returns {Range} */
function around(value) {
  const size = 2 * Math.abs(value) || 1;
  const end = Number(([1, 2, 5, 10].find((k) => k * decade(size) >= size) ?? 10) * decade(size));
  const far = Number(end.toPrecision(1));
  return value < 0 ? [-far, far] : [0, far];
}

/** The model's own range if it holds the value. @param {Quantity} quantity @param {number | null} value */
export function rangeOf({ range }, value) {
  return range && (value === null || (range[0] <= value && value <= range[1]))
    ? range
    : around(value ?? 1);
}

/** @param {Range} range */
export const stepOf = ([low, high]) => decade((high - low) / 200);

/** @param {Range} range */
export const rangeWord = ([low, high]) => `${low}..${high}`;
