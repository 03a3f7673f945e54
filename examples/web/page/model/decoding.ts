// The text of a file, by the rules of lib/read/decode.c, since the editor cannot hold bytes.

const BYTE_ORDER_MARK = 0xfeff;
const SAMPLED_UNITS = 64;
const UNPRINTABLE = "\x7f"; // the library allows it in comments alone

function unitsOf(bytes: Uint8Array, size: number, isLittle: boolean): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return Array.from({ length: Math.floor(bytes.length / size) }, (_, i) =>
    size === 4 ? view.getUint32(4 * i, isLittle) : view.getUint16(2 * i, isLittle),
  );
}

/** Without a mark, wide text still shows by the zero bytes in its ASCII characters. */
function fromWide(bytes: Uint8Array, size: number, isLittle: boolean): string | undefined {
  const sample = unitsOf(bytes.subarray(0, SAMPLED_UNITS * size), size, isLittle);
  const ascii = sample.filter((unit) => unit > 0 && unit < 0x80).length;
  if (sample[0] !== BYTE_ORDER_MARK && ascii <= sample.length >> 2) return undefined;
  const text = unitsOf(bytes, size, isLittle)
    .map((unit) => (unit > 0x10ffff ? UNPRINTABLE : String.fromCodePoint(unit)))
    .join("");
  return text.replace(/\p{Surrogate}/gu, UNPRINTABLE) + (bytes.length % size ? UNPRINTABLE : "");
}

/** Text that is UTF-8 in part is damaged UTF-8: another reading would change its names. */
function fromNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
    const text = lenient.replaceAll("\ufffd", UNPRINTABLE);
    return /\P{ASCII}/u.test(text) ? text : new TextDecoder("windows-1252").decode(bytes);
  }
}

export function decode(bytes: Uint8Array): string {
  const text =
    fromWide(bytes, 4, true) ??
    fromWide(bytes, 4, false) ??
    fromWide(bytes, 2, true) ??
    fromWide(bytes, 2, false) ??
    fromNarrow(bytes);
  return text.replace(/^\ufeff+/, "").replace(/\r\n?|\x85/g, "\n");
}
