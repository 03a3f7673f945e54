// An outcome in brief: its colour, its badge, and its marks in the editor.
import type { Problem } from "../editor.js";
import type { Outcome } from "../messages.js";
import { reworded } from "./wording.js";

/** The degree is no verdict, so it is neither good nor bad. */
export function toneOf(outcome?: Outcome): "good" | "bad" | "unsure" | "neutral" {
  if (!outcome || "stopped" in outcome) return "unsure";
  if ("failure" in outcome) return "bad";
  const { result } = outcome.answer;
  if (result === "unknown") return "unsure";
  if ("degree" in outcome.answer) return "neutral";
  return result === "safe" || result === "finite" ? "good" : "bad";
}

/** A word or a number for the tab. */
export function summaryOf(outcome?: Outcome): string {
  if (!outcome || !("answer" in outcome)) return "";
  const { answer } = outcome;
  const number = "needs" in answer ? answer.needs : "degree" in answer ? answer.degree : null;
  return String(number ?? (answer.result === "not-synchronous" ? "none" : answer.result));
}

export function problemsOf(outcome: Outcome): Problem[] {
  if ("stopped" in outcome) return [];
  if ("failure" in outcome)
    return [{ ...outcome.failure, severity: "error", message: reworded(outcome.failure.cause) }];
  return outcome.answer.warnings.map((warning) => ({
    ...warning,
    severity: "warning",
    message: reworded(warning.message),
  }));
}
