// One rough colouring for all the formats. Only the library decides what a model means.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { StringStream } from "@codemirror/language";
import { tags } from "@lezer/highlight";

const KEYWORDS = new Set(
  `rec end tau μ module import global protocol aux role choice at or from to continue do as type sig
  scm automaton initial state when bad_states nb_channels parameters lossy with in digraph
  .outputs .state .marking .final .error .capacity .end`.split(/\s+/),
);

interface Reading {
  isInComment: boolean;
}

function token(stream: StringStream, reading: Reading): string | null {
  if (reading.isInComment || stream.match("/*")) {
    reading.isInComment = !stream.match(/.*?\*\//);
    if (reading.isInComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/^(--|\/\/).*/) || (stream.sol() && stream.match(/^\s*#.*/))) return "comment";
  if (stream.match(/^(!|⊕|\(\+\))/)) return "inserted";
  if (stream.match(/^[?&]/)) return "changed";
  if (stream.match(/^\.?[\p{L}\p{N}_]+/u)) return KEYWORDS.has(stream.current()) ? "keyword" : null;
  stream.next();
  return null;
}

export const syntax = [
  StreamLanguage.define<Reading>({ startState: () => ({ isInComment: false }), token }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, class: "comment" },
      { tag: tags.keyword, class: "keyword" },
      { tag: tags.inserted, class: "sends" },
      { tag: tags.changed, class: "receives" },
    ]),
  ),
];
