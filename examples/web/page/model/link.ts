// A draft in the fragment of the address: "#2." and its JSON, deflated, in base64url.
import { type Draft, draftFrom } from "./draft.js";

const VERSION = "#2.";
const FIRST_VERSION = "#1.";
const MOST_BYTES = 32 << 20;
const MOST_CHARACTERS = 1_000_000; // of an address that every browser takes

export class TooLong extends Error {}

/** Gives nothing for a draft that is too long for a link. */
export async function toFragment(draft: Draft): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(draft)]);
  if (json.size > MOST_BYTES) return undefined;
  const packed = json.stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  if ((bytes.length * 4) / 3 > MOST_CHARACTERS) return undefined;
  const digits = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return VERSION + digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(digits: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(digits.replaceAll("-", "+").replaceAll("_", "/")), (c) =>
    c.charCodeAt(0),
  );
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const reader = stream.getReader();
  const pieces: BlobPart[] = [];
  for (let size = 0; size <= MOST_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return JSON.parse(await new Blob(pieces).text());
    pieces.push(value);
    size += value.length;
  }
  throw new TooLong();
}

/** Throws for a link that is damaged or too long. */
export async function fromFragment(fragment: string): Promise<Draft> {
  const version = fragment.slice(0, VERSION.length);
  if (version !== VERSION && version !== FIRST_VERSION) throw new Error("the version is unknown");
  const draft = draftFrom(await unpack(fragment.slice(version.length)));
  return version === FIRST_VERSION ? { ...draft, importsByDeclaration: true } : draft;
}
