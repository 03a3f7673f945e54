const CODES = [
  "invalid-argument",
  "no-memory",
  "io",
  "input",
  "unsupported",
  "too-large",
  "time-limit",
  "memory-limit",
  "cancelled",
] as const;

export type ErrorCode = (typeof CODES)[number];

/** A bad model or option, or a limit that was hit outside a search. Searches answer "unknown". */
export class KsyncError extends Error {
  override readonly name = "KsyncError";

  constructor(
    readonly code: ErrorCode,
    /** What is wrong, without the place. */
    override readonly cause: string,
    readonly file: string | null = null,
    /** From 1, or 0 if the error has no place. */
    readonly line: number = 0,
    readonly column: number = 0,
  ) {
    super(line ? `${file ? `${file}, ` : ""}line ${line}, column ${column}: ${cause}` : cause);
  }
}

/** @internal */
export function codeOf(status: number): ErrorCode {
  return CODES[status - 1] ?? "invalid-argument";
}

/** @internal */
export function refuse(cause: string): never {
  throw new KsyncError("invalid-argument", cause);
}
