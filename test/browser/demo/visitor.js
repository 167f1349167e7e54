// Uses the page of `npm run demo` as a visitor does. Puppeteer drives a stock Firefox, which Playwright cannot.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { servePage } from "../../../docs/examples/demo/server.js";

const TIMEOUT_MILLISECONDS = 120_000;

const which = (program) => execFileSync("which", [program], { encoding: "utf8" }).trim();

/** The settings of each browser, given the directory for its downloads. */
export const BROWSERS = {
  Chromium: (downloadPath) => ({
    executablePath: which(process.env.CHROMIUM ?? "chromium"),
    args: ["--disable-gpu", "--disable-quic", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])],
    downloadBehavior: { policy: "allow", downloadPath },
  }),
  Firefox: (downloadPath) => ({
    browser: "firefox",
    executablePath: which(process.env.FIREFOX ?? "firefox-esr"),
    extraPrefsFirefox: {
      "browser.download.dir": downloadPath,
      "browser.download.folderList": 2,
      "network.dns.disabled": true,
      "network.proxy.type": 0,
    },
  }),
};

/** Opens the page in a new browser, and waits for the sample. */
export async function visitPage(browserName) {
  const directory = mkdtempSync(join(tmpdir(), "semisort-page-"));
  const downloads = join(directory, "downloads");
  mkdirSync(downloads);
  // If the page cannot be built, no browser is left open to keep the tests from ending.
  const server = await servePage();
  const browser = await puppeteer.launch(BROWSERS[browserName](downloads));
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.setDefaultTimeout(TIMEOUT_MILLISECONDS);
  await page.setViewport({ width: 1280, height: 800 });
  await page.goto(server.url);
  const settle = () => page.waitForSelector("form[aria-busy=false]");
  await settle();

  return {
    page,
    errors,
    settle,
    text: (selector) => page.$eval(selector, (element) => element.textContent),
    texts: (selector) => page.$$eval(selector, (elements) => elements.map((element) => element.textContent)),
    value: (name) => page.$eval(`[name=${name}]`, (control) => control.value),
    chosen: (name) => page.$eval(`[name=${name}]`, (menu) => menu.selectedOptions[0].text),

    async drop(name, content) {
      const dropBytes = (fileName, bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], fileName));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      };
      await page.evaluate(dropBytes, name, [...Buffer.from(content)]);
      await settle();
    },

    /** Gives a file from the disk to the input behind the button. */
    async choose(name, content) {
      writeFileSync(join(directory, name), content);
      await (await page.$("#file")).uploadFile(join(directory, name));
      const isAnswered = (fileName) => document.body.textContent.includes(fileName);
      await page.waitForFunction(isAnswered, { polling: 100 }, name);
      await settle();
    },

    async dragRadius(to, steps = 10) {
      const { x, y, width, height } = await (await page.$("[name=slider]")).boundingBox();
      await page.mouse.move(x + width / 10, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + to * width, y + height / 2, { steps });
      await page.mouse.up();
      await settle();
    },

    /** Gives the text of the file that the browser saved, which must have this name. */
    async download(name) {
      await page.click("[name=download]");
      const path = join(downloads, name);
      const isSaved = () => readdirSync(downloads).join() === name && statSync(path).size > 0;
      for (const end = Date.now() + TIMEOUT_MILLISECONDS; !isSaved(); await sleep(20)) {
        const failure = await this.text("#failure");
        if (failure || Date.now() > end) throw new Error(`${name} was not saved. ${failure}`);
      }
      const text = readFileSync(path, "utf8");
      rmSync(path);
      return text;
    },

    async leave() {
      await browser.close();
      server.close();
      rmSync(directory, { recursive: true });
    },
  };
}
