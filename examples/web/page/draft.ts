// What the user has made: the files and the settings. All of it goes into the link.

export interface SourceFile {
  name: string;
  text: string;
}

export interface Settings {
  protocol: string;
  queues: string;
  capacity: string;
  final: string;
  allowUnread: boolean;
  allowUnreadBy: string;
  network: string;
  maxNodes: string;
  maxQueue: string;
}

export const QUESTIONS = ["verify", "capacity", "degree"] as const;
export type Question = (typeof QUESTIONS)[number];

export interface Draft {
  files: SourceFile[];
  settings: Settings;
  question: Question;
}

export function draftOf(
  files: SourceFile[],
  settings: Partial<Settings> = {},
  question: Question = "verify",
): Draft {
  const usual = {
    protocol: "",
    queues: "",
    capacity: "",
    final: "",
    allowUnread: false,
    allowUnreadBy: "",
    network: "",
    maxNodes: "",
    maxQueue: "",
  };
  return { files, settings: { ...usual, ...settings }, question };
}

/** The name by which other Scribble files import this one. */
export function moduleOf(file: SourceFile): string | undefined {
  return /\bmodule\s+([^\s;]+)\s*;/.exec(file.text)?.[1];
}

export function isImported(file: SourceFile, files: readonly SourceFile[]): boolean {
  const imports = (other: SourceFile): boolean =>
    [...other.text.matchAll(/\b(?:import|from(?=\s+\S+\s+import\b))\s+([^\s;]+)/g)].some(
      (match) => match[1] === moduleOf(file),
    );
  return files.some((other) => other !== file && imports(other));
}

/** The library names an imported file by its module. Gives -1 for neither. */
export function fileNamed(name: string | null, files: readonly SourceFile[]): number {
  if (name === null) return 0;
  return files.findIndex((file) => file.name === name || moduleOf(file) === name);
}
