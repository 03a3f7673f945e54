// Shows an answer. Its sentences are the library's.
import type { CapacityAnswer, Execution, Length, Warning } from "ksync";
import { Chart, savingButtons } from "./chart.js";
import { button, type Child, element, fill } from "./dom.js";
import type { Place, Problem } from "./editor.js";
import type { Answer, Outcome } from "./messages.js";
import { type Stage, Stepper } from "./stepper.js";

const MOST_CHOICES = 12;
const MOST_ROWS = 200;

export interface Links {
  light: Stage["light"];
  goTo: (place: Place) => void;
  retry: () => void;
}

export function toneOf(outcome?: Outcome): "good" | "bad" | "unsure" {
  if (!outcome || "stopped" in outcome) return "unsure";
  if ("failure" in outcome) return "bad";
  const { result } = outcome.answer;
  if (result === "safe" || result === "finite") return "good";
  return result === "unsafe" || result === "infinite" ? "bad" : "unsure";
}

/** A word or a number for the tab. */
export function summaryOf(outcome?: Outcome): string {
  if (!outcome || !("answer" in outcome)) return "";
  const { answer } = outcome;
  const number = "needs" in answer ? answer.needs : "degree" in answer ? answer.degree : null;
  return String(number ?? (answer.result === "not-synchronous" ? "none" : answer.result));
}

export function problemsOf(outcome?: Outcome): Problem[] {
  if (!outcome || "stopped" in outcome) return [];
  if ("failure" in outcome)
    return [{ ...outcome.failure, severity: "error", message: outcome.failure.cause }];
  return outcome.answer.warnings.map((warning) => ({ ...warning, severity: "warning" }));
}

function lengthOf(length: Length): string {
  return String(length ?? "?");
}

function sizeTable({ per_queue: sizes, result }: CapacityAnswer): Child[] {
  const row = (tag: "th" | "td", ...cells: string[]): HTMLElement =>
    element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const shown =
    sizes.length > MOST_ROWS ? sizes.toSorted((a, b) => (b.needs ?? 0) - (a.needs ?? 0)) : sizes;
  const rows = shown.slice(0, MOST_ROWS).map(({ queue, needs, least, peak }) => {
    const size =
      needs === null ? (result === "unknown" ? "?" : "–") : `${least ? "" : "at most "}${needs}`;
    return row("td", queue, size, lengthOf(peak));
  });
  return [
    sizes.length > 0 && element("table", "", row("th", "Queue", "Needs", "Peak"), ...rows),
    sizes.length > MOST_ROWS &&
      element("p", "faint", `and ${sizes.length - MOST_ROWS} more queues`),
  ];
}

/** The executions that the answer has, each with a title and a sentence. */
function executionsOf(answer: Answer): [string, string, Execution][] {
  if (!("faults" in answer)) return [];
  const room = "needs" in answer && answer.needs ? `With room for ${answer.needs - 1}: ` : "";
  const faults = answer.faults
    .filter((fault) => !fault.implied && fault.steps)
    .filter(
      (fault, i, all) =>
        fault.kind !== "deadlock" ||
        i === all.findIndex(({ kind, svg }) => kind === fault.kind && svg === fault.svg),
    )
    .map((fault): [string, string, Execution] => [room + fault.kind, fault.description, fault]);
  const growths = ("per_queue" in answer ? answer.per_queue : []).flatMap(
    ({ queue, growth }): typeof faults =>
      growth ? [["unbounded peak", `a loop fills ${queue}`, growth]] : [],
  );
  return [...faults, ...growths];
}

export class AnswerView {
  stepper?: Stepper;

  constructor(
    private readonly root: HTMLElement,
    private readonly links: Links,
  ) {}

  show(outcome: Outcome): void {
    this.stepper = undefined;
    this.links.light();
    const headline = (text: string): HTMLElement => element("h2", toneOf(outcome), text);
    if ("stopped" in outcome) {
      fill(this.root, [
        headline("Stopped, without an answer."),
        button("Check again", this.links.retry),
      ]);
    } else if ("failure" in outcome) {
      const { failure } = outcome;
      fill(this.root, [
        headline("This cannot be checked yet."),
        this.remark("problem", { ...failure, message: failure.cause }),
      ]);
    } else {
      const { answer, model } = outcome;
      const explanation = answer.explanation ?? "";
      fill(this.root, [
        headline(explanation.split("\n", 1)[0] ?? ""),
        ...answer.warnings.map((warning) => this.remark("warning", warning)),
        ...("per_queue" in answer ? sizeTable(answer) : []),
        ...this.executions(answer, { model, queues: answer.queues, light: this.links.light }),
        ...("degree" in answer && answer.svg
          ? [new Chart(answer.svg).frame, savingButtons(answer)]
          : []),
        ...answer.notes.map((note) => element("p", "faint", `Note: ${note}.`)),
        element(
          "details",
          "",
          element("summary", "", "As the program prints it"),
          element("pre", "", explanation),
        ),
      ]);
    }
  }

  private remark(className: string, warning: Warning & Place): HTMLElement {
    const goTo = (): void => {
      this.links.goTo(warning);
    };
    return element(
      "p",
      className,
      Boolean(warning.line) && button(`Line ${warning.line ?? 0}`, goTo),
      warning.message,
    );
  }

  private executions(answer: Answer, stage: Stage): Child[] {
    const all = executionsOf(answer);
    const holder = element("div", "");
    const choices = all.slice(0, MOST_CHOICES).map(([title, sentence, execution]) => {
      const choice = button("", () => {
        for (const other of choices) other.ariaPressed = String(other === choice);
        this.stepper = new Stepper(execution, stage);
        fill(holder, [this.stepper.root]);
      });
      fill(choice, [element("b", "", title), ` ${sentence}`]);
      return choice;
    });
    choices[0]?.click();
    const more =
      all.length > MOST_CHOICES && element("p", "faint", `and ${all.length - MOST_CHOICES} more`);
    return all.length ? [element("div", "faults", ...choices), more, holder] : [];
  }
}
