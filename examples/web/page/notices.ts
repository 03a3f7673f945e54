// Messages about the page itself. Good news passes, and a warning stays until it is dismissed.
import { button, byId, element, fill } from "./dom.js";

const NOTICE_MILLISECONDS = 5000;

let timer = 0;
let warning = "";

export function notify(text: string): void {
  const notice = byId("notice", HTMLElement);
  fill(notice, [text]);
  clearTimeout(timer);
  timer = setTimeout(() => (notice.textContent = ""), NOTICE_MILLISECONDS);
}

export function warn(text: string): void {
  if (text === warning) return;
  warning = text;
  const dismiss = (): void => {
    clearWarning();
  };
  fill(byId("alert", HTMLElement), [element("span", "", text), button("×", dismiss, "Dismiss")]);
}

/** Clears this warning, or any. */
export function clearWarning(text = warning): void {
  if (text !== warning) return;
  warning = "";
  fill(byId("alert", HTMLElement), []);
}

export async function copy(
  text: string,
  done: string,
  failed = "This browser does not allow copying.",
): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify(done);
  } catch {
    notify(failed);
  }
}
