// The work that is under way, which the user or the clock may stop.

import { byId } from "./dom";
import type { Engine } from "./engine/engine";
import type { Answer, Files } from "./engine/protocol";

export const SECONDS = 10;

/** Why a job ended early. */
export class Stopped extends Error {}

export type Run = (words: string[]) => Promise<Answer>;

const running = new Set<AbortController>();

export function stopAll(): void {
  for (const job of running) job.abort(new Stopped("Stopped."));
}

/** A place for one job at a time: a new one drops the one before it. */
export class Lane {
  private current: AbortController | undefined;

  constructor(private readonly engine: Engine) {}

  drop(): void {
    this.current?.abort();
  }

  /** Resolves to what stopped the work, if anything did but a later job. */
  async start(
    files: Files,
    work: (run: Run) => Promise<void>,
    isTimed: boolean,
  ): Promise<Error | undefined> {
    this.drop();
    const job = (this.current = new AbortController());
    const expire = () => job.abort(new Stopped(`Stopped after ${SECONDS} seconds.`));
    const timer = isTimed ? setTimeout(expire, 1000 * SECONDS) : undefined;
    running.add(job);
    byId("stop").hidden = false;
    try {
      await work((words) => this.engine.run({ files, words }, job.signal));
      return undefined;
    } catch (error) {
      const isDropped = job.signal.aborted && !(error instanceof Stopped);
      return isDropped ? undefined : error instanceof Error ? error : new Error(String(error));
    } finally {
      clearTimeout(timer);
      running.delete(job);
      byId("stop").hidden = running.size === 0;
    }
  }
}
