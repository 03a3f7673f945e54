// An execution that one steps through, with the states and the queues after each step.
import type { Description, Execution, Queues, Step } from "ksync";
import { Chart, savingButtons } from "./chart.js";
import { button, type Child, element, fill } from "./dom.js";
import type { Place } from "./editor.js";
import { isEvent, queueOf, replay, tell } from "./replay.js";

const MOST_ROWS = 40;
const MOST_MESSAGES = 24;

export interface Stage {
  model: Description;
  queues: Queues;
  light: (place?: Place) => void;
}

interface Row {
  className: string;
  name: string;
  value: Child[];
}

/** Of a long list, the marked rows come first. */
function list(title: string, rows: Row[]): HTMLElement {
  const shown =
    rows.length > MOST_ROWS
      ? rows.toSorted((a, b) => b.className.length - a.className.length).slice(0, MOST_ROWS)
      : rows;
  const items = shown.map(({ className, name, value }) =>
    element("div", className, element("dt", "", name), element("dd", "", ...value)),
  );
  const more =
    rows.length > MOST_ROWS && element("p", "faint", `and ${rows.length - MOST_ROWS} more`);
  return element(
    "section",
    title.toLowerCase(),
    element("h3", "", title),
    element("dl", "", ...items),
    more,
  );
}

function contents(messages: readonly string[]): Child[] {
  if (!messages.length) return [element("span", "faint", "empty")];
  const shown = messages.slice(0, MOST_MESSAGES).map((name) => element("span", "mail", name));
  return [
    ...shown,
    messages.length > MOST_MESSAGES && ` and ${messages.length - MOST_MESSAGES} more`,
  ];
}

export class Stepper {
  readonly root: HTMLElement;
  private readonly steps: readonly Step[];
  private readonly chart: Chart;
  private readonly slider = element("input", "");
  private readonly caption = element("p", "step");
  private readonly snapshot = element("div", "snapshot");
  private count = 0;

  constructor(
    private readonly execution: Execution,
    private readonly stage: Stage,
  ) {
    this.steps = execution.steps ?? [];
    this.chart = new Chart(execution.svg ?? "", (count) => {
      this.goTo(count);
    });
    Object.assign(this.slider, { type: "range", max: this.steps.length, ariaLabel: "Step" });
    this.slider.addEventListener("input", () => {
      this.goTo(this.slider.valueAsNumber);
    });
    this.caption.ariaLive = "polite";
    const key = (text: string, name: string, label: string): HTMLElement =>
      button(text, () => this.press(name), label);
    const controls = element(
      "div",
      "controls",
      key("«", "Home", "To the start (Home)"),
      key("‹", "ArrowLeft", "One step back (←)"),
      key("›", "ArrowRight", "One step on (→)"),
      key("»", "End", "To the end (End)"),
      this.slider,
    );
    this.root = element(
      "div",
      "stepper",
      this.steps.length > 0 && controls,
      this.caption,
      this.snapshot,
      this.chart.frame,
      savingButtons(execution),
    );
    this.goTo(this.steps.length, false);
  }

  /** False for a key that means nothing here. */
  press(key: string): boolean {
    const counts = new Map([
      ["Home", 0],
      ["ArrowLeft", this.count - 1],
      ["ArrowRight", this.count + 1],
      ["End", this.steps.length],
    ]);
    const count = counts.get(key);
    if (count !== undefined) this.goTo(count);
    return count !== undefined;
  }

  private goTo(count: number, scrolls = true): void {
    this.count = this.slider.valueAsNumber = Math.min(Math.max(count, 0), this.steps.length);
    const step = this.steps[this.count - 1];
    fill(this.caption, [
      element("b", "", step ? `Step ${this.count} of ${this.steps.length}` : "At the start"),
      step && ` ${tell(step)}.`,
      step?.turning_point && element("em", "bad", " This makes the fault certain."),
      step?.repeatable && element("em", "repeats", " This part can be repeated."),
    ]);
    this.showSnapshot(step);
    this.chart.showSteps(this.count, scrolls);
    this.stage.light(step);
  }

  private showSnapshot(step?: Step): void {
    const { states, queues } = replay(this.stage.model, this.stage.queues, this.steps, this.count);
    const atFault = new Set(this.count === this.steps.length ? this.execution.at_fault : []);
    const used = step && isEvent(step) && queueOf(step, this.stage.queues).key;
    const stateRows = [...states].map(([name, state]) => ({
      className: `${name === step?.process ? "changed" : ""}${atFault.has(name) ? " bad" : ""}`,
      name,
      value: [state],
    }));
    const queueRows = [...queues].map(([key, { name, messages }]) => ({
      className: key === used ? "changed" : "",
      name,
      value: contents([...messages.values()]),
    }));
    fill(this.snapshot, [list("States", stateRows), queues.size > 0 && list("Queues", queueRows)]);
  }
}
