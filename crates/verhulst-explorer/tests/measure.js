// Measures how soon the figures follow a slider, for every catalogue model or those named.
// It is no test, because its figures depend on the machine.

import { launch } from "./harness.js";

const MOVES = 20;

/** In the page: from a slider's input event to the frame that holds both new figures. */
async function drag(moves) {
  const slider = document.querySelector(".slider [type=range]");
  const plots = [...document.querySelectorAll(".plot")].filter((plot) => !plot.hidden);
  const redrawn = (plot) =>
    new Promise((done) => {
      const observer = new MutationObserver(() => done(observer.disconnect()));
      observer.observe(plot.firstChild, { childList: true });
      const busy = () => (plot.hidden ? done() : setTimeout(busy, 50));
      busy();
    });
  // A message posted from a frame's callback arrives once that frame is painted.
  const painted = () =>
    new Promise((done) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = done;
      requestAnimationFrame(() => port2.postMessage(0));
    });
  const [low, high, times] = [Number(slider.min), Number(slider.max), { drawn: [], painted: [] }];
  for (let move = 0; move < moves; move++) {
    const [drawn, start] = [Promise.all(plots.map(redrawn)), performance.now()];
    slider.value = low + ((move + 0.37) / moves) * (high - low);
    slider.dispatchEvent(new Event("input"));
    await drawn;
    times.drawn.push(performance.now() - start);
    await painted();
    times.painted.push(performance.now() - start);
  }
  return Object.values(times).map((each) => each.sort((a, b) => a - b));
}

const explorer = await launch();
const { catalogue } = await (await fetch(`${explorer.address}start`)).json();
const names = process.argv.length > 2 ? process.argv.slice(2) : catalogue.map(({ name }) => name);
console.log("model".padEnd(24), "in the page:  median, 90%;  painted:  median, 90% (ms)");
for (const name of names) {
  const tab = await explorer.visit(`#v=1&model=${name}`);
  await tab.card("findings");
  // Reporting every request to this script would slow the page.
  tab.page.removeAllListeners("request");
  await tab.page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
  const times = await tab.page.evaluate(drag, MOVES);
  const shown = times.flatMap((each) => [0.5, 0.9].map((share) => each[share * MOVES - 1]));
  console.log(name.padEnd(24), ...shown.map((time) => time.toFixed(0).padStart(11)));
  await tab.close();
}
await explorer.close();
