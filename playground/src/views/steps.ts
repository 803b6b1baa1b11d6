// The stepper: a term whose redexes can be clicked, the same as a list, and the steps so far.

import { button, html } from "../dom";
import type { Place, Redex, Steps } from "../engine/protocol";
import { listing } from "./text";

/** How many of the steps so far are listed. LaTeX has them all. */
const HISTORY = 50;

/** How much of a redex its button quotes. */
const QUOTED = 70;

/** A stretch of the term within which no redex and no blocker starts or ends. */
interface Piece extends Place {
  element: HTMLElement;
}

export function stepper(steps: Steps, choices: number[], go: (choices: number[]) => void): Node[] {
  const { term, redexes, blockers } = steps;
  const isOpen = (redex: Redex) => redex.guard.length === 0;
  const contract = (redex: Redex) => go([...choices, redexes.indexOf(redex)]);
  const guardOf = (redex: Redex) => redex.guard.flatMap((it) => blockers[it] ?? []);
  const verdict = (redex: Redex) =>
    `blocked by ${guardOf(redex)
      .map((it) => it.name)
      .join(", ")}`;

  const pieces = cut(
    term,
    [...redexes, ...blockers].map((it) => it.place),
  );
  /** Lights up a redex, and the δs that block it. */
  const point = (redex?: Redex) => {
    const guard = redex ? guardOf(redex) : [];
    for (const piece of pieces) {
      piece.element.classList.toggle("pointed", redex !== undefined && covers(redex.place, piece));
      piece.element.classList.toggle(
        "blocker",
        guard.some((it) => covers(it.place, piece)),
      );
    }
  };
  const pointsTo = (element: HTMLElement, redex: Redex) => {
    for (const event of ["mouseenter", "focus"])
      element.addEventListener(event, () => point(redex));
    for (const event of ["mouseleave", "blur"]) element.addEventListener(event, () => point());
    return element;
  };

  for (const piece of pieces) {
    const around = redexes.filter((it) => covers(it.place, piece));
    const [innermost] = around.sort((one, other) => length(one.place) - length(other.place));
    if (innermost === undefined) continue;
    const { element } = piece;
    pointsTo(element, innermost).className = isOpen(innermost) ? "redex" : "blocked";
    element.dataset.depth = String(around.filter(isOpen).length % 2);
    element.title = isOpen(innermost) ? innermost.rule : `${innermost.rule}, ${verdict(innermost)}`;
    if (isOpen(innermost)) element.addEventListener("click", () => contract(innermost));
  }

  const items = redexes.map((redex, index) => {
    const parts = [html("span", { class: "rule" }, redex.rule), quote(term, redex.place)];
    const key = { "data-key": `redex-${index}` };
    const item = isOpen(redex)
      ? button(key, () => contract(redex), ...parts)
      : html("div", { ...key, tabindex: 0 }, ...parts, html("em", {}, verdict(redex)));
    return html("li", {}, pointsTo(item, redex));
  });

  const control = (name: string, next: number[], isEnabled: boolean) =>
    button({ "data-key": name, ...(isEnabled ? {} : { disabled: "" }) }, () => go(next), name);
  return [
    html(
      "div",
      { class: "controls" },
      control("Step", [...choices, 0], redexes.some(isOpen)),
      control("Back", choices.slice(0, -1), choices.length > 0),
      control("Restart", [], choices.length > 0),
      html("span", { class: "hint", role: "status" }, status(steps)),
    ),
    html("pre", { class: "term" }, ...pieces.map((it) => it.element)),
    ...(steps.error === null ? [] : listing(steps.error, "errors")),
    html("ul", { class: "redexes", "aria-label": "Redexes" }, ...items),
    ...history(steps),
  ];
}

function status({ redexes, error, isClipped }: Steps): string {
  if (redexes.some((it) => it.guard.length === 0)) {
    return `Click a redex to contract it.${isClipped ? " Only the first are offered." : ""}`;
  }
  if (error !== null) return "The term has gone wrong.";
  return redexes.length > 0 ? "A normal form: every redex is blocked." : "A normal form.";
}

function history({ taken }: Steps): Node[] {
  if (taken.length === 0) return [];
  const recent = taken.slice(-HISTORY).map(({ term, rule }) => {
    const marked = /⟦(.*)⟧/s.exec(term);
    const parts = marked
      ? [
          term.slice(0, marked.index),
          html("mark", {}, marked[1] ?? ""),
          term.slice(marked.index + marked[0].length),
        ]
      : [term];
    return html("li", {}, html("pre", {}, ...parts), html("span", { class: "rule" }, `↪ ${rule}`));
  });
  const start = taken.length - recent.length + 1;
  return [html("h3", {}, "Steps so far"), html("ol", { class: "history", start }, ...recent)];
}

function cut(term: string, places: Place[]): Piece[] {
  const ends = new Set([term.length, ...places.flatMap((it) => [it.start, it.end])]);
  const sorted = [...ends].filter((end) => end > 0).sort((one, other) => one - other);
  return sorted.map((end, index) => {
    const start = sorted[index - 1] ?? 0;
    return { start, end, element: html("span", {}, term.slice(start, end)) };
  });
}

function quote(term: string, { start, end }: Place): HTMLElement {
  const letters = Array.from(term.slice(start, end).replace(/\s+/g, " "));
  return html("code", {}, letters.slice(0, QUOTED).join("") + (letters.length > QUOTED ? "…" : ""));
}

function covers(outer: Place, inner: Place): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function length({ start, end }: Place): number {
  return end - start;
}
