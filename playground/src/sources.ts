// The half of the page that the user writes in: the examples, the two editors and the symbols.

import * as commands from "./commands";
import { button, byId, html, refill, tabs } from "./dom";
import { definitionLexer, programLexer } from "./editor/colours";
import { Editor } from "./editor/editor";
import { commonest } from "./editor/symbols";
import type { Example, Outline, Report } from "./engine/protocol";
import type { Lane, Run } from "./jobs";
import { AFRESH, type State, TABS, ofExample, withCalculus } from "./state";
import type { Store } from "./store";
import { printed } from "./views/text";

const SYMBOL_KEYS = 14;

export class Sources {
  private readonly editors: Record<State["tab"], Editor>;
  private readonly showTab: (tab: State["tab"]) => void;
  private readonly examples = byId("example", HTMLSelectElement);
  private readonly languages = byId("language", HTMLSelectElement);
  private keywords = "";
  private claimed: string[] = [];

  constructor(
    private readonly store: Store,
    private readonly laws: Lane,
  ) {
    const { symbols, examples } = store.payload.catalogue;
    this.editors = {
      program: new Editor(byId("program-editor"), "Program", symbols, (text) => {
        store.change({ program: { ...store.state.program, text }, ...AFRESH });
      }),
      calculus: new Editor(byId("calculus-editor"), "Calculus", symbols, (text) => {
        const { calculus } = store.state;
        if (calculus) store.change(withCalculus(store.state, { ...calculus, text }));
      }),
    };
    this.editors.calculus.colour(definitionLexer);
    this.showTab = tabs(byId("files"), TABS, (tab) => store.change({ tab }));

    this.examples.append(new Option("your own", "", false), ...menu(examples));
    this.examples.options[0]?.setAttribute("hidden", "");
    this.examples.addEventListener("change", () => {
      const example = examples.find((it) => it.path === this.examples.value);
      if (example) this.open(example, "program");
    });
    this.languages.addEventListener("change", () => {
      const language = this.languages.value;
      store.change({ language, stage: language, ...AFRESH });
    });
    byId("test-laws").addEventListener("click", () => void this.testLaws());
    store.listen((before) => this.show(before));
  }

  showReports(reports: Report[]): void {
    for (const tab of TABS) {
      const errors = this.editors[tab].mark(reports, this.store.state[tab]?.path);
      byId(`files-${tab}`).dataset.errors = String(errors);
    }
  }

  showOutline({ stages, keywords, laws }: Outline): void {
    this.claimed = laws;
    this.languages.replaceChildren(...stages.map((it) => new Option(it.name)));
    this.languages.value = this.store.state.language;
    if (keywords.join() !== this.keywords) this.editors.program.colour(programLexer(keywords));
    this.keywords = keywords.join();
  }

  private open(example: Example, tab: State["tab"]): void {
    const { view, types, showsWholeGraph } = this.store.state;
    const state = ofExample(example, this.store.payload.files);
    this.store.moveOn({ ...state, tab, view, types, showsWholeGraph });
  }

  private show(before: State | undefined): void {
    const { state, payload } = this.store;
    const { program, calculus, tab, language } = state;
    this.editors.program.load(program.text);
    this.editors.calculus.load(calculus?.text ?? "");
    this.showTab(tab);
    for (const name of TABS) byId(`${name}-panel`).hidden = name !== tab;
    byId("path").textContent = state[tab]?.path.replace(/.*\//, "") ?? "";
    byId("no-calculus").hidden = calculus !== null;
    byId("calculus-editor").hidden = byId("laws").hidden = calculus === null;
    byId("symbols").hidden = state[tab] === null;

    const isUnchanged = TABS.every(
      (it) => !state[it] || state[it].text === payload.files[state[it].path],
    );
    this.examples.value = isUnchanged ? program.path : "";
    if (![...this.languages.options].some((it) => it.value === language)) {
      this.languages.append(new Option(language, language));
    }
    this.languages.value = language;

    if (before?.calculus !== calculus || before.language !== language) {
      this.laws.drop();
      byId("laws-report").replaceChildren();
    }
    if (before?.language !== language || before.tab !== tab) {
      this.showKeys();
      this.showWaysToACalculus();
    }
  }

  /** The symbols that the examples of this language use most, or that the definitions do. */
  private showKeys(): void {
    const { state, payload } = this.store;
    const { examples, symbols } = payload.catalogue;
    const alike = examples.filter((it) => it.language === state.language);
    const paths =
      state.tab === "calculus"
        ? Object.keys(payload.files).filter((it) => it.endsWith(".calculus"))
        : (alike.length > 0 ? alike : examples).map((it) => it.path);
    const texts = paths.map((it) => payload.files[it] ?? "");
    const keys = commonest(symbols, texts, SYMBOL_KEYS).map(([symbol, typed]) => {
      const insert = () => this.editors[state.tab].insert(symbol);
      return button({ tabindex: -1, title: typed.join("  ") }, insert, symbol);
    });
    byId("keys").replaceChildren(...keys);
  }

  private showWaysToACalculus(): void {
    const { language } = this.store.state;
    const { examples, copies } = this.store.payload.catalogue;
    const text = Object.hasOwn(copies, language) ? copies[language] : undefined;
    const edit = (text: string) => () => {
      const { state } = this.store;
      const path = state.program.path.replace(/[^/]*$/, () => `my-${language}.calculus`);
      this.store.moveOn(withCalculus(state, { path, text }));
    };
    const defined = examples.filter((it) => it.calculus !== null);
    refill(
      byId("no-calculus"),
      html(
        "p",
        {},
        "A calculus can be one file of rules. Change a rule here, and see what breaks.",
      ),
      text === undefined
        ? html(
            "p",
            {},
            `The rules of ${language} are not in such a file, so they cannot be changed.`,
          )
        : html(
            "p",
            {},
            button({}, edit(text), `Edit a copy of ${language}`),
            " It has only the syntax that its file states.",
          ),
      html("p", {}, "These examples come with a definition:"),
      html(
        "p",
        { class: "controls" },
        ...defined.map((it) => button({}, () => this.open(it, "calculus"), fileName(it))),
      ),
    );
  }

  private async testLaws(): Promise<void> {
    const report = byId("laws-report");
    const say = (message: string) => report.replaceChildren(html("p", { class: "hint" }, message));
    const work = async (run: Run) =>
      report.replaceChildren(...printed(await run(commands.laws(this.store.state, this.claimed))));
    say("Testing…");
    const stopped = await this.laws.start(this.store.files, work, false);
    if (stopped) say(stopped.message);
  }
}

function fileName({ path }: Example): string {
  return path.replace(/.*\//, "");
}

/** A group for each folder. */
function menu(examples: Example[]): HTMLElement[] {
  const folder = ({ path }: Example) => path.replace(/\/[^/]*$/, "");
  return [...new Set(examples.map(folder))].sort().map((label) => {
    const members = examples.filter((it) => folder(it) === label);
    return html("optgroup", { label }, ...members.map((it) => new Option(fileName(it), it.path)));
  });
}
