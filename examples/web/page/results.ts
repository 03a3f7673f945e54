// The three questions about a draft. The chosen one gets a minute, and the others a quick try.
import type { Progress } from "ksync";
import type { Actions } from "./answer/actions.js";
import { problemsOf, summaryOf, toneOf } from "./answer/summary.js";
import { AnswerView } from "./answer/view.js";
import { Checker } from "./checker.js";
import { byId, element, fill } from "./dom.js";
import type { Problem } from "./editor.js";
import type { Outcome } from "./messages.js";
import { type Draft, isBlank, type Question, QUESTIONS } from "./model/draft.js";
import type { SettingsForm } from "./settings.js";

const FULL_SECONDS = 60;
const QUICK_SECONDS = 1;
const NOTHING = "There is nothing to check yet. Type a model, press New, or choose an example.";

interface Listener {
  checking: (files: readonly string[]) => void;
  found: (problems: readonly Problem[]) => void;
}

export class Results {
  view?: AnswerView;
  private readonly panel = byId("answer", HTMLElement);
  private readonly checker = new Checker();
  private readonly outcomes = new Map<Question, Outcome>();
  private readonly views = new WeakMap<Outcome, AnswerView>(); // so that a tab keeps its step
  private round = 0; // so that an answer to an older draft is dropped

  constructor(
    private readonly form: SettingsForm,
    private readonly actions: Actions,
    private readonly listener: Listener,
  ) {
    byId("stop", HTMLElement).addEventListener("click", () => {
      this.checker.stop();
    });
  }

  /** The answers no longer hold. The one on show fades, unless the next comes first. */
  forget(): void {
    this.outcomes.clear();
    this.interrupt();
    this.showSummaries();
  }

  /** Takes the answer off the page at once, as another model or question is on show. */
  clear(): void {
    this.view?.leave();
    this.view = undefined;
    fill(this.panel, []);
  }

  /** With `seconds`, it asks again even if it has an answer. */
  async check(draft: Draft, seconds?: number): Promise<void> {
    const round = this.interrupt();
    for (const question of QUESTIONS)
      byId(question, HTMLElement).ariaSelected = String(question === draft.question);
    if (isBlank(draft)) {
      this.showNothing();
      return;
    }
    const known = seconds ? undefined : this.outcomes.get(draft.question);
    const outcome = known ?? (await this.askInFull(draft, seconds ?? FULL_SECONDS));
    if (round !== this.round) return;
    this.show(draft, outcome);
    if ("answer" in outcome) await this.tryOthers(draft, round);
  }

  private async tryOthers(draft: Draft, round: number): Promise<void> {
    for (const question of QUESTIONS.filter((other) => !this.outcomes.has(other))) {
      const request = { ...draft, question, seconds: QUICK_SECONDS };
      const quick = await this.checker.ask(request, () => undefined);
      if (round !== this.round) return;
      const answer = "answer" in quick ? quick.answer : undefined;
      if (answer && !answer.reason && answer.statistics.seconds < QUICK_SECONDS)
        this.outcomes.set(question, quick);
      this.showSummaries();
    }
  }

  private interrupt(): number {
    this.checker.stop();
    this.setBusy(true);
    return ++this.round;
  }

  private setBusy(isBusy: boolean): void {
    this.panel.ariaBusy = String(isBusy);
    byId("work", HTMLElement).hidden = true;
  }

  private askInFull(draft: Draft, seconds: number): Promise<Outcome> {
    const start = performance.now();
    const line = byId("progress", HTMLElement);
    const showProgress = ({ nodes, memory }: Progress): void => {
      const spent = Math.floor((performance.now() - start) / 1000);
      line.textContent = `Searching: ${nodes.toLocaleString("en")} nodes, ${Math.round(memory / 2 ** 20)} MiB, ${spent} of ${seconds} s`;
    };
    line.textContent = "Checking…";
    byId("work", HTMLElement).hidden = false;
    return this.checker.ask({ ...draft, seconds }, (news) => {
      if ("checked" in news) this.listener.checking(news.checked);
      else showProgress(news.progress);
    });
  }

  private showNothing(): void {
    this.clear();
    this.setBusy(false);
    this.listener.found([]);
    this.form.markWrong();
    fill(this.panel, [element("p", "sheet faint", NOTHING)]);
  }

  private show(draft: Draft, outcome: Outcome): void {
    if ("answer" in outcome) this.outcomes.set(draft.question, outcome);
    if ("model" in outcome && outcome.model)
      this.form.offerProtocols(outcome.model.protocols, draft.settings.protocol);
    this.form.markWrong("failure" in outcome ? outcome.failure.setting : undefined);
    this.listener.found(problemsOf(outcome));
    this.setBusy(false);
    this.actions.light();
    this.view = this.views.get(outcome) ?? new AnswerView(outcome, draft, this.actions);
    this.views.set(outcome, this.view);
    this.view.enter(this.panel);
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
