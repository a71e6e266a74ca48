// The view of a table of counts: `data` for how it was read, and `fit` for the estimates.

/** @import { Entry, Field, Known, Question, Scene, Table, View } from "./types" */
import { toggled } from "./fields.js";
import { say } from "./say.js";
import { change, openModel, option, setOptions, state } from "./state.js";
import { ALL_FILES, choicesOf, figure, flag, switchOn, titleOf } from "./words.js";

/** @param {string} name @param {string} label @param {[string, string][]} [choices] @returns {Field} */
const reading = (name, label, choices) =>
  choices
    ? {
        key: `read.${name}`,
        label,
        kind: "select",
        choices: [["", say("page-read-automatic")], ...choices],
      }
    : { key: `read.${name}`, label, kind: "text" };

/** Each is the command line's option of the same name, which is how an error asks for it. @type {Field[]} */
export const READING = [
  reading("sheet", say("page-read-sheet")),
  reading("time", say("page-read-time")),
  reading("where", say("page-read-where")),
  reading("by", say("page-read-by")),
  reading("rows", say("page-read-rows")),
  reading("missing", say("page-read-missing")),
  reading("encoding", say("page-read-encoding")),
  reading("separator", say("page-read-separator"), [
    ["tab", say("page-read-separator-tab")],
    ["space", say("page-read-separator-space")],
    ...choicesOf([",", ";"]),
  ]),
  reading("decimal", say("page-read-decimal"), [
    ["point", say("page-read-decimal-point")],
    ["comma", say("page-read-decimal-comma")],
  ]),
  reading("dates", say("page-read-dates"), [
    ["day-first", say("page-read-dates-day-first")],
    ["month-first", say("page-read-dates-month-first")],
    ["year-first", say("page-read-dates-year-first")],
  ]),
  reading("layout", say("page-read-layout"), [
    ["down", say("page-read-layout-down")],
    ["across", say("page-read-layout-across")],
  ]),
  { key: "read.pool", label: say("page-read-pool"), kind: "check" },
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
export const MINE = "editor";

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
    label: say("page-column-for", { name }),
    kind: "select",
    choices: [["", say("page-column-by-name")], ...choicesOf(heard.columns)],
  });
  const listed = choicesOf(catalogue.map(({ name }) => name ?? ""));
  return {
    models: [
      {
        key: "fit.models",
        label: say("page-models-to-compare"),
        kind: "toggles",
        choices: [[MINE, say("page-editor-model")], ...listed],
      },
    ],
    options: [
      {
        key: "fit.error",
        label: say("page-scatter"),
        kind: "select",
        usual: "normal",
        choices: [
          ["normal", say("page-scatter-normal")],
          ["lognormal", say("page-scatter-lognormal")],
          ["poisson", say("page-scatter-poisson")],
        ],
      },
      ...[...names].map(column),
      { key: "fit.hold", label: say("page-hold"), kind: "text" },
      { key: "fit.until", label: say("page-project-until"), kind: "number" },
      { key: "fit.one-step", label: say("page-one-step"), kind: "check" },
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
      empty: say("page-link-lacks-table", { name: table.name }),
    };
  }
  const file = table.name.startsWith("-") ? `./${table.name}` : table.name;
  const fit = option("fit")
    ? [card("fit", say("page-title-fit"), ["fit", file, ...fitWords(known, catalogue)], table)]
    : [];
  return {
    fields: [],
    questions: [...fit, card("counts", say("page-title-counts"), ["data", file], table)],
  };
}
