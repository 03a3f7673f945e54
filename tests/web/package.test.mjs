import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { family, ksync, MODELS, program, WEB } from "./harness.mjs";

const NAMES = readdirSync(MODELS).filter((name) => !name.endsWith(".trace"));
const read = (name) => readFileSync(join(MODELS, name));
const ORDER = read("order.types").toString();

function assertSame(ours, args) {
  const theirs = JSON.parse(program([...args, "--json"]));
  assert.deepEqual({ ...ours, statistics: 0 }, { ...theirs, statistics: 0 }, args.join(" "));
}

test("the answers on the example models are the program's", async () => {
  assert.ok(NAMES.length > 10);
  for (const name of NAMES) {
    for (const command of ["verify", "capacity", "degree"])
      assertSame(await ksync[command](read(name), { name }), [command, name]);
    assertSame(await ksync.verify(read(name), { name, capacity: 0 }), [
      "verify",
      name,
      "--capacity=0",
    ]);
    for (const to of ["fsa", "scm", "dot", "promela"])
      assertSame(await ksync.convert(read(name), { name, to }), ["convert", name, "--to", to]);
  }
});

test("so are those with options", async () => {
  for (const [command, name, options, args] of [
    ["reach", "order.types", { target: { buyer: ["2"], shop: "end" } }, "buyer=2 shop=end"],
    [
      "reach",
      "order.types",
      { target: ["buyer=end"], queues: "pairs" },
      "buyer=end --queues pairs",
    ],
    ["reach", "call-glare.scm", {}, ""],
    ["reach", "call-glare.scm", { plain: true }, "--plain"],
    ["verify", "order.types", { plain: true }, "--plain"],
    ["verify", "payment.scr", { network: "unordered,lossy" }, "--network unordered,lossy"],
    ["verify", "order.types", { network: ["duplicating"] }, "--network duplicating"],
    ["verify", "cancel-race.fsa", { allowUnreadBy: ["shop"] }, "--allow-unread-by shop"],
    ["verify", "deep-batch.fsa", { maxQueue: 3 }, "--max-queue 3"],
    ["degree", "gossip-ring.types", { maxNodes: 5 }, "--max-nodes 5"],
    [
      "verify",
      "order.types",
      { final: ["buyer=2", "shop"], allowUnread: true },
      "--final buyer=2 --final shop --allow-unread",
    ],
    ["verify", "order-mended.types", { error: { shop: "end" } }, "--error shop=end"],
    ["verify", "payment.scr", { machinesOnly: true, protocol: "Payment" }, "--machines-only"],
    [
      "verify",
      "filter-bypass.types",
      { capacity: { "camera:mixer": "1+" } },
      "--capacity camera:mixer=1+",
    ],
    [
      "convert",
      "order.types",
      { to: "promela", mailboxSize: 7, target: { shop: "end" } },
      "shop=end --to promela --mailbox-size 7",
    ],
  ])
    assertSame(await ksync[command](read(name), { name, ...options }), [
      command,
      name,
      ...args.split(" ").filter(Boolean),
    ]);
});

test("a plain search gives the same verdict from more nodes", async () => {
  const model = read("gossip-ring.types");
  for (const command of ["verify", "capacity", "degree"]) {
    const usual = await ksync[command](model);
    const plain = await ksync[command](model, { plain: true });
    assert.notEqual(usual.result, "unknown");
    assert.equal(plain.result, usual.result, command);
    assert.ok(plain.statistics.nodes > 10 * usual.statistics.nodes, command);
  }
});

test("a Map or a Set means what an object or an array does", async () => {
  const model = "a: b!m; b?m; end  b: a!m; a?m; end";
  for (const [options, kind] of [
    [
      {
        capacity: new Map([
          ["a:b", 0],
          ["b:a", 0],
        ]),
      },
      "deadlock",
    ],
    [{ capacity: new Set([0]) }, "deadlock"],
    [{ error: new Set(["a=end"]) }, "bad-state"],
    [{ error: new Map([["a", new Set([1])]]) }, "bad-state"],
    [{ error: Object.create({ a: "end" }) }, "bad-state"],
  ])
    assert.equal((await ksync.verify(model, options)).faults[0]?.kind, kind);
  const target = new Map([
    ["a", "0"],
    ["b", "end"],
  ]);
  assert.equal((await ksync.reach(model, { target })).result, "no");
  const imports = new Map([["M", "global protocol Q(role A, role B) { m() from A to B; }"]]);
  const main = "import M; global protocol P(role A, role B) { do M.Q(A, B); }";
  assert.equal((await ksync.verify(main, { imports })).result, "safe");
});

