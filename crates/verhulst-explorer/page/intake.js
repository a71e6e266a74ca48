// The ways in for a file, and the controls for reading and fitting a table of counts.

/** @import { Known, Start, Table } from "./types" */
import { toBase64 } from "./bytes.js";
import { MINE, READING, fitFields } from "./counts.js";
import { button, find, part, toast } from "./dom.js";
import { showFields, toggled } from "./fields.js";
import { closeGallery } from "./gallery.js";
import { say } from "./say.js";
import { askModel } from "./server.js";
import { change, isAboutData, openModel, option, setOptions, state } from "./state.js";
import { MOST_BYTES, tableOf } from "./tables.js";

/** The file that a link asked for keeps the link's options. Any other starts afresh. @param {Table} table */
function openTable(table) {
  const awaited = table.digest !== undefined && table.digest === state.table?.digest;
  const stale = (/** @type {string} */ key) => isAboutData(key) || /^.lim\.(counts|fit)$/.test(key);
  const options = new Map([...state.options].filter(([key]) => awaited || !stale(key)));
  closeGallery();
  change({ table, options, view: "data", model: state.model || "logistic" });
}

/** The editor gets the translation of an XPPAUT file. @param {string} name @param {Blob} file */
async function openTranslated(name, file) {
  const reply = await askModel(name, toBase64(new Uint8Array(await file.arrayBuffer())));
  if ("error" in reply) {
    const { line, message, help } = reply.error;
    const fault = help ? say("page-fault-with-help", { fault: message, help }) : message;
    toast(
      line
        ? say("page-file-fault-at-line", { name, line, fault })
        : say("page-file-fault", { name, fault }),
    );
    return;
  }
  closeGallery();
  openModel(reply.text, "dynamics");
  if (reply.notes.length > 0) toast(reply.notes.join(" "));
}

/** @param {string} name @param {Blob} file */
async function take(name, file) {
  if (file.size > MOST_BYTES) {
    toast(say("page-file-too-large", { limit: MOST_BYTES >> 20 }));
  } else if (name.toLowerCase().endsWith(".ode")) {
    await openTranslated(name, file);
  } else if (name.toLowerCase().endsWith(".pop")) {
    const [text, bytes] = [await file.text(), await file.arrayBuffer()];
    closeGallery();
    openModel(
      (text.includes("\ufffd") ? new TextDecoder("shift_jis").decode(bytes) : text).replace(
        /\r\n?/g,
        "\n",
      ),
      "dynamics",
    );
  } else {
    openTable(await tableOf(name, file));
  }
}

/** @param {Start["examples"]} examples */
export function openIntake(examples) {
  const offer = (/** @type {Start["examples"][0]} */ { name, credit }) =>
    Object.assign(
      button(name, () => openTable({ name })),
      { title: credit },
    );
  part("examples").append(...examples.map(offer));

  const picker = find("file", HTMLInputElement);
  part("choose-file").onclick = () => picker.click();
  picker.onchange = async () => {
    const file = picker.files?.[0];
    if (file) await take(file.name, file);
    picker.value = "";
  };
  const cells = find("cells", HTMLTextAreaElement);
  const takeCells = (/** @type {string} */ text) =>
    text.trim() && take("pasted.txt", new Blob([text]));
  cells.onchange = () => takeCells(cells.value);
  addEventListener("paste", (event) => {
    const elsewhere =
      event.target !== cells &&
      event.target instanceof Element &&
      event.target.matches("input, textarea");
    if (state.view !== "data" || elsewhere) return;
    event.preventDefault();
    cells.value = event.clipboardData?.getData("text/plain") ?? "";
    void takeCells(cells.value);
  });
  addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void take(file.name, file);
  });
  part("fit").onclick = () => setOptions({ fit: option("fit") ? undefined : "1" });
}

/** @param {Known | null} known @param {Start["catalogue"]} catalogue */
export function showIntake(known, catalogue) {
  const { models, options } = fitFields(known, catalogue);
  const chosen = toggled({ key: "fit.models" }).map((name) =>
    name === MINE ? say("page-editor-model-short") : name,
  );
  part("table-controls").hidden = !state.table;
  part("table-name").textContent = state.table?.name ?? "";
  part("fit").textContent = option("fit") ? say("page-stop-fitting") : say("page-fit");
  part("fit").classList.toggle("primary", !option("fit"));
  part("chosen-models").textContent = chosen.join(", ") || say("page-usual-models");
  showFields(part("reading"), [
    { key: "read.log", label: say("page-log-axis"), kind: "check" },
    ...READING,
  ]);
  showFields(part("fit-models"), models);
  showFields(part("fit-options"), options);
}
