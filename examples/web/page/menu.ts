// A button that opens a list of choices. Arrow keys only move in it, unlike those in a <select>.
import { button, type Child, element, fill } from "./dom.js";

export class Menu {
  private readonly list = element("div", "menu");

  constructor(
    private readonly opener: HTMLElement,
    private readonly contents: (menu: Menu) => Child[],
  ) {
    const holder = element("div", "menu-holder");
    opener.replaceWith(holder);
    holder.append(opener, this.list);
    opener.ariaHasPopup = this.list.role = "menu";
    this.close();
    opener.addEventListener("click", () => {
      if (this.list.hidden) this.open();
      else this.close();
    });
    holder.addEventListener("keydown", (event) => {
      if (this.press(event.key)) event.preventDefault();
    });
    for (const type of ["pointerdown", "focusin"])
      addEventListener(type, ({ target }) => {
        if (!(target instanceof Node && holder.contains(target))) this.close();
      });
  }

  item(text: string, action: () => void, label?: string): HTMLElement {
    const choose = (): void => {
      this.close();
      this.opener.focus();
      action();
    };
    return Object.assign(button(text, choose, label), { role: "menuitem" });
  }

  open(): void {
    fill(this.list, this.contents(this));
    this.list.hidden = false;
    this.opener.ariaExpanded = "true";
    this.list.querySelector("button")?.focus();
  }

  private close(): void {
    this.list.hidden = true;
    this.opener.ariaExpanded = "false";
  }

  private press(key: string): boolean {
    if (this.list.hidden) {
      if (key === "ArrowDown") this.open();
      return key === "ArrowDown";
    }
    if (key === "Escape") {
      this.close();
      this.opener.focus();
    }
    const items = [...this.list.querySelectorAll("button")];
    const at = items.findIndex((item) => item === document.activeElement);
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[key];
    if (next !== undefined) items.at(next % items.length)?.focus();
    return next !== undefined || key.startsWith("Arrow");
  }
}
