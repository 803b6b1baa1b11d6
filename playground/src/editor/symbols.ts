// Typing symbols by their LaTeX or ASCII spellings.

import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  acceptCompletion,
  autocompletion,
  closeCompletion,
  moveCompletionSelection,
  selectedCompletion,
  startCompletion,
} from "@codemirror/autocomplete";
import { isolateHistory } from "@codemirror/commands";
import { type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Spelling } from "../engine/protocol";

const LATEX = /\\\w*$/;

/** No spelling is longer. */
const REACH = 32;

export function symbolInput(symbols: Spelling[]): Extension {
  const all: Completion[] = symbols.flatMap(([symbol, typed]) =>
    typed.map((it) => ({ label: it, displayLabel: symbol, detail: it, apply: symbol })),
  );

  function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
    const before = state.sliceDoc(Math.max(0, pos - REACH), pos);
    const start = LATEX.exec(before)?.[0];
    if (start !== undefined && !before.endsWith("/\\")) {
      return { from: pos - start.length, options: all.filter((it) => it.label.startsWith(start)) };
    }
    // A word or a single mark is too often meant as it stands, so those wait to be asked for.
    const isOffered = ({ label }: Completion) => explicit || /^\W{2,}$/.test(label);
    const found = all.filter((it) => before.endsWith(it.label) && isOffered(it));
    const length = Math.max(0, ...found.map((it) => it.label.length));
    if (length === 0) return explicit ? { from: pos, options: all } : null;
    const options = found.filter((it) => it.label.length === length);
    return { from: pos - length, options, filter: false };
  }

  // A space or a mark ends a name. The space stays, unless the symbol is one that a name follows at once.
  const onEnd = EditorView.inputHandler.of((view, from, to, text) => {
    const before = view.state.sliceDoc(Math.max(0, from - REACH), from);
    const name = /^[ ()[\]{}.,;:]$/.test(text) && LATEX.exec(before);
    // `\to.` is a λ and its variable, unless it stands where only a variable can.
    const isBinder = name && text === "." && !/[,λΛμ∀] ?$/.test(before.slice(0, name.index));
    const symbol =
      name && name[0].length > 1 && all.find((it) => it.label === name[0])?.displayLabel;
    if (!symbol || isBinder) return false;
    const start = from - name[0].length;
    const insert = text === " " && /^[λΛμΠδπ∀∃⟨⟦]♭?$/u.test(symbol) ? symbol : symbol + text;
    view.dispatch({
      changes: { from: start, to, insert },
      selection: { anchor: start + insert.length },
      annotations: isolateHistory.of("full"),
    });
    return true;
  });

  // Enter after `==` ends the line, and must not make it `≡`.
  const acceptLatex = (view: EditorView) =>
    selectedCompletion(view.state)?.label.startsWith("\\") === true && acceptCompletion(view);
  const keys = keymap.of([
    { key: "Tab", run: acceptCompletion },
    { key: "Enter", run: acceptLatex },
    { key: "Escape", run: closeCompletion },
    { key: "Ctrl-Space", run: startCompletion },
    { key: "ArrowDown", run: moveCompletionSelection(true) },
    { key: "ArrowUp", run: moveCompletionSelection(false) },
  ]);
  const options = { override: [complete], defaultKeymap: false, icons: false, interactionDelay: 0 };
  return [autocompletion(options), onEnd, Prec.highest(keys)];
}

/** The symbols that some texts use most, in the order of the table. */
export function commonest(symbols: Spelling[], texts: string[], count: number): Spelling[] {
  // The longest are taken out first, so that `π₁` is no use of `π`.
  let text = texts.join(" ");
  const counted = symbols
    .toSorted(([one], [other]) => other.length - one.length)
    .map((spelling) => {
      const rest = text.split(spelling[0]);
      text = rest.join(" ");
      return { spelling, uses: rest.length - 1 };
    });
  const used = counted.filter((it) => it.uses > 0).sort((one, other) => other.uses - one.uses);
  const kept = new Set(used.slice(0, count).map((it) => it.spelling));
  return symbols.filter((it) => kept.has(it));
}
