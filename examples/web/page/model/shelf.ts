// The user's models, in the browser's storage. Each has its own key, so that tabs do not collide.
import { type Draft, draftFrom } from "./draft.js";

const PREFIX = "ksync.model.";

export interface Kept {
  id: string;
  draft: Draft;
  /** Of the last change. */
  time: number;
}

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export function find(id: string): Kept | undefined {
  try {
    const { draft, time } = JSON.parse(localStorage.getItem(PREFIX + id) ?? "") as Kept;
    return { id, draft: draftFrom(draft), time };
  } catch {
    return undefined;
  }
}

/** The newest comes first. */
export function list(): Kept[] {
  try {
    return Object.keys(localStorage)
      .flatMap((key) => (key.startsWith(PREFIX) ? (find(key.slice(PREFIX.length)) ?? []) : []))
      .sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/** False if the storage is full or forbidden. Nothing is ever dropped to make room. */
export function keep({ id, draft, time }: Kept): boolean {
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify({ draft, time }));
    return true;
  } catch {
    return false;
  }
}

export function discard(id: string): void {
  localStorage.removeItem(PREFIX + id);
}
