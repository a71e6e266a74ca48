// Downloads, and the command that makes the same files.

/** @import { Question, View } from "./types" */
import { fromBase64 } from "./bytes.js";
import { button, faultWords, find, make, part, toast } from "./dom.js";
import { say } from "./say.js";
import { askFile } from "./server.js";

/** @type {Record<string, string | undefined>} */
const FORMATS = {
  svg: say("page-format-svg"),
  png: say("page-format-png"),
  pdf: say("page-format-pdf"),
  csv: say("page-format-csv"),
  json: say("page-format-json"),
  html: say("page-format-html"),
  tex: say("page-format-tex"),
  pop: say("page-format-pop"),
};

/** @param {string} name @param {BlobPart} content */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {string} text @returns {Promise<boolean>} whether the browser allowed it */
export const copy = (text) =>
  navigator.clipboard.writeText(text).then(
    () => true,
    () => false,
  );

/** @param {string} name @param {string} purpose @param {() => void} run */
const fileButton = (name, purpose, run) =>
  button([make("strong", {}, name), make("span", {}, purpose)], run);

/** @param {Question} question @param {View} view */
export function offerFiles(question, view) {
  const { id, title, formats, parts, table } = question;
  const status = part("save-status");
  const offer = (/** @type {string} */ format) =>
    fileButton(format.toUpperCase(), FORMATS[format] ?? "", async () => {
      status.textContent = say("page-making-file");
      const file = await askFile(question, format);
      if (file instanceof Blob) download(`${id}.${format}`, file);
      status.replaceChildren(...(file instanceof Blob ? [] : faultWords(file.error)));
    });
  const { content, name = "" } = table ?? {};
  const source = content
    ? [fileButton(name, say("page-source-table"), () => download(name, fromBase64(content)))]
    : [];
  const command = `${view.command}${parts.includes("figure") ? ` -o ${id}.svg` : ""}`;
  part("save-title").textContent = title;
  part("save-files").replaceChildren(...(view.error ? [] : formats.map(offer)), ...source);
  part("command").textContent = command;
  part("copy-command").onclick = async () => {
    status.textContent = (await copy(command))
      ? say("page-command-copied")
      : say("page-command-not-copied");
  };
  status.textContent = "";
  find("save", HTMLDialogElement).showModal();
}

/** @param {boolean} withoutTable whether the link names a file that it does not hold */
export async function copyLink(withoutTable) {
  const copied = await copy(location.href);
  const done = withoutTable ? say("page-link-copied-without-table") : say("page-link-copied");
  toast(copied ? done : say("page-link-not-copied"));
}
