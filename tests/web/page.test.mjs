// Drives the playground from disk, with the network off.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import {
  family,
  launch,
  modelNamed,
  MODELS,
  PACKAGE,
  PAGE,
  program,
  settled,
  WEB,
} from "./harness.mjs";

const browser = await launch();
after(() => browser.close());

/** A test in a fresh page, which must log no error and ask for nothing. */
function inPage(title, run, settings = {}) {
  test(title, async () => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ offline: true, permissions, ...settings });
    const page = await context.newPage();
    const troubles = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("dialog", (dialog) => troubles.push(dialog.message()));
    page.on(
      "request",
      (request) => /^(file|blob|data):/.test(request.url()) || troubles.push(request.url()),
    );
    await page.goto(PAGE);
    await settled(page);
    await run(page);
    await context.close();
    assert.deepEqual(troubles, []);
  });
}

const texts = (page, selector) => page.locator(selector).allInnerTexts();
const headline = (page) => page.locator("h2").innerText();
const source = async (page) => (await texts(page, ".cm-line")).join("\n");
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

async function type(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
  await settled(page);
}

async function open(page, files) {
  const given = Object.entries(files).map(([name, text]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  }));
  await page.locator("#chooser").setInputFiles(given);
  await page.locator("#files").getByText(given[0].name).waitFor();
}

async function snapshot(page) {
  const [states, queues, lit] = [".states dd", ".queues dd", ".lit"].map((each) =>
    texts(page, each),
  );
  return [(await states).join(" "), (await queues).join(" "), (await lit).join().trim()];
}

test("the page is under 2 MB", () => assert.ok(statSync(join(WEB, "index.html")).size < 2e6));

inPage("a fault is stepped through by keys and mouse", async (page) => {
  assert.equal(await headline(page), program(["verify", "order.types"]).split("\n")[0]);
  assert.deepEqual(await snapshot(page), ["2 end", "cancel parcel", "buyer!parcel; end,"]);
  await page.keyboard.press("Home");
  assert.deepEqual(await snapshot(page), ["0 0", "empty empty", ""]);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual(await snapshot(page), ["1 0", "order empty", "buyer: shop!order; {"]);
  await page.locator(".chart .row").nth(2).click();
  assert.deepEqual(await snapshot(page), ["2 1", "cancel empty", "shop: buyer?order; {"]);
  await page.getByTitle("One step back").click();
  assert.deepEqual(await texts(page, ".mail"), ["order", "cancel"]);
  assert.match(await page.locator("p.step").innerText(), /Step 2 of 4 buyer sends cancel to shop/);
});

inPage("it checks as one types, and marks errors and warnings", async (page) => {
  await type(page, "p: q!m; end\nq: p?m; }");
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["}"]);
  assert.match(await page.locator(".problem").innerText(), /^Line 2/);
  await type(page, "p: q!m; end\nq: { p?m; end,\n  p?never; end }");
  assert.match(await headline(page), /^safe/);
  assert.match((await texts(page, ".cm-lintRange-warning")).join(""), /never/);
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
});

inPage("every example gets the program's verdict", async (page) => {
  const titles = (await page.locator("#examples option").allTextContents()).slice(1);
  assert.ok(titles.length > 5);
  for (const label of titles) {
    await page.selectOption("#examples", { label });
    await settled(page);
    const command = await page.locator('[aria-selected="true"]').getAttribute("id");
    const capacity = await page.inputValue("[name=capacity]");
    const args = [
      command,
      await page.locator("#files").innerText(),
      ...(capacity ? ["--capacity", capacity] : []),
    ];
    assert.equal(await headline(page), program(args).split("\n")[0]);
  }
});

inPage("queues and capacities can be chosen, and sizes and the degree seen", async (page) => {
  await type(page, readFileSync(join(MODELS, "filter-bypass.types"), "utf8"));
  await page.fill("[name=capacity]", "1");
  await settled(page);
  assert.match(await headline(page), /^unsafe.*exactly 1/);
  await page.click("#capacity");
  await settled(page);
  assert.match((await texts(page, "tr"))[2], /camera:mixer\s+2\s+unbounded/);
  await page.click("#degree");
  await settled(page);
  assert.equal(
    await headline(page),
    program(["degree", "filter-bypass.types", "--queues=pairs"]).split("\n")[0],
  );
  await page.selectOption("[name=queues]", "mailboxes");
  await page.fill("[name=capacity]", "");
  await page.click("#verify");
  await settled(page);
  assert.equal(
    await headline(page),
    program(["verify", "filter-bypass.types", "--queues=mailboxes"]).split("\n")[0],
  );
});

inPage("a long search shows progress, and can be stopped", async (page) => {
  await open(page, { "hard.fsa": family("roll-call", 40) });
  await page.getByText(/Searching: [1-9][\d,]* nodes/).waitFor();
  await page.click("#stop");
  await settled(page);
  assert.match(await headline(page), /^Stopped/);
  await type(page, "p: q!m; end  q: p?m; end");
  assert.match(await headline(page), /^safe/);
});

