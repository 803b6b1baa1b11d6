// The state as the fragment of a URL: `1.` and its JSON, deflated and in base 64.
// Links end up in papers, so every later page must read this form.

import { fromBase64, toBase64, transformed } from "./bytes";
import { type Source, type State, TABS, TYPES, VIEWS } from "./state";

const PREFIX = "#1.";

/** In bytes of JSON. */
const LIMIT = 1 << 20;

export async function toFragment(state: State): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(state));
  if (json.length > LIMIT) throw new Error("a link holds 1 MiB at most");
  return PREFIX + toBase64(await transformed(json, new CompressionStream("deflate")));
}

/** Anyone may have written a link, so each field is checked. */
export async function fromFragment(fragment: string): Promise<State> {
  if (!fragment.startsWith(PREFIX)) throw new Error("it is in no form that this page knows");
  const fields = record(await inflated(fragment.slice(PREFIX.length)));
  return {
    program: source(fields.program),
    calculus: fields.calculus === null ? null : source(fields.calculus),
    language: text(fields.language),
    tab: oneOf(TABS, fields.tab),
    stage: text(fields.stage),
    showsWholeGraph: fields.showsWholeGraph === true,
    view: oneOf(VIEWS, fields.view),
    isWide: fields.isWide === true,
    types: oneOf(TYPES, fields.types),
    declaration: fields.declaration === null ? null : text(fields.declaration),
    choices: positions(fields.choices),
    toggled: positions(fields.toggled),
  };
}

async function inflated(encoded: string): Promise<unknown> {
  try {
    const json = await transformed(fromBase64(encoded), new DecompressionStream("deflate"), LIMIT);
    return JSON.parse(new TextDecoder().decode(json));
  } catch (cause) {
    const isLarge = cause instanceof RangeError;
    throw new Error(isLarge ? "it holds over 1 MiB" : "it is cut short or damaged", { cause });
  }
}

function malformed(): never {
  throw new Error("it holds no state of the playground");
}

function record(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? { ...value } : malformed();
}

function text(value: unknown): string {
  return typeof value === "string" ? value : malformed();
}

/** A path has a dot and starts with no dash, so it cannot be taken for a command or an option. */
function source(value: unknown): Source {
  const fields = record(value);
  const path = text(fields.path);
  if (path.startsWith("-") || !path.includes(".")) malformed();
  return { path, text: text(fields.text).replace(/\r\n?/g, "\n") };
}

function oneOf<Word>(words: readonly Word[], value: unknown): Word {
  return words.find((word) => word === value) ?? malformed();
}

function positions(value: unknown): number[] {
  const position = (it: unknown) =>
    typeof it === "number" && Number.isSafeInteger(it) && it >= 0 ? it : malformed();
  return Array.isArray(value) ? value.map(position) : malformed();
}
