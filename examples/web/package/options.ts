import type { Queues } from "./answers.js";
import { refuse } from "./errors.js";

/** Bytes may be as a file was saved: with a byte order mark, in UTF-16, or with CRLF. */
export type Text = string | Uint8Array;

export interface ModelFile {
  name: string;
  text: Text;
}

/** One text, or the files that together make a system. */
export type Model = Text | readonly ModelFile[];

/** Either `{ server: "idle", client: ["a", "b"] }`, or as in the program `["server=idle"]`. */
export type States = Readonly<Record<string, string | readonly string[]>> | readonly string[];

/** An exact size such as 2, where 0 is a rendezvous, or "2+" for that much or more. */
export type Size = number | string;

export interface Progress {
  nodes: number;
  /** Of the degree, where that is asked for. */
  lowerBound: number;
  /** In bytes. */
  memory: number;
}

export interface ReadOptions {
  /** Of the text, for errors and witnesses. */
  name?: string;
  /** It is told from the text unless given. */
  format?: "auto" | "fsa" | "types" | "scm" | "scribble" | "mpstk" | "dot";
  /** Of a Scribble file that has several. */
  protocol?: string;
  /** The texts of the Scribble modules that may be imported, by name. */
  imports?: Readonly<Record<string, Text>>;
  /** Where a process may wait for ever. A bare process name is its initial state. */
  final?: States;
  /** States that must not be reached. */
  error?: States;
  /** In seconds, for the whole call. The default is 60, and 0 is no limit. */
  timeout?: number;
  /** In bytes. The default is 1 GiB, of the 2 that WebAssembly has. */
  maxMemory?: number;
  /** Called about 20 times a second. Return true to stop, with the answer "unknown". */
  onProgress?: (progress: Progress) => boolean | undefined;
}

export interface QueueOptions extends ReadOptions {
  queues?: Queues;
  /** For all queues, by queue, or as in the program: `["1+", "camera:mixer=2"]`. */
  capacity?: Size | readonly Size[] | Readonly<Record<string, Size>>;
}

export interface Options extends QueueOptions {
  /** Adds `svg` and `mermaid` to the answer, and to each execution in it. */
  pictures?: boolean;
  /** Adds `explanation`, the text that the program prints. */
  explain?: boolean;
}

export interface FaultOptions extends Options {
  /** Messages that are never read are no fault. */
  allowUnread?: boolean;
  /** Does not ask whether the roles follow their Scribble protocol. */
  machinesOnly?: boolean;
}

export interface ReachOptions extends Options {
  /** Two states of one process are alternatives. Without it, the bad states of an scm file. */
  target?: States;
}

export interface ConvertOptions extends QueueOptions {
  to: "fsa" | "kmc" | "scm" | "dot" | "promela";
  /** For Promela: the size of channels without a capacity, by default 4. */
  mailboxSize?: number;
  /** For Promela: states in which an assertion fails. */
  target?: States;
}

const READ = "name format protocol imports final error timeout maxMemory onProgress";
const QUEUE = `${READ} queues capacity`;
const SEARCH = `${QUEUE} pictures explain`;
const ACCEPTED = {
  describe: READ,
  verify: `${SEARCH} allowUnread machinesOnly`,
  capacity: `${SEARCH} allowUnread machinesOnly`,
  degree: SEARCH,
  reach: `${SEARCH} target`,
  convert: `${QUEUE} to mailboxSize target`,
};

/** @internal */
export type Command = keyof typeof ACCEPTED;

/** @internal A misspelt option would otherwise change the question in silence. */
export function checkNames(command: Command, options: unknown): void {
  if (typeof options !== "object" || !options)
    refuse(`the options of ${command} must be an object`);
  const names = ACCEPTED[command].split(" ");
  for (const name of Object.keys(options))
    if (!names.includes(name))
      refuse(`${command} has no option '${name}'; it has ${names.join(", ")}`);
}

/** @internal Gives the place of a word in the list, which is its number in the C header. */
export function choice(option: string, word: unknown, words: readonly string[]): number {
  const index = words.indexOf(word as string);
  return index >= 0
    ? index
    : refuse(`${option} must be one of ${words.join(", ")}, not '${String(word)}'`);
}

/** @internal */
export function amount(option: string, value: unknown, least: number, most: number): number {
  return typeof value === "number" && value >= least && value <= most
    ? value
    : refuse(`${option} must be a number from ${least} to ${most}, not '${String(value)}'`);
}