inPage("files are opened or dropped, as they were saved", async (page) => {
  await open(page, {
    "café.types": Buffer.from("\ufeffp:\tq!café; end\r\nq: p?thé; end\r\n", "utf16le"),
  });
  await settled(page);
  assert.deepEqual(await texts(page, ".mail"), ["café"]);
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(
      new File(
        ["module Main; import Part;\nglobal protocol P(role A, role B) {\ndo Part.Q(A, B); }"],
        "Main.scr",
      ),
    );
    data.items.add(
      new File(
        ["module Part;\naux global protocol Q(role X, role Y) {\nm() from X to Y; }"],
        "Part.scr",
      ),
    );
    return data;
  });
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await page.locator("#files").getByText("Part.scr").waitFor();
  await page.fill("[name=final]", "B");
  await settled(page);
  assert.match(await headline(page), /^safe/);
  await page.goBack();
  await page.locator("#files").getByText("café.types").waitFor();
});

inPage("a link holds the model, whose names stay text", async (page) => {
  const name = '<img/src=x/onerror=alert(1)></script>"&amp;';
  const { p, text } = modelNamed(name);
  await open(page, { [name.replaceAll("/", " ")]: text });
  await page.fill("[name=capacity]", "3");
  await page.click("#share");
  await page.getByText("The link is copied").waitFor();
  const [link, typed] = [await clipboard(page), await source(page)];
  await page.goto("about:blank");
  await page.goto(link);
  await settled(page);
  assert.equal(await source(page), typed);
  assert.match(await headline(page), /^unsafe.*exactly 3/);
  assert.equal((await texts(page, ".states dt"))[0], p);
  assert.ok((await page.locator(".chart text").allTextContents()).includes(name));
  assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
  await page.goto(link.slice(0, -20));
  await page.getByText("The link is damaged").waitFor();
});

inPage("a message that overtakes is stepped through, and limits can be set", async (page) => {
  await type(page, "a: b!x; b!y; end\nb: { a?x; a?y; end, a?y; end }");
  await page.selectOption("[name=network]", "unordered");
  await settled(page);
  assert.match(await headline(page), /^unsafe.*unread-message/);
  assert.match(await page.locator("p.step").innerText(), /b receives y from a, overtaking/);
  assert.deepEqual(await texts(page, ".mail"), ["x"]);
  await page.getByTitle("One step back").click();
  assert.deepEqual(await texts(page, ".mail"), ["x", "y"]);
  await page.fill("[name=allowUnreadBy]", "b");
  await settled(page);
  assert.match(await headline(page), /^safe/);
  await page.fill("[name=maxQueue]", "1");
  await settled(page);
  assert.match(await headline(page), /^unknown.*queue/);
});

inPage("a link of release 1.2 opens", async (page) => {
  const files = [{ name: "old.types", text: "a: b!x; end\nb: end" }];
  const settings = { protocol: "", queues: "", capacity: "", final: "", allowUnread: true };
  const packed = deflateSync(JSON.stringify({ files, settings, question: "verify" }));
  await page.goto("about:blank");
  await page.goto(`${PAGE}#1.${packed.toString("base64url")}`);
  await settled(page);
  assert.equal(await source(page), files[0].text);
  assert.match(await headline(page), /^safe/);
});

inPage("the picture is saved as the program draws it", async (page) => {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText("Save picture").click(),
  ]);
  assert.equal(
    readFileSync(await download.path(), "utf8"),
    program(["verify", "order.types", "--svg", "-"]),
  );
  await page.getByText("Copy as Mermaid").click();
  await page.getByText("The diagram is copied").waitFor();
  assert.equal(await clipboard(page), program(["verify", "order.types", "--mermaid", "-"]));
});

inPage(
  "a narrow, dark screen holds it all",
  async (page) => {
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 360);
    const paper = await page
      .locator("body")
      .evaluate((body) => getComputedStyle(body).backgroundColor);
    assert.match(paper, /^rgb\(\d\d, \d\d, \d\d\)/);
    assert.equal(
      await page
        .locator(".chart rect")
        .first()
        .evaluate((rect) => getComputedStyle(rect).fill),
      paper,
    );
  },
  { viewport: { width: 360, height: 700 }, colorScheme: "dark" },
);

test("the package runs in a browser as it is", async () => {
  const page = await browser.newPage();
  const result = await page.evaluate(
    async (code) => {
      const { verify } = await import(
        URL.createObjectURL(new Blob([code], { type: "text/javascript" }))
      );
      return (await verify("p: q?m; end  q: p?m; end")).result;
    },
    readFileSync(PACKAGE, "utf8"),
  );
  assert.equal(result, "unsafe");
});
