// The library writes for the program. Its sentences that name a flag, a command or a term of the
// theory are put into the page's words here.
import type { Answer } from "../messages.js";

const REWORDINGS: [RegExp, string][] = [
  [/'ksync capacity' tells/, "the tab Queue sizes tells"],
  [/choose it with --protocol, or add --all-protocols$/, "choose it under Protocol"],
  [/choose another by its name \(--protocol\)$/, "choose another under Protocol"],
  [/name the folder that its path starts from \(--import-path\)$/, "drop its file here, or add it"],
  [/its 'with' part needs the queues 'channels'$/, "its 'with' part needs named channels"],
  [/^band: a prime exchange,/, "band: a round,"],
];

export function reworded(sentence: string): string {
  return REWORDINGS.reduce((text, [theirs, ours]) => text.replace(theirs, ours), sentence);
}

/** The first line of the explanation, and the sentences after it that say how far it holds. */
export function openingOf({ explanation = "" }: Answer): [string, string] {
  const [headline = "", ...rest] = explanation.split("\n\n", 1)[0]?.split("\n") ?? [];
  const grounds = rest.filter((line) => line && !/^(--| {2}- |The search stored)/.test(line));
  return [headline, grounds.join(" ")];
}
