// Shows an outcome. It remembers its fault, its step and how far it was scrolled.
import type { Description } from "ksync";
import { button, type Child, element, fill } from "../dom.js";
import type { Problem } from "../editor.js";
import type { Answer, Failure, Outcome, Scope } from "../messages.js";
import { type Draft, LABELS, type Question } from "../model/draft.js";
import { copy } from "../notices.js";
import type { Actions } from "./actions.js";
import { Adviser } from "./advice.js";
import { Chart, savingButtons } from "./chart.js";
import { type Run, runsOf } from "./runs.js";
import { sizeTable } from "./sizes.js";
import { Stepper } from "./stepper.js";
import { problemsOf, toneOf } from "./summary.js";
import { openingOf, reworded } from "./wording.js";

const MOST_NAMES = 6;
const LESSONS: Record<Question, string> = {
  verify: "",
  capacity:
    "A queue *needs* the least room with which nothing gets stuck, where 0 means that its sender " +
    "can wait for the receiver. Its *peak* is the most that it ever holds if no sender waits.",
  degree:
    "A *round* is some sends followed by their receives. The *degree* is the most messages that " +
    "one round must hold, so it measures how messages cross, and a high one is no fault.",
};

function lessonOn(question: Question): Child {
  const parts = LESSONS[question].split("*");
  const children = parts.map((part, i) => (i % 2 ? element("dfn", "", part) : part));
  return parts.length > 1 && element("p", "lesson", ...children);
}

function scopeLine({ checked, imported }: Scope, { files }: Draft): HTMLElement {
  const unused = files
    .map(({ name }) => name)
    .filter((name) => !checked.includes(name) && !imported.includes(name));
  const some = (names: string[]): string =>
    names.slice(0, MOST_NAMES).join(", ") +
    (names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "");
  return element(
    "p",
    "scope",
    "Checked ",
    element("b", "", some(checked)),
    imported.length > 0 && `, with calls into ${some(imported)}`,
    ".",
    unused.length > 0 && element("em", "", ` Not checked: ${some(unused)}.`),
  );
}

export class AnswerView {
  private readonly root = element("div", "sheet");
  private readonly stage = element("div", "stage");
  private readonly saving = element("p", "saving");
  private stepper?: Stepper;
  private chart?: Chart;
  private scrolled?: number;

  constructor(
    outcome: Outcome,
    private readonly draft: Draft,
    private readonly actions: Actions,
  ) {
    const headline = (text: string): HTMLElement => element("h2", toneOf(outcome), text);
    const adviser = new Adviser(draft, actions);
    const problems = problemsOf(outcome);
    if ("stopped" in outcome) {
      const retry = button("Check again", () => {
        actions.retry();
      });
      fill(this.root, [headline("Stopped, without an answer."), element("p", "", retry)]);
    } else if ("failure" in outcome) {
      fill(this.root, [
        headline("This cannot be checked yet."),
        ...problems.map((problem) => this.remark(problem, outcome.failure)),
        adviser.onFailure(outcome.failure, outcome.scope),
      ]);
    } else {
      const { answer, model, scope } = outcome;
      const runs = runsOf(answer);
      const [verdict, grounds] = openingOf(answer);
      fill(this.root, [
        headline(verdict),
        scopeLine(scope, draft),
        grounds && element("p", "faint", grounds),
        this.ignoredSettings(),
        lessonOn(draft.question),
        ...("per_queue" in answer ? sizeTable(answer) : []),
        ...adviser.onAnswer(answer),
        ...this.warnings(problems, runs.length > 0),
        ...this.pictures(answer, runs, model),
        ...answer.notes.map((note) => element("p", "faint", `Note: ${reworded(note)}.`)),
        this.saving,
      ]);
    }
  }

  /** A new answer starts at the top, and an old one where it was left. */
  enter(panel: HTMLElement): void {
    fill(panel, [this.root]);
    this.chart?.fit();
    this.stepper?.showStep(false);
    panel.scrollTop = this.scrolled ?? 0;
    // On a narrow screen it is the page that scrolls.
    if (this.scrolled === undefined && panel.getBoundingClientRect().top < 0)
      panel.parentElement?.scrollIntoView();
  }

  leave(): void {
    this.scrolled = this.root.parentElement?.scrollTop;
  }

  /** False for a key that means nothing here. */
  press(key: string): boolean {
    return this.stepper?.press(key) ?? false;
  }

  private ignoredSettings(): Child {
    const { question, settings } = this.draft;
    return (
      question !== "verify" &&
      Boolean(settings.network) &&
      element("p", "warning", "This is for a reliable network. Only the verdict uses Network.")
    );
  }

  private remark(problem: Problem, failure?: Failure): HTMLElement {
    const { file, line, message, severity } = problem;
    const { goTo, goToSetting } = this.actions;
    const place = [file, line && `line ${line}`].filter(Boolean).join(", ");
    const link = failure?.setting
      ? button(LABELS[failure.setting], goToSetting.bind(null, failure.setting))
      : place && button(place, goTo.bind(null, problem));
    return element("p", severity === "error" ? "problem" : "warning", link, " ", message);
  }

  /** Several are folded, so that they do not push the execution out of the window. */
  private warnings(problems: readonly Problem[], hasExecution: boolean): Child[] {
    const remarks = problems.map((problem) => this.remark(problem));
    if (remarks.length < 2 || !hasExecution) return remarks;
    const summary = element(
      "summary",
      "",
      `${remarks.length} warnings: ${problems[0]?.message ?? ""}`,
    );
    return [element("details", "warnings warning", summary, ...remarks)];
  }

  private pictures(answer: Answer, runs: readonly Run[], model: Description): Child[] {
    const report = button("Copy as text", () => {
      void copy(answer.explanation ?? "", "The report is copied.");
    });
    fill(this.saving, [report]);
    if ("degree" in answer && answer.svg) {
      this.chart = new Chart(answer.svg.replace(">red: what", ">purple: what"));
      this.chart.frame.classList.add("neutral");
      this.saving.prepend(...savingButtons(answer));
      return [this.chart.frame];
    }
    const sentence = element("p", "description");
    const show = (run: Run, index: number): void => {
      choices.forEach((choice, i) => (choice.ariaPressed = String(i === index)));
      this.stepper = new Stepper(run, model, this.actions.light);
      fill(sentence, [`${run.sentence}.`]);
      fill(this.stage, [this.stepper.root]);
      fill(this.saving, [...savingButtons(run.execution), report]);
    };
    const choices = runs.map((run, index) => {
      const choice = button(run.title, () => {
        show(run, index);
        this.stepper?.showStep(true);
      });
      choice.classList.toggle("implied", run.isImplied);
      if (run.isImplied) choice.title = "Another fault explains this one better";
      return choice;
    });
    if (!runs[0]) return [];
    show(runs[0], 0);
    return [element("div", "faults", ...choices), sentence, this.stage];
  }
}
