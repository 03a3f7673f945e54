// Puts a question to the library with the page's settings, and tells which of them is wrong.
import { capacity, degree, type FaultOptions, KsyncError, verify } from "ksync";
import type { Description, Model, Queues, ReadOptions } from "ksync";
import type { Answer } from "../messages.js";
import type { Question, Settings, TextSetting } from "../model/draft.js";
import { wordsOf } from "../model/words.js";

const LARGEST = { maxNodes: Number.MAX_SAFE_INTEGER, maxQueue: 2 ** 31 - 1 };
// A capacity is wrong for the queues, rather than the queues for a capacity.
const SUSPECTS = ["final", "allowUnreadBy", "capacity", "maxQueue", "network", "queues"] as const;

export class SettingError extends Error {
  constructor(
    readonly setting: TextSetting,
    message: string,
  ) {
    super(message);
  }
}

export interface Subject {
  files: Model;
  model: Description;
  reading: ReadOptions;
}

function limit(settings: Settings, name: keyof typeof LARGEST): number {
  const number = Number(settings[name]);
  if (Number.isInteger(number) && number >= 0 && number <= LARGEST[name]) return number;
  const wanted =
    number > LARGEST[name] ? `at most ${LARGEST[name]}` : "a whole number, such as 100";
  throw new SettingError(name, `'${settings[name]}' must be ${wanted}`);
}

function search(subject: Subject, question: Question, settings: Settings): Promise<Answer> {
  const { files, model, reading } = subject;
  const queues = (settings.queues || model.queues) as Queues;
  const options: FaultOptions = { ...reading, queues, pictures: true, explain: true };
  options.maxNodes = limit(settings, "maxNodes");
  if (question === "degree") return degree(files, options);
  options.allowUnread = settings.allowUnread;
  options.allowUnreadBy = wordsOf(settings.allowUnreadBy);
  options.maxQueue = limit(settings, "maxQueue");
  options.final = wordsOf(settings.final);
  if (question === "capacity") return capacity(files, options);
  const network = settings.network || [];
  return verify(files, { ...options, network, capacity: wordsOf(settings.capacity) });
}

/** The setting at fault is the first without which the error goes away. */
export async function ask(subject: Subject, question: Question, given: Settings): Promise<Answer> {
  try {
    return await search(subject, question, given);
  } catch (error) {
    if (!(error instanceof KsyncError) || /memory|limit/.test(error.code)) throw error;
    const brief = { ...subject, reading: { ...subject.reading, timeout: 1 } };
    for (const name of SUSPECTS.filter((suspect) => given[suspect])) {
      const remains = await search(brief, question, { ...given, [name]: "", maxNodes: "1" }).then(
        () => false,
        (other: unknown) => other instanceof KsyncError && other.cause === error.cause,
      );
      if (!remains) throw new SettingError(name, error.cause);
    }
    throw error;
  }
}
