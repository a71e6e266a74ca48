// The view of a table of counts: `data` for how it was read, and `fit` for the estimates.

/** @import { Entry, Field, Known, Question, Scene, Table, View } from "./types" */
import { toggled } from "./fields.js";
import { change, openModel, option, setOptions, state } from "./state.js";
import { ALL_FILES, choicesOf, figure, flag, switchOn, titleOf } from "./words.js";

/** @param {string} name @param {string} label @param {string[]} [choices] @returns {Field} */
const reading = (name, label, choices) =>
  choices
    ? {
        key: `read.${name}`,
        label,
        kind: "select",
        choices: [["", "automatic"], ...choicesOf(choices)],
      }
    : { key: `read.${name}`, label, kind: "text" };

/** Each is the command line's option of the same name, which is how an error asks for it. @type {Field[]} */
export const READING = [
  reading("sheet", "Sheet"),
  reading("time", "Time column"),
  reading("where", "Where COLUMN=VALUE"),
  reading("by", "Group by"),
  reading("rows", "Rows FIRST..LAST"),
  reading("missing", "Missing mark"),
  reading("encoding", "Encoding"),
  reading("separator", "Separator", ["tab", "space", ",", ";"]),
  reading("decimal", "Decimal", ["point", "comma"]),
  reading("dates", "Dates", ["day-first", "month-first", "year-first"]),
  reading("layout", "Layout", ["down", "across"]),
  { key: "read.pool", label: "Pool replicates", kind: "check" },
];

const readingWords = () =>
  READING.flatMap(({ key, kind }) => {
    const name = key.slice("read.".length);
    return kind === "check" ? switchOn(name, key) : flag(name, option(key));
  });

/** What the last answers told of the table: its columns, and the figures that suit it and its fit. */
const heard = { columns: /** @type {string[]} */ ([]), counts: ["series"], fit: ["series"] };

/** @param {"counts" | "fit"} id @returns {(view: View) => void} */
const listen = (id) => (view) => {
  if (view.error) return;
  heard[id] = view.figures ?? [];
  heard.columns = view.findings?.columns ?? heard.columns;
  change({}, null);
};

/** The word in a link for the model in the editor. */
const MINE = "editor";

/** @param {Known | null} known @param {Entry[]} catalogue */
function contenders(known, catalogue) {
  const own = known ? [{ ...known.outline.entry, name: MINE }] : [];
  const chosen = toggled({ key: "fit.models" });
  return [...own, ...catalogue].filter(({ name }) => chosen.includes(name ?? ""));
}

/** @param {Known | null} known @param {Entry[]} catalogue @returns {{ models: Field[], options: Field[] }} */
export function fitFields(known, catalogue) {
  const names = new Set(contenders(known, catalogue).flatMap(({ columns }) => columns));
  /** @type {(name: string) => Field} */
  const column = (name) => ({
    key: `column.${name}`,
    label: `Column for ${name}`,
    kind: "select",
    choices: [["", "by name"], ...choicesOf(heard.columns)],
  });
  const listed = choicesOf(catalogue.map(({ name }) => name ?? ""));
  return {
    models: [
      {
        key: "fit.models",
        label: "Models to compare",
        kind: "toggles",
        choices: [[MINE, "the model in the editor"], ...listed],
      },
    ],
    options: [
      {
        key: "fit.error",
        label: "Scatter",
        kind: "select",
        usual: "normal",
        choices: choicesOf(["normal", "lognormal", "poisson"]),
      },
      ...[...names].map(column),
      { key: "fit.hold", label: "Hold K=665 or bound K=1..900", kind: "text" },
      { key: "fit.until", label: "Project until", kind: "number" },
      { key: "fit.one-step", label: "One step ahead", kind: "check" },
    ],
  };
}

/** @param {Known | null} known @param {Entry[]} catalogue */
function fitWords(known, catalogue) {
  const entries = contenders(known, catalogue);
  const models = new Set(
    entries.map(({ name }) => (name === MINE ? (known?.model ?? "") : (name ?? ""))),
  );
  const names = [...new Set(entries.flatMap(({ columns }) => columns))];
  const columns = names.flatMap((name) =>
    flag("column", option(`column.${name}`) && `${name}=${option(`column.${name}`)}`),
  );
  const held = option("fit.hold")
    .replace(/\s*([=＝])\s*/g, "$1")
    .split(/\s+/)
    .filter(Boolean);
  const rest = [
    flag("error", option("fit.error")),
    flag("until", option("fit.until")),
    switchOn("one-step", "fit.one-step"),
  ];
  return [...models, ...held, ...columns, ...rest.flat()];
}

/** A figure beside its findings, with a button for each other figure that suits them.
 * @param {"counts" | "fit"} id @param {string} title @param {string[]} words @param {Table} table @returns {Question} */
function card(id, title, words, table) {
  const key = id === "fit" ? "fit.figure" : "read.figure";
  const kind = option(key) || "series";
  const look = [
    ...flag("figure", option(key)),
    ...(kind === "series" ? switchOn("log", "read.log") : []),
  ];
  const question = figure(id, title, [...words, ...readingWords(), ...look], true);
  const turnTo = (/** @type {string} */ other) => ({
    label: titleOf(other),
    run: () =>
      setOptions({
        [key]: other === "series" ? undefined : other,
        [`xlim.${id}`]: undefined,
        [`ylim.${id}`]: undefined,
      }),
  });
  return {
    ...question,
    table,
    parts: ["figure", "findings"],
    formats: id === "fit" ? [...ALL_FILES, "pop"] : ALL_FILES,
    heard: listen(id),
    actions: (view) => [
      ...heard[id].filter((other) => other !== kind).map(turnTo),
      ...(question.actions?.(view) ?? []),
    ],
    takeUp: (text) => openModel(text, "dynamics"),
  };
}

/** @param {Known | null} known @param {Entry[]} catalogue @returns {Scene} */
export function counts(known, catalogue) {
  const { table } = state;
  if (!table) return { fields: [], questions: [] };
  if (table.digest && table.content === undefined) {
    return {
      fields: [],
      questions: [],
      empty: `This link names \`${table.name}\`, which is too large to travel in it. Drop that file here.`,
    };
  }
  const file = table.name.startsWith("-") ? `./${table.name}` : table.name;
  const fit = option("fit")
    ? [card("fit", "Fit", ["fit", file, ...fitWords(known, catalogue)], table)]
    : [];
  return {
    fields: [],
    questions: [
      ...fit,
      card("counts", "The counts, and how they were read", ["data", file], table),
    ],
  };
}
