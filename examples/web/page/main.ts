// Ties the parts of the page to the draft, and the draft to the address.
import { byId, copy, notify } from "./dom.js";
import { type Draft, draftOf, QUESTIONS } from "./draft.js";
import { Editor } from "./editor.js";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples.js";
import { fromFragment, toFragment } from "./link.js";
import { readFiles } from "./opening.js";
import { Results } from "./results.js";
import { SettingsForm } from "./settings.js";

const PAUSE_MILLISECONDS = 250; // in typing, after which the draft is checked

let draft = FIRST_EXAMPLE;
let pause = 0;
let saving = Promise.resolve();

const editor = new Editor(byId("editor", HTMLElement), byId("files", HTMLElement), checkSoon);
const form = new SettingsForm(byId("settings", HTMLFormElement), (settings) => {
  draft.settings = settings;
  checkSoon();
});
const results = new Results(editor, form, check);

/** A new entry in the history lets Back return to the draft that is being replaced. */
function save(how: "pushState" | "replaceState"): Promise<void> {
  const fragment = toFragment(draft);
  return (saving = saving
    .then(async () => {
      history[how](null, "", await fragment);
    })
    .catch(() => {
      notify("The model does not fit in a link.");
    }));
}

function check(): void {
  clearTimeout(pause);
  void save("replaceState");
  void results.check(draft);
}

function checkSoon(): void {
  results.forget();
  clearTimeout(pause);
  pause = setTimeout(check, PAUSE_MILLISECONDS);
}

function show(next: Draft): void {
  draft = structuredClone(next);
  clearTimeout(pause);
  editor.open(draft.files);
  form.write(draft.settings);
  results.forget();
  void results.check(draft);
}

function replace(next: Draft): void {
  void save("replaceState");
  show(next);
  void save("pushState");
}

async function followLink(): Promise<void> {
  try {
    show(location.hash ? await fromFragment(location.hash) : FIRST_EXAMPLE);
  } catch {
    notify("The link is damaged or cut short, so this is not its model.");
    show(draft);
  }
}

async function open(files: Iterable<File>): Promise<void> {
  try {
    const read = await readFiles(files);
    if (read.length) replace(draftOf(read, {}, draft.question));
  } catch (error) {
    notify((error as Error).message);
  }
}

function offerExamples(): void {
  const select = byId("examples", HTMLSelectElement);
  for (const title of EXAMPLES.keys()) select.add(new Option(title));
  select.addEventListener("change", () => {
    replace(EXAMPLES.get(select.value) ?? draft);
    select.value = "";
    select.blur();
  });
}

function acceptFiles(): void {
  const chooser = byId("chooser", HTMLInputElement);
  byId("open", HTMLElement).addEventListener("click", () => {
    chooser.click();
  });
  chooser.addEventListener("change", () => {
    void open([...(chooser.files ?? [])]);
    chooser.value = "";
  });
  // Before the editor, which would paste the file into the text.
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") void open(event.dataTransfer.files);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const)
    addEventListener(type, onDrag, true);
}

function stepByKeys(event: KeyboardEvent): void {
  const isTyping =
    event.target instanceof Element && event.target.closest("input, select, .cm-editor");
  if (
    !isTyping &&
    !event.altKey &&
    !event.ctrlKey &&
    !event.metaKey &&
    results.view.stepper?.press(event.key)
  )
    event.preventDefault();
}

for (const question of QUESTIONS)
  byId(question, HTMLElement).addEventListener("click", () => {
    draft.question = question;
    check();
  });
byId("share", HTMLElement).addEventListener("click", () => {
  void save("replaceState").then(() => {
    copy(
      location.href,
      "The link is copied. It holds the whole model.",
      "Copy the link from the address bar.",
    );
  });
});
addEventListener("keydown", stepByKeys);
addEventListener("hashchange", () => void followLink());
offerExamples();
acceptFiles();
void followLink();
