// Runs fthc away from the page, where it can be stopped.

import { fromBase64, transformed } from "../bytes";
import type { Answer, Payload, Reply, Request } from "./protocol";

export class Engine {
  private worker: Worker | undefined;

  private constructor(
    private readonly module: WebAssembly.Module,
    private readonly script: string,
  ) {}

  static async load({ module, worker }: Payload): Promise<Engine> {
    const bytes = await transformed(fromBase64(module), new DecompressionStream("gzip"));
    const script = URL.createObjectURL(new Blob([worker], { type: "text/javascript" }));
    return new Engine(await WebAssembly.compile(bytes), script);
  }

  /** Requests may overlap, each in a worker of its own. One that is aborted ends its worker. */
  async run(request: Request, signal: AbortSignal): Promise<Answer> {
    signal.throwIfAborted();
    const worker = this.worker ?? new Worker(this.script);
    this.worker = undefined;
    const listening = new AbortController();
    try {
      const { answer, isSpent } = await new Promise<Reply>((resolve, reject) => {
        signal.addEventListener("abort", () => reject(signal.reason as Error), listening);
        worker.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data);
        worker.onerror = ({ message }) => reject(new Error(`the worker failed: ${message}`));
        worker.postMessage([this.module, request]);
      });
      if (!isSpent) this.worker ??= worker;
      return answer;
    } finally {
      listening.abort();
      if (this.worker !== worker) worker.terminate();
    }
  }
}
