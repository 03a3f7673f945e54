// Drives the playground from disk, as a user would.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { launch, launchFirefox, PAGE, ROOT } from "../harness.mjs";

export const CASES = join(ROOT, "tests/web/cases");
export const PHONE = { viewport: { width: 375, height: 667 } };

export const chromium = launch();
const firefox = launchFirefox();
after(() => Promise.all([chromium, firefox].map(async (browser) => (await browser).close())));

/** A test in a fresh profile, whose pages must log no error and ask for nothing. */
function inBrowser(browser, title, run, settings) {
  test(title, async () => {
    const context = await (await browser).newContext(settings);
    await context.addInitScript(defineInView);
    const troubles = [];
    context.on("weberror", (error) => troubles.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    context.on(
      "request",
      (request) => /^(file|blob|data|about):/.test(request.url()) || troubles.push(request.url()),
    );
    try {
      await run(await newTab(context));
    } finally {
      await context.close();
    }
    assert.deepEqual(troubles, []);
  });
}

export function inPage(title, run, settings = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  inBrowser(chromium, title, run, { offline: true, permissions, ...settings });
}

/** For what depends on the browser: layout, the keyboard and storage. */
export function inBoth(title, run, settings = {}) {
  inPage(title, run, settings);
  inBrowser(firefox, `${title}, in Firefox`, run, settings);
}

export const texts = (page, selector) => page.locator(selector).allInnerTexts();
export const headline = (page) => page.locator("h2").innerText();
export const source = async (page) => (await texts(page, ".cm-line")).join("\n");
export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());
export const caseFile = (name) => readFileSync(join(CASES, name));

/** Until the answer on show is that of the draft. */
export function settled(page) {
  return page.waitForFunction(() => document.querySelector("#answer")?.ariaBusy === "false");
}

export async function newTab(context) {
  const page = await context.newPage();
  await page.goto(PAGE);
  await settled(page);
  return page;
}

export async function visit(page, address) {
  await page.goto("about:blank");
  await page.goto(address);
  await settled(page);
}

/** A link as release 1.2 made it. */
export function oldLink(files, given = {}) {
  const settings = { protocol: "", queues: "", capacity: "", final: "", allowUnread: false };
  const draft = { files, settings: { ...settings, ...given }, question: "verify" };
  return `${PAGE}#1.${deflateSync(JSON.stringify(draft)).toString("base64url")}`;
}

/** Until the action has put another draft on show, which the page does in its own time. */
export async function replacing(page, action) {
  await page.evaluate(() => (window.oldTab = document.querySelector(".tab")));
  await action();
  await page.waitForFunction(() => !window.oldTab.isConnected);
}

export async function type(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.type(text[0]); // in Firefox, inserted text does not replace the whole selection
  await page.keyboard.insertText(text.slice(1));
  await settled(page);
}

export async function set(page, name, value) {
  await page.fill(`[name=${name}]`, value);
  await settled(page);
}

export async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).click();
  await settled(page);
}

export async function ask(page, question) {
  await page.click(`#${question}`);
  await settled(page);
}

export async function pickExample(page, name) {
  await page.click("#examples");
  await page.getByRole("menuitem", { name }).click();
  await settled(page);
}

export function open(page, files) {
  const given = Object.entries(files).map(([name, text]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  }));
  return replacing(page, () => page.locator("#opener").setInputFiles(given));
}

export async function load(page, files) {
  await open(page, files);
  await settled(page);
}

export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return { name: download.suggestedFilename(), path: await download.path() };
}

/** Runs in the page: whether an element lies in the window, and no frame around it clips it. */
function defineInView() {
  window.inView = (part, across = true) => {
    if (!part?.checkVisibility()) return false;
    const box = part.getBoundingClientRect();
    const frames = [new DOMRect(0, 0, innerWidth, innerHeight)];
    for (let at = part.parentElement; at !== document.body; at = at.parentElement)
      if (getComputedStyle(at).overflowY !== "visible") frames.push(at.getBoundingClientRect());
    return frames.every(
      ({ top, bottom, left, right }) =>
        box.top >= top - 1 &&
        box.bottom <= bottom + 1 &&
        (!across || (box.left >= left - 1 && box.right <= right + 1)),
    );
  };
}

export async function assertInView(page, ...selectors) {
  for (const selector of selectors)
    assert.ok(
      await page
        .locator(selector)
        .first()
        .evaluate((part) => inView(part)),
      selector,
    );
}
