// The C library. Each call of the package has an instance of its own, so nothing need be freed.
import bytes from "libksync.wasm";
import { codeOf, KsyncError, refuse } from "./errors.js";

/** @internal */
export type Pointer = number;
type Argument = number | bigint | boolean | string | Uint8Array | null;
type Exported = (...values: (number | bigint)[]) => number;

/** @internal */
export interface Callbacks {
  progress(nodes: number, lowerBound: number, memory: number): boolean;
  import(module: string): string | Uint8Array | undefined;
}

/** @internal Stand among the arguments for an out-parameter, and for the error. */
export const OUT = Symbol("out");
/** @internal */
export const ERROR = Symbol("error");

const NOT_IMPLEMENTED = 52; // the errno of WASI
const SLOT = 8; // bytes of an out-parameter

let compiled: Promise<WebAssembly.Module> | undefined;

/** @internal */
export function encode(text: string | Uint8Array): Uint8Array {
  return typeof text === "string" ? new TextEncoder().encode(text) : text;
}

/** @internal */
export class Library {
  private exports!: WebAssembly.Exports;

  static async start(callbacks: Callbacks): Promise<Library> {
    const module = await (compiled ??= WebAssembly.compile(bytes));
    const library = new Library();
    const instance = await WebAssembly.instantiate(module, library.imports(module, callbacks));
    library.exports = instance.exports;
    library.raw("_initialize");
    return library;
  }

  /** Gives the out-parameters, and throws unless the status is KSYNC_OK. */
  call(name: string, ...values: (Argument | typeof OUT | typeof ERROR)[]): number[] {
    const slots = this.store(new Uint8Array(SLOT * values.length));
    const slot = (index: number): number => this.memory.getUint32(slots + SLOT * index, true);
    const status = this.raw(
      name,
      ...values.map((value, i) => (typeof value === "symbol" ? slots + SLOT * i : value)),
    );
    if (status)
      throw this.errorFor(status, values.includes(ERROR) ? slot(values.indexOf(ERROR)) : 0);
    return values.flatMap((value, i) => (value === OUT ? [slot(i)] : []));
  }

  /** For a function with one out-parameter. */
  get(name: string, ...values: Parameters<Library["call"]>[1][]): number {
    return this.call(name, ...values)[0] ?? 0;
  }

  /** For a function that gives one string. */
  getText(name: string, ...values: Parameters<Library["call"]>[1][]): string {
    return this.text(this.get(name, ...values));
  }

  text(pointer: Pointer): string {
    const rest = new Uint8Array(this.memory.buffer, pointer);
    return new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)));
  }

  raw(name: string, ...values: Argument[]): number {
    return (this.exports[name] as Exported)(...values.map((value) => this.lower(value)));
  }

  private get memory(): DataView {
    return new DataView((this.exports.memory as WebAssembly.Memory).buffer);
  }

  private lower(value: Argument): number | bigint {
    if (typeof value === "string" && value.includes("\0")) refuse("a name cannot hold NUL");
    if (typeof value === "string") return this.store(encode(`${value}\0`));
    if (typeof value === "object" && value) return this.store(value);
    return typeof value === "bigint" ? value : Number(value);
  }

  private store(data: Uint8Array): Pointer {
    const pointer = this.raw("malloc", data.length + 1);
    if (!pointer) throw new KsyncError("no-memory", "out of memory");
    new Uint8Array(this.memory.buffer).set(data, pointer);
    return pointer;
  }

  private errorFor(status: number, error: Pointer): KsyncError {
    if (!error)
      return new KsyncError(codeOf(status), this.text(this.raw("ksync_status_message", status)));
    return new KsyncError(
      codeOf(status),
      this.text(this.raw("ksync_error_message", error)),
      this.text(this.raw("ksync_error_file", error)) || null,
      this.raw("ksync_error_line", error),
      this.raw("ksync_error_column", error),
    );
  }

  /** The library gets a clock and the callbacks. Its calls on files all fail. */
  private imports(module: WebAssembly.Module, callbacks: Callbacks): WebAssembly.Imports {
    const known: Record<string, (...values: never[]) => number> = {
      clock_time_get: (_clock: number, _precision: bigint, time: Pointer) => {
        this.memory.setBigUint64(time, BigInt(Math.round(performance.now() * 1e6)), true);
        return 0;
      },
      on_progress: (_data: Pointer, nodes: bigint, bound: bigint, memory: bigint) =>
        Number(callbacks.progress(Number(nodes), Number(bound), Number(memory))),
      on_import: (_data: Pointer, name: Pointer, text: Pointer, size: Pointer) => {
        const found = callbacks.import(this.text(name));
        if (found === undefined) return 0;
        const data = encode(found);
        const pointer = this.store(data);
        this.memory.setUint32(text, pointer, true);
        this.memory.setBigUint64(size, BigInt(data.length), true);
        return 1;
      },
    };
    const imports: WebAssembly.Imports = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      const failure = from === "env" ? -NOT_IMPLEMENTED : NOT_IMPLEMENTED;
      (imports[from] ??= {})[name] = known[name] ?? (() => failure);
    }
    return imports;
  }
}
