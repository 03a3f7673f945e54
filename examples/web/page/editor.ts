// The editor: one file at a time, with problems on their lines and one line lit.
import { defaultKeymap, history, historyKeymap, undo, undoDepth } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";
import { highlightSpecialChars, lineNumbers, placeholder } from "@codemirror/view";
import type { SourceFile } from "./model/draft.js";
import { syntax } from "./syntax.js";

export interface Place {
  file: string | null;
  line: number | null;
  column?: number;
}

export interface Problem extends Place {
  severity: "error" | "warning";
  message: string;
}

const light = StateEffect.define<number | null>();
const litLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(lit, change) {
    const start = change.effects.find((effect) => effect.is(light))?.value;
    if (start === null || change.docChanged) return Decoration.none;
    return start === undefined
      ? lit
      : Decoration.set(Decoration.line({ class: "lit" }).range(start));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  shown?: SourceFile;
  private readonly view: EditorView;
  private readonly states = new WeakMap<SourceFile, EditorState>();
  private files: readonly SourceFile[] = [];
  private problems: readonly Problem[] = [];

  constructor(
    parent: HTMLElement,
    private readonly listener: { edited: () => void; showed: (file: SourceFile) => void },
  ) {
    this.view = new EditorView({ parent });
  }

  get canUndo(): boolean {
    return undoDepth(this.view.state) > 0;
  }

  undo(): void {
    undo(this.view);
  }

  /** Edits go into these very files. The one on show stays, if it is among them. */
  open(files: readonly SourceFile[]): void {
    this.files = files;
    this.problems = [];
    this.show(files.find((file) => file === this.shown) ?? files[0]);
    this.light();
  }

  show(file?: SourceFile): void {
    if (!file) return;
    if (file !== this.shown) this.view.setState(this.states.get(file) ?? this.stateFor(file));
    this.shown = file;
    this.mark(this.problems);
    this.listener.showed(file);
  }

  focus(): void {
    this.view.focus();
  }

  mark(problems: readonly Problem[]): void {
    this.problems = problems;
    const own = problems.filter((problem) => this.fileOf(problem) === this.shown);
    const diagnostics = own.map((problem) => this.diagnose(problem));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Lights a line, or none. With `follows` it turns to that line's file. */
  light(place?: Place, follows = false): void {
    const file = place && this.fileOf(place);
    const { hasFocus, scrollDOM } = this.view;
    if (follows && file !== this.shown) {
      this.view.dispatch({ effects: light.of(null) });
      this.show(file);
    }
    const start = place && file === this.shown ? this.range(place).from : null;
    this.view.dispatch({ effects: light.of(start) });
    if (start === null || hasFocus) return;
    // The editor's own scrolling would move the page too, away from the chart on a narrow screen.
    const { top, bottom } = this.view.lineBlockAt(start);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }

  goTo(place: Place): void {
    this.show(this.files.find(({ name }) => name === place.file));
    this.view.dispatch({ selection: { anchor: this.range(place).from }, scrollIntoView: true });
    this.focus();
  }

  private fileOf({ file, line }: Place): SourceFile | undefined {
    return line ? this.files.find(({ name }) => name === file) : undefined;
  }

  private stateFor(file: SourceFile): EditorState {
    return EditorState.create({
      doc: file.text,
      extensions: [
        [lintGutter(), lineNumbers(), history(), bracketMatching(), highlightSpecialChars()],
        [syntax, litLine, keymap.of([...defaultKeymap, ...historyKeymap]), EditorView.lineWrapping],
        placeholder("Type a model, or drop its files here."),
        EditorView.contentAttributes.of({ "aria-label": "Model" }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          this.states.set(file, state);
          if (!docChanged) return;
          file.text = state.doc.toString();
          this.listener.edited();
        }),
      ],
    });
  }

  /** The word at a column, which counts characters, or else the whole line. */
  private range({ line, column }: Place): { from: number; to: number } {
    const { doc } = this.view.state;
    const { from, to, text } = doc.line(Math.min(Math.max(line ?? 1, 1), doc.lines));
    if (!column) return { from, to };
    const before = Array.from(text)
      .slice(0, column - 1)
      .join("").length;
    const word = /^([\p{L}\p{N}_]+|.?)/u.exec(text.slice(before))?.[0] ?? "";
    return { from: from + before, to: from + before + word.length };
  }

  private diagnose(problem: Problem): Diagnostic {
    return { ...this.range(problem), severity: problem.severity, message: problem.message };
  }
}
