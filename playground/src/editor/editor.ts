// One source in CodeMirror, with fthc's diagnostics in place.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { Position, Report, Spelling } from "../engine/protocol";
import { type Lexer, colouring } from "./colours";
import { symbolInput } from "./symbols";

/** More would only slow the editor. */
const REPORTS_SHOWN = 200;

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private readonly colours = new Compartment();
  private colouring: Extension = [];

  constructor(
    parent: HTMLElement,
    name: string,
    symbols: Spelling[],
    onEdit: (text: string) => void,
  ) {
    this.extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      highlightSpecialChars(),
      symbolInput(symbols),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": name }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onEdit(state.doc.toString());
      }),
    ];
    this.view = new EditorView({ parent, state: this.stateOf("") });
  }

  /** Starts on another text, unless it has that one. This is no edit. */
  load(text: string): void {
    if (text !== this.view.state.doc.toString()) this.view.setState(this.stateOf(text));
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text), { scrollIntoView: true });
    this.view.focus();
  }

  colour(lexer: Lexer): void {
    this.colouring = colouring(lexer);
    this.view.dispatch({ effects: this.colours.reconfigure(this.colouring) });
  }

  /** Marks the places of some reports that lie in this file, and counts the errors there. */
  mark(reports: Report[], path: string | undefined): number {
    const { state } = this.view;
    const marks = reports.slice(0, REPORTS_SHOWN).flatMap((report) =>
      report.labels.flatMap((label, index): Diagnostic[] => {
        if (label.file !== path) return [];
        const [from, to] = [offset(state.doc, label.start), offset(state.doc, label.end)];
        if (index > 0)
          return [{ from, to, severity: "hint", message: label.message || report.message }];
        const message = [report.message, label.message, ...report.notes].filter(Boolean).join("\n");
        return [{ from, to, severity: report.cause === "warning" ? "warning" : "error", message }];
      }),
    );
    this.view.dispatch(setDiagnostics(state, marks));
    return reports.filter((it) => it.cause !== "warning" && it.labels[0]?.file === path && path)
      .length;
  }

  private stateOf(doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [this.extensions, this.colours.of(this.colouring)],
    });
  }
}

/** fthc counts code points, and CodeMirror UTF-16. */
function offset(text: Text, { line, column }: Position): number {
  const { from, text: whole } = text.line(Math.min(line, text.lines));
  let units = 0;
  for (let count = 1; count < column && units < whole.length; count++) {
    units += (whole.codePointAt(units) ?? 0) > 0xffff ? 2 : 1;
  }
  return from + units;
}
