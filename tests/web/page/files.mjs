// Which files are checked, and how they come and go.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { program, WEB } from "../harness.mjs";
import { caseFile, CASES, headline, inPage, load, oldLink, press, replacing } from "./driver.mjs";
import { chromium, settled, source, texts, visit } from "./driver.mjs";

const pair = (folder) =>
  Object.fromEntries(["Main.scr", "Auth.scr"].map((name) => [name, caseFile(`${folder}/${name}`)]));
const LOGIN = "global protocol Login(role C, role S) { login() from C to S; }";
const shop = (call) =>
  `global protocol Shop(role C, role S, role B) {
    choice at C { do ${call}(C, S); pay() from B to S; } or { bye() from C to S; } }`;

// The first file of each set is the one to check.
const SETS = {
  "an import in a comment": pair("commented-import"),
  "mutual imports": pair("mutual-import"),
  "no module line": pair("no-module-line"),
  "a module line in a comment": {
    "Main.scr": `/* module Auth; */ module Main; import /* the */ Auth as A; ${shop("A.Login")}`,
    "Auth.nuscr": `(* module Old; import Main; *) ${LOGIN}`,
  },
  "an import that no call needs": {
    "Main.scr": `import Auth; ${shop("Hi")} aux global protocol Hi(role C, role S) { hi() from C to S; }`,
    "Auth.scr": `module Auth; ${LOGIN}`,
  },
  "a large module that imports its caller": {
    "Main.scr": `module Main; import Auth; ${shop("Auth.Login")}`,
    "Auth.scr": `module Auth; import Main;
      global protocol Long(role C, role S) { ${"m() from C to S; ".repeat(20)} } ${LOGIN}`,
  },
  "a circle of three, with the same roles": {
    "Z.scr": `module Z; import B; global protocol P(role C, role S) { do B.Q(C, S); z() from C to S; }`,
    "B.scr": `module B; from A import Login; global protocol Q(role C, role S) { do Login(C, S); b() from S to C; }`,
    "A.scr": `module A; import Z; ${LOGIN}`,
  },
};

