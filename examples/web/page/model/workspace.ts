// The draft on show, and the ways back to earlier ones: Undo, the browser's history and the shelf.
import { clearWarning, warn } from "../notices.js";
import { blankDraft, type Draft, isBlank } from "./draft.js";
import { FIRST_EXAMPLE } from "./examples.js";
import { fromFragment, toFragment, TooLong } from "./link.js";
import * as shelf from "./shelf.js";
import type { Kept } from "./shelf.js";

const DAMAGED =
  "This link is damaged or cut short, so its model cannot be shown. Ask for it again.";
const TOO_LONG = "This link is too long to open. Ask for the model as a file.";
const NOT_KEPT =
  "This browser cannot keep the model, as its storage is full or turned off. Save it as a file.";

function fresh(draft: Draft): Kept {
  return { id: shelf.newId(), draft, time: 0 };
}

function textsOf({ files }: Draft): string {
  return JSON.stringify(files.map(({ text }) => text));
}

export class Workspace {
  private current = fresh(blankDraft());
  private readonly visited = new Map<string, Kept>();
  private readonly replaced: { before: Kept; textsAfter: string }[] = [];
  private readonly unsaved = new Set<Kept>();
  private turn = 0; // so that slow work on a link is dropped once the page has moved on
  private isFollowing = false;

  constructor(private readonly onShow: () => void) {
    addEventListener("popstate", () => void this.followAddress());
    addEventListener("beforeunload", (event) => {
      if (this.unsaved.size) event.preventDefault();
    });
  }

  get draft(): Draft {
    return this.current.draft;
  }

  get canTakeBack(): boolean {
    return this.replaced.length > 0;
  }

  /** Whether the last change to the text was that another draft took the place of one. */
  get isJustReplaced(): boolean {
    return this.replaced.at(-1)?.textsAfter === textsOf(this.draft);
  }

  /** The id in the history outranks the fragment, which lags behind the typing. */
  async followAddress(): Promise<void> {
    const turn = ++this.turn;
    const id = idInHistory();
    this.isFollowing = true;
    let next = this.visited.get(id) ?? shelf.find(id);
    let trouble = "";
    try {
      next ??= location.hash
        ? fresh(await fromFragment(location.hash))
        : (shelf.list().find(({ draft }) => !isBlank(draft)) ??
          fresh(structuredClone(FIRST_EXAMPLE)));
    } catch (error) {
      trouble = error instanceof TooLong ? TOO_LONG : DAMAGED;
    }
    if (turn !== this.turn) return;
    this.replaced.length = 0;
    if (next) history.replaceState({ id: next.id }, "");
    this.show(next ?? fresh(blankDraft()));
    if (trouble) warn(trouble);
  }

  /** Shows another draft, in a way that Undo and Back take back. */
  replace(draft: Draft): void {
    this.reopen(fresh(draft));
  }

  reopen(kept: Kept): void {
    this.replaced.push({ before: this.current, textsAfter: textsOf(kept.draft) });
    this.visit(kept);
  }

  takeBack(): void {
    const last = this.replaced.pop();
    if (last) this.visit(last.before);
  }

  /** Puts the draft on the shelf. One that another tab has changed meanwhile stays beside it. */
  keep(): void {
    const { current } = this;
    if ((shelf.find(current.id)?.time ?? current.time) !== current.time) {
      this.visited.delete(current.id);
      this.visited.set((current.id = shelf.newId()), current);
    }
    if (idInHistory() !== current.id) history.replaceState({ id: current.id }, "");
    const time = Math.max(Date.now(), current.time + 1);
    if (shelf.keep({ ...current, time })) {
      current.time = time;
      this.unsaved.delete(current);
      clearWarning(NOT_KEPT);
    } else {
      this.unsaved.add(current);
      warn(NOT_KEPT);
    }
  }

  /** Puts the draft in the address, and gives that. A draft that is too long leaves it bare. */
  async writeAddress(): Promise<string | undefined> {
    const turn = this.isFollowing ? 0 : ++this.turn;
    const fragment = await toFragment(this.draft);
    const address = pageAddress() + (fragment ?? "");
    if (turn === this.turn) history.replaceState({ id: this.current.id }, "", address);
    return fragment && address;
  }

  private visit(kept: Kept): void {
    history.pushState({ id: kept.id }, "", pageAddress());
    this.show(kept);
    void this.writeAddress();
  }

  private show(kept: Kept): void {
    const isReturn = this.visited.size > 0 && (kept.time > 0 || this.unsaved.has(kept));
    this.current = kept;
    this.isFollowing = false;
    this.visited.set(kept.id, kept);
    clearWarning();
    if (isReturn) this.keep(); // so that it is the one that the page opens with next time
    this.onShow();
  }
}

function idInHistory(): string {
  return (history.state as { id?: string } | null)?.id ?? "";
}

function pageAddress(): string {
  return location.href.replace(/#.*/, "");
}
