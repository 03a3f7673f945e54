// A result as an object. The library writes the JSON, the explanation and the pictures.
import type { Answer, CapacityAnswer, Pictures } from "./answers.js";
import { OUT, type Pointer } from "./native.js";
import type { Options } from "./options.js";
import type { Session } from "./session.js";

const STYLE_TEXT = 0;
const STYLE_JSON = 1;

function addPictures(session: Session, result: Pointer, answer: Partial<CapacityAnswer>): void {
  const { library } = session;
  const drawn = new Map<Pointer, Pictures>([[0, {}]]);
  const draw = (holder: Pictures, chart: Pointer): void => {
    const pictures = drawn.get(chart) ?? {
      svg: library.getText("ksync_msc_draw", chart, session.limits(), OUT),
      mermaid: library.getText("ksync_msc_to_mermaid", chart, session.limits(), OUT),
    };
    drawn.set(chart, pictures);
    Object.assign(holder, pictures);
  };
  draw(answer, library.get("ksync_result_witness", result, OUT));
  answer.faults?.forEach((fault, i) => {
    draw(fault, library.get("ksync_result_fault", result, i, null, null, OUT));
  });
  answer.per_queue?.forEach(({ growth }, i) => {
    if (growth)
      draw(growth, library.get("ksync_result_queue", result, i, null, null, null, null, OUT));
  });
}

/** @internal */
export function report(session: Session, result: Pointer, options: Options): Answer<string> {
  const write = (style: number): string =>
    session.library.getText("ksync_result_report", result, style, OUT);
  const answer = JSON.parse(write(STYLE_JSON)) as Answer<string>;
  if (options.explain) answer.explanation = write(STYLE_TEXT);
  if (options.pictures) addPictures(session, result, answer as CapacityAnswer);
  return answer;
}
