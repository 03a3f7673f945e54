// Times one call of the npm package, compiling included: web.mjs PACKAGE COMMAND FILE
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [entry, command, file] = process.argv.slice(2);
const ksync = await import(pathToFileURL(entry));
const start = performance.now();
const answer = await ksync[command](readFileSync(file));
console.log(answer.result, (performance.now() - start) / 1000);
