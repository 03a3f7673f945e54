// The objects that the program prints with --json. The manual's page on formats has their meaning.

export type Queues = "mailboxes" | "pairs" | "channels";
export type Engine = "machines" | "exchanges" | "queues" | "windows" | "reactions" | "actors";
export type Reason =
  | "time-limit"
  | "memory-limit"
  | "cancelled"
  | "not-synchronous"
  | "not-checked"
  | "effort-limit"
  | "node-limit"
  | "queue-limit";
export type FaultKind =
  | "deadlock"
  | "orphan-message"
  | "unspecified-reception"
  | "stuck-process"
  | "unread-message"
  | "bad-state"
  | "off-protocol"
  | "starvation";

/** Null if it is not known. */
export type Length = number | "unbounded" | null;

export interface Warning {
  file: string | null;
  line: number | null;
  message: string;
}

interface Marks {
  offending?: true;
  repeatable?: true;
}

export interface Event extends Marks {
  kind: "send" | "receive";
  from: string;
  to: string;
  message: string;
  channel?: number;
}

export interface SilentMove extends Marks {
  kind: "silent";
  lost?: string;
  channel?: number;
}

/** On a network: a process starts or decides, or a message is lost or comes again. */
export type NetworkMove = Marks &
  (
    | { kind: "start" | "action"; action: string }
    | { kind: "loss" | "duplicate"; action: string; from: string; to: string; message: string }
  );

export type Step = (Event | SilentMove | NetworkMove) & {
  process: string;
  /** After the step. */
  state: string;
  file: string | null;
  line: number | null;
  turning_point?: true;
  /** On a network: the step, from 0, that sent what this one takes or gets again. */
  sent_at?: number;
  /** An earlier message from the same sender still waits. */
  overtakes?: true;
  /** This send adds nothing, since an equal message waits. */
  vanishes?: true;
  /** It gets to an error state. */
  fails?: true;
};

/** With the option `pictures`, wherever there is an execution to draw. */
export interface Pictures {
  svg?: string;
  mermaid?: string;
}

export interface Execution extends Pictures {
  witness: Event[] | null;
  steps?: Step[] | null;
  at_fault?: string[] | null;
  state_lines?: Record<string, number> | null;
  blocked?: { process: string; message: string; queue: string }[] | null;
}

export interface Fault extends Execution {
  kind: FaultKind;
  process: string | null;
  description: string;
  implied: boolean;
  states: Record<string, string> | null;
  choice?: { role: string; file: string | null; line: number };
  /** In a vast answer, the earlier fault whose execution this one shares. Its own fields are null. */
  as_fault?: number;
}

export interface Answer<Result extends string> extends Pictures {
  result: Result | "unknown";
  queues: Queues;
  engine: Engine | null;
  reason: Reason | null;
  protocol?: string;
  ignored?: string[];
  advice: string[];
  notes: string[];
  warnings: Warning[];
  statistics: { nodes: number; peak_memory: number; seconds: number };
  /** With the option `explain`. */
  explanation?: string;
}

interface Search {
  capacities: Record<string, string>;
  searched_length: number | null;
  searched_depth: number | null;
}

export interface VerifyAnswer extends Answer<"safe" | "unsafe">, Search {
  /** With the option `network`. The answer then lacks `capacities`. */
  network?: string[];
  faults: Fault[];
  unsettled: FaultKind[];
  kinds: Partial<
    Record<
      FaultKind,
      { occurs: "yes" | "no" | "unknown"; engine: Engine | null; reason: Reason | null }
    >
  >;
}

export interface QueueSize {
  queue: string;
  needs: number | null;
  least: boolean;
  peak: Length;
  growth?: Execution;
}

export interface CapacityAnswer extends Answer<"finite" | "infinite" | "unsafe"> {
  needs: number | null;
  needs_at_least: number;
  peak: Length;
  per_queue: QueueSize[];
  faults: Fault[];
}

export interface DegreeAnswer
  extends Answer<"finite" | "unbounded" | "not-synchronous">, Execution {
  degree: number | null;
  lower_bound: number;
}

export interface ReachAnswer extends Answer<"yes" | "no">, Search, Execution {
  bad_state_line?: number | null;
}

export interface Conversion {
  result: "converted";
  text: string;
  warnings: Warning[];
  notes: string[];
}

export interface Description {
  processes: { name: string; initial: string }[];
  /** Those that `verify` uses unless it is told otherwise. */
  queues: Queues;
  /** The Scribble protocols that the option `protocol` can name. */
  protocols: string[];
}
