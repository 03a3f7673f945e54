// An execution that one steps through, with the states and the queues after each step.
import type { Description, Step } from "ksync";
import { button, element, fill } from "../dom.js";
import type { Actions } from "./actions.js";
import { Chart } from "./chart.js";
import { Lists } from "./lists.js";
import { isEvent, replay, tell } from "./replay.js";
import type { Run } from "./runs.js";

export class Stepper {
  readonly root: HTMLElement;
  private readonly steps: readonly Step[];
  private readonly chart: Chart;
  private readonly lists: Lists;
  private readonly slider = element("input", "");
  private readonly caption = element("p", "step");
  private count: number;

  constructor(
    private readonly run: Run,
    private readonly model: Description,
    private readonly light: Actions["light"],
  ) {
    this.steps = run.execution.steps ?? [];
    this.count = this.steps.length;
    this.chart = new Chart(run.execution.svg ?? "", (count) => {
      this.goTo(count);
      this.slider.focus({ preventScroll: true }); // in the chart, arrow keys would scroll
    });
    this.lists = new Lists(run, this.chart.legend);
    this.caption.ariaLive = "polite";
    this.root = element(
      "div",
      "stepper",
      this.steps.length > 0 && this.controls(),
      this.caption,
      this.lists.root,
      this.chart.frame,
    );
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

  /** It must be in the page. Only if the user asked for the step may the page and the editor move. */
  showStep(isAsked: boolean): void {
    const { count, steps } = this;
    const step = steps[count - 1];
    this.slider.value = String(count);
    fill(this.caption, [
      element("b", "", step ? `Step ${count} of ${steps.length}` : "At the start"),
      step && ` ${tell(step)}.`,
      step?.turning_point && element("em", "bad", " This makes the fault certain."),
      step?.repeatable && element("em", "repeats", " This part can be repeated."),
    ]);
    this.lists.show(replay(this.model, this.run, count), step, count === steps.length);
    const parties = step && isEvent(step) ? [step.from, step.to] : [];
    this.chart.showSteps(count, step ? [...parties, step.process] : []);
    this.light(step, isAsked);
    if (isAsked) this.root.scrollIntoView({ block: "nearest" });
  }

  private goTo(count: number): void {
    this.count = Math.min(Math.max(count, 0), this.steps.length);
    this.showStep(true);
  }

  private controls(): HTMLElement {
    Object.assign(this.slider, { type: "range", max: this.steps.length, ariaLabel: "Step" });
    this.slider.addEventListener("input", () => {
      this.goTo(this.slider.valueAsNumber);
    });
    const key = (text: string, name: string, label: string): HTMLElement =>
      button(text, () => this.press(name), label);
    return element(
      "div",
      "controls",
      key("«", "Home", "To the start (Home)"),
      key("‹", "ArrowLeft", "One step back (←)"),
      key("›", "ArrowRight", "One step on (→)"),
      key("»", "End", "To the end (End)"),
      this.slider,
    );
  }
}
