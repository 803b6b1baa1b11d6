// The half of the page that fthc writes: the graph, and one view of the program at one stage.

import { copy, save, toast } from "./clipboard";
import * as commands from "./commands";
import { button, byId, html, refill, tabs } from "./dom";
import { programLexer } from "./editor/colours";
import type { Answer, Outline, Report, Steps, Tree } from "./engine/protocol";
import { type Lane, type Run, Stopped } from "./jobs";
import type { Sources } from "./sources";
import { AFRESH, type State, TYPES, VIEWS } from "./state";
import type { Store } from "./store";
import { derivation, holdTree } from "./views/derivation";
import { passGraph, reveal } from "./views/graph";
import { stepper } from "./views/steps";
import { printed } from "./views/text";

/** How long the user must have stopped typing, in milliseconds. */
const PAUSE = 150;

export class Results {
  private readonly output = byId("output");
  private readonly declarations = byId("declaration", HTMLSelectElement);
  private readonly types = byId("types", HTMLSelectElement);
  private readonly wholeGraph = byId("whole-graph", HTMLInputElement);
  private readonly showView: (view: State["view"]) => void;
  private waiting: number | undefined;
  /** The last that could be made. It stays while a definition is wrong. */
  private outline: Outline | undefined;
  /** Whether the sources have been checked since they last changed. */
  private isChecked = false;
  /** What the output shows, so that folding a tree need not ask for it again. */
  private shown: { command: string; answer: Answer } | undefined;

  constructor(
    private readonly store: Store,
    private readonly sources: Sources,
    private readonly lanes: Record<"view" | "latex", Lane>,
  ) {
    this.showView = tabs(byId("views"), VIEWS, (view) => store.change({ view }));
    this.types.append(...TYPES.map((it) => new Option(it)));
    this.types.addEventListener("change", () => {
      store.change({ types: TYPES[this.types.selectedIndex] ?? "signatures" });
    });
    this.declarations.addEventListener("change", () => {
      store.change({ declaration: this.declarations.value || null, ...AFRESH });
    });
    this.wholeGraph.addEventListener("change", () => {
      store.change({ showsWholeGraph: this.wholeGraph.checked });
    });
    byId("widen").addEventListener("click", () => store.change({ isWide: !store.state.isWide }));
    const copyLatex = (text: string) => copy(text, "Copied. It needs \\usepackage{fthc}.");
    byId("copy-latex").addEventListener("click", () => {
      void this.hand(this.commands().latex, copyLatex);
    });
    byId("copy-graph").addEventListener("click", () => {
      if (this.outline) void this.hand(commands.pipeline(store.state, this.outline), copyLatex);
    });
    byId("save-style").addEventListener("click", () => {
      void this.hand(["figure", "style"], (text) => save("fthc.sty", text));
    });
    store.listen((before) => this.follow(before));
  }

  private follow(before: State | undefined): void {
    const { state } = this.store;
    const isEdited = before?.program !== state.program || before.calculus !== state.calculus;
    if (isEdited || before.language !== state.language) {
      [this.isChecked, this.shown] = [false, undefined];
    }
    this.showView(state.view);
    byId("widen").ariaPressed = String(state.isWide);
    this.types.value = state.types;
    this.wholeGraph.checked = state.showsWholeGraph;
    this.output.setAttribute("aria-busy", "true");
    this.lanes.view.drop();
    clearTimeout(this.waiting);
    this.waiting = window.setTimeout(() => void this.refresh(true), before && isEdited ? PAUSE : 0);
  }

  private async refresh(isTimed: boolean): Promise<void> {
    this.output.setAttribute("aria-busy", "true");
    const stopped = await this.lanes.view.start(
      this.store.files,
      (run) => this.compute(run),
      isTimed,
    );
    if (stopped === undefined) return;
    const again = button({}, () => void this.refresh(false), "Run with no time limit");
    const message = html("p", { role: "status" }, stopped.message);
    this.fill(stopped instanceof Stopped ? [message, again] : [message]);
  }

