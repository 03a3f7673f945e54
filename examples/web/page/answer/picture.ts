// Takes the library's picture apart, so that its names can stay in view and its sentences can wrap.

export const NAMES_HEIGHT = 38;
const BELOW_LIFELINES = 32; // room for the states that the processes end in

export interface Picture {
  /** All but the names and the sentences. */
  body: SVGSVGElement;
  /** What in the body has a width of its own, unlike the shading. */
  drawing: SVGGElement;
  names: SVGSVGElement;
  /** The box around the name of each process. */
  boxes: Map<string, Element>;
  legend: string[];
}

export function shape<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return made;
}

/** A line that ends in a space was broken there. */
function takeLegend(drawing: Element, bottom: number): string[] {
  const lines = [...drawing.querySelectorAll("text")].filter(
    (text) =>
      Number(text.getAttribute("y")) > bottom && text.getAttribute("text-anchor") === "start",
  );
  for (const line of lines) line.remove();
  const text = lines.map(({ textContent }) => textContent.replace(/[^ ]$/, "$&\n")).join("");
  return text.split("\n").filter(Boolean);
}

export function takeApart(svg: string): Picture {
  const whole = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const drawing = shape("g");
  // With a caption, which the page has said already, all else is in a group.
  for (const part of [...(whole.querySelector(":scope > g") ?? whole).children])
    if (!part.matches("title, rect:not([x])")) drawing.append(part);
  const names = shape("svg", { class: "names", height: NAMES_HEIGHT });
  const boxes = new Map<string, Element>();
  let bottom = 0;
  for (const line of drawing.querySelectorAll(".lifeline")) {
    const box = line.nextElementSibling;
    const name = box?.nextElementSibling;
    bottom = Number(line.getAttribute("y2"));
    if (!box || !name) continue;
    names.append(line.cloneNode(), box, name);
    boxes.set(name.textContent, box);
  }
  const legend = takeLegend(drawing, bottom);
  const body = shape("svg", { class: "body", height: bottom + BELOW_LIFELINES, role: "img" });
  body.ariaLabel = "Message sequence chart";
  for (const shade of drawing.querySelectorAll(".band, .turning-point, .loop")) {
    shade.classList.add("wide");
    body.append(shade);
  }
  body.append(drawing);
  return { body, drawing, names, boxes, legend };
}
