// Each thing that docs/playground.md says a user can do.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, fthc, visit } from "./support";

visit("a diagnostic is marked in place, after astral characters too", async (user) => {
  await user.write("def 𝑥 : Int = 1\ndef 𝑦 : Int = 𝑥 + oops");
  assert.deepEqual(await user.texts(".cm-lintRange-error"), ["oops"]);
  assert.equal(await user.page.getAttribute("#files-program", "data-errors"), "1");
  assert.match(await user.output(), /oops/);
  await user.press("F8");
  assert.match((await user.page.textContent(".cm-diagnostic")) ?? "", /`oops`/);
  await user.write("1 + 1");
  assert.deepEqual(await user.texts(".cm-lintRange-error"), []);
});

visit("symbols are typed by their spellings, or from the keys", async (user) => {
  const { page } = user;
  await user.write(" ");
  await page.keyboard.type("\\lambda x. a \\rhd b \\x y |>");
  await page.waitForSelector(".cm-tooltip-autocomplete li:has-text('▷')");
  await user.press("Tab");
  await page.keyboard.type(" ==");
  await page.waitForSelector(".cm-tooltip-autocomplete li:has-text('≡')");
  await user.press("Enter");
  await page.keyboard.type("\\foral");
  await page.waitForSelector(".cm-tooltip-autocomplete li:has-text('∀')");
  await user.press("Enter");
  await user.click("#keys button:has-text('δ')");
  assert.equal(await user.source(), " λx. a ▷ b \\x y ▷ ==\n ∀δ");
  await user.write(" ");
  await page.keyboard.type("\\delta(w, \\phi. \\to. 1)");
  assert.equal(await user.source(), " δ(w, φ. \\to. 1)");
});

visit("the graph has the stages that the program reaches, or all of them", async (user) => {
  const { stages } = JSON.parse(fthc("passes", "--format=json")) as { stages: { name: string }[] };
  const reached = await user.texts(".stage text");
  const figure = fthc("figure", "pipeline", `--only=${reached.join()}`);
  assert.equal(await user.copied("#copy-graph"), figure);
  await user.click("#whole-graph");
  assert.deepEqual(
    await user.texts(".stage text"),
    stages.map((it) => it.name),
  );
  assert.deepEqual(await user.texts('.stage[aria-disabled="false"] text'), reached);
  await user.choose("#types", "full");
  assert.equal(await user.output(), fthc("examples/apply.fth", "--emit=fcc", "--types=full"));
});

visit(
  "the stepper contracts the redex that is clicked, and names what blocks another",
  async (user) => {
    const term = async () => (await user.texts(".term")).join();
    await user.example("examples/confluence.fth");
    await user.click("#views-steps");
    await user.click(".term .redex:has-text('1 + 1')");
    assert.equal(await term(), "(λx. δ(y, φ. x)) 2");
    await user.click("button:text-is('Back')");
    await user.click(".term .redex:has-text('λx')");
    assert.equal(await term(), "δ(y, φ. hide φ in 1 + 1)");
    await user.click("button:text-is('Step')");
    assert.equal(
      await user.copied("#copy-latex"),
      fthc("figure", "trace", "examples/confluence.fth"),
    );

    await user.choose("#language", "ft");
    await user.click(".term .redex:has-text('λx')");
    assert.deepEqual(await user.texts(".redexes em"), ["blocked by φ"]);
    await user.click(".term .blocked");
    assert.equal(await term(), "δ(y, φ. 1 + 1)");
    assert.equal((await user.texts(".term .blocker")).join(""), "δ(y, φ. 1 + 1)");
    assert.ok(await user.page.isDisabled("button:text-is('Step')"));
  },
);

visit("a derivation folds", async (user) => {
  const count = () => user.page.locator(".judgment").count();
  await user.click("#views-derivation");
  await user.choose("#declaration", "apply");
  const usual = await count();
  await user.click("button.judgment");
  assert.equal(await count(), 1);
  await user.click(".folded");
  assert.equal(await count(), usual);
  await user.click("button:text-is('Unfold all')");
  assert.ok((await count()) > usual);
  assert.equal(await user.page.locator(".folded").count(), 0);
});

