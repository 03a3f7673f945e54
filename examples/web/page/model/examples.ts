import glare from "../../../models/call-glare.scm";
import batch from "../../../models/deep-batch.fsa";
import bypass from "../../../models/filter-bypass.types";
import ring from "../../../models/gossip-ring.types";
import locks from "../../../models/lock-order.fsa";
import login from "../../../models/login.scr";
import mended from "../../../models/order-mended.types";
import order from "../../../models/order.types";
import payment from "../../../models/payment.scr";
import workers from "../../../models/workers.ctx";
import { type Draft, draftOf } from "./draft.js";

export const FIRST_EXAMPLE = draftOf([{ name: "order.types", text: order }]);

export const EXAMPLES = new Map<string, Draft>([
  ["A cancelled order", FIRST_EXAMPLE],
  ["The order, mended", draftOf([{ name: "order-mended.types", text: mended }])],
  ["Sizing a pipeline", draftOf([{ name: "filter-bypass.types", text: bypass }], {}, "capacity")],
  [
    "A ring without buffers",
    draftOf([{ name: "gossip-ring.types", text: ring }], { capacity: "0" }),
  ],
  ["Two locks (fsa)", draftOf([{ name: "lock-order.fsa", text: locks }])],
  ["A fault behind a long queue (fsa)", draftOf([{ name: "deep-batch.fsa", text: batch }])],
  ["A bank that cannot know (Scribble)", draftOf([{ name: "payment.scr", text: payment }])],
  ["A login (Scribble)", draftOf([{ name: "login.scr", text: login }])],
  ["Glare on a line (scm)", draftOf([{ name: "call-glare.scm", text: glare }])],
  ["A boss and a worker (mpstk)", draftOf([{ name: "workers.ctx", text: workers }])],
]);

export const STARTER = draftOf([
  {
    name: "model.types",
    text: `-- A client asks as often as it likes, and then says goodbye.
client: rec again . {
    server!request; server?reply; again,
    server!bye; end
}

-- The server answers each request, and loops.
server: rec serve . {
    client?request; client!reply; serve,
    client?bye; end
}
`,
  },
]);

/** Whether the text is one of the page's own, so that it is nobody's work. */
export function isExample({ files }: Draft): boolean {
  const texts = [STARTER, ...EXAMPLES.values()].map((example) => example.files[0]?.text);
  return files.length === 1 && texts.includes(files[0]?.text);
}