test("no capacity makes roles follow their protocol", async () => {
  assert.equal((await ksync.capacity(read("payment.scr"))).result, "unsafe");
});

test("pictures and the explanation come on request", async () => {
  const answer = await ksync.verify(ORDER, { name: "order.types", pictures: true, explain: true });
  assert.equal(answer.svg, program(["verify", "order.types", "--svg", "-"]));
  assert.equal(answer.mermaid, program(["verify", "order.types", "--mermaid", "-"]));
  assert.equal(answer.explanation, program(["verify", "order.types"]));
  assert.ok(answer.faults.every((fault) => fault.svg.startsWith("<svg")));
  const sizes = await ksync.capacity(read("filter-bypass.types"), { pictures: true });
  assert.match(sizes.per_queue[0].growth.svg, /can be repeated/);
});

test("a file reads alike however it was saved", async () => {
  const text = ORDER.replaceAll("parcel", "päckchen");
  const { faults } = await ksync.verify(text);
  const windows = `\ufeff${text.replaceAll("\n", "\r\n").replaceAll("    ", "\t")}`;
  for (const saved of [windows, Buffer.from(windows, "utf16le"), Buffer.from(text, "latin1")])
    assert.deepEqual((await ksync.verify(saved)).faults, faults);
});

test("several files and imports make one system", async () => {
  const files = [
    { name: "a.types", text: "a: b!m; end" },
    { name: "b.types", text: "b: a?m; end" },
  ];
  assert.equal((await ksync.verify(files)).result, "safe");
  const main =
    "module Main; import lib.Hello; global protocol P(role A, role B) { do lib.Hello.Greet(A, B); }";
  const hello = "module lib.Hello; aux global protocol Greet(role X, role Y) { hi() from X to Y; }";
  assert.equal((await ksync.verify(main, { imports: { "lib.Hello": hello } })).result, "safe");
  const imports = (module) => (module === "lib.Hello" ? hello : undefined);
  assert.equal((await ksync.verify(main, { imports })).result, "safe");
  await assert.rejects(ksync.verify(main, { imports: () => undefined }), /was not found/);
  await assert.rejects(ksync.verify(main, { imports: async () => hello }), /'lib.Hello' must be/);
  await assert.rejects(ksync.verify(main), { name: "KsyncError", line: 1, cause: /lib\.Hello/ });
  assert.deepEqual((await ksync.describe(files)).processes[1], { name: "b", initial: "0" });
});

test("a bad model throws with its place and cause", async () => {
  const text = "p: q!m; end\nq: p?m; }";
  const { error } = JSON.parse(program(["verify", "-", "--json"], text));
  const place = { line: 2, column: error.column, file: "model", cause: error.message };
  await assert.rejects(ksync.verify(text), { ...place, code: "input", message: /line 2/ });
  await assert.rejects(ksync.verify(""), ksync.KsyncError);
});

