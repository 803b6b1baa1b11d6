// Colours for any calculus. Only its keywords are its own, and fthc says which those are.

import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tagHighlighter, tags } from "@lezer/highlight";

type Colour = "comment" | "heading" | "keyword" | "number" | "string" | "operator";

/** The first token of the rest of a line, and its colour. */
export type Lexer = (rest: string, startsLine: boolean) => [length: number, colour: Colour | null];

const TOKEN =
  /^(?:(--.*)|("[^"]*")|(\d+)|([λΛδμΠ]|(?![\p{L}\p{N}])\P{ASCII}|[-+*<>=|&\\]+)|([\p{L}_][\p{L}\p{N}_']*)|\s+|.)/su;

export function programLexer(keywords: string[]): Lexer {
  const reserved = new Set(keywords);
  return (rest) => {
    const [token = "", comment, string, number, operator] = TOKEN.exec(rest) ?? [];
    const colour = (comment && "comment") ?? (string && "string") ?? (number && "number");
    const sign = operator ? "operator" : reserved.has(token) ? "keyword" : null;
    return [token.length, colour || sign];
  };
}

const plain = programLexer([]);

/** A definition's paragraphs start with a keyword, and the bar of a rule is no comment. */
export const definitionLexer: Lexer = (rest, startsLine) => {
  const bar = /^-{3,}\s*[^\s@]*/.exec(rest);
  const keyword = (startsLine ? /^[a-z]+/ : /^@\w+/).exec(rest);
  if (bar) return [bar[0].length, "heading"];
  return keyword ? [keyword[0].length, "keyword"] : plain(rest, startsLine);
};

/** To type over a line, Chromium takes time that is quadratic in its coloured tokens. */
const LONGEST_COLOURED = 300;

const COLOURS: Colour[] = ["comment", "heading", "keyword", "number", "string", "operator"];

export function colouring(lexer: Lexer): Extension {
  const language = StreamLanguage.define({
    languageData: { commentTokens: { line: "--" } },
    token(stream) {
      if (stream.string.length > LONGEST_COLOURED) {
        stream.skipToEnd();
        return null;
      }
      const [length, colour] = lexer(stream.string.slice(stream.pos), stream.sol());
      stream.pos += length;
      return colour;
    },
  });
  const classes = COLOURS.map((colour) => ({ tag: tags[colour], class: colour }));
  return [language, syntaxHighlighting(tagHighlighter(classes))];
}
