// Starts the page, and draws it again whenever the state changes.

/** @import { Known, Scene } from "./types" */
import { followAddress, writeAddress } from "./address.js";
import { Card } from "./card.js";
import { counts } from "./counts.js";
import { arrange, part, setMarkup, withCode } from "./dom.js";
import { dynamics } from "./dynamics.js";
import { showFields } from "./fields.js";
import { forms } from "./forms.js";
import { closeGallery, fillGallery, showGallery } from "./gallery.js";
import { openIntake, showIntake } from "./intake.js";
import { followModel, forgetModel, known } from "./model.js";
import { bifurcations, harvest } from "./ranges.js";
import { copyLink, download } from "./save.js";
import { say } from "./say.js";
import { followScreen } from "./screen.js";
import { askOutline, askStart } from "./server.js";
import { showSliders } from "./sliders.js";
import { blank, change, onChange, state } from "./state.js";

const { catalogue, examples, opening } = await askStart();
const tabs = [...part("views").querySelectorAll("button")];
/** @type {Map<string, Card>} */
const cards = new Map();

/** @returns {Scene} */
function scene() {
  /** @type {(model: Known | null, view: (known: Known) => Scene) => Scene} */
  const of = (model, view) =>
    model
      ? view(model)
      : {
          fields: [],
          questions: [],
          empty: state.model && say("page-not-running"),
        };
  if (state.view === "data") return counts(known.read, catalogue);
  if (state.view === "forms") return of(known.read, forms);
  if (state.view === "harvest") return of(known.running, harvest);
  return of(known.running, state.view === "bifurcations" ? bifurcations : dynamics);
}

function redraw() {
  if (document.body.dataset.view !== state.view) document.body.dataset.view = state.view;
  for (const tab of tabs) tab.ariaCurrent = tab.value === state.view ? "page" : null;
  showGallery();
  // What is on the page stays until the server has read the new model.
  if (known.heard !== state.model) return;
  showSliders(known.read);
  if (state.view === "data") showIntake(known.read, catalogue);
  const { fields, questions, empty = "" } = scene();
  showFields(part("options"), fields);
  part("empty").replaceChildren(...(empty ? withCode(empty) : []));
  for (const [id, card] of cards) {
    if (questions.some((question) => question.id === id)) continue;
    card.close();
    cards.delete(id);
  }
  const elements = questions.map((question) => {
    const card = cards.get(question.id) ?? new Card(question);
    cards.set(question.id, card);
    card.ask(question);
    return card.element;
  });
  arrange(part("cards"), elements);
  if (!cards.has("findings")) setMarkup(part("verdict"), "");
}

let lastModel = "";
onChange((gesture) => {
  const typed = gesture === "typing" || gesture === "repair";
  if (!typed && gesture !== null && state.model !== lastModel) forgetModel();
  lastModel = state.model;
  redraw();
  followModel(typed, redraw);
});

for (const tab of tabs) tab.onclick = () => change({ view: tab.value });
part("copy-link").onclick = async () => {
  await writeAddress();
  await copyLink(Boolean(state.table?.digest) && !location.hash.includes("&cells="));
};
part("download-model").onclick = async () => {
  // The outline at hand may be from before the last move of a slider.
  const answer = await askOutline(state, new AbortController().signal);
  const outline = "error" in answer ? null : answer;
  download(`${outline?.entry.name ?? "model"}.pop`, outline?.file ?? state.model);
};
fillGallery(catalogue);
openIntake(examples);
followScreen();
await followAddress(
  { ...blank(), model: opening?.model ?? "", values: new Map(opening?.values) },
  () => {
    closeGallery();
    forgetModel();
  },
);
