// What the explorer's figures can be asked to hold.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch } from "./harness.js";

const explorer = await launch();
after(() => explorer.close());

test("a formula and another model are typed into the figures", async () => {
  const tab = await explorer.visit("#v=1&model=ricker&show=cobweb,curve&curve=N%2FK");
  const { page } = tab;
  await page.getByLabel("Another model beside").fill("y[t+1] = r y (1 - y/K) r=2.5 K=160");
  await page.keyboard.press("Enter");
  await tab.card("cobweb", "K = 160");
  assert.match(await tab.command("cobweb"), /--beside 'y.*K\)' r=2.5 K=160 /);
  await page.getByLabel("Another model beside").fill("");
  await page.getByLabel("Formula to draw").fill("r N/Q");
  await page.keyboard.press("Enter");
  await tab.card("curve", "has no value");
  await page.getByText("Hide the staircase").click();
  assert.match(await tab.command("cobweb"), /--hide staircase /);
  await tab.close();
});