test("a bad option is named", async () => {
  for (const [ask, cause] of [
    [() => ksync.verify(ORDER, { capcity: 1 }), /no option 'capcity'/],
    [() => ksync.verify(ORDER, { queues: "pair" }), /mailboxes, pairs, channels, not 'pair'/],
    [() => ksync.verify(ORDER, { capacity: { "buyer:shopp": 1 } }), /buyer:shopp.*buyer:shop/],
    [() => ksync.verify(ORDER, { capacity: -1 }), /-1/],
    [() => ksync.verify(ORDER, { timeout: "1" }), /timeout must be a number/],
    [() => ksync.verify(ORDER, { final: ["byer"] }), /byer/],
    [() => ksync.verify(ORDER, { error: ["buyer"] }), /PROCESS=STATE/],
    [() => ksync.verify(ORDER, 60), /must be an object/],
    [() => ksync.verify(42), /must be a string/],
    [() => ksync.reach(ORDER), /'target'/],
    [() => ksync.convert(ORDER, {}), /to must be one of/],
    [() => ksync.convert(ORDER, { to: "promela", mailboxSize: 1.5 }), /whole number/],
    [() => ksync.verify(ORDER, new Map([["capacity", 0]])), /must be an object.*Map/],
    [() => ksync.verify(ORDER, Object.create({ capcity: 1 })), /no option 'capcity'/],
    [() => ksync.verify(ORDER, { allowUnread: "false" }), /allowUnread must be a boolean/],
    [() => ksync.verify(ORDER, { network: "slow" }), /network must be one of unordered/],
    [() => ksync.capacity(ORDER, { network: "lossy" }), /no option 'network'/],
    [() => ksync.verify(ORDER, { maxNodes: 1.5 }), /maxNodes must be a whole number/],
    [() => ksync.verify(ORDER, { allowUnreadBy: "shpo" }), /did you mean 'shop'/],
    [() => ksync.verify(ORDER, { plain: "yes" }), /plain must be a boolean/],
    [() => ksync.convert(ORDER, { to: "fsa", plain: true }), /no option 'plain'/],
    [() => ksync.verify(ORDER, { protocol: 1 }), /protocol must be a string/],
    [() => ksync.verify(ORDER, { onProgress: true }), /onProgress must be a function/],
    [() => ksync.verify(ORDER, { capacity: null }), /capacity must be/],
    [() => ksync.verify(ORDER, { capacity: Promise.resolve(0) }), /capacity must be.*Promise/],
    [() => ksync.verify(ORDER, { error: ["shop=end"].values() }), /error must be/],
    [() => ksync.verify(ORDER, { error: new (class Hidden {})() }), /error must be/],
    [() => ksync.verify(ORDER, { error: "" }), /error must be/],
    [() => ksync.verify(ORDER, { error: { shop: undefined } }), /entry of error/],
    [() => ksync.verify(ORDER, { imports: ["module M;"] }), /imports must be/],
    [() => ksync.verify(ORDER, { imports: { M: 1 } }), /import 'M' must be/],
    [() => ksync.reach(ORDER, { target: [] }), /names no state/],
    [() => ksync.reach(ORDER, { target: {} }), /names no state/],
    [() => ksync.reach(ORDER, { target: new Set() }), /names no state/],
    [() => ksync.reach(ORDER, { target: { buyer: [], shop: "end" } }), /no state for 'buyer'/],
  ])
    await assert.rejects(ask, { name: "KsyncError", cause });
});

test("a limit gives unknown", async () => {
  const hard = family("roll-call", 40);
  let nodes = 0;
  for (const [options, reason] of [
    [{ timeout: 0.2 }, "time-limit"],
    [{ maxMemory: 8 << 20 }, "memory-limit"],
    [{ onProgress: (progress) => (nodes = progress.nodes) > 0 }, "cancelled"],
  ]) {
    const answer = await ksync.verify(hard, options);
    assert.deepEqual([answer.result, answer.reason], ["unknown", reason]);
  }
  assert.ok(nodes > 0);
});

test("the README's example prints what it says, and the types accept it", () => {
  const readme = readFileSync(join(WEB, "node_modules/ksync/README.md"), "utf8");
  const code = /```js\n(.*?)```/s.exec(readme)[1];
  const printed = execFileSync("node", ["--input-type=module"], { cwd: WEB, input: code });
  assert.equal(
    printed.toString(),
    [...code.matchAll(/ \/\/ (.*\n)/g)].map((match) => match[1]).join(""),
  );
  const wrong = '// @ts-expect-error\nawait verify(model, { queues: "pair" });';
  writeFileSync(join(WEB, "example.ts"), `${code}\n${wrong}`);
  const flags = "--noEmit --strict --module nodenext --target es2022".split(" ");
  execFileSync("tsc", [...flags, "example.ts"], { cwd: WEB, stdio: "inherit" });
});
