// An option that is misspelt, or of another type, would change the question in silence.
import { refuse } from "./errors.js";
import type { Text } from "./options.js";

const READ = "name format protocol imports final error timeout maxMemory onProgress";
const QUEUE = `${READ} queues capacity`;
const SEARCH = `${QUEUE} plain maxNodes pictures explain`;
const FAULTS = `${SEARCH} maxQueue allowUnread allowUnreadBy machinesOnly`;
const ACCEPTED = {
  describe: READ,
  verify: `${FAULTS} network`,
  capacity: FAULTS,
  degree: SEARCH,
  reach: `${SEARCH} maxQueue target`,
  convert: `${QUEUE} to mailboxSize target`,
};

/** @internal */
export type Command = keyof typeof ACCEPTED;

/** Unlike `instanceof`, this also knows the values of another realm. */
function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** @internal */
export function mistyped(option: string, wanted: string, value: unknown): never {
  const isObject = Object(value) === value;
  const found = isObject ? `a value of class ${classOf(value)}` : `'${String(value)}'`;
  return refuse(`${option} must be ${wanted}, not ${found}`);
}

/** @internal */
export function isGiven<Value>(value: Value | null | undefined): value is Value {
  return value !== undefined && value !== null;
}

/** @internal */
export function isText(value: unknown): value is Text {
  return typeof value === "string" || classOf(value) === "Uint8Array";
}

/** @internal The items of an array or a Set. */
export function itemsOf(value: unknown): unknown[] | undefined {
  return Array.isArray(value) || classOf(value) === "Set"
    ? [...(value as Iterable<unknown>)]
    : undefined;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return ["Object", "Module"].includes(classOf(value));
}

/** Inherited ones count, and so do the getters of a class. */
function fieldsOf(record: object): string[] {
  const names = new Set<string>();
  for (const name in record) names.add(name);
  for (let at: unknown = record; at; at = Object.getPrototypeOf(at))
    for (const [name, about] of Object.entries(Object.getOwnPropertyDescriptors(at)))
      if (name !== "__proto__" && ("get" in about || at === record)) names.add(name);
  return [...names];
}

/** @internal The entries of a Map or an object. One that hides its contents is refused. */
export function entriesOf(option: string, wanted: string, value: unknown): [string, unknown][] {
  if (classOf(value) === "Map")
    return [...(value as Map<unknown, unknown>)].map(([key, item]) => [word(option, key), item]);
  if (!isRecord(value) || Symbol.iterator in value) mistyped(option, wanted, value);
  const names = fieldsOf(value);
  const parent: unknown = Object.getPrototypeOf(value);
  if (!names.length && parent && Object.getPrototypeOf(parent))
    refuse(`${option} must be ${wanted}, not an instance of a class without fields`);
  return names.map((name) => [name, value[name]]);
}

/** @internal A name or a size. States and channels are often numbers. */
export function word(option: string, value: unknown): string {
  return typeof value === "string" || typeof value === "number" || typeof value === "bigint"
    ? String(value)
    : mistyped(`an entry of ${option}`, "a string or a number", value);
}

const TYPES: Record<string, string | undefined> = {
  name: "string",
  protocol: "string",
  onProgress: "function",
  plain: "boolean",
  pictures: "boolean",
  explain: "boolean",
  allowUnread: "boolean",
  machinesOnly: "boolean",
};

/** @internal Checks the names, and the types of the simple options. The rest are checked in use. */
export function checkOptions(command: Command, options: unknown): void {
  if (!isRecord(options)) mistyped(`the options of ${command}`, "an object", options);
  const names = ACCEPTED[command].split(" ");
  for (const name of fieldsOf(options))
    if (!names.includes(name))
      refuse(`${command} has no option '${name}'; it has ${names.join(", ")}`);
  for (const name of names) {
    const [value, type] = [options[name], TYPES[name]];
    const isFlag = type === "boolean" && (value === 0 || value === 1);
    if (type && isGiven(value) && typeof value !== type && !isFlag)
      mistyped(name, `a ${type}`, value);
  }
}

/** @internal Gives the place of a word in the list, which is its number in the C header. */
export function choice(option: string, value: unknown, words: readonly string[]): number {
  const index = words.indexOf(value as string);
  return index >= 0 ? index : mistyped(option, `one of ${words.join(", ")}`, value);
}

/** @internal */
export function amount(option: string, value: unknown, least: number, most: number): number {
  return typeof value === "number" && value >= least && value <= most
    ? value
    : mistyped(option, `a number from ${least} to ${most}`, value);
}

/** @internal */
export function count(option: string, value: unknown, most: number): number {
  const number = amount(option, value, 0, most);
  return Number.isInteger(number) ? number : mistyped(option, "a whole number", value);
}
