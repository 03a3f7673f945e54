import type { Answer, CapacityAnswer, Conversion, DegreeAnswer } from "./answers.js";
import type { Description, ReachAnswer, VerifyAnswer } from "./answers.js";
import { amount, choice, type Command, isGiven, mistyped } from "./checks.js";
import { refuse } from "./errors.js";
import { ERROR, OUT } from "./native.js";
import type { ConvertOptions, FaultOptions, VerifyOptions } from "./options.js";
import type { Model, Options, ReachOptions, ReadOptions } from "./options.js";
import { report } from "./report.js";
import { Session } from "./session.js";

export type * from "./answers.js";
export { KsyncError, type ErrorCode } from "./errors.js";
export type * from "./options.js";

const OUTPUTS = ["fsa", "kmc", "scm", "dot", "promela"];
const DEFAULT_QUEUE_SIZE = 4;
const LARGEST_QUEUE = 32767;

async function ask(
  command: Command,
  query: string,
  model: Model,
  options: VerifyOptions,
): Promise<Answer<string>> {
  const session = await Session.open(command, model, options);
  const result = session.library.get(query, session.system, session.limits(), OUT, ERROR);
  return report(session, result, options);
}

/** Proves that no process gets stuck and no message stays unread, or shows how one does. */
export async function verify(model: Model, options: VerifyOptions = {}): Promise<VerifyAnswer> {
  return (await ask("verify", "ksync_verify", model, options)) as VerifyAnswer;
}

/** Tells how large the queues must be, and how long each can get. */
export async function capacity(model: Model, options: FaultOptions = {}): Promise<CapacityAnswer> {
  return (await ask("capacity", "ksync_find_capacity", model, options)) as CapacityAnswer;
}

/** Finds the least k for which the model is k-synchronizable; on mailboxes, unless told otherwise. */
export async function degree(model: Model, options: Options = {}): Promise<DegreeAnswer> {
  return (await ask("degree", "ksync_synchronizability_degree", model, options)) as DegreeAnswer;
}

/** Tells whether processes can be in some states together; on mailboxes, unless told otherwise. */
export async function reach(model: Model, options: ReachOptions = {}): Promise<ReachAnswer> {
  const session = await Session.open("reach", model, options);
  const { library, system } = session;
  if (!isGiven(options.target) && !library.get("ksync_system_bad_state_count", system, OUT))
    refuse("the model has no bad_states, so reach needs the option 'target'");
  const result = isGiven(options.target)
    ? library.get(
        "ksync_reach_target",
        system,
        session.target("target", options.target),
        session.limits(),
        OUT,
        ERROR,
      )
    : library.get("ksync_reach_bad_states", system, session.limits(), OUT, ERROR);
  return report(session, result, options) as ReachAnswer;
}

/** Writes the model for KMC, ChorGram, McScM, Spin or Graphviz. */
export async function convert(model: Model, options: ConvertOptions): Promise<Conversion> {
  const session = await Session.open("convert", model, options);
  const { library, system } = session;
  const output = choice("to", options.to, OUTPUTS);
  if (options.to !== "promela" && (isGiven(options.target) || options.mailboxSize !== undefined))
    refuse("only promela takes a mailbox size or a target");
  const size = amount("mailboxSize", options.mailboxSize ?? DEFAULT_QUEUE_SIZE, 1, LARGEST_QUEUE);
  if (!Number.isInteger(size)) mistyped("mailboxSize", "a whole number", size);
  const target = isGiven(options.target) ? session.target("target", options.target) : null;
  const conversion = library.get(
    "ksync_system_convert",
    system,
    output,
    size,
    target,
    session.limits(),
    OUT,
    ERROR,
  );
  return JSON.parse(library.getText("ksync_conversion_to_json", conversion, OUT)) as Conversion;
}

/** Reads the model, and tells what is in it. */
export async function describe(model: Model, options: ReadOptions = {}): Promise<Description> {
  return (await Session.open("describe", model, options)).describe();
}
