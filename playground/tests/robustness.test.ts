// What a program or a link cannot do to the page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after, test } from "node:test";
import { deflateSync, gzipSync } from "node:zlib";
import { ADDRESS, PAGE, type User, visit } from "./support";

/** A state as version 1 of the links has it. Later pages must still open this. */
const STATE = {
  program: { path: "a.fth", text: "(1 + 2) * 3" },
  calculus: null,
  language: "fth",
  tab: "program",
  stage: "fth",
  showsWholeGraph: false,
  view: "steps",
  isWide: false,
  types: "signatures",
  declaration: null,
  choices: [0],
  toggled: [],
};

function link(changes: object): string {
  const json = JSON.stringify({ ...STATE, ...changes });
  return `${ADDRESS}#1.${deflateSync(json).toString("base64url")}`;
}

async function stillWorks(user: User): Promise<void> {
  await user.choose("#language", "fth");
  await user.write("6 * 7");
  await user.click("#views-value");
  assert.equal(await user.output(), "42\n");
}

const server = createServer((_, response) => {
  response.setHeader("Content-Type", "text/html").end(readFileSync(PAGE));
});
await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
after(() => server.close());
visit("the page works from a web server too", stillWorks, {
  address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/paper/playground.html`,
});

visit("a diverging program is stopped by the user, by the clock or by an edit", async (user) => {
  const { page } = user;
  // Each of its steps is slow, so that its fuel outlasts this test.
  const next = `if true then k + 1 else k${" + k".repeat(39)}`;
  const loop = `def main = (fix (f : Int → Int). λ(k : Int). f (${next})) 0`;
  const said = () => page.textContent("#output p");
  await user.example("examples/calculi/fibonacci.pcf");
  await user.click("#views-value");
  await user.paste(loop);
  await user.click("#stop");
  assert.equal(await said(), "Stopped.");

  user.isPatient = false;
  await user.write(`${loop} `);
  assert.equal(await said(), "Stopped after 10 seconds.");

  await page.click("button:text-is('Run with no time limit')");
  await page.waitForSelector("#stop");
  user.isPatient = true;
  await user.write("def main = 1 + 1");
  assert.equal(await user.output(), "2\n");
});

visit("a term that grows for ever, or is very deep, gives a message", async (user) => {
  await user.click("#views-value");
  await user.write(`${"(".repeat(100_000)}1${")".repeat(100_000)}`);
  assert.match(await user.output(), /nests too deeply for the browser/);
  await user.write(`${"1 + (".repeat(300)}1${")".repeat(300)}`);
  assert.equal(await user.output(), "301\n");
  assert.deepEqual(await user.texts(".cm-line .number"), [], "so long a line is not coloured");

  await user.click("#views-derivation");
  await user.click("button:text-is('Unfold all')");
  assert.match((await user.texts("#output .hint")).join(), /too large to unfold/);

  await user.choose("#language", "untyped");
  await user.click("#views-value");
  await user.write("(λx. x x x) (λx. x x x)");
  assert.match(
    (await user.page.textContent("#output")) ?? "",
    /outgrew the size limit|out of memory/,
  );
  await stillWorks(user);
});

visit("text from a link or a program stays text", async (user) => {
  const markup = `</script><b class="injected">'$&`;
  const isInert = async () => {
    assert.equal(await user.page.locator(".injected").count(), 0);
    assert.ok((await user.page.innerText("main")).includes(markup));
  };
  for (const view of ["program", "value", "steps", "derivation", "rules"]) {
    await user.open(link({ view, program: { path: `${markup}.fth`, text: `1 ${markup}` } }));
    await isInert();
  }
  await user.open(link({ language: markup, stage: markup, declaration: markup }));
  await isInert();
  assert.ok(
    (await user.texts("#command")).join().includes(`'--from=</script><b class="injected">'\\''$&'`),
  );
  const text = `calculus mine extends stlc\n  title ${markup}\n${markup}`;
  await user.open(
    link({ language: "mine", tab: "calculus", calculus: { path: "m.calculus", text } }),
  );
  await isInert();
});

visit("a link of version 1 opens, and a damaged one says so", async (user) => {
  await user.open(link({}));
  assert.deepEqual(await user.texts(".term"), ["3 * 3"]);
  await user.open(link({ choices: [7] }));
  await user.click("button:text-is('Restart')");
  assert.deepEqual(await user.texts(".term"), ["(1 + 2) * 3"]);

  for (const [address, complaint] of [
    [link({}).slice(0, -9), /cut short/],
    [`${ADDRESS}#2.abc`, /no form that this page knows/],
    [link({ view: "__proto__" }), /no state/],
    [link({ choices: [-1] }), /no state/],
    [link({ program: { path: "--output=a.b", text: "" } }), /no state/],
    [link({ program: { path: "a.fth", text: " ".repeat(50 << 20) } }), /over 1 MiB/],
  ] as const) {
    await user.open(address);
    assert.match((await user.texts("#notice")).join(), complaint);
  }
  await stillWorks(user);
});

test("the download is under 3 MB compressed", () => {
  assert.ok(gzipSync(readFileSync(PAGE)).length < 3e6);
});
