// The three questions about a draft. The chosen one gets a minute, and the others a quick try.
import type { Progress } from "ksync";
import { AnswerView, problemsOf, summaryOf, toneOf } from "./answer.js";
import { Checker } from "./checker.js";
import { byId } from "./dom.js";
import { type Draft, type Question, QUESTIONS } from "./draft.js";
import type { Editor } from "./editor.js";
import type { Outcome } from "./messages.js";
import type { SettingsForm } from "./settings.js";

const FULL_SECONDS = 60;
const QUICK_SECONDS = 1;

export class Results {
  readonly view: AnswerView;
  private readonly panel = byId("answer", HTMLElement);
  private readonly checker = new Checker();
  private readonly outcomes = new Map<Question, Outcome>();
  private round = 0; // so that an answer to an older draft is dropped

  constructor(
    private readonly editor: Editor,
    private readonly form: SettingsForm,
    retry: () => void,
  ) {
    this.view = new AnswerView(this.panel, {
      light: editor.light.bind(editor),
      goTo: editor.goTo.bind(editor),
      retry,
    });
    byId("stop", HTMLElement).addEventListener("click", () => {
      this.checker.stop();
    });
  }

  /** The answers no longer hold. The one on show is dimmed until the next comes. */
  forget(): void {
    this.outcomes.clear();
    this.interrupt();
    this.showSummaries();
  }

  async check(draft: Draft): Promise<void> {
    const round = this.interrupt();
    for (const question of QUESTIONS)
      byId(question, HTMLElement).ariaSelected = String(question === draft.question);
    const outcome = this.outcomes.get(draft.question) ?? (await this.askInFull(draft));
    if (round !== this.round) return;
    this.show(draft, outcome);
    if (!("answer" in outcome)) return;
    for (const question of QUESTIONS.filter((other) => !this.outcomes.has(other))) {
      const quick = await this.checker.ask(
        { ...draft, question, seconds: QUICK_SECONDS },
        () => undefined,
      );
      if (round !== this.round) return;
      if (
        "answer" in quick &&
        !quick.answer.reason &&
        quick.answer.statistics.seconds < QUICK_SECONDS
      )
        this.outcomes.set(question, quick);
      this.showSummaries();
    }
  }

  private interrupt(): number {
    this.checker.stop();
    this.panel.ariaBusy = "true";
    byId("work", HTMLElement).hidden = true;
    return ++this.round;
  }

  private askInFull(draft: Draft): Promise<Outcome> {
    const start = performance.now();
    const line = byId("progress", HTMLElement);
    line.textContent = "Checking…";
    byId("work", HTMLElement).hidden = false;
    return this.checker.ask({ ...draft, seconds: FULL_SECONDS }, ({ nodes, memory }: Progress) => {
      const seconds = Math.floor((performance.now() - start) / 1000);
      line.textContent = `Searching: ${nodes.toLocaleString("en")} nodes, ${Math.round(memory / 2 ** 20)} MiB, ${seconds} of ${FULL_SECONDS} s`;
    });
  }

  private show(draft: Draft, outcome: Outcome): void {
    if ("answer" in outcome) this.outcomes.set(draft.question, outcome);
    if ("model" in outcome && outcome.model)
      this.form.offerProtocols(outcome.model.protocols, draft.settings.protocol);
    byId("work", HTMLElement).hidden = true;
    this.panel.ariaBusy = "false";
    this.editor.mark(problemsOf(outcome));
    this.view.show(outcome);
    this.showSummaries();
  }

  private showSummaries(): void {
    for (const question of QUESTIONS) {
      const outcome = this.outcomes.get(question);
      const badge = byId(question, HTMLElement).lastElementChild as HTMLElement;
      badge.textContent = summaryOf(outcome);
      badge.className = toneOf(outcome);
    }
  }
}
