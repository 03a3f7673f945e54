// A draft in the fragment of the address: "#1." and its JSON, deflated, in base64url.
import { type Draft, draftOf, QUESTIONS, type Settings } from "./draft.js";

const VERSION = "#1.";
const MOST_BYTES = 32 << 20;

export async function toFragment(draft: Draft): Promise<string> {
  const packed = new Blob([JSON.stringify(draft)])
    .stream()
    .pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const digits = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return VERSION + digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(digits: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(digits.replaceAll("-", "+").replaceAll("_", "/")), (c) =>
    c.charCodeAt(0),
  );
  let size = 0;
  const limited = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, output): void {
      if ((size += piece.length) > MOST_BYTES) throw new Error("the model is too large");
      output.enqueue(piece);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream.pipeThrough(limited)).json();
}

function text(value: unknown): string {
  if (typeof value !== "string") throw new Error("a text is missing");
  return value;
}

/** Anyone can make a link, so only what has the right type is taken. Throws for a damaged one. */
export async function fromFragment(fragment: string): Promise<Draft> {
  if (!fragment.startsWith(VERSION)) throw new Error("the version is unknown");
  const { files, settings, question } = (await unpack(fragment.slice(VERSION.length))) as Draft;
  const given: Record<keyof Settings, unknown> = settings;
  if (!files.length) throw new Error("there is no file");
  return draftOf(
    files.map((file) => ({ name: text(file.name), text: text(file.text) })),
    {
      protocol: text(given.protocol),
      queues: text(given.queues),
      capacity: text(given.capacity),
      final: text(given.final),
      allowUnread: given.allowUnread === true,
      // Links of release 1.2 lack these.
      allowUnreadBy: text(given.allowUnreadBy ?? ""),
      network: text(given.network ?? ""),
      maxNodes: text(given.maxNodes ?? ""),
      maxQueue: text(given.maxQueue ?? ""),
    },
    QUESTIONS.find((known) => known === question),
  );
}
