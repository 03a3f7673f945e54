// Files from the disk, in any encoding that the library would read.
import type { SourceFile } from "./draft.js";

function fromUtf32(bytes: Uint8Array, isLittle: boolean): string {
  const view = new DataView(bytes.buffer);
  return Array.from({ length: bytes.length >> 2 }, (_, i) =>
    String.fromCodePoint(view.getUint32(4 * i, isLittle)),
  )
    .join("")
    .replace(/^\ufeff/, "");
}

function decode(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0) return fromUtf32(bytes, false);
  if (c === 0 && d === 0) return fromUtf32(bytes, true);
  if (a === 0 || (a === 0xfe && b === 0xff)) return new TextDecoder("utf-16be").decode(bytes);
  if (b === 0 || (a === 0xff && b === 0xfe)) return new TextDecoder("utf-16le").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export async function readFiles(files: Iterable<File>): Promise<SourceFile[]> {
  const read = async (file: File): Promise<SourceFile> => {
    try {
      const text = decode(new Uint8Array(await file.arrayBuffer()));
      return { name: file.name, text: text.replace(/\r\n?/g, "\n") };
    } catch {
      throw new Error(`${file.name} cannot be read as text.`);
    }
  };
  return Promise.all([...files].map(read));
}
