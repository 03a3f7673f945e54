// One call of the package: its instance of the library, its options, and the system that it has read.
import type { Description } from "./answers.js";
import { amount, checkOptions, choice, type Command, count, entriesOf, isGiven } from "./checks.js";
import { isText, itemsOf, mistyped, word } from "./checks.js";
import { refuse } from "./errors.js";
import { encode, ERROR, Library, OUT, type Pointer } from "./native.js";
import type { Model, ModelFile, ReadOptions, States, Text, VerifyOptions } from "./options.js";

const FORMATS = ["auto", "fsa", "types", "scm", "scribble", "mpstk", "dot"];
const QUEUES = ["mailboxes", "pairs", "channels"] as const;
const NETWORKS = ["unordered", "lossy", "duplicating"];
const DEFAULT_SECONDS = 60;
const GRACE = 0.1; // seconds, so that a search that used all its time still gets its picture

function filesOf(model: Model, name: string): readonly ModelFile[] {
  if (isText(model)) return [{ name, text: model }];
  const isFile = (file?: ModelFile): boolean => typeof file?.name === "string" && isText(file.text);
  return Array.isArray(model) && model.length && model.every(isFile)
    ? (model as ModelFile[])
    : refuse("a model must be a string, a Uint8Array, or an array of { name, text }");
}

function capacitiesOf(capacity: unknown = []): string[] {
  const sizes = typeof capacity === "object" ? itemsOf(capacity) : [capacity];
  return (
    sizes?.map((size) => word("capacity", size)) ??
    entriesOf("capacity", "a size, a list of sizes or sizes by queue", capacity).map(
      ([queue, size]) => `${queue}=${word("capacity", size)}`,
    )
  );
}

function networkOf(network: unknown): number {
  const kinds =
    typeof network === "string"
      ? network.split(",").map((kind) => kind.trim())
      : (itemsOf(network) ?? mistyped("network", "a string or a list", network));
  return kinds.reduce((bits: number, kind) => bits | (1 << choice("network", kind, NETWORKS)), 0);
}

function importerOf(imports: ReadOptions["imports"]): (module: string) => Text | undefined {
  const checked = (module: string, text: unknown): Text =>
    isText(text) ? text : mistyped(`the import '${module}'`, "a string or a Uint8Array", text);
  if (typeof imports === "function")
    return (module) => {
      const text = imports(module);
      return isGiven(text) ? checked(module, text) : undefined;
    };
  const entries = entriesOf("imports", "texts by module", imports ?? {});
  const texts = new Map(entries.map(([module, text]) => [module, checked(module, text)]));
  return (module) => texts.get(module);
}

/** @internal */
export class Session {
  system: Pointer = 0;
  private reader: Pointer = 0;
  private readonly options: Pointer;
  private readonly deadline: number;

  static async open(command: Command, model: Model, given: VerifyOptions): Promise<Session> {
    checkOptions(command, given);
    const { onProgress } = given;
    const library = await Library.start({
      progress: (nodes, lowerBound, memory) => onProgress?.({ nodes, lowerBound, memory }) === true,
      import: importerOf(given.imports),
    });
    const session = new Session(library, given);
    session.read(model, given);
    return session;
  }

  private constructor(
    readonly library: Library,
    given: VerifyOptions,
  ) {
    const seconds = amount("timeout", given.timeout ?? DEFAULT_SECONDS, 0, Infinity);
    const bytes = amount("maxMemory", given.maxMemory ?? 0, 0, Number.MAX_SAFE_INTEGER);
    const queues = given.queues === undefined ? 0 : 1 + choice("queues", given.queues, QUEUES);
    this.deadline = seconds ? performance.now() / 1000 + seconds : Infinity;
    this.options = library.get("ksync_options_new", OUT);
    library.call("ksync_web_watch_progress", this.options);
    library.call("ksync_options_set_threads", this.options, 1);
    library.call("ksync_options_set_memory_limit", this.options, BigInt(Math.ceil(bytes)));
    library.call("ksync_options_set_queues", this.options, queues);
    library.call("ksync_options_set_plain", this.options, Boolean(given.plain));
    library.call("ksync_options_set_allow_unread", this.options, Boolean(given.allowUnread));
    library.call("ksync_options_set_check_protocol", this.options, !given.machinesOnly);
    const nodes = count("maxNodes", given.maxNodes ?? 0, Number.MAX_SAFE_INTEGER);
    const length = count("maxQueue", given.maxQueue ?? 0, 2 ** 31 - 1);
    library.call("ksync_options_set_node_limit", this.options, BigInt(nodes));
    library.call("ksync_options_set_queue_limit", this.options, length);
    library.call("ksync_options_set_network", this.options, networkOf(given.network ?? []));
    for (const name of itemsOf(given.allowUnreadBy ?? []) ?? [given.allowUnreadBy])
      library.call("ksync_options_allow_unread_by", this.options, word("allowUnreadBy", name));
    for (const size of capacitiesOf(given.capacity))
      library.call("ksync_options_parse_capacity", this.options, size, ERROR);
  }