  private async compute(run: Run): Promise<void> {
    const { state } = this.store;
    if (!this.isChecked) {
      this.sources.showReports(reportsOf(await run(commands.check(state))));
      const { exit, output } = await run(commands.outline(state));
      if (exit === 0) this.sources.showOutline((this.outline = JSON.parse(output) as Outline));
      this.isChecked = true;
      const isReached = this.outline?.stages.some((it) => it.name === state.stage && it.route);
      if (exit === 0 && !isReached) {
        this.store.change({ stage: state.language });
        return;
      }
    }
    this.showChoices();
    const { shown, typed } = this.commands();
    byId("command").textContent = commands.spelled(typed);
    const command = commands.spelled(shown);
    if (this.shown?.command !== command) {
      this.shown = { command, answer: await run(shown) };
      // A step or a fold leaves the output scrolled as it was.
      if (state.choices.length === 0) this.output.scrollTo(0, 0);
    }
    this.fill(this.view(this.shown.answer));
  }

  private fill(nodes: Node[]): void {
    const settle = holdTree(this.output);
    refill(this.output, ...nodes);
    settle();
    this.output.setAttribute("aria-busy", "false");
  }

  private view(answer: Answer): Node[] {
    const { view, choices, toggled } = this.store.state;
    const go = (choices: number[]) => {
      // A second click, made before the first is answered, was aimed at the old term.
      if (this.output.ariaBusy !== "true") this.store.change({ choices });
    };
    if (answer.exit !== 0) {
      const isLost = view === "steps" && choices.length > 0;
      const ways = [
        button({}, () => go(choices.slice(0, -1)), "Back"),
        button({}, () => go([]), "Restart"),
      ];
      return [...(isLost ? [html("div", { class: "controls" }, ...ways)] : []), ...printed(answer)];
    }
    switch (view) {
      case "steps":
        return stepper(JSON.parse(answer.output) as Steps, choices, go);
      case "derivation":
        return derivation(JSON.parse(answer.output) as Tree, toggled, (toggled) => {
          this.store.change({ toggled });
        });
      case "rules":
        return printed(answer);
      case "program":
      case "value":
        return printed(answer, programLexer(this.outline?.keywords ?? []));
    }
  }

  /** The graph and the menus, which depend on what the program is. */
  private showChoices(): void {
    const { state } = this.store;
    const names = this.candidates();
    this.declarations.replaceChildren(...names.map((it) => new Option(it ?? "the term", it ?? "")));
    this.declarations.value = this.declaration() ?? "";
    const isOfOne = state.view !== "program" && state.view !== "rules" && names.length > 0;
    this.declarations.parentElement?.toggleAttribute("hidden", !isOfOne);
    this.types.parentElement?.toggleAttribute("hidden", state.view !== "program");
    if (this.outline === undefined) return;

    const summary = this.outline.stages.find((it) => it.name === state.stage)?.summary;
    byId("stage-summary").textContent = summary ?? "";
    const graph = byId("graph");
    const [left, top] = [graph.scrollLeft, graph.scrollTop];
    refill(
      graph,
      passGraph(this.outline, state, (stage) => this.store.change({ stage, ...AFRESH })),
    );
    graph.scrollTo(left, top);
    reveal(graph);
  }

  /** What the view can be of. Lemmas have derivations too. */
  private candidates(): (string | null)[] {
    const isDerivation = this.store.state.view === "derivation";
    const fit = this.outline?.declarations?.filter((it) => it.hasTerm || isDerivation) ?? [];
    return [...new Set(fit.map((it) => it.name))];
  }

  /** The one that was chosen, or else the bare term, or `main`, or the last. */
  private declaration(): string | null {
    const names = this.candidates();
    const preferred = [this.store.state.declaration, null, "main"].filter((it) =>
      names.includes(it),
    );
    return (preferred.length > 0 ? preferred[0] : names.at(-1)) ?? null;
  }

  private commands(): commands.Commands {
    return commands.ofView(this.store.state, this.declaration());
  }

  /** Runs a command whose output leaves the page. */
  private async hand(words: string[], take: (text: string) => Promise<void> | void): Promise<void> {
    const work = async (run: Run) => {
      const { exit, output, errors } = await run(words);
      if (exit === 0) await take(output);
      else toast(`Nothing was made. ${errors.split("\n", 1).join()}`);
    };
    const stopped = await this.lanes.latex.start(this.store.files, work, false);
    if (stopped) toast(stopped.message);
  }
}

/** None, if the check did not come to an end. The view then says why. */
function reportsOf({ errors }: Answer): Report[] {
  return errors.startsWith("{")
    ? (JSON.parse(errors) as { diagnostics: Report[] }).diagnostics
    : [];
}
