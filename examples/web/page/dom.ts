// Strings only ever become text nodes, so a name cannot become markup.

export type Child = Node | string | false | null | undefined;

const DOWNLOAD_MILLISECONDS = 60_000;
export const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
export const NAME = /([^\s:,;'"(){}=!?]+)/g;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  fill(made, children);
  return made;
}

/** A name in a script that runs from right to left would turn its neighbours round. */
function isolated(text: string): (Node | string)[] {
  if (!RIGHT_TO_LEFT.test(text)) return [text];
  return text.split(NAME).map((part) => {
    if (!RIGHT_TO_LEFT.test(part)) return part;
    return Object.assign(document.createElement("bdi"), { textContent: part });
  });
}

export function fill(parent: Element, children: readonly Child[]): void {
  parent.replaceChildren();
  for (const child of children)
    if (child) parent.append(...(typeof child === "string" ? isolated(child) : [child]));
}

export function button(text: string, action: () => void, label?: string): HTMLButtonElement {
  const made = element("button", "", text);
  if (label) made.title = made.ariaLabel = label;
  made.addEventListener("click", action);
  return made;
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page lacks #${id}`);
}

/** How far a frame must scroll for a span to lie within it. The start of the span comes first. */
export function distanceInto(frame: [number, number], [start, end]: [number, number]): number {
  return Math.min(start - frame[0], Math.max(end - frame[1], 0));
}

/** Scrolls one frame, unlike scrollIntoView(), which moves the page too. */
export function reveal(frame: Element, part: Element): void {
  const [outer, inner] = [frame.getBoundingClientRect(), part.getBoundingClientRect()];
  frame.scrollBy(
    distanceInto([outer.left, outer.left + frame.clientWidth], [inner.left, inner.right]),
    distanceInto([outer.top, outer.top + frame.clientHeight], [inner.top, inner.bottom]),
  );
}

export function download(name: string, contents: Blob): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, DOWNLOAD_MILLISECONDS);
}
