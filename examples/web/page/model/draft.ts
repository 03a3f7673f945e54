// What the user has made: the files and the settings. All of it goes into the link.

export interface SourceFile {
  /** With its folders, if it came in one. No two files of a draft share it. */
  name: string;
  text: string;
  /** The user's choice. Without one, a file is checked unless another imports it. */
  checked?: boolean;
}

export const USUAL_SETTINGS = {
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
export type Settings = typeof USUAL_SETTINGS;
export type TextSetting = Exclude<keyof Settings, "allowUnread">;

export const LABELS: Record<TextSetting, string> = {
  protocol: "Protocol",
  queues: "Queues",
  capacity: "Capacity",
  final: "Final states",
  allowUnreadBy: "Unread mail to",
  network: "Network",
  maxNodes: "Most nodes",
  maxQueue: "Longest queue",
};
export const TEXT_SETTINGS = Object.keys(LABELS) as TextSetting[];

export const QUESTIONS = ["verify", "capacity", "degree"] as const;
export type Question = (typeof QUESTIONS)[number];

export interface Draft {
  files: SourceFile[];
  settings: Settings;
  question: Question;
  /** As in release 1.2, an import means the last file that declares the module, whatever its name. */
  importsByDeclaration?: boolean;
}

export function draftOf(
  files: SourceFile[],
  settings: Partial<Settings> = {},
  question: Question = "verify",
): Draft {
  return { files, settings: { ...USUAL_SETTINGS, ...settings }, question };
}

export function blankDraft(): Draft {
  return draftOf([{ name: "model.types", text: "" }]);
}

export function isBlank({ files }: Draft): boolean {
  return files.every(({ text }) => !text.trim());
}

/** Numbers the files whose name is taken. */
export function withDistinctNames(files: readonly SourceFile[]): SourceFile[] {
  const taken = new Set<string>();
  return files.map((file) => {
    let { name } = file;
    for (let n = 2; taken.has(name); n++) name = file.name.replace(/(\.[^./]*)?$/, ` (${n})$&`);
    taken.add(name);
    return { ...file, name };
  });
}

/** A file takes the place of one that has its name. */
export function withFiles(draft: Draft, added: readonly SourceFile[]): Draft {
  const files = new Map(draft.files.map((file) => [file.name, file]));
  for (const file of added) files.set(file.name, { ...files.get(file.name), ...file });
  return draftOf([...files.values()], draft.settings, draft.question);
}

export function withoutFile(draft: Draft, closed: SourceFile): Draft {
  const files = draft.files.filter((file) => file !== closed);
  if (!files.length) return blankDraft();
  const isAnyChosen = files.some(({ checked }) => checked !== false);
  return { ...draft, files: isAnyChosen ? files : files.map(({ name, text }) => ({ name, text })) };
}

function text(value: unknown): string {
  if (typeof value !== "string") throw new Error("a text is missing");
  return value;
}

/** Anyone can make a link, so only what has the right type is taken. Throws for a damaged draft. */
export function draftFrom(json: unknown): Draft {
  const { files, settings, question, importsByDeclaration } = json as Draft;
  const given: Partial<Record<keyof Settings, unknown>> = settings;
  if (!files.length) throw new Error("there is no file");
  const read = files.map((file) => ({
    name: text(file.name) || "model",
    text: text(file.text),
    checked: typeof file.checked === "boolean" ? file.checked : undefined,
  }));
  const texts = Object.fromEntries(TEXT_SETTINGS.map((name) => [name, text(given[name] ?? "")]));
  return {
    ...draftOf(
      withDistinctNames(read),
      { ...texts, allowUnread: given.allowUnread === true },
      QUESTIONS.find((known) => known === question),
    ),
    importsByDeclaration: importsByDeclaration === true || undefined,
  };
}
