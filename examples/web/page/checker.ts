// Runs one question at a time in a worker. A search cannot hear messages, so stopping ends the worker.
import source from "worker.txt";
import type { News, Outcome, Reply, Request } from "./messages.js";

const script = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

export class Checker {
  private worker?: Worker;
  private settle?: (outcome: Outcome) => void;

  ask(request: Request, onNews: (news: News) => void): Promise<Outcome> {
    this.stop();
    const worker = (this.worker ??= new Worker(script));
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if ("progress" in data || "checked" in data) onNews(data);
      else this.finish(data);
    };
    worker.onerror = (): void => {
      this.finish({
        failure: { cause: "this browser cannot run the checker", file: null, line: 0, column: 0 },
      });
      this.discardWorker();
    };
    worker.postMessage(request);
    return new Promise((resolve) => (this.settle = resolve));
  }

  stop(): void {
    if (!this.settle) return;
    this.discardWorker();
    this.finish({ stopped: true });
  }

  private discardWorker(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
  }

  private finish(outcome: Outcome): void {
    this.settle?.(outcome);
    this.settle = undefined;
  }
}
