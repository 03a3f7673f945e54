// Checking, stepping and saving pictures.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { family, modelNamed, MODELS, PACKAGE, program, WEB } from "../harness.mjs";
import { chromium, clipboard, headline, inBoth, inPage, open, pickExample } from "./driver.mjs";
import { saved, set, settled, source, texts, type, visit } from "./driver.mjs";

async function snapshot(page) {
  const [states, queues, lit] = [".states dd", ".queues dd", ".lit"].map((each) =>
    texts(page, each),
  );
  return [(await states).join(" "), (await queues).join(" "), (await lit).join().trim()];
}

test("the page is under 2 MB", () => assert.ok(statSync(join(WEB, "index.html")).size < 2e6));

inBoth("a fault is stepped through by keys and mouse", async (page) => {
  assert.equal(await headline(page), program(["verify", "order.types"]).split("\n")[0]);
  assert.deepEqual(await snapshot(page), [
    "2waits for refund from shop end",
    "cancel parcel",
    "buyer!parcel; end,",
  ]);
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
  assert.match(await page.locator(".problem").innerText(), /^order.types, line 2/);
  await type(page, "p: q!m; end\nq: { p?m; end,\n  p?never; end }");
  assert.match(await headline(page), /^safe/);
  assert.match((await texts(page, ".cm-lintRange-warning")).join(""), /never/);
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
});

inPage("every example gets the program's verdict", async (page) => {
  await page.click("#examples");
  const titles = await page.getByRole("menuitem").allTextContents();
  await page.keyboard.press("Escape");
  assert.ok(titles.length > 5);
  for (const label of titles) {
    await pickExample(page, label);
    const command = await page.locator('[aria-selected="true"]').getAttribute("id");
    const capacity = await page.inputValue("[name=capacity]");
    const args = [
      command,
      await page.locator("#files .name").innerText(),
      ...(capacity ? ["--capacity", capacity] : []),
    ];
    assert.equal(await headline(page), program(args).split("\n")[0]);
  }
});

inPage("queues and capacities can be chosen, and sizes and the degree seen", async (page) => {
  await type(page, readFileSync(join(MODELS, "filter-bypass.types"), "utf8"));
  await set(page, "capacity", "1");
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

inPage("a message that overtakes is stepped through, and limits can be set", async (page) => {
  await type(page, "a: b!x; b!y; end\nb: { a?x; a?y; end, a?y; end }");
  await page.selectOption("[name=network]", "unordered");
  await settled(page);
  assert.match(await headline(page), /^unsafe.*unread-message/);
  assert.match(await page.locator("p.step").innerText(), /b receives y from a, overtaking/);
  assert.deepEqual(await texts(page, ".mail"), ["x"]);
  await page.getByTitle("One step back").click();
  assert.deepEqual(await texts(page, ".mail"), ["x", "y"]);
  await set(page, "allowUnreadBy", "b");
  assert.match(await headline(page), /^safe/);
  await set(page, "maxQueue", "1");
  assert.match(await headline(page), /^unknown.*queue/);
});

inPage("the picture is saved as the program draws it", async (page) => {
  const { path } = await saved(page, "Save picture");
  assert.equal(readFileSync(path, "utf8"), program(["verify", "order.types", "--svg", "-"]));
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
        .locator(".chart .names rect")
        .first()
        .evaluate((rect) => getComputedStyle(rect).fill),
      paper,
    );
  },
  { viewport: { width: 360, height: 700 }, colorScheme: "dark" },
);

test("the package runs in a browser as it is", async () => {
  const page = await (await chromium).newPage();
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

inPage("a link holds the model, whose names stay text", async (page) => {
  const name = '<img/src=x/onerror=alert(1)></script>"&amp;';
  const { p, text } = modelNamed(name);
  await open(page, { [name.replaceAll("/", " ")]: text });
  await page.fill("[name=capacity]", "3");
  await page.click("#share");
  await page.getByText("The link is copied").waitFor();
  const [link, typed] = [await clipboard(page), await source(page)];
  await page.evaluate(() => localStorage.clear());
  await visit(page, link);
  assert.equal(await source(page), typed);
  assert.match(await headline(page), /^unsafe.*exactly 3/);
  assert.equal((await texts(page, ".states dt"))[0], p);
  assert.ok((await page.locator(".chart text").allTextContents()).includes(name));
  assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
  await set(page, "capacity", "2");
  await page.click("#recent");
  assert.match(await page.locator(".kept").innerText(), /^<img src=x/);
});
