// The form below the editor.
import { byId, fill } from "./dom.js";
import { LABELS, type Settings, TEXT_SETTINGS, type TextSetting } from "./model/draft.js";

export class SettingsForm {
  private readonly form = byId("settings", HTMLFormElement);
  private readonly drawer = byId("drawer", HTMLDetailsElement);

  constructor(onChange: (settings: Settings) => void) {
    this.form.addEventListener("input", () => {
      this.summarise();
      onChange(this.read());
    });
  }

  write(settings: Settings): void {
    this.offerProtocols([], settings.protocol);
    for (const name of TEXT_SETTINGS) {
      const [field, value] = [this.field(name), settings[name]];
      field.value = value;
      // A link may hold a choice that the list lacks.
      if (field instanceof HTMLSelectElement && field.value !== value)
        field.add(new Option(value, value, false, true));
    }
    this.unreadBox.checked = settings.allowUnread;
    this.summarise();
  }

  /** One that was chosen stays in the list, even if the model has lost it, so that it can be unchosen. */
  offerProtocols(names: readonly string[], chosen: string): void {
    const select = this.field("protocol");
    const all = [...new Set([...names, chosen])].filter(Boolean);
    select.replaceChildren(
      new Option("the first", ""),
      ...all.map((name) => new Option(name, name)),
    );
    select.value = chosen;
    if (select.parentElement) select.parentElement.hidden = all.length < 2 && !chosen;
  }

  markWrong(wrong?: TextSetting): void {
    for (const name of TEXT_SETTINGS) this.field(name).ariaInvalid = String(name === wrong);
    if (wrong) this.drawer.open = true;
  }

  focus(name: TextSetting): void {
    this.drawer.open = true;
    this.field(name).focus();
  }

  private get unreadBox(): HTMLInputElement {
    return this.form.elements.namedItem("allowUnread") as HTMLInputElement;
  }

  private field(name: TextSetting): HTMLInputElement | HTMLSelectElement {
    return this.form.elements.namedItem(name) as HTMLInputElement | HTMLSelectElement;
  }

  private read(): Settings {
    const texts = Object.fromEntries(TEXT_SETTINGS.map((name) => [name, this.field(name).value]));
    return { ...(texts as Record<TextSetting, string>), allowUnread: this.unreadBox.checked };
  }

  /** A closed drawer must not hide what the answer depends on. */
  private summarise(): void {
    const settings = this.read();
    const given = TEXT_SETTINGS.filter((name) => settings[name]).map(
      (name) => `${LABELS[name]}: ${settings[name]}`,
    );
    if (settings.allowUnread) given.push("Any mail may stay unread");
    fill(byId("given", HTMLElement), [given.join(" · ")]);
  }
}
