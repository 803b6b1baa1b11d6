// The command lines behind the page.

import type { Outline } from "./engine/protocol";
import type { State } from "./state";

const RANDOM_PROGRAMS = 200;

function definitions({ calculus }: State): string[] {
  return calculus ? [`--calculus=${calculus.path}`] : [];
}

function input(state: State): string[] {
  const { program, language } = state;
  const from =
    program.path.endsWith(`.${language}`) && !state.calculus ? [] : [`--from=${language}`];
  return [program.path, ...from, ...definitions(state)];
}

export function check(state: State): string[] {
  return ["check", ...input(state), "--format=json"];
}

export function outline(state: State): string[] {
  return ["view", "outline", ...input(state)];
}

/** Only those that are claimed, so that the report is short. */
export function laws(state: State, claimed: string[]): string[] {
  const random = [`--stage=${state.language}`, `--random=${RANDOM_PROGRAMS}`];
  return ["verify", ...definitions(state), ...random, ...claimed.map((it) => `--law=${it}`)];
}

export function pipeline(state: State, { stages }: Outline): string[] {
  const reached = stages.filter((it) => it.route !== null).map((it) => it.name);
  const only = state.showsWholeGraph ? [] : [`--only=${reached.join(",")}`];
  return ["figure", "pipeline", ...definitions(state), ...only];
}

export interface Commands {
  /** What the page shows. */
  shown: string[];
  latex: string[];
  /** The nearest that a user can type. */
  typed: string[];
}

/** Those of the current view. A bare term is the declaration with no name. */
export function ofView(state: State, declaration: string | null): Commands {
  const stage = `--stage=${state.stage}`;
  const subject = [
    ...input(state),
    stage,
    ...(declaration === null ? [] : [`--def=${declaration}`]),
  ];
  const plain = (shown: string[]) => ({ shown, typed: shown, latex: [...shown, "--format=latex"] });
  switch (state.view) {
    case "program": {
      const types = state.types === "signatures" ? [] : [`--types=${state.types}`];
      return plain([...input(state), `--emit=${state.stage}`, ...types]);
    }
    case "value":
      return plain(["eval", ...subject]);
    case "steps": {
      const shown = ["view", "steps", ...subject, ...state.choices.map((it) => `--choices=${it}`)];
      return { shown, latex: [...shown, "--latex"], typed: ["eval", ...subject, "--trace"] };
    }
    case "derivation": {
      const latex = ["figure", "derivation", ...subject];
      return { shown: ["view", "tree", ...subject], latex, typed: [...latex, "--format=text"] };
    }
    case "rules": {
      const latex = ["figure", "rules", ...definitions(state), stage];
      return { ...plain([...latex, "--format=text"]), latex };
    }
  }
}

/** As a shell would take it. */
export function spelled(words: string[]): string {
  const quoted = (word: string) =>
    /^[\w=./,-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  return ["fthc", ...words.map(quoted)].join(" ");
}
