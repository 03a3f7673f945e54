// The library's picture, with a cursor on one row and a veil over those to come.
import type { Pictures } from "ksync";
import { button, copy, download, element } from "./dom.js";

const ROW_HEIGHT = 24;
const ABOVE_BASELINE = 18;
const LEAST_SCALE = 0.6; // beyond which it scrolls sideways
const MOST_CHARACTERS = 2 << 20; // of a picture that a browser still shows quickly

function addRect(parent: Element, className: string): SVGRectElement {
  const rect = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  rect.setAttribute("class", className);
  rect.setAttribute("width", "100%");
  return parent.appendChild(rect);
}

function place(rect: SVGRectElement, top: number, height: number): void {
  rect.setAttribute("y", String(top));
  rect.setAttribute("height", String(height));
}

/** The page has said it already. All else is in a group below it. */
function dropCaption(picture: Element): void {
  const rest = picture.querySelector<SVGGElement>(":scope > g");
  if (!rest) return;
  const height =
    Number(picture.getAttribute("height")) - rest.transform.baseVal.getItem(0).matrix.f;
  for (const line of picture.querySelectorAll(":scope > text")) line.remove();
  rest.removeAttribute("transform");
  picture.setAttribute("height", String(height));
  picture.setAttribute("viewBox", `0 0 ${picture.getAttribute("width") ?? ""} ${height}`);
}

export class Chart {
  readonly frame = element("div", "chart");
  private readonly tops: number[] = []; // by step, from 0; two steps may share a row
  private marks?: { cursor: SVGRectElement; veil: SVGRectElement; height: number };

  constructor(svg: string, onPick?: (count: number) => void) {
    if (svg.length > MOST_CHARACTERS) {
      this.frame.append(
        element("p", "", "The picture is too large to show here, but can be saved."),
      );
      return;
    }
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    picture.querySelector("title")?.remove();
    picture.role = "img";
    picture.ariaLabel = "Message sequence chart";
    picture.style.minWidth = `${LEAST_SCALE * Number(picture.getAttribute("width"))}px`;
    this.frame.append(picture);
    dropCaption(picture);
    const numbers = [...picture.querySelectorAll("text.step")];
    const layer = numbers[0]?.parentElement;
    if (!layer || !onPick) return;
    const height = Number(picture.getAttribute("height"));
    this.marks = { veil: addRect(layer, "veil"), cursor: addRect(layer, "cursor"), height };
    for (const number of numbers) {
      const top = Number(number.getAttribute("y")) - ABOVE_BASELINE;
      const count = this.tops.push(...number.textContent.split(",").map(() => top));
      const row = addRect(layer, "row");
      place(row, top, ROW_HEIGHT);
      row.addEventListener("click", () => {
        onPick(count);
      });
    }
  }

  showSteps(count: number, scrolls: boolean): void {
    if (!this.marks) return;
    const { cursor, veil, height } = this.marks;
    const top = this.tops[count - 1] ?? (this.tops[0] ?? 0) - ROW_HEIGHT;
    place(cursor, top, count ? ROW_HEIGHT : 0);
    place(veil, top + ROW_HEIGHT, count < this.tops.length ? height : 0);
    const row = cursor.getBoundingClientRect();
    const frame = this.frame.getBoundingClientRect();
    if (scrolls && (row.top < frame.top || row.bottom > frame.bottom))
      this.frame.scrollTop += row.top - frame.top - frame.height / 2;
  }
}

export function savingButtons({ svg = "", mermaid = "" }: Pictures): HTMLElement {
  return element(
    "p",
    "saving",
    button("Save picture", () => {
      download("chart.svg", "image/svg+xml", svg);
    }),
    button("Copy as Mermaid", () => {
      copy(mermaid, "The diagram is copied.", "This browser does not allow copying.");
    }),
  );
}
