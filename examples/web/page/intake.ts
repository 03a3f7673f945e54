// Files that are opened, added or dropped. Only "Open" puts the user's own files away.
import { byId } from "./dom.js";
import type { Editor } from "./editor.js";
import { Menu } from "./menu.js";
import { draftOf, isBlank, withDistinctNames, withFiles } from "./model/draft.js";
import { isExample } from "./model/examples.js";
import { type Opened, readChosen, readDropped } from "./model/opening.js";
import type { Workspace } from "./model/workspace.js";
import { notify, warn } from "./notices.js";

export class Intake {
  constructor(
    private readonly workspace: Workspace,
    private readonly editor: Editor,
  ) {
    this.listenTo(byId("opener", HTMLInputElement), false);
    this.listenTo(byId("adder", HTMLInputElement), true);
    const folder = byId("folder", HTMLInputElement);
    this.listenTo(folder, true);
    byId("open", HTMLElement).addEventListener("click", () => {
      byId("opener", HTMLElement).click();
    });
    new Menu(byId("add", HTMLElement), (menu) => [
      menu.item("Files from disk…", this.chooseMore.bind(this)),
      menu.item("A folder…", folder.click.bind(folder)),
      menu.item("An empty file…", this.addEmpty.bind(this)),
    ]);
    // Before the editor, which would paste the file into the text.
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, this.onDrag.bind(this), true);
  }

  chooseMore(): void {
    byId("adder", HTMLElement).click();
  }

  private addEmpty(): void {
    const { draft } = this.workspace;
    const extension = /\.\w+$/.exec(this.editor.shown?.name ?? "")?.[0] ?? "";
    const name = prompt("The name of the new file:", `part${extension}`)?.trim();
    if (!name) return;
    const added = withDistinctNames([...draft.files, { name, text: "" }]).slice(-1);
    this.workspace.replace(withFiles(draft, added));
    this.workspace.keep();
    this.editor.show(this.workspace.draft.files.at(-1));
    this.editor.focus();
  }

  private listenTo(chooser: HTMLInputElement, joins: boolean): void {
    chooser.addEventListener("change", () => {
      if (chooser.files?.length) void this.take(readChosen(chooser.files), joins);
      chooser.value = "";
    });
  }

  private onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") void this.take(readDropped(event.dataTransfer), true);
  }

  private async take(reading: Promise<Opened>, joins: boolean): Promise<void> {
    try {
      const { files, skipped } = await reading;
      const { draft } = this.workspace;
      const hasOthers = joins && !isBlank(draft) && !isExample(draft);
      this.workspace.replace(
        hasOthers ? withFiles(draft, files) : draftOf(files, {}, draft.question),
      );
      this.workspace.keep();
      if (skipped) notify(`Files that are not named like models were left out: ${skipped}.`);
    } catch (error) {
      warn((error as Error).message);
    }
  }
}
