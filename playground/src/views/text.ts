// What a command printed.

import { html } from "../dom";
import type { Lexer } from "../editor/colours";
import type { Answer } from "../engine/protocol";

/** Laying out more characters than this would hold the page up. */
const SHOWN = 200_000;
const COLOURED = 30_000;

export function printed({ exit, output, errors }: Answer, lexer?: Lexer): Node[] {
  return [
    ...(output ? listing(output, "printed", lexer) : []),
    ...(errors ? listing(errors, exit === 0 ? "remarks" : "errors") : []),
  ];
}

export function listing(text: string, kind: string, lexer?: Lexer): Node[] {
  const element = html("pre", { class: kind });
  if (lexer && text.length <= COLOURED) {
    for (const line of text.split(/(?<=\n)/)) colour(element, line, lexer);
  } else {
    element.textContent = text.slice(0, SHOWN);
  }
  if (text.length <= SHOWN) return [element];
  const note = `Only the first ${SHOWN.toLocaleString("en")} characters are shown.`;
  return [html("p", { class: "hint" }, note), element];
}

function colour(parent: HTMLElement, line: string, lexer: Lexer): void {
  for (let start = 0; start < line.length;) {
    const [length, colour] = lexer(line.slice(start), start === 0);
    const token = line.slice(start, (start += length));
    parent.append(colour === null ? token : html("span", { class: colour }, token));
  }
}
