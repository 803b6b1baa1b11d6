// What the page and fthc say to each other. `src/commands/playground/` has the other side.

/** Texts by their paths. */
export type Files = Record<string, string>;

/** A command line without `fthc`, and all the files that it may read. */
export interface Request {
  files: Files;
  words: string[];
}

export interface Answer {
  exit: number;
  output: string;
  errors: string;
}

/** What the worker sends back. One that is spent must be replaced. */
export interface Reply {
  answer: Answer;
  isSpent: boolean;
}

/** What the build puts in the page. */
export interface Payload {
  files: Files;
  catalogue: Catalogue;
  /** Its JavaScript. */
  worker: string;
  /** The WebAssembly, gzipped and in base 64. */
  module: string;
}

export interface Catalogue {
  examples: Example[];
  symbols: Spelling[];
  copies: Record<string, string>;
}

export type Spelling = [symbol: string, typed: string[]];

export interface Example {
  path: string;
  language: string;
  calculus: string | null;
}

export interface Outline {
  stages: Stage[];
  passes: Pass[];
  declarations: Declaration[] | null;
  keywords: string[];
  laws: string[];
}

export interface Stage {
  name: string;
  summary: string;
  route: number[] | null;
}

export interface Pass {
  name: string;
  source: string;
  target: string;
  summary: string;
}

export interface Declaration {
  name: string | null;
  hasTerm: boolean;
}

export interface Place {
  start: number;
  end: number;
}

export interface Steps {
  taken: { term: string; rule: string }[];
  term: string;
  redexes: Redex[];
  blockers: { name: string; place: Place }[];
  isClipped: boolean;
  error: string | null;
}

export interface Redex {
  rule: string;
  place: Place;
  guard: number[];
}

export interface Tree {
  steps: { rule: string | null; judgment: string; premises: number[] }[];
  legend: string;
  notes: string;
}

/** As in docs/json.md. */
export interface Report {
  cause: string;
  message: string;
  labels: { file: string; start: Position; end: Position; message: string }[];
  notes: string[];
}

export interface Position {
  line: number;
  column: number;
}
