// A derivation as a tree. Clicking a judgment folds or unfolds its premises.

import { button, html } from "../dom";
import type { Tree } from "../engine/protocol";
import { listing } from "./text";

/** How many levels of premises show at first. */
const OPEN_LEVELS = 3;

/** A browser lays out nested elements by recursion, and many of them slowly. */
const [MOST_LEVELS, MOST_JUDGMENTS] = [100, 2_000];

export function derivation(
  tree: Tree,
  toggled: number[],
  keep: (toggled: number[]) => void,
): Node[] {
  const root = tree.steps.length - 1;
  const levels = new Map([[root, 0]]);
  for (let index = root; index >= 0; index--) {
    const level = (levels.get(index) ?? 0) + 1;
    for (const premise of tree.steps[index]?.premises ?? []) levels.set(premise, level);
  }
  const startsOpen = (index: number) => (levels.get(index) ?? 0) < OPEN_LEVELS;
  const flipped = new Set(toggled);
  let [drawn, isClipped] = [0, false];

  /** The longest name of a rule on the right edge of each tree, all of which hang out there. */
  const overhangs = new Map<number | undefined, number>();

  function inference(index: number): HTMLElement {
    const { rule = null, judgment = "", premises = [] } = tree.steps[index] ?? {};
    const hasRoom = (levels.get(index) ?? 0) < MOST_LEVELS && (drawn += 1) < MOST_JUDGMENTS;
    const wantsOpen = startsOpen(index) !== flipped.has(index);
    const isOpen = wantsOpen && hasRoom;
    isClipped ||= wantsOpen && !hasRoom && premises.length > 0;
    if (rule === null) return html("div", { class: "judgment" }, judgment);

    const toggle = () =>
      keep(flipped.has(index) ? toggled.filter((it) => it !== index) : [...toggled, index]);
    const attributes = { class: "judgment", "data-key": index, "aria-expanded": String(isOpen) };
    const conclusion =
      premises.length > 0
        ? button(attributes, toggle, judgment)
        : html("div", { class: "judgment" }, judgment);
    const above = isOpen ? premises.map(inference) : [];
    if (!isOpen && premises.length > 0) {
      const unfold = () => {
        conclusion.focus({ preventScroll: true });
        toggle();
      };
      above.push(button({ class: "folded", tabindex: -1, "aria-label": "Unfold" }, unfold, "⋯"));
    }
    const overhang = Math.max(rule.length, overhangs.get(premises.at(-1)) ?? 0);
    overhangs.set(index, overhang);
    return html(
      "div",
      { class: "inference", style: `--overhang: ${overhang}ch` },
      conclusion,
      html("span", { class: "rule" }, rule),
      html("div", { class: "premises" }, ...above),
    );
  }

  const all = [...levels.keys()].filter((it) => tree.steps[it]?.premises.length);
  const drawing = html("div", { class: "tree" }, inference(root));
  const hint = isClipped
    ? "The tree is too large to unfold further here."
    : "Click a judgment to fold or unfold its premises.";
  return [
    html(
      "div",
      { class: "controls" },
      button(
        { "data-key": "unfold" },
        () => keep(all.filter((it) => !startsOpen(it))),
        "Unfold all",
      ),
      button({ "data-key": "fold" }, () => keep(all.filter(startsOpen)), "Fold all"),
      html("span", { class: "hint" }, hint),
    ),
    drawing,
    ...(tree.legend ? listing(tree.legend, "legend") : []),
    html("p", { class: "hint" }, tree.notes),
  ];
}

/**
 * Notes where the tree in a frame is, and returns what to call once it has been drawn again. The
 * judgment that was clicked then stays where it was. Otherwise the root comes to the middle.
 */
export function holdTree(frame: HTMLElement): () => void {
  const place = (selector: string) => frame.querySelector(selector)?.getBoundingClientRect();
  const before = place(".tree :focus");
  return () => {
    const [tree, after] = [place(".tree"), place(".tree :focus") ?? place(".judgment")];
    if (!tree || !after) return;
    const left = before?.left ?? tree.left + Math.max(0, tree.width - after.width) / 2;
    frame.querySelector(".tree")?.scrollBy(after.left - left, 0);
    if (before) frame.scrollBy(0, after.top - before.top);
  };
}
