// The states and the queues after some steps of an execution.
import type { Description, Event, Queues, Step } from "ksync";

export interface Snapshot {
  states: Map<string, string>;
  /** Every queue that the execution uses, by a key that no two share. */
  queues: Map<string, { name: string; messages: string[] }>;
}

export function queueOf(event: Event, kind: Queues): { key: string; name: string } {
  const parts =
    kind === "pairs"
      ? [event.from, event.to]
      : [kind === "channels" ? `channel ${event.channel ?? 0}` : `to ${event.to}`];
  return { key: JSON.stringify(parts), name: parts.join(" → ") };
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
    if (step.kind === "silent") return;
    const { key, name } = queueOf(step, kind);
    const queue = queues.get(key) ?? { name, messages: [] };
    queues.set(key, queue);
    if (i < count && step.kind === "send") queue.messages.push(step.message);
    if (i < count && step.kind === "receive") queue.messages.shift();
  });
  return { states, queues };
}

export function tell(step: Step): string {
  if (step.kind === "silent")
    return `${step.process} ${step.lost ? `sends ${step.lost}, which is lost` : "moves silently"}`;
  const peer = step.kind === "send" ? `to ${step.to}` : `from ${step.from}`;
  const where = step.channel === undefined ? peer : `on channel ${step.channel}`;
  return `${step.process} ${step.kind}s ${step.message} ${where}`;
}
