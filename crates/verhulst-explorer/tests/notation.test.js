// Products without spaces and pasted LaTeX, in the editor and in links.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch } from "./harness.js";

const explorer = await launch();
after(() => explorer.close());

test("the letters of a product get sliders, and a quantity can be the yield", async () => {
  const tab = await explorer.visit("#v=1&model=logistic");
  const { page } = tab;
  await page.locator("#text").fill(String.raw`\frac{dn}{dt} = rn(1 - n) - H \\ H = an`);
  await page.getByRole("button", { name: /^Add . = 1 and . = 1/ }).click();
  await tab.box("a").waitFor();
  await tab.press("Harvest");
  await page.getByLabel("Yield", { exact: true }).selectOption("H");
  await tab.card("yield", "0.25");
  await tab.press("Closed forms");
  await page.getByLabel("Time to reach").fill("n_0/2");
  await page.keyboard.press("Enter");
  await tab.card("closed-forms", "Best yield");
  await tab.card("closed-forms", "it reaches n");
  await tab.close();
});

test("how a product was read is said once, by the editor", async () => {
  const tab = await explorer.visit("#v=1&model=logistic");
  const { page } = tab;
  await page.locator("#text").fill("dn/dt = rn(1 - n/7); r = 1");
  await tab.card("findings", "settles at n = 7");
  await tab.card("series");
  const note = await page.locator("#model-notes .note").innerText();
  assert.equal((await page.locator("main").innerText()).replaceAll("`", "").split(note).length, 2);
  await tab.close();
});

test("a link that gives a name a value keeps it one name", async () => {
  // The text is dx/dt = Kx - x.
  const tab = await explorer.visit("#v=1&text=S6nQTylRsFXwrlDQVagAAA&set.Kx=37");
  await tab.card("findings", "settles at x = 37");
  await tab.close();
});
