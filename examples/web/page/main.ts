// Ties the parts of the page to the draft.
import type { Actions } from "./answer/actions.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { Intake } from "./intake.js";
import { type Question, QUESTIONS, withoutFile } from "./model/draft.js";
import { Workspace } from "./model/workspace.js";
import { Results } from "./results.js";
import { SettingsForm } from "./settings.js";
import { FileTabs } from "./tabs.js";
import { save, startToolbar } from "./toolbar.js";

const PAUSE_MILLISECONDS = 250; // in typing, after which the draft is checked

let pause = 0;
let isNewlyOpened = false; // then the editor turns to a file that is checked

const workspace = new Workspace(showDraft);
const editor = new Editor(byId("editor", HTMLElement), {
  edited: checkSoon,
  showed(file) {
    isNewlyOpened = false;
    tabs.showCurrent(file);
    byId("help", HTMLElement).dataset.format = /(scr|fsa)$/.exec(file.name)?.[0] ?? "types";
    offerUndo();
  },
});
const tabs = new FileTabs(byId("files", HTMLElement), {
  show: editor.show.bind(editor),
  choose,
  close(file) {
    workspace.replace(withoutFile(workspace.draft, file));
    workspace.keep();
  },
});
const form = new SettingsForm((settings) => {
  workspace.draft.settings = settings;
  checkSoon();
});
const intake = new Intake(workspace, editor);
const actions: Actions = {
  light: editor.light.bind(editor),
  goTo: editor.goTo.bind(editor),
  goToSetting: form.focus.bind(form),
  addFiles: intake.chooseMore.bind(intake),
  choose,
  retry: check,
  change(settings, question = workspace.draft.question) {
    form.write(Object.assign(workspace.draft.settings, settings));
    workspace.draft.question = question;
    checkChange();
  },
};
const results = new Results(form, actions, {
  checking(names) {
    tabs.showChecked(names);
    if (isNewlyOpened) editor.show(workspace.draft.files.find(({ name }) => name === names[0]));
  },
  found(problems) {
    editor.mark(problems);
    tabs.mark(problems);
  },
});

function check(seconds?: number): void {
  clearTimeout(pause);
  void workspace.writeAddress();
  void results.check(workspace.draft, seconds);
}

function checkSoon(): void {
  isNewlyOpened = false;
  workspace.keep();
  results.forget();
  offerUndo();
  clearTimeout(pause);
  pause = setTimeout(() => {
    check();
  }, PAUSE_MILLISECONDS);
}

function checkChange(): void {
  workspace.keep();
  results.forget();
  results.clear();
  check();
}

function choose(names: readonly string[]): void {
  for (const file of workspace.draft.files) file.checked = names.includes(file.name);
  tabs.showChecked(names);
  checkChange();
}

function ask(question: Question): void {
  workspace.draft.question = question;
  results.clear();
  check();
}

function showDraft(): void {
  const { draft } = workspace;
  clearTimeout(pause);
  const { shown } = editor;
  tabs.open(draft.files);
  editor.open(draft.files);
  isNewlyOpened = editor.shown !== shown;
  form.write(draft.settings);
  results.forget();
  results.clear();
  void results.check(draft);
}

function offerUndo(): void {
  byId("undo", HTMLButtonElement).disabled = !editor.canUndo && !workspace.canTakeBack;
}

function undo(): void {
  if (workspace.isJustReplaced || !editor.canUndo) workspace.takeBack();
  else editor.undo();
}

/** It comes before the editor, whose own Undo knows only of one file. */
function obeyShortcut(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey) return;
  const isInField = event.target instanceof Element && event.target.matches("input:not([type])");
  if (event.key === "s") save(workspace.draft);
  else if (event.key === "z" && !isInField) undo();
  else return;
  event.preventDefault();
  event.stopPropagation();
}

function stepByKeys(event: KeyboardEvent): void {
  const hasOwnKeys =
    event.target instanceof Element &&
    event.target.closest("input:not([type]), select, .cm-editor, .chart");
  if (hasOwnKeys || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey)
    return;
  if (results.view?.press(event.key)) event.preventDefault();
}

for (const question of QUESTIONS)
  byId(question, HTMLElement).addEventListener("click", ask.bind(null, question));
byId("undo", HTMLElement).addEventListener("click", undo);
addEventListener("keydown", obeyShortcut, true);
addEventListener("keydown", stepByKeys);
// On a narrow screen these would push the answer out of the window.
if (matchMedia("(max-width: 800px)").matches)
  for (const id of ["help", "drawer"]) byId(id, HTMLDetailsElement).open = false;
startToolbar(workspace);
void workspace.followAddress();
