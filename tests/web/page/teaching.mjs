// The page explains itself, in its own words.
import assert from "node:assert/strict";
import { ask, assertInView, headline, inPage, load, press, set, settled } from "./driver.mjs";
import { source, texts, type } from "./driver.mjs";

async function assertOwnWords(page) {
  const words = await page.locator("#results").textContent();
  assert.doesNotMatch(words, /--[a-z]|ksync|maxNodes|maxQueue|allowUnread/);
}

async function takeAdvice(page, name) {
  await assertOwnWords(page);
  await assertInView(page, `.advice button:text-is("${name}")`);
  await press(page, name);
  await assertOwnWords(page);
}

inPage(
  "New starts from a looping server, beside the syntax, and terms are explained",
  async (page) => {
    await press(page, "New");
    assert.match(await source(page), /server: rec serve/);
    assert.match(await headline(page), /^safe/);
    await assertInView(page, "#help .types");
    await assertOwnWords(page);
    await ask(page, "capacity");
    assert.deepEqual(await texts(page, "dfn"), ["needs", "peak"]);
    await takeAdvice(page, "Get the verdict for them");
    assert.match(await headline(page), /^safe/);
    await ask(page, "degree");
    assert.deepEqual(await texts(page, "dfn"), ["round", "degree"]);
    const colours = await page
      .locator("h2, #degree b, body")
      .evaluateAll((parts) => parts.map((part) => getComputedStyle(part).color));
    assert.equal(new Set(colours).size, 1);
  },
);

inPage("advice is a control, which takes it", async (page) => {
  await press(page, "New");
  await type(page, (await source(page)).replace("server!bye; ", ""));
  await takeAdvice(page, "Let server wait for ever");
  assert.equal(await page.inputValue("[name=final]"), "server");
  assert.match(await headline(page), /^safe/);
  await load(page, { "late.types": "a: b!x; end  b: end" });
  await takeAdvice(page, "Let mail to b stay unread");
  assert.match(await headline(page), /^safe/);
  const comma =
    ".outputs c\n0 s,t ! m 1\n.marking 0\n.end\n.outputs s,t\n0 c ? m 0\n.marking 0\n.end";
  await load(page, { "comma.fsa": comma });
  await takeAdvice(page, "Let s,t wait for ever");
  assert.match(await headline(page), /^safe/);
  await load(page, { "long.types": "a: b!x; b!y; end  b: a?x; a?y; end" });
  await page.selectOption("[name=network]", "unordered");
  await set(page, "maxNodes", "1");
  assert.match(await headline(page), /^unknown/);
  await takeAdvice(page, "Lift the limit on nodes");
  assert.match(await headline(page), /^safe/);
});

inPage("notes and warnings name the page's controls", async (page) => {
  const protocol = (name) => `global protocol ${name}(role A, role B) { m() from A to B; }`;
  await load(page, { "two.scr": protocol("P") + protocol("Q") });
  assert.match(await page.innerText("#answer"), /under Protocol/);
  await assertOwnWords(page);
  await page.selectOption("[name=protocol]", "Q");
  await type(page, protocol("P"));
  assert.match(await page.innerText(".problem"), /^Protocol .*'Q'/);
  await takeAdvice(page, "Clear Protocol");
  assert.match(await headline(page), /^safe/);
});

inPage("an error in a setting names its field", async (page) => {
  await set(page, "final", "shop");
  for (const [name, label, value] of [
    ["capacity", "Capacity", "lots"],
    ["capacity", "Capacity", "a:b=1"],
    ["allowUnreadBy", "Unread mail to", "nobody"],
    ["maxNodes", "Most nodes", "-1"],
    ["maxQueue", "Longest queue", "1.5"],
    ["final", "Final states", "shop=nowhere"],
  ]) {
    await set(page, name, value);
    assert.deepEqual(await texts(page, ".problem button"), [label]);
    assert.equal(await page.getAttribute("[aria-invalid=true]", "name"), name);
    await takeAdvice(page, `Clear ${label}`);
  }
  await page.selectOption("[name=queues]", "channels");
  await settled(page);
  assert.deepEqual(await texts(page, ".problem button"), ["Queues"]);
});
