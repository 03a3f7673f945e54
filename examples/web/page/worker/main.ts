// Answers the page's requests, away from its thread.
import { describe, type Description, KsyncError, type ReadOptions } from "ksync";
import type { Answer, Failure, Outcome, Reply, Request, Scope } from "../messages.js";
import { ask, SettingError } from "./asking.js";
import { Modules } from "./modules.js";
import { checkedFiles } from "./selection.js";

const NO_SUCH_PROTOCOL = /^only a Scribble file has protocols|^the file has no protocol/;

const reply: (message: Reply) => void = postMessage.bind(self);

function failureOf(error: unknown): Failure {
  const nowhere = { file: null, line: 0, column: 0 };
  if (error instanceof SettingError)
    return { ...nowhere, cause: error.message, setting: error.setting };
  if (!(error instanceof KsyncError)) return { ...nowhere, cause: String(error) };
  const { cause, file, line, column } = error;
  return NO_SUCH_PROTOCOL.test(cause) && line <= 1 && column <= 1
    ? { ...nowhere, cause, setting: "protocol" }
    : { cause, file, line, column };
}

function placesIn(answer: Answer): Set<{ file: string | null }> {
  const executions = [
    ...("faults" in answer ? answer.faults : [answer]),
    ...("per_queue" in answer ? answer.per_queue.flatMap(({ growth }) => growth ?? []) : []),
  ];
  return new Set([...answer.warnings, ...executions.flatMap(({ steps }) => steps ?? [])]);
}

async function respond(request: Request): Promise<Outcome> {
  const { settings, question } = request;
  const scope: Scope = { checked: [], imported: [] };
  const opened = new Map<string | null, string>(); // the library calls these by their modules
  let model: Description | undefined;
  try {
    const modules = await Modules.of(request);
    const files = await checkedFiles(request.files, modules);
    scope.checked = files.map(({ name }) => name);
    reply({ checked: scope.checked });
    if (!files.length) throw new KsyncError("input", "no file is ticked to be checked");
    const reading: ReadOptions = {
      protocol: settings.protocol || undefined,
      timeout: request.seconds,
      imports: (module) => {
        const file = modules.find(module, files);
        if (file) opened.set(module, file.name);
        scope.imported = [...new Set(opened.values())].filter((n) => !scope.checked.includes(n));
        return file?.text;
      },
      onProgress: (progress) => {
        reply({ progress });
        return false;
      },
    };
    model = await describe(files, reading);
    const answer = await ask({ files, model, reading }, question, settings);
    for (const place of placesIn(answer)) place.file = opened.get(place.file) ?? place.file;
    return { model, scope, answer };
  } catch (error) {
    const failure = failureOf(error);
    return {
      model,
      scope,
      failure: { ...failure, file: opened.get(failure.file) ?? failure.file },
    };
  }
}

addEventListener("message", (event: MessageEvent<Request>) => {
  void respond(event.data).then(reply);
});
