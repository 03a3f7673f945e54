import type { Queues } from "./answers.js";

/** Bytes may be as a file was saved: with a byte order mark, in UTF-16, or with CRLF. */
export type Text = string | Uint8Array;

export interface ModelFile {
  name: string;
  text: Text;
}

/** One text, or the files that together make a system. */
export type Model = Text | readonly ModelFile[];

export type List<Item> = readonly Item[] | ReadonlySet<Item>;
export type ByName<Value> = Readonly<Record<string, Value>> | ReadonlyMap<string, Value>;

/** Either `{ server: "idle", client: ["a", "b"] }`, or as in the program `["server=idle"]`. */
export type States = ByName<string | List<string>> | List<string>;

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
  /** The texts of the Scribble modules that may be imported, by name, or a function that is asked
   * for each module that a call needs. */
  imports?: ByName<Text> | ((module: string) => Text | undefined);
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
  capacity?: Size | List<Size> | ByName<Size>;
}

export interface Options extends QueueOptions {
  /** Uses no reduction, so that a proof that is in doubt can be repeated. It can be far slower. */
  plain?: boolean;
  /** Answers "unknown" after about this many nodes, whatever the machine's speed. 0 is no limit. */
  maxNodes?: number;
  /** Adds `svg` and `mermaid` to the answer, and to each execution in it. */
  pictures?: boolean;
  /** Adds `explanation`, the text that the program prints. */
  explain?: boolean;
}

export interface SearchOptions extends Options {
  /** Looks only at queues of up to this length. Short of a proof, the answer is then "unknown". */
  maxQueue?: number;
}

export interface FaultOptions extends SearchOptions {
  /** Messages that are never read are no fault. */
  allowUnread?: boolean;
  /** Only the mail to these processes may stay unread. */
  allowUnreadBy?: string | List<string>;
  /** Does not ask whether the roles follow their Scribble protocol. */
  machinesOnly?: boolean;
}

export type NetworkKind = "unordered" | "lossy" | "duplicating";

export interface VerifyOptions extends FaultOptions {
  /** What the network may do to messages: a list, or as in the program `"unordered,lossy"`. */
  network?: string | List<NetworkKind>;
}

export interface ReachOptions extends SearchOptions {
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
