// The controls that bring models into the page, and take them out.
import { byId, type Child, download, element } from "./dom.js";
import { Menu } from "./menu.js";
import { type Draft, isBlank } from "./model/draft.js";
import { EXAMPLES, STARTER } from "./model/examples.js";
import * as shelf from "./model/shelf.js";
import type { Workspace } from "./model/workspace.js";
import { zip } from "./model/zip.js";
import { clearWarning, copy, notify, warn } from "./notices.js";

const LONG_LINK = 4000; // characters, beyond which some mail and chat programs cut a link
const NO_LINK = "This model is too long for a link. Save it, and send the file instead.";

function keptItem(menu: Menu, kept: shelf.Kept, workspace: Workspace): HTMLElement {
  const [first, ...others] = kept.draft.files;
  const title = `${first?.name ?? ""}${others.length ? ` and ${others.length} more` : ""}`;
  const time = new Date(kept.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const item = menu.item(title, () => {
    workspace.reopen(kept);
  });
  item.append(element("small", "", `${time} · ${first?.text.trim().slice(0, 60) ?? ""}`));
  const discard = (): void => {
    if (confirm(`Delete ${title} from this browser?`)) shelf.discard(kept.id);
    menu.open();
  };
  return element("div", "kept", item, menu.item("×", discard, `Delete ${title}`));
}

function offerModels(workspace: Workspace): void {
  new Menu(byId("examples", HTMLElement), (menu) =>
    [...EXAMPLES].map(([title, example]) =>
      menu.item(title, () => {
        workspace.replace(structuredClone(example));
        notify("Undo brings back what was here.");
      }),
    ),
  );
  new Menu(byId("recent", HTMLElement), (menu): Child[] => [
    element("p", "faint", "What you write or open is kept here, in this browser."),
    ...shelf.list().map((kept) => !isBlank(kept.draft) && keptItem(menu, kept, workspace)),
  ]);
}

export function save({ files }: Draft): void {
  const [first] = files;
  if (first && files.length === 1)
    download(
      first.name.replace(/.*\//, ""),
      new Blob([first.text], { type: "application/octet-stream" }),
    );
  else download("model.zip", zip(files));
}

async function share(workspace: Workspace): Promise<void> {
  const link = await workspace.writeAddress();
  if (!link) {
    warn(NO_LINK);
    return;
  }
  clearWarning(NO_LINK);
  if (link.length > LONG_LINK)
    warn(
      `This link has ${link.length.toLocaleString("en")} characters, which is too long for some ` +
        "mail and chat programs. It is safer to save the model, and send the file.",
    );
  await copy(
    link,
    "The link is copied. It holds the whole model.",
    "Copy the link from the address bar.",
  );
}

export function startToolbar(workspace: Workspace): void {
  offerModels(workspace);
  byId("new", HTMLElement).addEventListener("click", () => {
    workspace.replace(structuredClone(STARTER));
    byId("help", HTMLDetailsElement).open = true;
  });
  byId("save", HTMLElement).addEventListener("click", () => {
    save(workspace.draft);
  });
  byId("share", HTMLElement).addEventListener("click", () => void share(workspace));
}
