// Which of a draft's files an import means.
import { KsyncError } from "ksync";
import type { Draft, SourceFile } from "../model/draft.js";
import { declaredModule, importCalled } from "./probes.js";

const EXTENSIONS = [".scr", ".nuscr"];

function stemOf({ name }: SourceFile): string | undefined {
  return /([\p{L}\p{N}_]+)\.(?:nu)?scr$/u.exec(name)?.[1];
}

function pathsOf(module: string): string[] {
  return EXTENSIONS.map((extension) => module.replaceAll(".", "/") + extension);
}

export class Modules {
  private constructor(
    private readonly draft: Draft,
    private readonly declared: ReadonlyMap<SourceFile, string | undefined>,
  ) {}

  static async of(draft: Draft): Promise<Modules> {
    const declared = new Map<SourceFile, string | undefined>();
    if (draft.files.length > 1)
      for (const file of draft.files) declared.set(file, await declaredModule(file));
    return new Modules(draft, declared);
  }

  /** The file that the program would open, or else the only one that can be meant. */
  find(module: string, checked: readonly SourceFile[]): SourceFile | undefined {
    const { files, importsByDeclaration } = this.draft;
    const declaring = files.filter((file) => this.declared.get(file) === module);
    if (importsByDeclaration && declaring.length) return declaring.at(-1);
    const opened = new Set(checked.flatMap((file) => this.belowRoot(module, file) ?? []));
    const others = files.filter((file) => this.canBe(module, file));
    const [first, second] = opened.size ? opened : others;
    if (!first || !second) return first;
    throw new KsyncError(
      "input",
      `both ${first.name} and ${second.name} can be the module '${module}': close one of them`,
    );
  }

  async imports(file: SourceFile, other: SourceFile): Promise<boolean> {
    for (const name of new Set([this.declared.get(other), stemOf(other)])) {
      const module = name && (await importCalled(name, file));
      if (module && (this.canBe(module, other) || this.belowRoot(module, file) === other))
        return true;
    }
    return false;
  }

  /** Files that are opened one by one have lost their folders. */
  private canBe(module: string, file: SourceFile): boolean {
    const declared = this.declared.get(file);
    if (declared !== undefined) return declared === module;
    const own = `/${file.name}`;
    return pathsOf(module).some((path) => own.endsWith(`/${path}`) || `/${path}`.endsWith(own));
  }

  /** Module x.y.Main lies two folders below its root, but only if those are called x and y. */
  private belowRoot(module: string, from: SourceFile): SourceFile | undefined {
    const folder = from.name.replace(/[^/]*$/, "");
    const packages = (this.declared.get(from) ?? "").replace(/[^.]*$/, "").replaceAll(".", "/");
    const isInPlace = `/${folder}`.endsWith(`/${packages}`);
    const root = isInPlace ? folder.slice(0, folder.length - packages.length) : folder;
    return pathsOf(module)
      .map((path) => this.draft.files.find(({ name }) => name === root + path))
      .find(Boolean);
  }
}
