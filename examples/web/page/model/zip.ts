// Several files as one zip archive, without compression.
import type { SourceFile } from "./draft.js";

type Field = [bytes: 2 | 4, value: number];

const VERSION = 20;
const NAMES_ARE_UTF8 = 1 << 11;
const FIRST_DAY = 0x21; // 1 January 1980

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

function pack(...fields: Field[]): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(
    fields.flatMap(([length, value]) => Array.from({ length }, (_, i) => value >>> (8 * i))),
  );
}

const short = (value: number): Field => [2, value];
const long = (value: number): Field => [4, value];

/** A name from a link must not lead out of the folder that it is unpacked in. */
function pathOf({ name }: SourceFile): string {
  return name
    .split(/[/\\]/)
    .map((part) => (/^\.*$/.test(part) ? "_" : part))
    .join("/");
}

export function zip(files: readonly SourceFile[]): Blob {
  const entries: Blob[] = [];
  const index: BlobPart[] = [];
  let offset = 0;
  for (const file of files) {
    const name = new TextEncoder().encode(pathOf(file));
    const data = new TextEncoder().encode(file.text);
    const about = pack(
      ...[VERSION, NAMES_ARE_UTF8, 0, 0, FIRST_DAY].map(short),
      ...[crc32(data), data.length, data.length].map(long),
      ...[name.length, 0].map(short),
    );
    const entry = new Blob([pack(long(0x04034b50)), about, name, data]);
    const place = pack(...[0, 0, 0].map(short), long(0), long(offset));
    entries.push(entry);
    index.push(pack(long(0x02014b50), short(VERSION)), about, place, name);
    offset += entry.size;
  }
  const directory = new Blob(index);
  const counts = [0, 0, files.length, files.length].map(short);
  const end = pack(long(0x06054b50), ...counts, long(directory.size), long(offset), short(0));
  return new Blob([...entries, directory, end], { type: "application/zip" });
}
