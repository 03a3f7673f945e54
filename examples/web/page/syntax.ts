// One rough colouring for all the formats. Only the library decides what a model means.
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { StringStream } from "@codemirror/language";
import { Decoration, Direction, EditorView, MatchDecorator } from "@codemirror/view";
import { ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { NAME, RIGHT_TO_LEFT } from "./dom.js";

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

const isolate = Decoration.mark({ attributes: { dir: "rtl" }, bidiIsolate: Direction.RTL });
const names = new MatchDecorator({
  regexp: new RegExp(NAME),
  decoration: ([name]) => (RIGHT_TO_LEFT.test(name) ? isolate : null),
});

/** Keeps "peer ! message" in its order, whatever the script of the names. */
const isolation = ViewPlugin.define(
  (view) => ({
    marks: names.createDeco(view),
    update(update: ViewUpdate): void {
      this.marks = names.updateDeco(update, this.marks);
    },
  }),
  {
    provide: (plugin) =>
      [EditorView.outerDecorations, EditorView.bidiIsolatedRanges].map((facet) =>
        facet.of((view) => view.plugin(plugin)?.marks ?? Decoration.none),
      ),
  },
);

export const syntax = [
  isolation,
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
