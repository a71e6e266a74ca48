// One question on the page, with its latest answer.

/** @import { Action, Question, View } from "./types" */
import { arrange, button, faultWords, isStale, make, setMarkup, setText, withCode } from "./dom.js";
import { isByTheEditor } from "./editor.js";
import { Lane } from "./lane.js";
import { PlotView } from "./plot.js";
import { offerFiles } from "./save.js";
import { say } from "./say.js";
import { askView } from "./server.js";

/** How long a slider must rest before a draft is worth replacing. */
const REST_MS = 120;
/** How long an answer may trail the controls before it fades. */
const LAG_MS = 300;

export class Card {
  #title = make("h2");
  #save = button(say("page-save"), () => this.#answered && offerFiles(this.#answered, this.#view));
  #plot = new PlotView();
  #findings = make("div", { className: "findings" });
  #notes = make("div", { className: "notes" });
  #fault = make("p", { className: "fault", role: "status" });
  #caption = make("p", { className: "hint" });
  #actions = make("div", { className: "actions" });
  #fitted = make("div", { className: "actions fitted" });
  #words = make(
    "div",
    { className: "words" },
    this.#fault,
    this.#notes,
    this.#findings,
    this.#fitted,
  );
  #picture = make(
    "div",
    { className: "picture" },
    this.#plot.element,
    make("footer", {}, this.#actions, this.#caption),
  );
  element = make(
    "section",
    { className: "card" },
    make("header", {}, this.#title, this.#save),
    make("div", { className: "answer" }, this.#picture, this.#words),
  );
  #lanes = { quick: new Lane("quick"), slow: new Lane("slow"), final: new Lane("slow", REST_MS) };
  #question;
  /** The question that the card's content answers. @type {Question | null} */
  #answered = null;
  /** @type {View} */
  #view = {};
  #key = "";
  /** Answers are numbered as they are asked for, so that a late one cannot replace a newer. */
  #asked = 0;
  #shown = 0;
  #lag = 0;

  /** @param {Question} question */
  constructor(question) {
    this.#question = question;
    this.#title.dataset.working = say("page-working");
    this.element.id = `card-${question.id}`;
  }

  /** @param {Question} question */
  ask(question) {
    this.#question = question;
    const { title, words, parts, pace, table, wide = false } = question;
    setText(this.#title, title);
    this.element.ariaLabel = title;
    this.#save.ariaLabel = say("page-save-card", { title });
    this.element.classList.toggle("wide", wide);
    this.#plot.follow(question);
    this.#layOut();
    const key = JSON.stringify([words, parts, table?.digest]);
    if (key === this.#key) return;
    this.#key = key;
    this.element.ariaBusy = "true";
    this.#lag ||= setTimeout(() => this.#fade(true), LAG_MS);
    if (pace === "draft") this.#send(this.#lanes.quick, question, ["draft"]);
    else this.#lanes.final.cancel();
    this.#send(this.#lanes[pace === "draft" ? "final" : pace], question, parts);
  }

  close() {
    for (const lane of Object.values(this.#lanes)) lane.cancel();
    clearTimeout(this.#lag);
  }

  /** @param {boolean} lagging */
  #fade(lagging) {
    for (const element of [this.element, this.#question.echo])
      element?.classList.toggle("lagging", lagging);
  }

  /** @param {Lane} lane @param {Question} question @param {string[]} parts */
  #send(lane, question, parts) {
    const number = ++this.#asked;
    lane.run(async (signal) => {
      const view = await askView(question, parts, signal);
      if (signal.aborted || number < this.#shown) return;
      if (view.plot) this.#plot.draw(view.plot);
      [this.#shown, this.#view, this.#answered] = [number, view, question];
      this.element.ariaBusy = String(number < this.#asked);
      // While a drag goes on, answers that keep up with it are not dimmed.
      clearTimeout(this.#lag);
      this.#fade(false);
      const behind = question.words.join() !== this.#question.words.join();
      this.#lag = behind ? setTimeout(() => this.#fade(true), LAG_MS) : 0;
      this.#layOut();
      question.heard?.(view);
    });
  }

  #layOut() {
    const question = this.#question;
    const notes = (this.#view.notes ?? []).filter((note) => !isByTheEditor(note));
    const view = { ...this.#view, notes };
    const { error, findings } = view;
    // An old figure beside a new error would pass for the answer.
    this.#plot.element.hidden = Boolean(error) || !question.parts.includes("figure");
    this.#save.disabled = !view.command;
    this.#fault.replaceChildren(...(error ? faultWords({ ...error, line: undefined }) : []));
    setMarkup(this.#findings, findings?.html ?? "");
    const said = question.parts.includes("findings") ? notes : [];
    if (isStale(this.#notes, said)) {
      this.#notes.replaceChildren(
        ...said.map((note) => make("p", { className: "note" }, ...withCode(note))),
      );
    }
    setText(this.#caption, question.caption?.(view) || (question.hint ?? ""));
    this.#offer(question.actions?.(view) ?? []);
    const fits = findings?.fits ?? [];
    if (isStale(this.#fitted, fits)) {
      const buttons = fits.map(({ name, text }) =>
        Object.assign(
          button(name, () => this.#question.takeUp?.(text)),
          { ariaLabel: say("page-model-to-sliders", { name }) },
        ),
      );
      this.#fitted.replaceChildren(
        ...(fits.length > 0 ? [say("page-to-sliders"), ...buttons] : []),
      );
    }
  }

  /** Buttons are reused, so that the one just pressed keeps the focus. @param {Action[]} actions */
  #offer(actions) {
    const old = [...this.#actions.querySelectorAll("button")];
    const buttons = actions.map(({ label, run, disabled = false }, index) => {
      const element = old[index] ?? make("button", { type: "button" });
      setText(element, label);
      return Object.assign(element, { onclick: run, disabled });
    });
    arrange(this.#actions, buttons);
  }
}
