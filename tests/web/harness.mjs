// The installed package, the program and the browsers, as tests/web/run has set them up.
import { execFileSync, spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MODELS = join(ROOT, "examples/models");
export const WEB = process.env.KSYNC_WEB;
export const PAGE = pathToFileURL(join(WEB, "index.html")).href;
export const PACKAGE = createRequire(join(WEB, "package.json")).resolve("ksync");

export const tools = createRequire(join(ROOT, "examples/web/package.json"));
export const ksync = await import(pathToFileURL(PACKAGE));

export function program(args, input = "", cwd = MODELS) {
  return spawnSync(process.env.KSYNC, args, { cwd, input, encoding: "utf8" }).stdout;
}

export function family(name, size) {
  const script = join(ROOT, "tests/bench/families.py");
  return execFileSync("python3", ["-B", script, name, String(size)], { encoding: "utf8" });
}

/** A model whose processes, states and messages all have this in their names. It deadlocks. */
export function modelNamed(name) {
  const [p, q, message] = [`${name}1`, `2${name}`, name];
  const machine = (me, other) =>
    `.outputs ${me}\na${name} ${other} ! ${message} b${name}\nb${name} ${other} ? ${message} c\n` +
    `c ${other} ? ${message} d\n.marking a${name}\n.end\n`;
  return { p, q, message, text: machine(p, q) + machine(q, p) };
}

function pathOf(command) {
  return execFileSync("sh", ["-c", `command -v ${command}`], { encoding: "utf8" }).trim();
}

export function launch() {
  return tools("playwright-core").chromium.launch({
    executablePath: pathOf("chromium"),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
  });
}

/** From 1.65 on, Playwright needs a command that Firefox ESR 153 lacks. */
export function launchFirefox() {
  return tools("playwright-core").firefox.launch({
    channel: "moz-firefox",
    executablePath: pathOf("firefox-esr"),
  });
}