function orders(items) {
  if (items.length < 2) return [items];
  return items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

function onDisk(files) {
  const folder = mkdtempSync(join(WEB, "files-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function verdictIn(folder, ...names) {
  const line = program(["verify", ...names], "", folder).split("\n")[0];
  assert.match(line, /safe/);
  return line;
}

async function drop(page, ...files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  await replacing(page, async () => {
    for (const type of ["dragEnter", "dragOver", "drop"])
      await session.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
  });
  await settled(page);
}

const ticked = (page) => texts(page, ".tab:has(:checked) .name");

inPage("sets of imports get the program's verdict, in every order", async (page) => {
  for (const [title, files] of Object.entries(SETS)) {
    const [main] = Object.keys(files);
    const verdict = verdictIn(onDisk(files), main);
    for (const order of orders(Object.entries(files))) {
      await load(page, Object.fromEntries(order));
      const shown = [await headline(page), await ticked(page), await texts(page, ".scope b")];
      assert.deepEqual(shown, [verdict, [main], [main]], title);
    }
  }
});

inPage("another file can be chosen, and the choice is in the link", async (page) => {
  await load(page, pair("commented-import"));
  await page.getByLabel("Check Auth.scr").check();
  await settled(page);
  assert.match(await page.innerText(".problem"), /duplicate process/);
  await press(page, "Check only Auth.scr");
  await page.click("#share");
  await page.getByText("The link is copied").waitFor();
  await visit(page, page.url());
  assert.equal(await headline(page), verdictIn(join(CASES, "commented-import"), "Auth.scr"));
  assert.equal(await page.innerText(".scope"), "Checked Auth.scr. Not checked: Main.scr.");
  await page.getByLabel("Check Auth.scr").uncheck();
  await settled(page);
  assert.match(await page.innerText(".problem"), /no file is ticked/);
});

inPage("a dropped file joins the others, and files are closed and added", async (page) => {
  await drop(page, join(CASES, "no-module-line/Main.scr"));
  assert.deepEqual(await texts(page, "#files .name"), ["Main.scr"]);
  assert.match(await page.innerText(".problem"), /^Main.scr, line 5.*'Auth'.*drop its file here/);
  await drop(page, join(CASES, "no-module-line/Auth.scr"));
  assert.match(await headline(page), /^safe.*Shop/);
  await press(page, "Close Auth.scr");
  assert.match(await page.innerText(".problem"), /was not found/);
  page.once("dialog", (dialog) => dialog.accept("Auth.scr"));
  await page.click("#add");
  await page.getByText("An empty file").click();
  await page.keyboard.insertText(LOGIN);
  await settled(page);
  assert.equal(await page.innerText(".scope"), "Checked Main.scr, with calls into Auth.scr.");
});

inPage("a folder is dropped or chosen, and its imports start from the root", async (page) => {
  const folder = onDisk({
    "src/app/Main.scr": `module app.Main; import lib.Auth; ${shop("Auth.Login")}`,
    "src/lib/Auth.scr": `module lib.Auth; ${LOGIN}`,
    "src/app/lib/Auth.scr": "module lib.Auth; global protocol Other(role C, role S) {}",
    "src/README.md": "# Notes",
    "src/.git/x.txt": "no model",
  });
  const verdict = verdictIn(folder, "src/app/Main.scr");
  await drop(page, join(folder, "src"));
  assert.equal(await headline(page), verdict);
  const scope = await page.innerText(".scope");
  assert.match(scope, /into src\/lib\/Auth.scr. Not checked: src\/app\/lib\/Auth.scr.$/);
  await press(page, "New");
  await replacing(page, () => page.setInputFiles("#folder", join(folder, "src")));
  await settled(page);
  assert.equal(await page.innerText(".scope"), scope);
  // On plain HTTP, Chromium reads a folder as Firefox does.
  const served = await (await chromium).newPage({ offline: true });
  await served.route("**", (route) => route.fulfill({ path: join(WEB, "index.html") }));
  await served.goto("http://playground.invalid/");
  await settled(served);
  await drop(served, join(folder, "src"));
  assert.equal(await served.innerText(".scope"), scope);
  await served.close();
});

inPage("an error names its file, and marks its tab", async (page) => {
  const good = pair("mutual-import");
  for (const name of Object.keys(good))
    for (const slip of [/from/, /\}\s*$/]) {
      await load(page, { ...good, [name]: String(good[name]).replace(slip, "oops") });
      assert.deepEqual(await texts(page, ".has-error .name"), [name]);
      assert.ok((await page.innerText(".problem")).startsWith(`${name}, line`));
      await page.click(".problem button");
      assert.equal(await page.innerText("[aria-current=true]"), name);
    }
});

inPage("a file reads as in the program, however it was saved", async (page) => {
  const text = "p:\tq!café; end\r\nq: p?thé; end\r\n";
  const wide = [...text].flatMap((letter) => [0, 0, 0, letter.codePointAt(0)]);
  const files = {
    "no-mark": caseFile("utf16-no-mark.types"),
    "big-endian": caseFile("utf16-no-mark.types").swap16(),
    marked: Buffer.from(`\ufeff${text}`, "utf16le"),
    utf32: Buffer.from(wide),
    latin: Buffer.from(text, "latin1"),
    "bad-comment": Buffer.concat([Buffer.from("p: q!é; end q: p?é; end -- "), Buffer.of(0xff)]),
  };
  const folder = onDisk(files);
  for (const [name, bytes] of Object.entries(files)) {
    await load(page, { [name]: bytes });
    assert.equal(await headline(page), verdictIn(folder, name), name);
  }
  await load(page, { damaged: Buffer.from("p: q!\xff; end q: p?\xfe; end -- \xc3\xa9", "latin1") });
  assert.match(await headline(page), /cannot be checked/);
});

inPage("links of release 1.2 mean the same model", async (page) => {
  const parts = [
    { name: "same.types", text: "a: b!x; end" },
    { name: "same.types", text: "b: end" },
  ];
  await visit(page, oldLink(parts, { allowUnread: true }));
  assert.equal(await source(page), parts[0].text);
  assert.match(await headline(page), /^safe/);
  assert.deepEqual(await ticked(page), ["same.types", "same (2).types"]);
  const modules = [
    { name: "Auth.scr", text: "module Auth; global protocol Old(role C, role S) {}" },
    { name: "second try", text: `module Auth; ${LOGIN}` },
    { name: "Main.scr", text: `module Main; import Auth; ${shop("Auth.Login")}` },
  ];
  await visit(page, oldLink(modules));
  assert.match(await headline(page), /^unsafe.*Shop/);
  assert.match(await page.innerText(".scope"), /^Checked Main.scr, with calls into second try/);
});
