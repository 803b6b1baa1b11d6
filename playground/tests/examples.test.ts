// On every example, the page shows what the command line prints.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, type User, fthc, visit } from "./support";

const files = readdirSync(join(ROOT, "examples"), { recursive: true, encoding: "utf8" })
  .map((it) => `examples/${it}`)
  .sort();

function extensions(...options: string[]): string[] {
  const listing = fthc("passes", "--format=json", ...options);
  return (JSON.parse(listing) as { stages: { extension: string }[] }).stages.map(
    (it) => it.extension,
  );
}

/** Each file that has the extension of a stage, be that defined among the examples. */
const definitions = files.filter((it) => it.endsWith(".calculus"));
const known = [...extensions(), ...definitions.flatMap((it) => extensions(`--calculus=${it}`))];
const examples = files.filter((path) => known.some((it) => path.endsWith(`.${it}`)));

visit(
  "every example has the command line's output, in every view and at every stage",
  async (user) => {
    const options = await user.page.locator("#example optgroup option").all();
    const offered = await Promise.all(options.map((it) => it.getAttribute("value")));
    assert.deepEqual(offered.sort(), examples);
    let stages = 0;
    for (const path of examples) stages += await compare(user, path);
    assert.ok(stages > 100, `only ${stages} stages were compared`);
    console.log(`${examples.length} examples were compared, at ${stages} stages in all`);
  },
);

async function compare(user: User, path: string): Promise<number> {
  const same = (found: string, ...words: string[]) =>
    assert.equal(found, fthc(...words), `fthc ${words.join(" ")}`);
  /** A figure that cannot be made gives the first line of its error. */
  const sameLatex = async (...words: string[]) => {
    const [found, expected] = [await user.copied("#copy-latex"), fthc(...words)];
    const refusal = `Nothing was made. ${expected.split("\n", 1).join()}`;
    assert.equal(found, expected.startsWith("error") ? refusal : expected, words.join(" "));
  };

  await user.example(path);
  await user.click("#views-program");
  const calculus = /--calculus=\S+/.exec((await user.texts("#command")).join()) ?? [];
  const [input, language] = [[path, ...calculus], await user.page.inputValue("#language")];
  assert.doesNotMatch(fthc("check", ...input), /^error/m);
  await sameLatex(...input, `--emit=${language}`, "--format=latex");

  await user.click("#views-derivation");
  const name = await user.page.inputValue("#declaration");
  const derivation = ["figure", "derivation", ...input, ...(name ? [`--def=${name}`] : [])];
  await sameLatex(...derivation);
  const figure = fthc(...derivation, "--format=text");
  const judgments = await user.texts(".judgment");
  if (judgments.length === 0) assert.equal(await user.output(), figure);
  const squeezed = (text: string) => text.replace(/[\s│]/g, "");
  for (const it of judgments)
    assert.ok(squeezed(figure).includes(squeezed(it)), `${it}\n${figure}`);

  await user.click("#views-rules");
  same(await user.output(), "figure", "rules", ...calculus, `--stage=${language}`, "--format=text");

  const stages = await user.texts(".stage text");
  await user.click("#views-program");
  for (const stage of stages) {
    await user.click(`.stage[data-key="${stage}"]`);
    same(await user.output(), ...input, `--emit=${stage}`);
  }
  await user.click("#views-value");
  const run = await user.page.inputValue("#declaration");
  for (const stage of stages) {
    await user.click(`.stage[data-key="${stage}"]`);
    same(
      await user.output(),
      "eval",
      ...input,
      `--stage=${stage}`,
      ...(run ? [`--def=${run}`] : []),
    );
  }
  return stages.length;
}
