// The one state of the page. Controls change it, and everything is drawn from it.

/** @import { State } from "./types" */

/** @returns {State} */
export const blank = () => ({
  model: "",
  view: "dynamics",
  values: new Map(),
  options: new Map(),
  table: null,
});

export const state = blank();

/** @type {((gesture: string | null) => void)[]} */
const listeners = [];

/** @param {(gesture: string | null) => void} listener */
export const onChange = (listener) => listeners.push(listener);

/**
 * @param {Partial<State>} changes
 * @param {string | null} [gesture] Changes in a row with one name are one step of the browser's
 *   history. An empty name is a step of its own, and `null` is none.
 */
export function change(changes, gesture = "") {
  Object.assign(state, changes);
  for (const listener of listeners) listener(gesture);
}

/**
 * @template Value
 * @param {Map<string, Value>} map
 * @param {[string, Value | undefined][]} entries `undefined` removes the entry
 */
function patched(map, entries) {
  const next = new Map(map);
  for (const [key, value] of entries) {
    if (value === undefined) next.delete(key);
    else next.set(key, value);
  }
  return next;
}

/** @param {[string, number | undefined][]} entries @param {string | null} [gesture] */
export const setValues = (entries, gesture) =>
  change({ values: patched(state.values, entries) }, gesture);

/** @param {Record<string, string | undefined>} options @param {string} [gesture] */
export const setOptions = (options, gesture) =>
  change({ options: patched(state.options, Object.entries(options)) }, gesture);

/** @param {string} key */
export const option = (key) => state.options.get(key) ?? "";

/** The options of the data view, which outlive a change of model. @param {string} key */
export const isAboutData = (key) => /^(read|fit|column)\b/.test(key);

/** @param {string} model @param {string} view */
export function openModel(model, view) {
  const options = new Map([...state.options].filter(([key]) => isAboutData(key)));
  change({ model, view, values: new Map(), options });
}
