// Starts the built binary and Chromium, and gives the tests their verbs.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

const root = resolve(import.meta.dirname, "../../..");
export const binary =
  process.env.VERHULST ?? resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "debug/verhulst");

export async function launch(...words) {
  const server = spawn(binary, ["serve", ...words, "--port", "0", "--no-open"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  process.on("exit", () => server.kill());
  const [address] = await once(createInterface(server.stdout), "line");
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ["--disable-gpu", "--disable-quic"],
  });
  return {
    address,
    /** A new visitor at a link. */
    async visit(link, options = {}) {
      const context = await browser.newContext({
        viewport: { width: 1440, height: 900 },
        permissions: ["clipboard-read", "clipboard-write"],
        ...options,
      });
      const tab = new Tab(await context.newPage(), address);
      await tab.page.goto(address + link);
      return tab;
    },
    async close() {
      await browser.close();
      server.kill();
    },
  };
}

class Tab {
  /** Errors in the console, and requests to anywhere but the server. */
  complaints = [];

  constructor(page, address) {
    this.page = page;
    page.setDefaultTimeout(30_000);
    page.on("console", (line) => line.type() === "error" && this.complaints.push(line.text()));
    page.on("pageerror", (error) => this.complaints.push(error.stack));
    page.on("request", (request) => {
      if (
        !request
          .url()

          .startsWith(address)
      )
        this.complaints.push(request.url());
    });
  }

  async close() {
    await this.page.context().close();
    assert.deepEqual(this.complaints, []);
  }

  /** Waits until a card has caught up with the controls, and holds these words. */
  async card(id, words = "") {
    const card = this.page.locator(`#card-${id}[aria-busy="false"]`, { hasText: words });
    await card.waitFor();
    return card;
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  box(name) {
    return this.page.getByRole("spinbutton", { name: `Value of ${name}`, exact: true });
  }

  slider(name) {
    return this.page.getByRole("slider", { name, exact: true });
  }

  /** The pixel at shares of a card's picture, from its top left corner. */
  async pixel(id, across, down) {
    const plot = (await this.card(id)).locator(".plot");
    await plot.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await plot.boundingBox();
    return [x + across * width, y + down * height];
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 6 });
    await this.page.mouse.up();
  }

  async drop(name, text) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await this.page.dispatchEvent("main", "drop", { dataTransfer });
  }

  /** The text of the picture that a card shows. */
  async svg(id) {
    const picture = (await this.card(id)).locator("svg");
    return picture.evaluate((svg) => new XMLSerializer().serializeToString(svg));
  }

  async #inDialog(id, act) {
    await (await this.card(id)).getByRole("button", { name: "Save or copy" }).click();
    const result = await act(this.page.locator("#save"));
    await this.page.keyboard.press("Escape");
    return result;
  }

  /** What "Copy the command" puts on the clipboard. */
  command(id) {
    return this.#inDialog(id, async (dialog) => {
      await this.press("Copy the command");
      await dialog.getByText("Copied.").waitFor();
      return this.page.evaluate(() => navigator.clipboard.readText());
    });
  }

  async download(click) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), click()]);
    return readFile(await download.path());
  }

  file(id, format) {
    return this.#inDialog(id, (dialog) =>
      this.download(() => dialog.getByText(format, { exact: true }).click()),
    );
  }
}
