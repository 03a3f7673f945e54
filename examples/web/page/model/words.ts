// The lists of names in settings. A name that holds a space or a comma stands in double quotes.

const WORD = /"((?:[^"\\]|\\.)*[\s,](?:[^"\\]|\\.)*)"(?![^\s,])|[^\s,]+/g;

export function wordsOf(text: string): string[] {
  return [...text.matchAll(WORD)].map(([word, quoted]) => quoted?.replace(/\\(.)/g, "$1") ?? word);
}

export function listOf(words: readonly string[]): string {
  const write = (word: string): string =>
    /[\s,]/.test(word) ? `"${word.replace(/["\\]/g, "\\$&")}"` : word;
  return [...new Set(words)].map(write).join(" ");
}
