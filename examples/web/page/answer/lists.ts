// The lists of states and of queues. Each keeps in view the row that matters.
import type { Event, Step } from "ksync";
import { type Child, element, fill, reveal } from "../dom.js";
import type { Queue, Snapshot } from "./replay.js";
import type { Run } from "./runs.js";

const MOST_ROWS = 200;
const MOST_MESSAGES = 8;
const ROWS_IN_VIEW = 3;

interface Row {
  name: string;
  value: Child[];
  isChanged: boolean;
  isBad: boolean;
}

class List {
  readonly root: HTMLElement;
  private readonly rows = element("dl", "");
  private readonly tally = element("span", "");

  constructor(title: string) {
    this.rows.tabIndex = 0;
    this.rows.ariaLabel = title;
    const heading = element("h3", "", title, this.tally);
    this.root = element("section", title.toLowerCase(), heading, this.rows);
  }

  /** The marked rows of a long list come first, if there are several that must all be seen. */
  show(rows: readonly Row[]): void {
    const rank = (row: Row): number => 2 * Number(row.isChanged) + Number(row.isBad);
    const isSorted =
      rows.length > MOST_ROWS || (rows.length > ROWS_IN_VIEW && rows.some(({ isBad }) => isBad));
    const shown = isSorted ? rows.toSorted((a, b) => rank(b) - rank(a)).slice(0, MOST_ROWS) : rows;
    const items = shown.map(({ name, value, isChanged, isBad }) =>
      element(
        "div",
        `${isChanged ? "changed" : ""} ${isBad ? "bad" : ""}`,
        element("dt", "", name),
        element("dd", "", ...value),
      ),
    );
    const { scrollTop } = this.rows;
    fill(this.rows, items);
    this.rows.scrollTop = isSorted ? 0 : scrollTop;
    this.root.hidden = !rows.length;
    const part = shown.length < rows.length ? `${shown.length} of ` : "";
    this.tally.textContent = rows.length > ROWS_IN_VIEW ? ` (${part}${rows.length})` : "";
    for (const row of [".bad", ".changed"].map((mark) => this.rows.querySelector(mark)))
      if (row) reveal(this.rows, row);
  }
}

/** Of a long queue, both ends matter: one is read next, and the other was just sent. */
function mail(messages: readonly Event[], isShared: boolean): Child[] {
  const shown = (events: readonly Event[]): Child[] =>
    events.map(({ message, from }) =>
      element("span", "mail", message, isShared && element("span", "faint", ` from ${from}`)),
    );
  if (messages.length <= MOST_MESSAGES) return shown(messages);
  const [head, tail] = [messages.slice(0, 2), messages.slice(-1)];
  const between = messages.length - head.length - tail.length;
  return [...shown(head), element("span", "faint", `${between} more `), ...shown(tail)];
}

/** A size with a + may be larger, so only a sender that waits shows that such a queue is full. */
function contents({ messages, capacity, blocked }: Queue, isShared: boolean): Child[] {
  const held = [...messages.values()];
  const waits = blocked.map(({ process, message }) =>
    element("span", "waits", `${process} waits to send ${message}`),
  );
  if (capacity === "0" || (blocked.length && !held.length)) {
    const passing = held[0] && element("span", "faint", `${held[0].message} is handed over`);
    return [element("span", "tag", "no room"), passing, ...waits];
  }
  const isFull = blocked.length > 0 || capacity === String(held.length);
  return [
    isFull && element("span", "tag full", "full"),
    ...(held.length ? mail(held, isShared) : [element("span", "faint", "empty")]),
    ...waits,
  ];
}

export class Lists {
  private readonly states = new List("States");
  private readonly queues = new List("Queues");
  readonly root = element("div", "snapshot", this.states.root, this.queues.root);

  /** `endings` are sentences on how processes end, each of which starts with its name. */
  constructor(
    private readonly run: Run,
    private readonly endings: readonly string[],
  ) {}

  show({ states, queues }: Snapshot, step: Step | undefined, isEnd: boolean): void {
    const atFault = new Set(isEnd ? this.run.execution.at_fault : []);
    this.states.show(
      [...states].map(([name, state]) => ({
        name,
        value: [state, atFault.has(name) && this.waitOf(name)],
        isChanged: name === step?.process,
        isBad: atFault.has(name),
      })),
    );
    const isAtFault = ({ offending, to }: Event): boolean => offending ?? atFault.has(to);
    this.queues.show(
      queues.map((queue) => ({
        name: queue.title,
        value: contents(queue, this.run.queues !== "pairs"),
        isChanged: queue.isChanged,
        isBad: isEnd && (queue.blocked.length > 0 || [...queue.messages.values()].some(isAtFault)),
      })),
    );
  }

  private waitOf(process: string): Child {
    const ending = this.endings.find((line) => line.startsWith(`${process} waits for `));
    const wait = ending?.slice(process.length + 1).replace(/ \(line \d+\)$/, "");
    return wait && Object.assign(element("span", "waits", wait), { title: wait });
  }
}
