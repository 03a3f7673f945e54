// Files and folders from the disk.
import { decode } from "./decoding.js";
import { type SourceFile, withDistinctNames } from "./draft.js";
import { filesInFolder, type Found, inOrder } from "./folders.js";

const MODEL_NAME = /\.(types|fsa|scm|scr|nuscr|ctx|dot|gv|txt)$/i;
const MOST_FILES = 500;
const MOST_MEBIBYTES = 32;

export interface Opened {
  files: SourceFile[];
  /** How many files in folders were left out, as their names are not those of models. */
  skipped: number;
}

async function read([name, file]: Found): Promise<SourceFile> {
  if (file.size > MOST_MEBIBYTES << 20)
    throw new Error(`${name} is too large for this page, which takes ${MOST_MEBIBYTES} MiB.`);
  try {
    return { name, text: decode(new Uint8Array(await file.arrayBuffer())) };
  } catch {
    throw new Error(`${name} cannot be read.`);
  }
}

async function readAll(found: readonly Found[]): Promise<Opened> {
  const models = found.filter(([path]) => !path.includes("/") || MODEL_NAME.test(path));
  if (!models.length)
    throw new Error("That holds no model, such as a file whose name ends in .types, .fsa or .scr.");
  if (models.length > MOST_FILES)
    throw new Error(`That is ${models.length} files, and this page takes ${MOST_FILES}.`);
  const files = withDistinctNames(await Promise.all(models.map(read)));
  return { files, skipped: found.length - models.length };
}

export function readChosen(files: Iterable<File>): Promise<Opened> {
  const found = [...files].map((file): Found => [file.webkitRelativePath || file.name, file]);
  return readAll(found[0]?.[0].includes("/") ? inOrder(found) : found);
}

/** It must be called during the event, after which the browser takes the items away. */
export async function readDropped({ items }: DataTransfer): Promise<Opened> {
  const found = [...items].map(async (item): Promise<Found[]> => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return filesInFolder(item, entry);
    return file ? [[file.name, file]] : [];
  });
  return readAll((await Promise.all(found)).flat());
}
