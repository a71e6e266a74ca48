// The view of one setting of the parameters: `simulate` for the figures, `analyze` for the words.

/** @import { Field, Known, Question, Scene } from "./types" */
import { part, setMarkup } from "./dom.js";
import { toggled } from "./fields.js";
import { say } from "./say.js";
import { learnScales } from "./sliders.js";
import { option, setOptions, setValues } from "./state.js";
import {
  NEGATIVE,
  choicesOf,
  figure,
  findings,
  flag,
  rangeOption,
  subject,
  switchOn,
  titleOf,
} from "./words.js";

/** A cobweb draws no more stairs than this. */
const MOST_STEPS = 200;

/** The generation that a cobweb has been stepped to, if it is being stepped. @param {Known} known */
function stepOf({ outline }) {
  return outline.figures.includes("cobweb") && /^\d+$/.test(option("step"))
    ? Number(option("step"))
    : null;
}

/** Figures that show one model only. */
const ALONE = ["divergence", "conserved"];

/** What to draw besides and what to leave out, for one figure. @param {string} kind */
function extras(kind) {
  // The settings at the end are words of their own. Equations before them may hold spaces.
  const [, model = "", settings = ""] =
    /^(.*?)((?:\s+[^\s=;,]+=[^\s=;]+)*)$/su.exec(ALONE.includes(kind) ? "" : option("beside")) ??
    [];
  const beside = model ? ["--beside", model, ...settings.split(/\s+/).filter(Boolean)] : [];
  return [...beside, ...flag("hide", option("hide"))];
}

/** @param {Known} known */
function simulate(known, until = option("until")) {
  return ["simulate", ...subject(known), ...flag("until", until)];
}

/** @param {Known} known @param {number | null} [step] @returns {Question} */
export function series(known, step = null) {
  // While stepping, the time axis grows ten generations at a time.
  const room =
    step === null || option("xlim.series") ? "" : `0..${10 * Math.floor(step / 10) + 10}`;
  const words = [
    ...simulate(known, step?.toString()),
    ...flag("xlim", room),
    ...switchOn("log", "log"),
    ...extras("series"),
  ];
  return {
    ...figure("series", titleOf("series"), words),
    pace: "quick",
    formats: ["svg", "png", "pdf", "csv", "json"],
    caption: ({ notes = [] }) => notes.join(" "),
  };
}

/** A figure whose horizontal axis is the population. @param {Known} known @param {string} kind @param {string[]} words @returns {Question} */
export function alongPopulation(known, kind, words = simulate(known)) {
  const name = known.outline.starts[0]?.name ?? "";
  return {
    ...figure(kind, titleOf(kind), [...words, "--figure", kind, ...extras(kind)]),
    hint: say("page-hint-start"),
    pick: ([x]) => setValues([[name, x]]),
  };
}

/** @param {Known} known @returns {Question} */
function cobweb(known) {
  const step = stepOf(known);
  const iterate = step === null &&
    option("period") && ["analyze", ...subject(known), ...flag("period", option("period"))];
  const question = alongPopulation(known, "cobweb", iterate || simulate(known, step?.toString()));
  const go = (/** @type {number} */ to) => () => setOptions({ step: String(to) }, "step");
  if (step !== null) {
    const all = () =>
      setOptions({ step: undefined, "xlim.cobweb": undefined, "ylim.cobweb": undefined });
    return {
      ...question,
      caption: ({ end }) => end ?? "",
      actions: () => [
        { label: say("page-step-next"), run: go(step + 1), disabled: step >= MOST_STEPS },
        { label: say("page-step-back"), run: go(step - 1), disabled: step === 0 },
        { label: say("page-step-all"), run: all },
      ],
    };
  }
  return {
    ...question,
    actions: (view) => {
      // The axes of the whole run are held, so that they do not move at each step.
      const { x, y } = view.plot?.panels[0] ?? {};
      const held = { "xlim.cobweb": rangeOption(x?.range), "ylim.cobweb": rangeOption(y?.range) };
      const begin = {
        label: say("page-step-through"),
        run: () => setOptions({ step: "0", ...held }),
        disabled: !x,
      };
      return [begin, ...(question.actions?.(view) ?? [])];
    },
  };
}

/** The variables on a phase plane's axes. @param {Known} known */
function axesOf({ outline }) {
  const names = outline.starts.map(({ name }) => name);
  const chosen = (/** @type {string} */ key, /** @type {string | undefined} */ usual) =>
    names.length > 2 && names.includes(option(key)) ? option(key) : (usual ?? "");
  return { names, across: chosen("across", names[0]), up: chosen("up", names[1]) };
}

