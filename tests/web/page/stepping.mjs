// The step is in view. These go by position in the window.
import assert from "node:assert/strict";
import { ask, assertInView, caseFile, inBoth, inPage, load, PHONE } from "./driver.mjs";
import { pickExample, press, set, settled, texts } from "./driver.mjs";

const loadCase = (page, name) => load(page, { [name]: caseFile(name) });
const rows = async (page) =>
  (await texts(page, ".queues dl > div")).map((row) => row.replace(/\s+/g, " "));

/** Runs in the page, for speed: presses a key many times, and lists what was out of view. */
function missedWhilePressing([key, times]) {
  const one = (selector) => document.querySelector(selector);
  const missed = [];
  for (let i = 0; i < times; i++) {
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    const mover = one(".states .changed dt").textContent;
    const name = [...document.querySelectorAll(".names text")].find((t) => t.textContent === mover);
    const belowNames = one(".cursor").getBoundingClientRect().top + 2;
    const seen = {
      row:
        inView(one(".cursor"), false) && belowNames >= one(".names").getBoundingClientRect().bottom,
      name: inView(name),
      caption: inView(one("p.step")),
      state: inView(one(".states .changed")),
      queue: inView(one(".queues .changed")),
    };
    for (const part in seen)
      if (!seen[part]) missed.push(`${one("p.step b").textContent}: ${part}`);
  }
  return missed;
}

function leastTextSize() {
  const sizes = [...document.querySelectorAll(".chart text, .legend p")].map(
    (text) => parseFloat(getComputedStyle(text).fontSize) * (text.getScreenCTM?.().a ?? 1),
  );
  return Math.min(...sizes);
}

for (const [screen, settings] of Object.entries({ "a laptop": {}, "a phone": PHONE }))
  inBoth(
    `the step, its names and its queue stay in view on ${screen}`,
    async (page) => {
      await loadCase(page, "long-witness.types");
      await page.keyboard.press("Home");
      assert.deepEqual(await page.evaluate(missedWhilePressing, ["ArrowRight", 311]), []);
      assert.match(await page.innerText("p.step"), /^Step 311 of 311/);
      assert.deepEqual(await page.evaluate(missedWhilePressing, ["ArrowLeft", 30]), []);
      const unheard = Array.from({ length: 30 }, (_, i) => `report?never${i}; end`).join(",\n");
      const text = String(caseFile("twelve.types"));
      await load(page, { "many.types": text.replace("report?done; end", `{ $&, ${unheard} }`) });
      assert.match(await page.innerText(".warnings summary"), /^3\d warnings/);
      await assertInView(page, ...(settings.viewport ? ["h2"] : ["h2", ".queues .bad", "p.step"]));
      await page.keyboard.press("Home");
      assert.deepEqual(await page.evaluate(missedWhilePressing, ["ArrowRight", 23]), []);
      await assertInView(page, ".queues .bad", ".states .bad");
      assert.ok((await page.evaluate(leastTextSize)) >= 11);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    },
    settings,
  );

inBoth("the keyboard reaches both sides of a wide chart", async (page) => {
  await loadCase(page, "twelve.types");
  await page.focus(".faults button");
  const isInChart = () => page.evaluate(() => document.activeElement.matches(".chart"));
  for (let i = 0; i < 20 && !(await isInChart()); i++) await page.keyboard.press("Tab");
  for (const [key, name] of [
    ["ArrowLeft", "gateway"],
    ["ArrowRight", "report"],
  ]) {
    const isSeen = () => page.locator(`.names text:text-is("${name}")`).evaluate((t) => inView(t));
    assert.ok(!(await isSeen()));
    for (let i = 0; i < 40 && !(await isSeen()); i++) await page.keyboard.press(key);
    assert.ok(await isSeen());
  }
  assert.match(await page.innerText("p.step"), /^Step 23 of 23/);
});

inBoth("names that run from right to left keep their places", async (page) => {
  await loadCase(page, "rtl.fsa");
  for (const selector of [".queues dt bdi", "p.step bdi", ".lit [dir]"]) {
    const lefts = await page
      .locator(selector)
      .evaluateAll((names) => names.map((name) => name.getBoundingClientRect().left));
    assert.ok(lefts.length > 1 && lefts.every((left, i) => !i || left > lefts[i - 1]), selector);
  }
});

inPage("the lists show why a model hangs", async (page) => {
  await loadCase(page, "mbox.types");
  await page.selectOption("[name=queues]", "mailboxes");
  await settled(page);
  assert.deepEqual(await rows(page), ["to s req from b"]);
  assert.match(await page.innerText(".states .bad"), /waits for req from a/);
  await loadCase(page, "rdv.types");
  await set(page, "capacity", "0");
  const [first, second] = await rows(page);
  assert.match(first, /^a → b no room ?a waits to send x$/);
  assert.match(second, /^b → a no room ?b waits to send y$/);
  await page.getByTitle("One step back").click();
  assert.deepEqual(await texts(page, ".mail"), []);
  await load(page, {
    "full.types": "a: b!x; b!x; b!x; end  b: a!y; a!y; a!y; end",
  });
  for (const queues of ["pairs", "mailboxes"]) {
    await page.selectOption("[name=queues]", queues);
    await set(page, "capacity", "2");
    await press(page, "deadlock");
    await page.getByTitle("To the start").click();
    for (let i = 0; i < 4; i++) {
      await page.keyboard.press("ArrowRight");
      for (const row of await rows(page))
        assert.equal(row.includes("full"), row.match(/(?<!send |empt)[xy]/g)?.length === 2, row);
    }
    assert.equal(await page.locator(".full").count(), 2);
  }
});

inPage("every fault can be chosen", async (page) => {
  const names = Array.from({ length: 16 }, (_, i) => `p${i}`);
  const text = `a: ${names.map((name) => `${name}!x; `).join("")}end\n${names.join(": end\n")}: end`;
  await load(page, { "many.types": text });
  for (const name of names) {
    await page
      .locator(".faults button", { hasText: new RegExp(`: ${name}$`) })
      .last()
      .click();
    assert.match(await page.innerText(".description"), new RegExp(`\\b${name}\\b`));
  }
});

inPage("a tab keeps its step, and a new answer starts at the top", async (page) => {
  await page.locator(".faults button").nth(1).click();
  await page.keyboard.press("ArrowLeft");
  const place = () => texts(page, "p.step, [aria-pressed=true]");
  const before = await place();
  await ask(page, "degree");
  await ask(page, "verify");
  assert.deepEqual(await place(), before);
  await pickExample(page, "Sizing a pipeline");
  await page.keyboard.press("End");
  assert.ok(await page.locator("#answer").evaluate((panel) => panel.scrollTop > 0));
  await set(page, "maxNodes", "100000");
  await assertInView(page, "h2");
});
