// What passes between the page and its worker.
import type { CapacityAnswer, DegreeAnswer, Description, Progress, VerifyAnswer } from "ksync";
import type { Draft } from "./draft.js";

export interface Request extends Draft {
  seconds: number;
}

export interface Failure {
  cause: string;
  file: string | null;
  line: number;
  column: number;
}

export type Answer = VerifyAnswer | CapacityAnswer | DegreeAnswer;

export type Outcome =
  | { answer: Answer; model: Description }
  | { failure: Failure; model?: Description }
  | { stopped: true };

export type Reply = Outcome | { progress: Progress };
