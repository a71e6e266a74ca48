// The views along the range of a parameter: bifurcations and harvest.

/** @import { Field, Known, Quantity, Question, Range, Scene } from "./types" */
import { alongPopulation, series } from "./dynamics.js";
import { rangeOf, rangeWord } from "./numbers.js";
import { say } from "./say.js";
import { lookWords } from "./screen.js";
import { option, setOptions, setValues, state } from "./state.js";
import {
  ALL_FILES,
  NEGATIVE,
  choicesOf,
  figure,
  flag,
  harvested,
  rangeOption,
  subject,
} from "./words.js";

/** It does not follow the slider, or every drag would compute the diagram again. @param {Quantity} quantity */
const usualRange = (quantity) => quantity.range ?? rangeOf(quantity, quantity.written);

/**
 * The parameter that a view varies, with its controls.
 * @param {Known} known @param {string} key the option that names it @param {string} label @param {Quantity} usual
 * @param {string[]} heights the options that hold the vertical zoom of the view's figures
 */
function varied({ outline: { parameters } }, key, label, usual, heights) {
  const parameter = parameters.find(({ name }) => name === option(key)) ?? usual;
  const { name } = parameter;
  const [from, to] = [`${key}.from`, `${key}.to`];
  const [low, high] = usualRange(parameter).map(String);
  const clears = [from, to, ...heights];
  const choices = choicesOf(parameters.map((each) => each.name));
  /** @type {Field[]} */
  const fields = [
    { key, label, kind: "select", choices, usual: usual.name, clears },
    { key: from, label: say("page-range-from"), kind: "number", usual: low },
    { key: to, label: say("page-range-to"), kind: "number", usual: high },
  ];
  const reset = {
    label: say("page-reset-zoom"),
    run: () => setOptions(Object.fromEntries(clears.map((each) => [each, undefined]))),
  };
  /** A figure along the range. Its zoom narrows the range, so the answer is computed afresh.
   * @param {string} id @param {string} title @param {string[]} words @returns {Question} */
  const along = (id, title, words, wide = false) => ({
    id,
    title,
    wide,
    words: [...words, ...flag("ylim", option(`ylim.${id}`)), ...lookWords()],
    parts: wide ? ["figure", "findings"] : ["figure"],
    pace: "slow",
    formats: ALL_FILES,
    hint: say("page-hint-parameter", { name }),
    marker: state.values.get(name) ?? parameter.value,
    pick: ([x]) => setValues([[name, x]]),
    zoom: (/** @type {Range} */ x, y) =>
      setOptions({
        [from]: String(x[0]),
        [to]: String(x[1]),
        ...(y && { [`ylim.${id}`]: rangeOption(y) }),
      }),
    actions: () => (clears.some(option) ? [reset] : []),
    caption: ({ notes = [] }) => (wide ? "" : notes.join(" ")),
  });
  return { name, fields, along, range: `${name}=${option(from) || low}..${option(to) || high}` };
}

/** @param {Known} known @param {string} first @param {string} range @param {Quantity} second @returns {Question} */
function thresholds(known, first, range, second) {
  const ranges = [range, `${second.name}=${rangeWord(usualRange(second))}`];
  const title = say("page-title-thresholds", { first, second: second.name });
  return {
    ...figure("thresholds", title, ["bifurcate", ...subject(known, ranges)], true),
    parts: ["figure", "findings"],
    formats: ALL_FILES,
    hint: say("page-hint-parameters"),
    pick: ([x, y]) =>
      setValues([
        [first, x],
        [second.name, y],
      ]),
  };
}

/** @param {Known} known @returns {Scene} */
export function bifurcations(known) {
  const { parameters, starts } = known.outline;
  const usual = parameters.find(({ range }) => range) ?? parameters[0];
  if (!usual)
    return {
      fields: [],
      questions: [],
      empty: say("page-no-parameter"),
    };
  const heights = ["ylim.orbit", "ylim.branches", "xlim.thresholds", "ylim.thresholds"];
  const { name, fields, along, range } = varied(known, "along", say("page-vary"), usual, heights);
  const others = parameters.filter((each) => each.name !== name);
  const names = starts.map((each) => each.name);
  const axes = flag(
    "axes",
    names.length > 1 ? (names.find((each) => each === option("variable")) ?? names[0] ?? "") : "",
  );
  if (names.length > 1) {
    fields.push({
      key: "variable",
      label: say("page-show-variable"),
      kind: "select",
      choices: choicesOf(names),
      usual: names[0],
      clears: heights,
    });
  }
  if (others.length > 0) {
    const choices = choicesOf(others.map((each) => each.name));
    fields.push({
      key: "second",
      label: say("page-second-parameter"),
      kind: "select",
      choices: [["", say("page-none")], ...choices],
      clears: heights.slice(2),
    });
  }
  const asked = [...subject(known, [range]), ...axes];

  const orbit = along("orbit", say("page-title-orbit"), [
    "sweep",
    ...asked,
    ...flag("figure", option("lyapunov") ? "orbit-lyapunov" : ""),
  ]);
  const second = others.find((each) => each.name === option("second"));
  const questions = [
    { ...orbit, topZoomsAlone: true },
    series(known),
    along("branches", say("page-title-branches"), ["bifurcate", ...asked], true),
    ...(second ? [thresholds(known, name, range, second)] : []),
  ];
  return {
    fields: [...fields, { key: "lyapunov", label: say("page-lyapunov"), kind: "check" }, NEGATIVE],
    questions,
  };
}

/** @param {Known} known @returns {Scene} */
export function harvest(known) {
  const { parameters, figures } = known.outline;
  const { formula, fields: choice, words } = harvested(known);
  /** @type {string[]} */
  const named = formula?.match(/\p{L}[\p{L}\p{N}_]*/gu) ?? [];
  const usual =
    parameters.findLast(({ name }) => named.includes(name)) ??
    parameters.findLast(({ name }) => named.some((product) => product.startsWith(name))) ??
    parameters[0];
  if (formula === null || !usual) {
    const empty = say("page-no-yield");
    return { fields: choice, questions: [], empty };
  }
  const { fields, along, range } = varied(known, "control", say("page-control"), usual, [
    "ylim.yield",
  ]);
  const asked = ["harvest", ...subject(known, [range]), ...words];
  const best = along("yield", say("page-title-yield"), asked, true);
  /** @type {Question[]} */
  const line = figures.includes("phase-line")
    ? [{ ...alongPopulation(known, "phase-line"), pace: "quick" }]
    : [];
  return {
    fields: [...choice, ...fields],
    questions: [{ ...best, topZoomsAlone: true }, ...line, series(known)],
  };
}