  /** The options for the next phase of work, with the time that is left. */
  limits(): Pointer {
    const left = this.deadline - performance.now() / 1000;
    if (left < Infinity)
      this.library.call("ksync_options_set_time_limit", this.options, left > 0 ? left : GRACE);
    return this.options;
  }

  target(option: string, states: States): Pointer {
    const target = this.library.get("ksync_target_new", OUT);
    const pairs =
      itemsOf(states)?.map((text) => this.split(option, word(option, text))) ??
      entriesOf(option, "a list of states, or states by process", states).flatMap(
        ([process, given]) => {
          const names = itemsOf(given) ?? [given];
          if (option === "target" && !names.length)
            refuse(`the target allows no state for '${process}'`);
          return names.map(
            (name) =>
              [process, name === null && option === "final" ? null : word(option, name)] as const,
          );
        },
      );
    if (option === "target" && !pairs.length) refuse("the target names no state to reach");
    for (const [process, name] of pairs) {
      const found = this.library.call(
        "ksync_system_look_up",
        this.system,
        process,
        name,
        OUT,
        OUT,
        ERROR,
      );
      const state =
        name ?? this.library.getText("ksync_system_state_name", this.system, ...found, OUT);
      this.library.call("ksync_target_add", target, process, state);
    }
    return target;
  }

  describe(): Description {
    const { library, system } = this;
    const length = library.get("ksync_system_process_count", system, OUT);
    const processes = Array.from({ length }, (_, i) => {
      const [name = 0, state = 0] = library.call(
        "ksync_system_process",
        system,
        i,
        OUT,
        OUT,
        null,
        null,
      );
      const initial = library.getText("ksync_system_state_name", system, i, state, OUT);
      return { name: library.text(name), initial };
    });
    const names = library.getText("ksync_reader_protocols", this.reader, OUT, ERROR);
    return {
      processes,
      queues: QUEUES[library.get("ksync_system_queues", system, OUT) - 1] ?? "pairs",
      protocols: names.split("\n").filter(Boolean),
    };
  }

  private read(model: Model, given: VerifyOptions): void {
    const { library } = this;
    const format = choice("format", given.format ?? "auto", FORMATS);
    this.reader = library.get("ksync_reader_new", OUT);
    library.call("ksync_web_serve_imports", this.reader);
    library.call("ksync_reader_set_protocol", this.reader, given.protocol ?? null);
    for (const { name, text } of filesOf(model, given.name ?? "model")) {
      const bytes = encode(text);
      library.call(
        "ksync_reader_add_text",
        this.reader,
        name,
        bytes,
        BigInt(bytes.length),
        format,
        ERROR,
      );
    }
    this.system = library.get("ksync_reader_read", this.reader, this.limits(), OUT, ERROR);
    this.mark("ksync_system_with_final_states", "final", given.final);
    this.mark("ksync_system_with_error_states", "error", given.error);
  }

  private mark(copier: string, option: string, states: States | undefined): void {
    if (isGiven(states))
      this.system = this.library.get(copier, this.system, this.target(option, states), OUT, ERROR);
  }

  /** Names may hold '=' themselves, so each one is tried. */
  private split(option: string, text: string): readonly [string, string | null] {
    const knows = (process: string, state: string | null): boolean =>
      !this.library.raw("ksync_system_look_up", this.system, process, state, null, null, null);
    const ways = [...text.matchAll(/=/g)].map(
      ({ index }) => [text.slice(0, index), text.slice(index + 1)] as const,
    );
    if (option === "final" && (!ways.length || knows(text, null))) return [text, null];
    return (
      ways.find(([process, state]) => knows(process, state)) ??
      ways.find(([process]) => knows(process, null)) ??
      ways[0] ??
      refuse(`${option} needs PROCESS=STATE, not '${text}'`)
    );
  }
}
