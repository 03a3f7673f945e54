// The table of queue sizes.
import type { CapacityAnswer } from "ksync";
import { type Child, element } from "../dom.js";

const MOST_ROWS = 200;

export function sizeTable({ per_queue: sizes, result }: CapacityAnswer): Child[] {
  const row = (tag: "th" | "td", ...cells: string[]): HTMLElement =>
    element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const shown =
    sizes.length > MOST_ROWS ? sizes.toSorted((a, b) => (b.needs ?? 0) - (a.needs ?? 0)) : sizes;
  const rows = shown.slice(0, MOST_ROWS).map(({ queue, needs, least, peak }) => {
    const size =
      needs === null ? (result === "unknown" ? "?" : "–") : `${least ? "" : "at most "}${needs}`;
    return row("td", queue, size, String(peak ?? "?"));
  });
  const table = element("table", "", row("th", "Queue", "Needs", "Peak"), ...rows);
  return [
    sizes.length > 0 && element("div", "sizes", table),
    sizes.length > MOST_ROWS &&
      element("p", "faint", `and ${sizes.length - MOST_ROWS} more queues`),
  ];
}
