import { capacity, degree, describe, type FaultOptions, KsyncError, verify } from "ksync";
import type { Description, Queues } from "ksync";
import { isImported, moduleOf } from "./draft.js";
import type { Outcome, Reply, Request } from "./messages.js";

const reply: (message: Reply) => void = postMessage.bind(self);

function words(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

async function answer({ files, settings, question, seconds }: Request): Promise<Outcome> {
  const imported = files.filter((file) => isImported(file, files));
  const own =
    imported.length < files.length
      ? files.filter((file) => !imported.includes(file))
      : files.slice(0, 1);
  const reading: FaultOptions = {
    imports: Object.fromEntries(imported.map((file) => [moduleOf(file) ?? "", file.text])),
    timeout: seconds,
    onProgress: (progress) => {
      reply({ progress });
      return false;
    },
  };
  if (settings.protocol) reading.protocol = settings.protocol;
  let model: Description | undefined;
  try {
    model = await describe(own, reading);
    const queues = (settings.queues || model.queues) as Queues;
    const search: FaultOptions = { ...reading, queues, pictures: true, explain: true };
    search.maxNodes = Number(settings.maxNodes);
    if (question === "degree") return { model, answer: await degree(own, search) };
    search.allowUnread = settings.allowUnread;
    search.allowUnreadBy = words(settings.allowUnreadBy);
    search.maxQueue = Number(settings.maxQueue);
    search.final = words(settings.final);
    if (question === "capacity") return { model, answer: await capacity(own, search) };
    const network = settings.network || [];
    return {
      model,
      answer: await verify(own, { ...search, network, capacity: words(settings.capacity) }),
    };
  } catch (error) {
    const { cause, file, line, column } =
      error instanceof KsyncError ? error : new KsyncError("no-memory", String(error));
    return { model, failure: { cause, file, line, column } };
  }
}

addEventListener("message", (event: MessageEvent<Request>) => {
  void answer(event.data).then(reply);
});
