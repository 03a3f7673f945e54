// No work is lost.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { PAGE } from "../harness.mjs";
import { assertInView, inBoth, inPage, load, newTab, oldLink, pickExample } from "./driver.mjs";
import { press, replacing, saved, settled, source, texts, type, visit } from "./driver.mjs";

const MINE = "me: you!mine; end  you: me?mine; end";
const OTHER = "me: you!other; end  you: me?other; end";

async function reopen(page, text) {
  await page.click("#recent");
  await page.getByRole("menuitem").filter({ hasText: text }).click();
  return source(page);
}

inBoth("a model survives a reload in the middle of typing, and a closed tab", async (page) => {
  await type(page, MINE);
  await page.keyboard.type(" -- more");
  await page.reload();
  await settled(page);
  assert.equal(await source(page), `${MINE} -- more`);
  await pickExample(page, "A login");
  const next = await newTab(page.context());
  await page.close();
  assert.equal(await source(next), `${MINE} -- more`);
});

inPage("a model survives Back followed by an example", async (page) => {
  await pickExample(page, "The order, mended");
  await type(page, MINE);
  await replacing(page, () => page.goBack());
  assert.match(await source(page), /A buyer may cancel/);
  await pickExample(page, "A login");
  await page.reload();
  await settled(page);
  assert.match(await source(page), /global protocol/);
  assert.equal(await reopen(page, "you!mine"), MINE);
});

inPage("two tabs do not overwrite each other's work", async (page) => {
  await type(page, "p: end");
  const second = await newTab(page.context());
  await type(second, OTHER);
  await type(page, MINE);
  await second.reload();
  await settled(second);
  assert.equal(await source(second), OTHER);
  assert.equal(await reopen(second, "you!mine"), MINE);
});

inBoth("arrow keys only move in the menu, and Undo takes back an example", async (page) => {
  await type(page, MINE);
  await page.focus("#examples");
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp", "ArrowRight"])
    await page.keyboard.press(key);
  assert.equal(await source(page), MINE);
  await page.keyboard.press("Enter");
  assert.deepEqual(await texts(page, "#files .name"), ["order-mended.types"]);
  await page.keyboard.press("Control+z");
  assert.equal(await source(page), MINE);
  await press(page, "New");
  await type(page, OTHER);
  await page.keyboard.press("Control+z");
  assert.match(await source(page), /server!request/);
  await press(page, "Undo");
  assert.equal(await source(page), MINE);
  await press(page, "Close order.types");
  await press(page, "Undo");
  assert.equal(await source(page), MINE);
});

inPage("a model is saved as a file, and several files as an archive", async (page) => {
  await type(page, MINE);
  const one = await saved(page, "Save");
  assert.deepEqual([one.name, readFileSync(one.path, "utf8")], ["order.types", MINE]);
  const files = [
    { name: "é/a.types", text: "a: b!é; end" },
    { name: "../b.types", text: "b: a?é; end" },
  ];
  await visit(page, oldLink(files));
  const list = `import json, sys, zipfile
z = zipfile.ZipFile(sys.argv[1])
print(json.dumps({name: z.read(name).decode() for name in z.namelist()}))`;
  const contents = execFileSync("python3", ["-c", list, (await saved(page, "Save")).path]);
  assert.deepEqual(JSON.parse(contents), {
    "é/a.types": files[0].text,
    "_/b.types": files[1].text,
  });
});

inPage("a damaged link leaves a message that stays, and no verdict", async (page) => {
  await page.clock.install();
  await type(page, MINE);
  const link = oldLink([{ name: "a.types", text: OTHER }]);
  await replacing(page, () => page.goto(link.slice(0, -9)));
  for (const next of [oldLink([]), `${PAGE}#9.abc`, undefined]) {
    await page.clock.fastForward(600_000);
    assert.match(await page.innerText("#alert"), /link is damaged/);
    await assertInView(page, "#alert");
    assert.doesNotMatch(await page.innerText("#results"), /safe/);
    if (next) await visit(page, next);
  }
  assert.equal(await reopen(page, "you!mine"), MINE);
  assert.equal(await page.innerText("#alert"), "");
});

inPage("a link that is too long says so, and so does a full storage", async (page) => {
  const padded = (bytes) => ({ "a.types": `${MINE}\n-- ${randomBytes(bytes).toString("base64")}` });
  await load(page, padded(9000));
  await page.click("#share");
  await page.getByText("too long for some mail").waitFor();
  await load(page, padded(800_000));
  await page.click("#share");
  await page.getByText("too long for a link").waitFor();
  assert.equal(page.url(), PAGE);
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size; key++)
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size >>= 1;
      }
  });
  await load(page, { "b.types": OTHER });
  assert.match(await page.innerText("#alert"), /cannot keep the model/);
});
