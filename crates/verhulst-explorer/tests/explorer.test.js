// The explorer in Chromium, used as its users use it. Every test also fails on a console error.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { binary, launch } from "./harness.js";

const explorer = await launch();
const folder = mkdtempSync(join(tmpdir(), "verhulst-"));
after(async () => {
  await explorer.close();
  rmSync(folder, { recursive: true });
});

const at = (name, link, body, options) =>
  test(name, async () => {
    const tab = await explorer.visit(link, options);
    await body(tab, tab.page);
    await tab.close();
  });

const near = (value, wanted, within) =>
  assert.ok(Math.abs(Number(value) - wanted) <= within, `${value} is not ${wanted}`);

/** Runs a copied command in a shell. */
const run = (command) =>
  execFileSync("sh", ["-c", command], {
    cwd: folder,
    stdio: "pipe",
    env: { PATH: `${dirname(binary)}:${process.env.PATH}` },
  });

at("the gallery opens a model, and the findings follow its slider", "", async (tab, page) => {
  const tiles = page.locator("#tiles strong");
  await tiles.first().waitFor();
  const listed = JSON.parse(run("verhulst models --json")).models.map(({ name }) => name);
  assert.deepEqual(await tiles.allTextContents(), listed);
  await tiles.getByText("logistic-map").click();
  await tab.card("findings", "0.8236");
  assert.equal(await page.locator("#equations math").count(), 1);

  const { x, y, width, height } = await tab.slider("r").boundingBox();
  await tab.drag([x + 0.82 * width, y + height / 2], [x + 0.4 * width, y + height / 2]);
  const r = Number(await tab.box("r").inputValue());
  near(r, 1.6, 0.05);
  await tab.card("findings", String(Number((1 - 1 / r).toPrecision(4))));
  assert.match(await tab.command("series"), new RegExp(`^verhulst simulate logistic-map r=${r} `));

  await tab.box("r").fill("3.9");
  await tab.card("findings", /chao/i);
  assert.match(await page.locator("#verdict").textContent(), /The run is chaotic/);
  assert.equal(await tab.slider("r").inputValue(), "3.9");
});

at(
  "a slip is underlined and repaired, and the figures stay",
  "#v=1&model=logistic&set.r=2",
  async (tab, page) => {
    const picture = await tab.svg("series");
    await page.locator("#text").fill("# 𩸽の数\ndn/dt = r (1 - n/k) n\nr = 0.7; K = 42");
    await page.getByText("did you mean K?").waitFor();
    assert.equal(await page.locator("#backdrop mark").textContent(), "k");
    assert.equal(await tab.svg("series"), picture);

    await tab.press("Write K");
    await tab.card("findings", "42");
    assert.match(await page.locator("#text").inputValue(), /n\/K/);
    assert.equal(await page.locator("#model-fault").textContent(), "");
    assert.equal(await tab.box("r").inputValue(), "0.7", "a typed value overrules the slider");
  },
);

at(
  "a click starts an orbit where the pointer reads",
  "#v=1&model=lotka-volterra",
  async (tab, page) => {
    const pixel = await tab.pixel("phase-plane", 0.9, 0.25);
    await page.mouse.move(...pixel);
    const read = await page.locator("#card-phase-plane .readout").textContent();
    const [, H, P] = read.match(/H = ([\d.]+), P = ([\d.]+)/);
    await page.mouse.click(...pixel);
    near(await tab.box("H(0)").inputValue(), Number(H), 0.1);
    near(await tab.box("P(0)").inputValue(), Number(P), 0.1);
    assert.match(await tab.command("phase-plane"), / H=[\d.]+ P=[\d.]+ /);
  },
);

