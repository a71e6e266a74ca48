// The catalogue, in the order of a course.

/** @import { Entry } from "./types" */
import { button, find, make, part, setMarkup } from "./dom.js";
import { say } from "./say.js";
import { openModel, state } from "./state.js";

/** Each chapter's heading, by its first model. */
const CHAPTERS = new Map([
  ["geometric", say("page-chapter-steps")],
  ["discrete-logistic", say("page-chapter-chaos")],
  ["exponential", say("page-chapter-continuous")],
  ["hutchinson", say("page-chapter-delays")],
  ["lotka-volterra", say("page-chapter-predators")],
  ["gompertz", say("page-chapter-beyond")],
]);

const OWN_MODEL = `# ${say("page-own-model-hint")}
dN/dt = r (1 - N/K) N

r = 0.5 in 0..2        # ${say("page-own-model-rate")}
K = 100 in 10..200     # ${say("page-own-model-capacity")}
N(0) = 5
`;

const dialog = find("gallery", HTMLDialogElement);

/** @param {string} model */
function choose(model) {
  dialog.close();
  openModel(model, state.view === "harvest" ? "dynamics" : state.view);
}

/** @param {Entry} entry */
function tile({ name, purpose, equations_html }) {
  const equations = make("span", { ariaHidden: "true" });
  setMarkup(equations, equations_html);
  const words = [
    make("strong", {}, name ?? ""),
    equations,
    make("span", { className: "purpose" }, purpose),
  ];
  return button(words, () => choose(name ?? ""));
}

/** @param {Entry[]} catalogue */
export function fillGallery(catalogue) {
  for (const entry of catalogue) {
    const heading = CHAPTERS.get(entry.name ?? "");
    part("tiles").append(...(heading ? [make("h3", {}, heading)] : []), tile(entry));
  }
  part("open-gallery").onclick = () => dialog.showModal();
  part("own-model").onclick = () => {
    choose(OWN_MODEL);
    part("text").focus();
  };
  part("own-data").onclick = () => {
    dialog.close();
    openModel(state.model || "logistic", "data");
  };
  // There is nothing behind the gallery until a model is chosen.
  dialog.onclose = () => state.model || dialog.open || openModel("logistic-map", state.view);
}

export function showGallery() {
  if (!state.model && !dialog.open) dialog.showModal();
}

export const closeGallery = () => dialog.close();
