// The pieces of commands that several views share.

/** @import { Field, Known, Question, Range } from "./types" */
import { rangeWord } from "./numbers.js";
import { say } from "./say.js";
import { lookWords } from "./screen.js";
import { option, setOptions, state } from "./state.js";

export const FIGURE_FILES = ["svg", "png", "pdf", "csv"];
export const FINDINGS_FILES = ["html", "csv", "json"];
export const ALL_FILES = [...FIGURE_FILES, "json", "html"];

/** @type {Record<string, string | undefined>} */
const TITLES = {
  series: say("page-title-series"),
  cobweb: say("page-title-cobweb"),
  "phase-line": say("page-title-phase-line"),
  "phase-plane": say("page-title-phase-plane"),
  "per-capita": say("page-title-per-capita"),
  eigenvalues: say("page-title-eigenvalues"),
  divergence: say("page-title-divergence"),
  sensitivity: say("page-title-sensitivity"),
  curve: say("page-title-curve"),
  conserved: say("page-title-conserved"),
  residuals: say("page-title-residuals"),
};

/** @param {string} figure */
export const titleOf = (figure) => TITLES[figure] ?? figure;

/** @param {string[]} names @returns {[string, string][]} */
export const choicesOf = (names) => names.map((name) => [name, name]);

/** @type {Field} */
export const NEGATIVE = { key: "negative", label: say("page-allow-negative"), kind: "check" };

/** An option with its value, if it has one. @param {string} name @param {string} value */
export function flag(name, value) {
  if (!value) return [];
  return value.startsWith("-") ? [`--${name}=${value}`] : [`--${name}`, value];
}

/** An option without a value, if the state's option of this key is on. @param {string} name @param {string} key */
export const switchOn = (name, key) => (option(key) ? [`--${name}`] : []);

/** The model with the sliders that were moved. @param {Known} known @param {string[]} [ranges] such as `r=0..4` */
export function subject({ model, outline }, ranges = []) {
  const held = [...outline.parameters, ...outline.starts].flatMap(({ name }) => {
    const value = state.values.get(name);
    return value === undefined || ranges.some((range) => range.startsWith(`${name}=`))
      ? []
      : [`${name}=${value}`];
  });
  return [model, ...ranges, ...held, ...switchOn("allow-negative", "negative")];
}

/**
 * What is harvested: the model's `yield`, or else the named quantity that is chosen.
 * @param {Known} known @returns {{ formula: string | null, fields: Field[], words: string[] }}
 */
export function harvested({ outline }) {
  if (outline.yield !== null || outline.quantities.length === 0)
    return { formula: outline.yield, fields: [], words: [] };
  const chosen = outline.quantities.find(({ name }) => name === option("yield"));
  const names = choicesOf(outline.quantities.map(({ name }) => name));
  return {
    formula: chosen?.formula ?? null,
    fields: [
      {
        key: "yield",
        label: say("page-yield"),
        kind: "select",
        choices: [["", say("page-none")], ...names],
      },
    ],
    words: flag("yield", chosen?.name ?? ""),
  };
}

/** @param {Range | undefined} range */
export const rangeOption = (range) => range && rangeWord(range);

/** A figure that zooms by its axes' limits.
 * @param {string} id @param {string} title @param {string[]} words @param {boolean} [wide] @returns {Question} */
export function figure(id, title, words, wide = false) {
  const [xlim, ylim] = [`xlim.${id}`, `ylim.${id}`];
  const reset = {
    label: say("page-reset-zoom"),
    run: () => setOptions({ [xlim]: undefined, [ylim]: undefined }),
  };
  return {
    id,
    title,
    wide,
    words: [...words, ...flag("xlim", option(xlim)), ...flag("ylim", option(ylim)), ...lookWords()],
    parts: ["figure"],
    pace: "slow",
    formats: FIGURE_FILES,
    zoom: (x, y) => setOptions({ [xlim]: rangeWord(x), ...(y && { [ylim]: rangeWord(y) }) }),
    actions: () => (option(xlim) || option(ylim) ? [reset] : []),
  };
}

/** @param {string} id @param {string} title @param {string[]} words @returns {Question} */
export const findings = (id, title, words) => ({
  id,
  title,
  words,
  wide: true,
  parts: ["findings"],
  pace: "slow",
  formats: FINDINGS_FILES,
});
