// What a Scribble file declares and imports. The page parses nothing itself: it has the library
// read small models that are made for the purpose.
import { convert, describe, KsyncError, type Model, type ReadOptions } from "ksync";
import type { SourceFile } from "../model/draft.js";

const PROBE = "ksync_probe";

function callTo(module: string): string {
  return `\nglobal protocol ${PROBE}(role A) { do ${module}.${PROBE}(A); }`;
}

async function errorIn(model: Model, options: ReadOptions): Promise<KsyncError | undefined> {
  try {
    await describe(model, { ...options, protocol: PROBE });
    return undefined;
  } catch (error) {
    if (error instanceof KsyncError) return error;
    throw error;
  }
}

/** Imported under a wrong name, a file makes the library tell the right one. */
export async function declaredModule({ text }: SourceFile): Promise<string | undefined> {
  if (!text.includes("module")) return undefined;
  const error = await errorIn(`import ${PROBE};${callTo(PROBE)}`, { imports: () => text });
  const name = /but declares module '(.*)'$/.exec(error?.cause ?? "")?.[1];
  if (!error || name === undefined) return undefined;
  // A message cuts a long name short, but has its place.
  const rest = Array.from(text.split("\n")[error.line - 1] ?? "").slice(error.column - 1);
  const written = /^[^\s;/(]*/.exec(rest.join(""))?.[0] ?? "";
  return written.startsWith(name) ? written : name;
}

/** The full name of the import that `name` means in the file, whether or not a call needs it. A
 * file that cannot be read is taken to import what it mentions. */
export async function importCalled(name: string, file: SourceFile): Promise<string | undefined> {
  if (!name.split(".").every((part) => file.text.includes(part))) return undefined;
  const asked: string[] = [];
  const error = await errorIn(file.text + callTo(name), {
    imports: (module) => void asked.push(module),
  });
  const isBroken =
    error?.code === "input" && !/does not import module|has no protocol/.test(error.cause);
  return asked[0] ?? (isBroken ? name : undefined);
}

/** How many modules a file's calls open, and how large its machines are. A protocol has no less of
 * either than one that it calls. A file that cannot be read has the most. */
export async function extentOf(
  file: SourceFile,
  textOf: (module: string) => string | undefined,
): Promise<{ calls: number; size: number }> {
  const opened = new Set<string>();
  const imports = (module: string): string | undefined => {
    opened.add(module);
    return textOf(module);
  };
  try {
    const { text } = await convert([file], { to: "dot", imports });
    return { calls: opened.size, size: text.split("\n").length };
  } catch {
    return { calls: Number.MAX_SAFE_INTEGER, size: 0 };
  }
}
