// The form below the editor.
import type { Settings } from "./draft.js";

const TEXTS = [
  "protocol",
  "queues",
  "capacity",
  "final",
  "allowUnreadBy",
  "network",
  "maxNodes",
  "maxQueue",
] as const;

export class SettingsForm {
  constructor(
    private readonly form: HTMLFormElement,
    onChange: (settings: Settings) => void,
  ) {
    form.addEventListener("input", () => {
      onChange(this.read());
    });
  }

  write(settings: Settings): void {
    this.offerProtocols([], settings.protocol);
    for (const name of TEXTS) this.field(name).value = settings[name];
    this.field("allowUnread").checked = settings.allowUnread;
  }

  /** One that was chosen stays in the list, even if the model has lost it, so that it can be unchosen. */
  offerProtocols(names: readonly string[], chosen: string): void {
    const select = this.form.elements.namedItem("protocol") as HTMLSelectElement;
    const all = [...new Set([...names, chosen])].filter(Boolean);
    select.replaceChildren(
      new Option("the first", ""),
      ...all.map((name) => new Option(name, name)),
    );
    select.value = chosen;
    if (select.parentElement) select.parentElement.hidden = all.length < 2 && !chosen;
  }

  private field(name: keyof Settings): HTMLInputElement {
    return this.form.elements.namedItem(name) as HTMLInputElement;
  }

  private read(): Settings {
    const texts = Object.fromEntries(TEXTS.map((name) => [name, this.field(name).value]));
    return {
      ...(texts as Record<(typeof TEXTS)[number], string>),
      allowUnread: this.field("allowUnread").checked,
    };
  }
}
