// The executions in an answer that one can step through.
import type { Execution, Fault, Queues } from "ksync";
import type { Answer } from "../messages.js";

export interface Run {
  title: string;
  sentence: string;
  /** Another fault explains it better. */
  isImplied: boolean;
  execution: Execution;
  queues: Queues;
  /** The size that a queue has in this execution, such as "2" or "2+". */
  capacityOf: (queue: string) => string | undefined;
}

/** A deadlock is listed for each process that is in it, but is one fault. */
function withoutRepeats(faults: readonly Fault[]): Fault[] {
  const deadlocks = new Set<string>();
  return faults.filter(
    ({ kind, description }) =>
      kind !== "deadlock" || (!deadlocks.has(description) && deadlocks.add(description)),
  );
}

export function runsOf(answer: Answer): Run[] {
  if (!("faults" in answer)) return [];
  const { queues } = answer;
  const room = "needs" in answer && answer.result !== "unsafe" ? answer.needs_at_least - 1 : -1;
  const given = new Map(Object.entries("capacities" in answer ? answer.capacities : {}));
  const faults = withoutRepeats(answer.faults).map((fault): Run => {
    const isOfOne = fault.process !== null && fault.kind !== "deadlock";
    return {
      title: isOfOne ? `${fault.kind}: ${fault.process ?? ""}` : fault.kind,
      sentence: (room < 0 ? "" : `With room for only ${room}: `) + fault.description,
      isImplied: fault.implied,
      execution: answer.faults[fault.as_fault ?? -1] ?? fault,
      queues,
      capacityOf: (queue) => (room < 0 ? given.get(queue) : String(room)),
    };
  });
  const growths = ("per_queue" in answer ? answer.per_queue : []).flatMap(
    ({ queue, growth }): Run[] => {
      if (!growth) return [];
      const title = `unbounded peak: ${queue}`;
      const sentence = `If no sender ever waits, a loop fills ${queue} without limit`;
      const capacityOf = (): undefined => undefined;
      return [{ title, sentence, isImplied: false, execution: growth, queues, capacityOf }];
    },
  );
  return [...faults, ...growths].sort((a, b) => Number(a.isImplied) - Number(b.isImplied));
}
