// The worker that fthc runs in. It is sent the compiled module with each request.

import { answer, initSync } from "../../generated/fthc.js";
import type { Answer, Reply, Request } from "./protocol";

/** A module's memory never shrinks, and definitions are never freed. */
const MEMORY_TO_KEEP = 256 << 20;

addEventListener("message", ({ data }: MessageEvent<[WebAssembly.Module, Request]>) => {
  postMessage(reply(...data));
});

function reply(module: WebAssembly.Module, request: Request): Reply {
  try {
    const { memory } = initSync({ module });
    const answered = JSON.parse(answer(JSON.stringify(request, wellFormed))) as Answer;
    return { answer: answered, isSpent: memory.buffer.byteLength > MEMORY_TO_KEEP };
  } catch (error) {
    return { answer: explain(error), isSpent: true };
  }
}

/** Half of a surrogate pair is no text, and is read as U+FFFD. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}

function explain(error: unknown): Answer {
  const text = String(error);
  const failure = (exit: number, message: string, note: string) => ({
    exit,
    output: "",
    errors: `error: ${message}\n = ${note}\n`,
  });
  // Browsers word this differently. The last is the module's own stack.
  if (/call stack|too much recursion|out of bounds/i.test(text) && !text.includes("panicked")) {
    return failure(3, "this nests too deeply for the browser", "the command line goes much deeper");
  }
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
    return failure(3, "out of memory", "the playground has 1 GiB at most");
  }
  return failure(70, text, "this is a bug in fthc: please report it, with the link");
}
