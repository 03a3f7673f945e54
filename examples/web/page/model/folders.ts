// The files in a dropped folder. Firefox has only entries, which Chromium refuses to a page on disk.

export type Found = [path: string, file: File];

type Item = DataTransferItem & { getAsFileSystemHandle?: () => Promise<FileSystemHandle> };

function isHidden(path: string): boolean {
  return path.includes("/.");
}

async function belowHandle(handle: FileSystemHandle, path: string): Promise<Found[]> {
  if (isHidden(path)) return [];
  if (handle instanceof FileSystemFileHandle) return [[path, await handle.getFile()]];
  const found: Found[][] = [];
  for await (const child of (handle as FileSystemDirectoryHandle).values())
    found.push(await belowHandle(child, `${path}/${child.name}`));
  return found.flat();
}

async function belowEntry(entry: FileSystemEntry, path: string): Promise<Found[]> {
  if (isHidden(path)) return [];
  if (entry.isFile) {
    const file = entry as FileSystemFileEntry;
    return [[path, await new Promise<File>(file.file.bind(file))]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Found[][] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>(reader.readEntries.bind(reader));
    if (!batch.length) return found.flat();
    for (const child of batch) found.push(await belowEntry(child, `${path}/${child.name}`));
  }
}

/** By path, and without hidden files. */
export function inOrder(found: readonly Found[]): Found[] {
  return found.filter(([path]) => !isHidden(path)).sort(([a], [b]) => (a < b ? -1 : 1));
}

export async function filesInFolder(item: Item, entry: FileSystemEntry): Promise<Found[]> {
  const { name } = entry;
  try {
    // On plain HTTP, Chromium offers this call too, but crashes in it.
    const handle = isSecureContext ? await item.getAsFileSystemHandle?.() : undefined;
    return inOrder(await (handle ? belowHandle(handle, name) : belowEntry(entry, name)));
  } catch {
    throw new Error(`The folder ${name} cannot be read. Try "A folder…" under Add.`);
  }
}
