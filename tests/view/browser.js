// Makes pages with the program in $CHRONOSMT, and opens them in the Chromium in $CHROMIUM.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "puppeteer-core";

/** @typedef {import("puppeteer-core").Page} Page */

const { CHRONOSMT, CHROMIUM } = process.env;
assert(CHRONOSMT && CHROMIUM, "set CHRONOSMT and CHROMIUM to the two programs");
const program = resolve(CHRONOSMT);
const folder = mkdtempSync(join(tmpdir(), "chronosmt-view-"));
const browser = await launch({
  executablePath: CHROMIUM,
  pipe: true,
  defaultViewport: { width: 1400, height: 900 },
  // Chromium refuses to start its sandbox as root.
  args: ["--disable-gpu", "--disable-component-update", ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])],
});
/** Uncaught errors, dialogs and requests for anything but the page. @type {string[]} */
const incidents = [];

/** Closes the pages, and fails if any misbehaved. */
export async function closePages() {
  await Promise.all((await browser.pages()).slice(1).map((page) => page.close()));
  assert.deepEqual(incidents.splice(0), []);
}

export async function shutDown() {
  await browser.close();
  rmSync(folder, { recursive: true });
}

/** @param {string} name @param {string} text */
export function write(name, text) {
  writeFileSync(join(folder, name), text);
}

/** @param {string} name */
export function read(name) {
  return readFileSync(join(folder, name), "utf8");
}

/** @param {string} name @param {object[]} events */
export function writeTrace(name, events) {
  write(name, [{ format: "chronosmt-trace", version: 1 }, ...events].map((line) => `${JSON.stringify(line)}\n`).join(""));
}

/** @param {string} name @returns {Step[]} */
export function readTrace(name) {
  return read(name).trim().split("\n").slice(1).map((line) => JSON.parse(line));
}

/** @param {string} line */
export function run(line) {
  const { status, stderr } = spawnSync(program, line.split(" "), { cwd: folder, encoding: "utf8" });
  assert([0, 10, 20].includes(status ?? -1), `${line}: ${stderr}`);
}

/** @param {string} name */
export async function open(name) {
  const page = await browser.newPage();
  const address = pathToFileURL(join(folder, name)).href;
  page.on("pageerror", (error) => incidents.push(String(error)));
  page.on("request", (request) => request.url().startsWith(address) || incidents.push(request.url()));
  page.on("dialog", (dialog) => {
    incidents.push(dialog.message());
    void dialog.dismiss();
  });
  await page.goto(address);
  return page;
}

/** @param {string} args */
export function view(args) {
  run(`view ${args} -o page.html`);
  return open("page.html");
}

/** @param {Page} page @param {import("puppeteer-core").KeyInput[]} keys */
export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** @param {Page} page @param {number} event */
export async function goTo(page, event) {
  await page.keyboard.type(`g${event}\n`);
}

/** @param {Page} page @param {string} selector */
export function texts(page, selector) {
  return page.$$eval(selector, (elements) => elements.map((element) => element.textContent));
}

/** The rows of literals under a selector, as `caption: a b`. @param {Page} page @param {string} selector */
export function rows(page, selector) {
  return page.$$eval(`${selector} .row`, (elements) =>
    elements.map((row) => {
      const lits = [...row.querySelectorAll("bdi")].map((lit) => lit.textContent);
      return [`${row.firstChild?.textContent}:`, ...lits].join(" ");
    }),
  );
}
