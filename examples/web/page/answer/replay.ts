// The states and the queues after some steps of an execution.
import type { Description, Event, Queues, Step } from "ksync";
import type { Run } from "./runs.js";

type Route = Pick<Event, "from" | "to" | "channel">;

export interface Queue {
  title: string;
  capacity?: string;
  /** By the step that sent them. */
  messages: Map<number, Event>;
  /** The last step used it. */
  isChanged: boolean;
  /** At the end, the senders that wait for room. */
  blocked: { process: string; message: string }[];
}

export interface Snapshot {
  states: Map<string, string>;
  /** Every queue that the execution uses, or waits for. */
  queues: Queue[];
}

/** The library's name for a queue, and the page's. */
function namesOf({ from, to, channel = 0 }: Route, kind: Queues): [string, string] {
  if (kind === "pairs") return [`${from}:${to}`, `${from} → ${to}`];
  return kind === "channels" ? [String(channel), `channel ${channel}`] : [to, `to ${to}`];
}

export function isEvent(step: Step): step is Step & Event {
  return step.kind === "send" || step.kind === "receive";
}

export function replay(model: Description, run: Run, count: number): Snapshot {
  const steps = run.execution.steps ?? [];
  const states = new Map(model.processes.map(({ name, initial }) => [name, initial]));
  const queues = new Map<string, Queue>();
  const queueOn = (route: Route): Queue => {
    const [name, title] = namesOf(route, run.queues);
    const key = `${name}\n${title}`;
    const queue: Queue = queues.get(key) ?? {
      title,
      capacity: run.capacityOf(name),
      messages: new Map(),
      isChanged: false,
      blocked: [],
    };
    queues.set(key, queue);
    return queue;
  };
  steps.forEach((step, i) => {
    if (i < count) states.set(step.process, step.state);
    if (!isEvent(step)) return;
    const queue = queueOn(step);
    queue.isChanged ||= i === count - 1;
    if (i >= count || step.vanishes) return;
    if (step.kind === "send") queue.messages.set(i, step);
    else queue.messages.delete(step.sent_at ?? queue.messages.keys().next().value ?? i);
  });
  for (const sender of run.execution.blocked ?? []) {
    const { process: from, queue: name } = sender;
    const to = run.queues === "pairs" ? name.slice(from.length + 1) : name;
    const queue = queueOn({ from, to, channel: Number(name) });
    if (count === steps.length) queue.blocked.push(sender);
  }
  return { states, queues: [...queues.values()] };
}

export function tell(step: Step): string {
  if (step.kind === "silent")
    return `${step.process} ${step.lost ? `sends ${step.lost}, which is lost` : "moves silently"}`;
  if (!isEvent(step)) return `${step.process} ${step.action}`;
  const peer = step.kind === "send" ? `to ${step.to}` : `from ${step.from}`;
  const where = step.channel === undefined ? peer : `on channel ${step.channel}`;
  const aside = step.overtakes
    ? ", overtaking an earlier message"
    : step.vanishes
      ? ", where an equal one waits"
      : "";
  return `${step.process} ${step.kind}s ${step.message} ${where}${aside}`;
}
