// The graph of passes as a picture, whose stages are buttons.

import { Graph, layout } from "@dagrejs/dagre";
import { svg } from "../dom";
import type { Outline, Stage } from "../engine/protocol";
import type { State } from "../state";

interface Point {
  x: number;
  y: number;
}

interface Box extends Point {
  width: number;
  height: number;
}

/** The widths of a character, in pixels, in the fonts of `graph.css`. */
const [STAGE_CHARACTER, PASS_CHARACTER] = [8, 5.8];

export function passGraph(
  { stages, passes }: Outline,
  state: State,
  choose: (stage: string) => void,
): SVGElement {
  const shown = stages.filter((it) => state.showsWholeGraph || it.route !== null);
  const route = stages.find((it) => it.name === state.stage)?.route ?? [];
  const names = new Set(shown.map((it) => it.name));

  // Passes between the same stages share an arrow. Those that stay in a stage lead nowhere.
  const arrows = new Map<string, { source: string; target: string; passes: number[] }>();
  passes.forEach(({ source, target }, index) => {
    if (source === target || !names.has(source) || !names.has(target)) return;
    const key = `${source} ${target}`;
    arrows.set(key, { source, target, passes: [...(arrows.get(key)?.passes ?? []), index] });
  });
  const nameOf = (index: number) => passes[index]?.name ?? "";

  const graph = new Graph();
  graph.setGraph({ rankdir: "LR", ranksep: 30, nodesep: 10, edgesep: 6, marginx: 4, marginy: 4 });
  for (const { name } of shown) {
    graph.setNode(name, { width: 18 + STAGE_CHARACTER * name.length, height: 28 });
  }
  for (const { source, target, passes } of arrows.values()) {
    const width = PASS_CHARACTER * Math.max(...passes.map((it) => nameOf(it).length));
    graph.setEdge(source, target, { width, height: 12 * passes.length, labelpos: "c" });
  }
  layout(graph);

  const edges = [...arrows.values()].map((arrow) => {
    const { points, x, y } = graph.edge(arrow.source, arrow.target) as Point & { points: Point[] };
    const labels = arrow.passes.map((index, line) => {
      const height = y + 12 * (line - (arrow.passes.length - 1) / 2);
      const place = { x, y: height, class: route.includes(index) ? "taken" : "" };
      return svg("text", place, nameOf(index), svg("title", {}, passes[index]?.summary ?? ""));
    });
    const isTaken = arrow.passes.some((it) => route.includes(it));
    return svg("g", { class: isTaken ? "pass taken" : "pass" }, ...line(points), ...labels);
  });
  const vertices = shown.map((it) => vertex(it, graph.node(it.name) as Box, state, choose));
  const { width, height } = graph.graph() as Box;
  const frame = { width, height, viewBox: `0 0 ${width} ${height}` };
  return svg("svg", { ...frame, role: "group", "aria-label": "Stages" }, ...edges, ...vertices);
}

/** A curve that follows some points, and its arrowhead. */
function line(points: Point[]): SVGElement[] {
  const segments = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0 || next === undefined) return `${index === 0 ? "M" : "L"}${x},${y}`;
    return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
  });
  const [from = { x: 0, y: 0 }, to = from] = points.slice(-2);
  const angle = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
  const transform = `translate(${to.x} ${to.y}) rotate(${angle})`;
  return [
    svg("path", { d: segments.join(" ") }),
    svg("polygon", { points: "0,0 -7,3 -7,-3", transform }),
  ];
}

function vertex(stage: Stage, box: Box, state: State, choose: (stage: string) => void): SVGElement {
  const { name, summary, route } = stage;
  const { x, y, width, height } = box;
  const element = svg(
    "g",
    {
      class: name === state.language ? "stage source" : "stage",
      role: "button",
      tabindex: route === null ? -1 : 0,
      "data-key": name,
      "aria-label": name,
      "aria-pressed": String(name === state.stage),
      "aria-disabled": String(route === null),
    },
    svg(
      "title",
      {},
      route === null ? `${summary} (no pass leads here from ${state.language})` : summary,
    ),
    svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 7 }),
    svg("text", { x, y }, name),
  );
  if (route === null) return element;
  element.addEventListener("click", () => choose(name));
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    choose(name);
  });
  return element;
}

/** Scrolls a frame, and nothing around it, until it shows the stage that is chosen. */
export function reveal(frame: HTMLElement): void {
  const outer = frame.getBoundingClientRect();
  const inner = frame.querySelector('[aria-pressed="true"]')?.getBoundingClientRect();
  if (inner === undefined) return;
  const shift = (before: number, after: number) =>
    Math.min(0, before - 8) || Math.max(0, after + 8);
  frame.scrollBy(
    shift(inner.left - outer.left, inner.right - outer.right),
    shift(inner.top - outer.top, inner.bottom - outer.bottom),
  );
}
