// Which files are checked. The choice never depends on the order in which they were opened.
import type { SourceFile } from "../model/draft.js";
import type { Modules } from "./modules.js";
import { extentOf } from "./probes.js";

/** For each file, itself and those that import it, directly or not. */
async function importersOf(
  files: readonly SourceFile[],
  modules: Modules,
): Promise<Map<SourceFile, Set<SourceFile>>> {
  const importers = new Map(files.map((file) => [file, new Set([file])]));
  for (const [file, found] of importers)
    for (const other of files)
      if (other !== file && (await modules.imports(other, file))) found.add(other);
  for (const found of importers.values())
    for (const importer of found) for (const next of importers.get(importer) ?? []) found.add(next);
  return importers;
}

/** Of files that import each other, this is the one that calls the others, or one with an error. */
async function headOf(circle: Set<SourceFile>, modules: Modules): Promise<SourceFile | undefined> {
  const measured = [];
  for (const file of circle)
    measured.push({ file, ...(await extentOf(file, (name) => modules.find(name, [file])?.text)) });
  return measured.sort(
    (a, b) => b.calls - a.calls || b.size - a.size || (a.file.name < b.file.name ? -1 : 1),
  )[0]?.file;
}

/** They keep their order, in which an fsa file may number its peers. */
export async function checkedFiles(
  files: readonly SourceFile[],
  modules: Modules,
): Promise<SourceFile[]> {
  const heads = new Set<SourceFile | undefined>();
  if (files.some(({ checked }) => checked === undefined)) {
    const importers = await importersOf(files, modules);
    for (const [file, circle] of importers) {
      const isOnTop = [...circle].every((other) => importers.get(other)?.has(file));
      if (isOnTop && ![...circle].some((other) => heads.has(other)))
        heads.add(circle.size > 1 ? await headOf(circle, modules) : file);
    }
  }
  return files.filter((file) => file.checked ?? heads.has(file));
}
