// What to try next, as controls that try it.
import type { CapacityAnswer } from "ksync";
import { button, type Child, element } from "../dom.js";
import type { Answer, Failure, Scope } from "../messages.js";
import { type Draft, LABELS, type Question, type Settings } from "../model/draft.js";
import { listOf, wordsOf } from "../model/words.js";
import type { Actions } from "./actions.js";

const LONG_MINUTES = 10;
const SMALL_QUEUE = 2;
const MOST_FILES = 8;

function box(sentence: string, ...controls: Child[]): HTMLElement {
  return element("div", "advice", element("span", "", sentence), ...controls);
}

export class Adviser {
  constructor(
    private readonly draft: Draft,
    private readonly actions: Actions,
  ) {}

  onAnswer(answer: Answer): Child[] {
    if (answer.result === "unknown") return [this.onUnknown(answer)];
    return [
      this.onFaults(answer),
      "per_queue" in answer && answer.result === "finite" && this.onSizes(answer),
    ];
  }

  onFailure({ cause, setting }: Failure, scope?: Scope): Child {
    const { actions } = this;
    if (setting) return box("", this.change(`Clear ${LABELS[setting]}`, { [setting]: "" }));
    if (/^the imported module .* was not found/.test(cause))
      return box("", button("Add files…", actions.addFiles));
    const names = scope?.checked.length ? scope.checked : this.draft.files.map(({ name }) => name);
    const only = (name: string): Child =>
      button(`Check only ${name}`, actions.choose.bind(null, [name]));
    return (
      scope?.checked.length !== 1 &&
      names.length > 1 &&
      box(
        "The ticked files are read together, as one system. If they are separate models, choose one.",
        ...names.slice(0, MOST_FILES).map(only),
      )
    );
  }

  private change(text: string, settings: Partial<Settings>, question?: Question): HTMLElement {
    return button(text, () => {
      this.actions.change(settings, question);
    });
  }

  /** The library decides when a fault may be meant, and says so in its explanation. */
  private onFaults(answer: Answer): Child {
    if (!("faults" in answer)) return false;
    const { explanation = "", faults } = answer;
    const culprits = [...new Set(faults.flatMap(({ process }) => process ?? []))];
    const names = culprits.join(", ");
    const addTo = (name: "final" | "allowUnreadBy"): Partial<Settings> => ({
      [name]: listOf([...wordsOf(this.draft.settings[name]), ...culprits]),
    });
    if (/^The only fault is that .* initial state/m.test(explanation))
      return box(
        "The only fault is a wait in an initial state. A server is meant to wait there.",
        this.change(`Let ${names} wait for ever`, addTo("final")),
      );
    return (
      /^The only fault (found )?is mail that comes after/m.test(explanation) &&
      box(
        "The only fault found is mail that comes after its receiver has ended. That may be harmless.",
        this.change(`Let mail to ${names} stay unread`, addTo("allowUnreadBy")),
      )
    );
  }

  private onSizes({ per_queue: sizes }: CapacityAnswer): Child {
    const larger = sizes.flatMap(({ queue, needs }) => (needs ? `${queue}=${needs}+` : []));
    const capacity = listOf(["0+", ...larger]);
    return (
      sizes.length > 0 &&
      box(
        "These sizes are enough together.",
        this.change("Get the verdict for them", { capacity, network: "" }, "verify"),
      )
    );
  }

  private onUnknown(answer: Answer): Child {
    const { settings, question } = this.draft;
    if (answer.reason === "not-checked")
      return box(
        "A bad state with a 'with' part needs named channels, and a guard must be written out as states.",
        answer.queues !== "channels" && this.change("Use named channels", { queues: "channels" }),
      );
    const isVerdict = question === "verify";
    return box(
      "There is no answer yet. A smaller model, with fewer processes or kinds of message, is easier.",
      this.remedyFor(answer),
      isVerdict &&
        !settings.capacity &&
        !settings.network &&
        this.change(`Give each queue room for ${SMALL_QUEUE}`, { capacity: `${SMALL_QUEUE}` }),
      isVerdict &&
        Boolean(settings.network) &&
        !settings.maxQueue &&
        this.change(`Search queues of up to ${SMALL_QUEUE}`, { maxQueue: `${SMALL_QUEUE}` }),
      question === "degree" &&
        answer.queues !== "mailboxes" &&
        this.change("Use one queue per receiver", { queues: "mailboxes" }),
    );
  }

  private remedyFor({ reason, queues }: Answer): Child {
    switch (reason) {
      case "time-limit":
        return button(`Search for ${LONG_MINUTES} minutes`, () => {
          this.actions.retry(LONG_MINUTES * 60);
        });
      case "node-limit":
        return this.change("Lift the limit on nodes", { maxNodes: "" });
      case "queue-limit":
        return this.change("Lift the limit on queue length", { maxQueue: "" });
      case "effort-limit":
      case "not-synchronous":
        return queues !== "pairs" && this.change("Use one queue per pair", { queues: "pairs" });
      default:
        return false;
    }
  }
}
