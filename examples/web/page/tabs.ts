// The row of files above the editor. It shows which are checked, and which have a problem.
import { button, element, fill, reveal } from "./dom.js";
import type { Problem } from "./editor.js";
import type { SourceFile } from "./model/draft.js";

interface Listener {
  show: (file: SourceFile) => void;
  close: (file: SourceFile) => void;
  choose: (names: string[]) => void;
}

interface Tab {
  root: HTMLElement;
  tick: HTMLInputElement;
  label: HTMLElement;
  mark: HTMLElement;
}

export class FileTabs {
  private tabs = new Map<SourceFile, Tab>();

  constructor(
    private readonly root: HTMLElement,
    private readonly listener: Listener,
  ) {}

  open(files: readonly SourceFile[]): void {
    this.tabs = new Map(files.map((file) => [file, this.tabFor(file, files.length === 1)]));
    fill(
      this.root,
      [...this.tabs.values()].map(({ root }) => root),
    );
  }

  showCurrent(shown: SourceFile): void {
    for (const [file, { root, label }] of this.tabs) {
      label.ariaCurrent = String(file === shown);
      if (file === shown) reveal(this.root, root);
    }
  }

  showChecked(names: readonly string[]): void {
    for (const [file, { tick }] of this.tabs) tick.checked = names.includes(file.name);
  }

  mark(problems: readonly Problem[]): void {
    for (const [{ name }, { root, mark }] of this.tabs) {
      const severity = problems.find(({ file }) => file === name)?.severity;
      root.className = `tab ${severity ? `has-${severity}` : ""}`;
      mark.textContent = severity ?? "";
      if (severity === "error") reveal(this.root, root);
    }
  }

  private tabFor(file: SourceFile, isAlone: boolean): Tab {
    const { show, close, choose } = this.listener;
    const tick = element("input", "");
    tick.type = "checkbox";
    tick.title = tick.ariaLabel = `Check ${file.name}`;
    tick.addEventListener("change", () => {
      choose([...this.tabs].flatMap(([{ name }, tab]) => (tab.tick.checked ? [name] : [])));
    });
    tick.hidden = isAlone && file.checked !== false;
    const label = button(file.name, show.bind(null, file));
    label.className = "name";
    const mark = element("small", "");
    const closer = button("×", close.bind(null, file), `Close ${file.name}`);
    return { root: element("div", "tab", tick, label, mark, closer), tick, label, mark };
  }
}
