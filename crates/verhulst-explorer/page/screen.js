// The theme and the width, which the figures are drawn to suit.

import { part } from "./dom.js";
import { change } from "./state.js";

const darkSystem = matchMedia("(prefers-color-scheme: dark)");
const phone = matchMedia("(max-width: 40rem)");
const root = document.documentElement;

const isDark = () => (root.dataset.theme ?? (darkSystem.matches ? "dark" : "light")) === "dark";

/** The options that make a figure fit. With a set size, the page does not jump as a legend grows.
 */
export function lookWords() {
  const size = phone.matches ? "90x80mm" : "120x90mm";
  return ["--size", size, ...(isDark() ? ["--theme", "dark"] : [])];
}

export function followScreen() {
  const redraw = () => {
    part("theme").ariaPressed = String(isDark());
    change({}, null);
  };
  const chosen = localStorage.getItem("theme");
  if (chosen) root.dataset.theme = chosen;
  part("theme").ariaPressed = String(isDark());
  part("theme").onclick = () => {
    root.dataset.theme = isDark() ? "light" : "dark";
    localStorage.setItem("theme", root.dataset.theme);
    redraw();
  };
  darkSystem.onchange = phone.onchange = redraw;
  if (phone.matches) part("model").removeAttribute("open");
}
