// Holds the state, and keeps the address bar equal to it.

import { byId } from "./dom";
import type { Files, Payload } from "./engine/protocol";
import { fromFragment, toFragment } from "./link";
import type { State } from "./state";

/** Browsers refuse to change the address very often. */
const SAVING_DELAY = 300;

export class Store {
  private readonly listeners: ((before: State | undefined) => void)[] = [];
  private saving: number | undefined;
  private current: State;

  constructor(
    readonly payload: Payload,
    private readonly welcome: State,
  ) {
    this.current = welcome;
  }

  get state(): State {
    return this.current;
  }

  /** The examples, with the two sources in place of their own. */
  get files(): Files {
    const { program, calculus } = this.state;
    const defined = calculus ? { [calculus.path]: calculus.text } : {};
    return { ...this.payload.files, ...defined, [program.path]: program.text };
  }

  /** A listener is told the state before the change, unless the page starts anew. */
  listen(listener: (before: State | undefined) => void): void {
    this.listeners.push(listener);
  }

  change(changes: Partial<State>): void {
    const before = this.current;
    this.current = { ...before, ...changes };
    for (const listener of this.listeners) listener(before);
    clearTimeout(this.saving);
    this.saving = window.setTimeout(() => void this.save(), SAVING_DELAY);
  }

  /** A change that replaces a source. The browser's Back button brings that back. */
  moveOn(changes: Partial<State>): void {
    history.replaceState(this.state, "");
    history.pushState(null, "");
    this.change(changes);
  }

  /** Puts the state in the address, and says whether that could be done. */
  async save(): Promise<boolean> {
    clearTimeout(this.saving);
    try {
      const { state } = this;
      const fragment = await toFragment(state);
      if (state !== this.state) return await this.save();
      history.replaceState(null, "", fragment);
      notify("");
      return true;
    } catch (error) {
      history.replaceState(this.state, "");
      notify(`The address does not hold your work: ${reason(error)}.`);
      return false;
    }
  }

  /** Takes the state that was left at this point of the history, or else that of the address. */
  async open(): Promise<void> {
    clearTimeout(this.saving);
    try {
      const left = history.state as State | null;
      this.current = left ?? (location.hash ? await fromFragment(location.hash) : this.welcome);
      notify("");
    } catch (error) {
      notify(`This link cannot be opened: ${reason(error)}.`);
    }
    for (const listener of this.listeners) listener(undefined);
  }
}

export function notify(message: string): void {
  byId("notice").textContent = message;
  byId("notice").hidden = message === "";
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
