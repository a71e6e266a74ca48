// What the server sends. `verhulst_present::explorer` makes it.

export type Range = [low: number, high: number];
export type Point = [x: number, y: number];

export interface Entry {
  name: string | null;
  kind: string;
  purpose: string;
  equations_html: string;
  /** The names that a fit can match to columns. */
  columns: string[];
}

export interface Start {
  catalogue: Entry[];
  examples: { name: string; credit: string }[];
  opening: { model: string; values: [string, number][] } | null;
}

export interface Fault {
  message: string;
  help?: string | null;
  span?: Range;
  line?: number;
  repairs?: { label: string; text: string }[];
}

/** A parameter or an initial value. */
export interface Quantity {
  name: string;
  symbol_html: string;
  meaning: string | null;
  value: number | null;
  /** Its value in the text, whatever the slider says. */
  written: number | null;
  range: Range | null;
}

export interface Outline {
  entry: Entry;
  text: string;
  /** The text with the sliders' values in it. */
  file: string;
  discrete: boolean;
  delayed: boolean;
  /** The unit of time. */
  unit: string;
  /** False for a differential equation that names none. */
  has_unit: boolean;
  parameters: Quantity[];
  starts: Quantity[];
  /** The formula of the quantity named `yield`. */
  yield: string | null;
  /** The named quantities, of which another can be the yield. */
  quantities: { name: string; formula: string }[];
  figures: string[];
  /** Why the model cannot run, though it was read. */
  fault: Fault | null;
  notes: string[];
}

export interface Axis {
  label: string;
  range: Range;
  log: boolean;
}

export interface Panel {
  /** In shares of the picture, from its top left corner. */
  frame: { left: number; top: number; width: number; height: number };
  x: Axis;
  y: Axis;
  readings: { role: string; label: string; marked: boolean; points: Point[] }[];
}

export interface Plot {
  svg: string;
  summary: string;
  panels: Panel[];
}

export interface View {
  command?: string;
  error?: Fault;
  plot?: Plot | null;
  findings?: {
    html: string; /** The long run, which `html` ends with. */
    verdict_html?: string;
    /** Each variable's size at its largest equilibrium. */
    scales?: [string, number][];
    columns?: string[];
    fits?: { name: string; text: string }[];
  } | null;
  figures?: string[] | null;
  notes?: string[];
  /** Where a single run ends, in words. */
  end?: string | null;
}

// What the page keeps.

export interface Table {
  name: string;
  /** The content in Base64. An example has none, and nor has a file that a link only names. */
  content?: string;
  /** Tells two files of one name apart. An example has none. */
  digest?: string;
}

/** All that a link holds. */
export interface State {
  /** A catalogue name or the model's text. Empty while the gallery waits for a choice. */
  model: string;
  view: string;
  /** The sliders that were moved. */
  values: Map<string, number>;
  options: Map<string, string>;
  table: Table | null;
}

/** A model as it was asked about, and what the server made of it. */
export interface Known {
  model: string;
  outline: Outline;
}

/** What one card asks, and what a pointer can do in its figure. */
export interface Question {
  id: string;
  title: string;
  /** The command, after `verhulst`. */
  words: string[];
  parts: ("figure" | "findings")[];
  /** `quick` follows a drag, `slow` waits for those that do, and `draft` does both in turn. */
  pace: "quick" | "slow" | "draft";
  /** The endings of the files on offer. */
  formats: string[];
  table?: Table;
  wide?: boolean;
  hint?: string;
  /** Where a vertical line marks a slider's value. */
  marker?: number | null;
  pick?: (point: Point, panel: number) => void;
  /** `y` is left out where only the horizontal axis is to zoom. */
  zoom?: (x: Range, y: Range | undefined) => void;
  /** Whether `--ylim` reaches only the top panel. */
  topZoomsAlone?: boolean;
  /** The buttons under the card. */
  actions?: (view: View) => Action[];
  /** Opens the text of a fitted model. */
  takeUp?: (text: string) => void;
  caption?: (view: View) => string;
  /** An element elsewhere that repeats part of the answer, and fades with it. */
  echo?: HTMLElement;
  heard?: (view: View) => void;
}

export interface Action {
  label: string;
  run: () => void;
  disabled?: boolean;
}

/** A control for one of the state's options. */
export interface Field {
  key: string;
  label: string;
  kind: "text" | "number" | "check" | "select" | "toggles";
  /** Values with their labels. */
  choices?: [string, string][];
  /** What holds while the option is not set. */
  usual?: string;
  /** The options that a change to this one makes meaningless. */
  clears?: string[];
}

/** One view of the state. */
export interface Scene {
  fields: Field[];
  questions: Question[];

  /** Why there is nothing to show. */
  empty?: string;
}