visit("a changed rule changes what checks, what runs, and what holds", async (user) => {
  const rules = readFileSync(join(ROOT, "examples/calculi/pcf.calculus"), "utf8");
  const change = async (old: string, text: string) => {
    assert.ok(rules.includes(old), old);
    await user.write(rules.replace(old, text), "calculus");
  };
  await user.example("examples/calculi/fibonacci.pcf");
  await user.click("#views-value");
  await user.click("#files-calculus");
  assert.equal(await user.output(), "55\n");

  await change("if true then b else c ↪ b", "if true then b else c ↪ 1");
  assert.equal(await user.output(), "89\n");
  await user.click("#test-laws");
  assert.match((await user.page.textContent("#laws-report pre")) ?? "", /preservation +(?!held)\w/);

  await change("Γ ⊢ a : Bool", "Γ ⊢ a : Int");
  assert.equal(await user.page.getAttribute("#files-program", "data-errors"), "1");
  await change("calculus pcf\n", "calculus pcf extends nothing\n");
  await user.press("ControlOrMeta+Home");
  await user.page.waitForSelector("#calculus-editor .cm-lintRange-error");
  assert.deepEqual(await user.texts("#calculus-editor .cm-lintRange-error"), ["nothing"]);
});

visit("a stage that ships with a definition can be copied, changed and renamed", async (user) => {
  await user.choose("#language", "stlc");
  await user.write("(λ(x : Int). x + 1) 2");
  await user.click("#views-value");
  await user.click("#files-calculus");
  await user.click("button:text-is('Edit a copy of stlc')");
  assert.equal(await user.page.inputValue("#language"), "my-stlc");
  assert.equal(await user.output(), "3\n");
  await user.write("calculus", "calculus");
  await user.write("calculus mine extends stlc\n", "calculus");
  assert.equal(await user.page.inputValue("#language"), "mine");
  assert.equal(await user.output(), "3\n");
});

visit("a link holds the whole state", async (user) => {
  const seen = () => user.page.locator("body > header, main").allInnerTexts();
  const reopens = async () => {
    const before = await seen();
    await user.open(await user.copied("#copy-link"));
    assert.deepEqual(await seen(), before);
  };
  await user.example("examples/calculi/fibonacci.pcf");
  await user.write("def one = (λ(𝑥 : Int). 𝑥 + 1) (2 + 3) -- & # % ? \ndef main = 1");
  await user.click("#views-steps");
  await user.click('.stage[data-key="fth"]');
  await user.choose("#declaration", "one");
  await user.click(".term .redex:has-text('2 + 3')");
  await user.click("#whole-graph");
  await reopens();
  await user.click("#views-derivation");
  await user.click("button.judgment");
  await user.click("#files-calculus");
  await user.write("calculus pcf extends stlc\n", "calculus");
  await user.press("ControlOrMeta+Home");
  await reopens();
});

visit("Back returns to what an example replaced", async (user) => {
  await user.write("40 + 2");
  await user.example("examples/gadt.fth");
  await user.page.goBack();
  await user.page.waitForSelector(".cm-line:text-is('40 + 2'), .cm-line:has-text('40 + 2')");
  assert.equal(await user.source(), "40 + 2");
});

visit("fthc.sty is saved as the command line prints it", async ({ page }) => {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save-style")]);
  assert.equal(readFileSync(await download.path(), "utf8"), fthc("figure", "style"));
});

visit("the keyboard alone reaches a stage, a view and a redex", async (user) => {
  const tabTo = async (selector: string) => {
    for (let count = 0; (await user.page.locator(`${selector}:focus`).count()) === 0; count++) {
      assert.ok(count < 40, `Tab does not reach ${selector}`);
      await user.page.keyboard.press("Tab");
    }
  };
  await tabTo(".cm-content");
  await user.write("(1 + 2) * (3 + 4)");
  await tabTo('.stage[data-key="ft"]');
  await user.press("Enter");
  await tabTo("#views-program");
  await user.press("ArrowRight", "ArrowRight");
  await tabTo('[data-key="redex-1"]');
  await user.press("Enter");
  assert.deepEqual(await user.texts(".term"), ["(1 + 2) * 7"]);
  await user.press("Enter");
  assert.deepEqual(await user.texts(".term"), ["3 * 7"]);
  assert.match((await user.texts("#command")).join(), /--stage=ft /);
});

visit(
  "no view is wider than a phone, and the page follows a dark theme",
  async (user) => {
    await user.example("examples/datatypes/evaluator.fth");
    await user.click("#whole-graph");
    for (const view of ["program", "value", "steps", "derivation", "rules"]) {
      await user.click(`#views-${view}`);
      assert.equal(await user.page.evaluate(() => document.documentElement.scrollWidth), 360, view);
    }
    const background = () => user.page.evaluate(() => getComputedStyle(document.body).background);
    const dark = await background();
    await user.page.emulateMedia({ colorScheme: "light" });
    assert.notEqual(await background(), dark);
  },
  { viewport: { width: 360, height: 740 }, colorScheme: "dark" },
);
