// The library's picture at its own size, with a cursor on one row and a veil over those to come.
import type { Pictures } from "ksync";
import { button, distanceInto, download, element } from "../dom.js";
import { copy } from "../notices.js";
import { NAMES_HEIGHT, type Picture, shape, takeApart } from "./picture.js";
import { reworded } from "./wording.js";

const ROW_HEIGHT = 24;
const ABOVE_BASELINE = 18;
const MARGIN = 12;
const MOST_CHARACTERS = 2 << 20; // of a picture that a browser still shows quickly

function place(rect: SVGRectElement, top: number, height: number): void {
  rect.setAttribute("y", String(top));
  rect.setAttribute("height", String(height));
}

export class Chart {
  readonly frame = element("div", "chart");
  private readonly picture?: Picture;
  private readonly tops: number[] = []; // by step, from 0; two steps may share a row
  private readonly cursor = shape("rect", { class: "cursor wide" });
  private readonly veil = shape("rect", { class: "veil", width: "100%" });
  private isFitted = false;

  constructor(svg: string, onPick?: (count: number) => void) {
    if (!svg || svg.length > MOST_CHARACTERS) {
      this.frame.append(element("p", "legend", "The picture is too large to show here."));
      return;
    }
    const { names, body, legend } = (this.picture = takeApart(svg));
    Object.assign(this.frame, { tabIndex: 0, role: "group", ariaLabel: "Chart, which scrolls" });
    const sentences = element(
      "div",
      "legend",
      ...legend.map((line) => element("p", "", reworded(line))),
    );
    this.frame.append(element("div", "canvas", names, body, sentences));
    if (onPick) this.addRows(body, onPick);
  }

  get legend(): readonly string[] {
    return this.picture?.legend ?? [];
  }

  /** Cuts off the room that the sentences had. That can be measured only once it is in the page. */
  fit(): void {
    if (!this.picture || this.isFitted) return;
    const { body, drawing, names } = this.picture;
    const right = Math.max(...[drawing.getBBox(), names.getBBox()].map((box) => box.x + box.width));
    for (const part of [body, names]) part.setAttribute("width", String(Math.ceil(right) + MARGIN));
    this.isFitted = true;
  }

  /** Scrolls to the row, and to as many of the processes as fit. The last one is sure to. */
  showSteps(count: number, processes: readonly string[]): void {
    if (!this.picture) return;
    this.fit();
    const { frame } = this;
    const { body, boxes } = this.picture;
    const height = Number(body.getAttribute("height"));
    const isEnd = count >= this.tops.length;
    const top = this.tops[count - 1] ?? (this.tops[0] ?? NAMES_HEIGHT) - ROW_HEIGHT;
    place(this.cursor, top, count ? ROW_HEIGHT : 0);
    place(this.veil, top + ROW_HEIGHT, isEnd ? 0 : height);
    const scrollTo = (span: [number, number]): void => {
      const { scrollTop, clientHeight } = frame;
      frame.scrollTop += distanceInto([scrollTop + NAMES_HEIGHT, scrollTop + clientHeight], span);
    };
    scrollTo([top - (isEnd ? 1 : 2) * ROW_HEIGHT, isEnd ? height : top + 2 * ROW_HEIGHT]);
    scrollTo([top, top + ROW_HEIGHT]);
    for (const box of processes.flatMap((name) => boxes.get(name) ?? [])) {
      const { left, right } = box.getBoundingClientRect();
      const edge = frame.getBoundingClientRect().left;
      const span: [number, number] = [left - MARGIN, right + MARGIN];
      frame.scrollLeft += distanceInto([edge, edge + frame.clientWidth], span);
    }
  }

  private addRows(body: SVGElement, onPick: (count: number) => void): void {
    body.append(this.veil, this.cursor);
    for (const number of body.querySelectorAll("text.step")) {
      const top = Number(number.getAttribute("y")) - ABOVE_BASELINE;
      const count = this.tops.push(...number.textContent.split(",").map(() => top));
      const row = body.appendChild(shape("rect", { class: "row", width: "100%" }));
      place(row, top, ROW_HEIGHT);
      row.addEventListener("click", () => {
        onPick(count);
      });
    }
  }
}

export function savingButtons({ svg = "", mermaid = "" }: Pictures): HTMLElement[] {
  return [
    button("Save picture", () => {
      download("chart.svg", new Blob([svg], { type: "image/svg+xml" }));
    }),
    button("Copy as Mermaid", () => void copy(mermaid, "The diagram is copied.")),
  ];
}
