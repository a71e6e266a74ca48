// Elements. Strings become text here; markup, here and in a figure, is only the server's.

import { say } from "./say.js";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return /** @type {HTMLElementTagNameMap[Tag]} */ (element);
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/** @param {(Node | string)[] | string} label @param {() => void} onclick */
export const button = (label, onclick) =>
  make("button", { type: "button", onclick }, ...[label].flat());

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/** Whether an element was last drawn from something else. Redrawing would lose focus and selection.
 * @param {Element} element @param {unknown} source */
export function isStale(element, source) {
  const key = JSON.stringify(source);
  if (shown.get(element) === key) return false;
  shown.set(element, key);
  return true;
}

/** @param {Element} element @param {string} html from a field that the server has escaped */
export function setMarkup(element, html) {
  if (isStale(element, html)) element.innerHTML = html;
}

/** Leaves the same text alone, which spares a drag the layout. @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Like `replaceChildren`, but leaves alone the children that stay.
 * @param {Element} parent @param {Element[]} children */
export function arrange(parent, children) {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, index) => {
    if (parent.children[index] !== child)
      parent.insertBefore(child, parent.children[index] ?? null);
  });
}

/** A message's `quoted` words become code. @param {string} message */
export const withCode = (message) =>
  message.split("`").map((words, index) => (index % 2 ? make("code", {}, words) : words));

/** @param {import("./types").Fault} fault */
export function faultWords({ message, help, line }) {
  const located = line ? say("page-fault-at-line", { line, fault: message }) : message;
  const what = make("strong", {}, ...withCode(located));
  return [what, ...(help ? [make("span", { className: "help" }, ...withCode(help))] : [])];
}

let toastTimer = 0;

/** Says something for a moment. @param {string} message */
export function toast(message) {
  part("toast").textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (part("toast").textContent = ""), 2000 + 60 * message.length);
}
