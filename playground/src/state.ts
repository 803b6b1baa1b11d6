// All that the user has written or chosen. The rest of the page is computed from it.

import type { Example, Files } from "./engine/protocol";

export const TABS = ["program", "calculus"] as const;
export const VIEWS = ["program", "value", "steps", "derivation", "rules"] as const;
export const TYPES = ["none", "signatures", "full"] as const;

export interface Source {
  path: string;
  text: string;
}

export interface State {
  program: Source;
  calculus: Source | null;
  /** The stage that the program is written in. */
  language: string;
  tab: (typeof TABS)[number];
  /** The stage that is shown. */
  stage: string;
  showsWholeGraph: boolean;
  view: (typeof VIEWS)[number];
  /** Whether the view also takes the place of the sources. */
  isWide: boolean;
  types: (typeof TYPES)[number];
  /** What to run or to derive, unless that is the usual one. */
  declaration: string | null;
  /** For each step taken, which redex it was. */
  choices: number[];
  /** The judgments that were folded or unfolded. */
  toggled: number[];
}

/** The steps and the folds belong to one term, and are dropped when that may have changed. */
export const AFRESH: Pick<State, "choices" | "toggled"> = { choices: [], toggled: [] };

export function ofExample({ path, language, calculus }: Example, files: Files): State {
  const source = (path: string) => ({ path, text: files[path] ?? "" });
  return {
    program: source(path),
    calculus: calculus === null ? null : source(calculus),
    language,
    tab: "program",
    stage: language,
    showsWholeGraph: false,
    view: "program",
    isWide: false,
    types: "signatures",
    declaration: null,
    ...AFRESH,
  };
}

/** Takes a new definition. A program in its calculus stays in it, whatever it is now called. */
export function withCalculus(state: State, calculus: Source): Partial<State> {
  const name = definedName(calculus.text);
  const isKnown = state.calculus !== null && definedName(state.calculus.text) !== undefined;
  const follows = !isKnown || definedName(state.calculus?.text ?? "") === state.language;
  if (name === undefined || !follows) return { calculus, ...AFRESH };
  const stage = state.stage === state.language ? name : state.stage;
  return { calculus, language: name, stage, ...AFRESH };
}

function definedName(definition: string): string | undefined {
  return /^calculus[ \t]+(\S+)/m.exec(definition)?.[1];
}
