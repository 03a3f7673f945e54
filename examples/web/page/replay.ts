// The states and the queues after some steps of an execution.
import type { Description, Event, Queues, Step } from "ksync";

export interface Snapshot {
  states: Map<string, string>;
  /** Every queue that the execution uses, by a key that no two share. Its messages are by the
   * step that sent them. */
  queues: Map<string, { name: string; messages: Map<number, string> }>;
}

export function queueOf(event: Event, kind: Queues): { key: string; name: string } {
  const parts =
    kind === "pairs"
      ? [event.from, event.to]
      : [kind === "channels" ? `channel ${event.channel ?? 0}` : `to ${event.to}`];
  return { key: JSON.stringify(parts), name: parts.join(" → ") };
}

export function isEvent(step: Step): step is Step & Event {
  return step.kind === "send" || step.kind === "receive";
}

export function replay(
  model: Description,
  kind: Queues,
  steps: readonly Step[],
  count: number,
): Snapshot {
  const states = new Map(model.processes.map(({ name, initial }) => [name, initial]));
  const queues: Snapshot["queues"] = new Map();
  steps.forEach((step, i) => {
    if (i < count) states.set(step.process, step.state);
    if (!isEvent(step)) return;
    const { key, name } = queueOf(step, kind);
    const queue = queues.get(key) ?? { name, messages: new Map<number, string>() };
    queues.set(key, queue);
    if (i >= count || step.vanishes) return;
    if (step.kind === "send") queue.messages.set(i, step.message);
    else queue.messages.delete(step.sent_at ?? queue.messages.keys().next().value ?? i);
  });
  return { states, queues };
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
