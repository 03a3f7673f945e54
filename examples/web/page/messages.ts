// What passes between the page and its worker. Files go by their names in the draft.
import type { CapacityAnswer, DegreeAnswer, Description, Progress, VerifyAnswer } from "ksync";
import type { Draft, TextSetting } from "./model/draft.js";

export interface Request extends Draft {
  seconds: number;
}

export interface Failure {
  cause: string;
  file: string | null;
  line: number;
  column: number;
  /** The field that is wrong, if no file is. */
  setting?: TextSetting;
}

/** What an outcome is about: the files that were checked, and those that their calls opened. */
export interface Scope {
  checked: string[];
  imported: string[];
}

export type Answer = VerifyAnswer | CapacityAnswer | DegreeAnswer;

export type Outcome =
  | { answer: Answer; model: Description; scope: Scope }
  | { failure: Failure; model?: Description; scope?: Scope }
  | { stopped: true };

/** What comes before the outcome. */
export type News = { progress: Progress } | { checked: string[] };

export type Reply = Outcome | News;