at(
  "a cobweb is clicked, stepped and used by keyboard",
  "#v=1&model=logistic-map",
  async (tab, page) => {
    // The figure's own tick marks where 0.4 lies.
    const svg = await tab.svg("cobweb");
    const width = Number(svg.match(/viewBox="0 0 ([\d.]+)/)[1]);
    const tick = Number(
      svg.match(/translate\(([\d.]+) [\d.]+\)" text-anchor="middle"[^>]*>0\.4</)[1],
    );
    await page.mouse.click(...(await tab.pixel("cobweb", tick / width, 0.5)));
    near(await tab.box("x(0)").inputValue(), 0.4, 0.004);

    await tab.press("Reset x(0)");
    await tab.card("cobweb");
    await tab.press("Step through");
    await tab.card("cobweb", "After 0 generations, x = 0.1.");
    await page.keyboard.press("Enter");
    await tab.card("cobweb", "After 1 generation, x = 0.297.");
    await page.keyboard.press("Enter");
    await tab.card("cobweb", "After 2 generations, x = 0.68901.");

    await page.locator("#card-cobweb .plot").focus();
    for (const key of ["ArrowRight", "ArrowRight", "Enter"]) await page.keyboard.press(key);
    near(await tab.box("x(0)").inputValue(), 0.55, 0.03);
  },
);

at(
  "an orbit diagram zooms and sets the parameter",
  "#v=1&model=logistic-map&view=bifurcations",
  async (tab, page) => {
    await tab.card("branches", "3.449");
    await tab.drag(await tab.pixel("orbit", 0.8, 0.15), await tab.pixel("orbit", 0.9, 0.35));
    const [, low, high] = (await tab.command("orbit")).match(
      /sweep logistic-map r=([\d.]+)\.\.([\d.]+) .*--ylim/,
    );
    assert.ok(3 < low && low < high && high < 3.9, `${low}..${high}`);
    await page.mouse.click(...(await tab.pixel("orbit", 0.3, 0.3)));
    const r = Number(await tab.box("r").inputValue());
    assert.ok(low < r && r < high && r !== 3.3, String(r));

    await page.goBack();
    await page.goBack();
    await page.waitForURL(/view=bifurcations$/);
    await page.getByRole("button", { name: "Reset zoom" }).first().waitFor({ state: "detached" });
    assert.match(await tab.command("orbit"), / r=0\.\.4 /);
  },
);

at(
  "harvest and closed forms have their views",
  "#v=1&model=quota-harvest&view=harvest",
  async (tab, page) => {
    assert.match(await (await tab.card("yield")).textContent(), /2\.5/);
    await tab.press("Closed forms");
    await page.getByLabel("Show the working").check();
    assert.ok((await (await tab.card("closed-forms")).locator("mfrac").count()) > 3);
    assert.equal(await tab.command("closed-forms"), "verhulst derive quota-harvest --steps");
  },
);

const YEAST = [
  9.6, 18.3, 29, 47.2, 71.1, 119.1, 174.6, 257.3, 350.7, 441, 513.3, 559.7, 594.8, 629.4, 640.8,
  651.1, 655.9, 659.6, 661.8,
];

at(
  "a curve of one's own is fitted without values",
  "#v=1&model=logistic&view=data&data=pheasants",
  async (tab, page) => {
    await tab.card("counts", "Lack");
    await page.locator("#text").fill("y(x) = a + b x");
    await page.getByText("a curve", { exact: true }).waitFor();
    assert.equal(await page.locator("#model-fault").isVisible(), false);
    await page.getByText("Compare").first().click();
    await page.getByLabel("the model in the editor").check();
    await tab.press("Fit");
    // The least-squares slope of these six counts is 8811 / 35.
    await tab.card("fit", "251.7");
  },
);

at(
  "a Shift_JIS file is read, fitted and taken to the sliders",
  "#v=1&model=logistic&view=data",
  async (tab, page) => {
    const header = Buffer.from("8e9e8ad42c8d7995ea", "hex"); // 時間,酵母
    const buffer = Buffer.concat([
      header,
      Buffer.from(YEAST.map((n, t) => `\r\n${t},${n}`).join("")),
    ]);
    await page.locator("#file").setInputFiles({ name: "酵母.csv", mimeType: "text/csv", buffer });
    assert.match(await (await tab.card("counts", "酵母")).textContent(), /Shift_JIS/);
    await page.getByText("Compare").first().click();
    for (const name of ["logistic", "gompertz"])
      await page.getByLabel(name, { exact: true }).check();
    await tab.press("Fit");
    await tab.card("fit", "gompertz");
    assert.match(await tab.command("fit"), /^verhulst fit 酵母\.csv logistic gompertz /);

    await page.reload();
    await tab.press("To the sliders: logistic");
    await tab.card("findings", "663");
    near(await tab.box("K").inputValue(), 663, 0.1);
    near(await tab.slider("r").inputValue(), 0.547, 0.01);
  },
);

at(
  "pasted cells and dropped files are read",
  "#v=1&model=logistic&view=data",
  async (tab, page) => {
    await page.locator("#examples button").first().waitFor();
    await page.evaluate(() =>
      navigator.clipboard.writeText("年\tシカ\n平成30年\t10\n令和元年\t20\n令和2年\t40\n"),
    );
    await page.locator("#cells").press("Control+V");
    assert.match(await (await tab.card("counts", "シカ")).textContent(), /2018/);

    await tab.drop("boar.csv", "year,boar\n2001,3\n2002,6\n2003,12");
    await tab.card("counts", "boar.csv");
  },
);

at("a dropped XPPAUT file opens as a model", "#v=1&model=ricker", async (tab, page) => {
  await tab.card("findings");
  await tab.drop("course.ODE", "x'=-x\nwiener w\n");
  await page.getByText("course.ODE, line 2: XPPAUT's `wiener`").waitFor();
  await tab.drop("course.ODE", "x'=x*(1-x/k)\npar K=37\ninit x=1\nonly x\ndone\n");
  await page.getByText("Line 4 has `only`").waitFor();
  await tab.card("findings", "37");
  assert.equal(await tab.box("K").inputValue(), "37");
});

at(
  "downloads are the files that the copied command writes",
  "#v=1&model=ricker",
  async (tab, page) => {
    await tab.card("findings");
    await page
      .locator("#text")
      .fill("# It's mine: $HOME\nn' = r n (1 - n/K)\nr = 1 # rate\nK = 77");
    await tab.card("findings", "77");
    await tab.box("r").fill("0.25");
    run(await tab.command("phase-line"));
    const written = readFileSync(join(folder, "phase-line.svg"), "utf8");
    assert.equal(await tab.svg("phase-line"), written.trimEnd());
    assert.equal(String(await tab.file("phase-line", "SVG")), written);
    assert.match(String(await tab.file("series", "PNG")), /^.PNG/);
    assert.match(String(await tab.file("series", "PDF")), /^%PDF/);
    assert.match(String(await tab.file("series", "CSV")), /^t,n\r?\n0,0\.1/);
    assert.match(String(await tab.file("findings", "HTML")), /To reproduce[^]*r=0\.25/);
    assert.match(String(await tab.download(() => tab.press("Save model"))), /\nr = 0\.25 # rate\n/);
  },
);

at("an address survives a reload and a journey", "#v=1&model=allee", async (tab, page) => {
  const text = "# 個体数\nN[t+1] = s N + 5\ns = 0.5 in 0..1";
  await tab.card("findings");
  await page.locator("#text").fill(text);
  await tab.box("s").fill("0.75");
  await tab.press("Copy link");
  await page.getByText("Link copied.").waitFor();
  const link = new URL(await page.evaluate(() => navigator.clipboard.readText())).hash;
  await page.reload();
  const colleague = await explorer.visit(link);
  for (const each of [tab, colleague]) {
    await each.card("findings", "20");
    assert.equal(await each.page.locator("#text").inputValue(), text);
    assert.equal(await each.box("s").inputValue(), "0.75");
  }
  await colleague.close();
});

// Released links are promised for ever: add to this file, and change nothing in it.
for (const { link, card, asks, says } of JSON.parse(
  readFileSync(join(import.meta.dirname, "links.json")),
)) {
  at(`a stored link still asks: ${asks.split("\n")[0]}`, link, async (tab) => {
    await tab.card(card, says);
    assert.equal((await tab.command(card)).split(" --size")[0], asks);
  });
}

at("a link that cannot be read says why", "#v=2&model=ricker", async (tab, page) => {
  assert.match(await page.getByRole("alert").textContent(), /later version/);
  await page.goto(`${explorer.address}#v=1&text=S8nTT`);
  await page.getByText("This link is damaged").waitFor();
  assert.equal(await page.locator(".card").count(), 0);
});

at("markup in a comment, a name or a cell stays text", "#v=1&model=logistic", async (tab, page) => {
  const markup = `<img id=planted src=x onerror=alert(1)></math><b id=planted>`;
  await tab.card("findings");
  await page
    .locator("#text")
    .fill(`# ${markup}\n# Time unit: ${markup}\nn' = r (33 - n)\nr = 1 # ${markup}`);
  await tab.card("findings", "33");
  assert.equal(await page.locator("#purpose").textContent(), markup);
  assert.equal(await page.locator(".meaning").first().textContent(), markup);
  await tab.press("Data");
  const buffer = Buffer.from(
    `year,"${markup}"\n2001,3\n2002,6\n2003,13\n2004,24\n2005,50\n2006,90`,
  );
  await page
    .locator("#file")
    .setInputFiles({ name: "<i id=planted>.csv", mimeType: "text/csv", buffer });
  await tab.card("counts", markup);
  await tab.press("Fit");
  await tab.card("fit");
  assert.equal(await page.locator("#planted").count(), 0);
});

at(
  "a question that is too much says so, and the others answer",
  "#v=1&model=ricker&until=1e8",
  async (tab) => {
    const series = await tab.card("series", "the explorer's limit is");
    assert.equal(await series.locator(".plot").isVisible(), false);
    await tab.card("findings", "equilibria");
  },
);

const phone = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };
at(
  "a dark phone shows every view whole, with labelled controls",
  "#v=1&model=effort-harvest&data=yeast",
  async (tab, page) => {
    assert.match(await tab.svg("series"), /fill="#15191e"/);
    const views = {
      Dynamics: "findings",
      Bifurcations: "branches",
      Harvest: "yield",
      "Closed forms": "closed-forms",
      Data: "counts",
    };
    for (const [view, card] of Object.entries(views)) {
      await tab.press(view);
      await tab.card(card);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, view);
      const unnamed = await page.$$eval("input, select, textarea, button", (controls) =>
        controls
          .filter(
            (each) =>
              !(
                each.ariaLabel ||
                each.labels.length ||
                (each.matches("button") && each.textContent)
              ),
          )
          .map((each) => `${each.tagName} #${each.id}`),
      );
      assert.deepEqual(unnamed, []);
    }
  },
  phone,
);