/** @param {Known} known @returns {Question} */
function phasePlane(known) {
  const { names, across, up } = axesOf(known);
  const axes = flag("axes", names.length > 2 ? `${across},${up}` : "");
  const { discrete, delayed } = known.outline;
  return {
    ...figure("phase-plane", titleOf("phase-plane"), [
      ...simulate(known),
      "--figure",
      "phase-plane",
      ...axes,
      ...extras("phase-plane"),
    ]),
    pace: !discrete && (delayed || names.length > 2) ? "draft" : "quick",
    hint: up ? say("page-hint-orbit") : say("page-hint-height"),
    pick: ([x, y]) =>
      setValues(
        up
          ? [
              [across, x],
              [up, y],
            ]
          : [[across, y]],
      ),
  };
}

/** @param {Known} known @param {string} kind @returns {Question} */
function questionFor(known, kind) {
  if (kind === "series") return series(known, stepOf(known));
  if (kind === "phase-plane") return phasePlane(known);
  if (kind === "cobweb") return { ...cobweb(known), pace: "quick" };
  if (kind === "phase-line")
    return { ...alongPopulation(known, kind), pace: known.outline.discrete ? "slow" : "quick" };
  if (kind === "per-capita") return alongPopulation(known, kind);
  const own = [
    ...flag("curve", kind === "curve" ? option("curve") : ""),
    ...flag("after", kind === "sensitivity" ? option("after").replaceAll(" ", "") : ""),
  ];
  const words = [...simulate(known), "--figure", kind, ...own, ...extras(kind)];
  return figure(kind, titleOf(kind), words);
}

/** @param {string[]} shown the figures that are on @param {string | undefined} portrait @returns {Field[]} */
function figureFields(shown, portrait) {
  /** @type {Field[]} */
  const fields = [{ key: "beside", label: say("page-beside"), kind: "text" }];
  if (shown.includes("curve"))
    fields.push({ key: "curve", label: say("page-formula"), kind: "text", clears: ["ylim.curve"] });
  if (shown.includes("sensitivity"))
    fields.push({ key: "after", label: say("page-after"), kind: "text" });
  /** @type {[string, string][]} */
  const choices = [
    ["legend", say("page-hide-legend")],
    ["parameters", say("page-hide-parameters")],
  ];
  if (portrait === "cobweb") choices.push(["staircase", say("page-hide-staircase")]);
  return [...fields, { key: "hide", label: say("page-hide"), kind: "toggles", choices }];
}

/** @param {Known} known @returns {Scene} */
export function dynamics(known) {
  const { figures, discrete, unit, has_unit: hasUnit } = known.outline;
  const { names, across, up } = axesOf(known);
  const portrait = figures.find((kind) => ["cobweb", "phase-line", "phase-plane"].includes(kind));
  const usual = [...(portrait ? [portrait] : []), "series"];
  // Any model has a curve, once a formula is typed.
  const kinds = [...new Set([...usual, ...figures, "curve"])];
  /** @type {Field} */
  const show = {
    key: "show",
    label: say("page-figures"),
    kind: "toggles",
    usual: usual.join(),
    choices: kinds.map((kind) => [kind, titleOf(kind)]),
  };
  /** @type {Field[]} */
  const fields = [
    show,
    {
      key: "until",
      label: hasUnit ? say("page-until-unit", { unit }) : say("page-until-time"),
      kind: "number",
      usual: say("page-until-automatic"),
      clears: ["xlim.series", "step"],
    },
    { key: "log", label: say("page-log-axis"), kind: "check", clears: ["ylim.series"] },
    NEGATIVE,
  ];
  if (discrete) fields.push({ key: "period", label: say("page-cycles-of-period"), kind: "number" });
  fields.push(...figureFields(toggled(show), portrait));
  if (names.length > 2) {
    const clears = ["xlim.phase-plane", "ylim.phase-plane"];
    fields.push(
      {
        key: "across",
        label: say("page-across"),
        kind: "select",
        choices: choicesOf(names),
        usual: names[0] ?? across,
        clears,
      },
      {
        key: "up",
        label: say("page-up"),
        kind: "select",
        choices: choicesOf(names),
        usual: names[1] ?? up,
        clears,
      },
    );
  }
  const questions = kinds
    .filter((kind) => toggled(show).includes(kind))
    .map((kind) => questionFor(known, kind));
  const analyze = [
    "analyze",
    ...subject(known),
    ...flag("period", discrete ? option("period") : ""),
  ];
  // The words come after the first row of figures.
  questions.splice(2, 0, {
    ...findings("findings", say("page-findings"), analyze),
    echo: part("verdict"),
    heard: (view) => {
      setMarkup(part("verdict"), view.findings?.verdict_html ?? "");

      learnScales(known, view.findings?.scales);
    },
  });
  return { fields, questions };
}
