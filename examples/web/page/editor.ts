// The editor: one file at a time, with problems on their lines and one line lit.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";
import { highlightSpecialChars, lineNumbers, placeholder } from "@codemirror/view";
import { button, fill } from "./dom.js";
import { fileNamed, type SourceFile } from "./draft.js";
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
  private readonly view: EditorView;
  private files: SourceFile[] = [];
  private states: EditorState[] = [];
  private shown = 0;
  private problems: readonly Problem[] = [];

  constructor(
    parent: HTMLElement,
    private readonly tabs: HTMLElement,
    private readonly onEdit: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  /** Edits go into these very files. */
  open(files: SourceFile[]): void {
    this.files = files;
    this.states = files.map((file) => this.stateFor(file));
    this.problems = [];
    this.show(0);
  }

  mark(problems: readonly Problem[]): void {
    this.problems = problems;
    const own = problems.filter(
      ({ file, line }) => line && fileNamed(file, this.files) === this.shown,
    );
    this.view.dispatch(
      setDiagnostics(
        this.view.state,
        own.map((problem) => this.diagnose(problem)),
      ),
    );
  }

  /** Lights a line, or none. It leaves the file alone that the user is typing in. */
  light(place?: Place): void {
    const file = place?.line ? fileNamed(place.file, this.files) : -1;
    const { hasFocus, scrollDOM } = this.view;
    if (file >= 0 && file !== this.shown && !hasFocus) this.show(file);
    const start = place && file === this.shown ? this.range(place).from : null;
    this.view.dispatch({ effects: light.of(start) });
    if (start === null || hasFocus) return;
    // The editor's own scrolling would move the page too, away from the chart on a narrow screen.
    const { top, bottom } = this.view.lineBlockAt(start);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }

  goTo(place: Place): void {
    this.show(Math.max(0, fileNamed(place.file, this.files)));
    this.view.dispatch({ selection: { anchor: this.range(place).from }, scrollIntoView: true });
    this.view.focus();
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
          this.states[this.shown] = state;
          if (!docChanged) return;
          file.text = state.doc.toString();
          this.onEdit();
        }),
      ],
    });
  }

  private show(index: number): void {
    const state = this.states[index];
    this.shown = index;
    if (state && state !== this.view.state) this.view.setState(state);
    const tabs = this.files.map(({ name }, i) => {
      const tab = button(name, () => {
        this.show(i);
      });
      tab.ariaCurrent = String(i === index);
      return tab;
    });
    fill(this.tabs, tabs);
    this.mark(this.problems);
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
