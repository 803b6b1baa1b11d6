// Chromium on the built page, and the command line to compare it with.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { type BrowserContextOptions, type Page, chromium } from "playwright-core";

export const ROOT = resolve(import.meta.dirname, "../..");
export const PAGE = join(ROOT, "playground/dist/index.html");
export const ADDRESS = pathToFileURL(PAGE).href;

function findChromium(): string {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((it) => join(it, "chromium"));
  return process.env.CHROMIUM ?? onPath.find(existsSync) ?? assert.fail("chromium is not on PATH");
}

const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu"] });
after(() => browser.close());

/** What `fthc` prints from the root of the project: its output, and then its errors. */
export function fthc(...words: string[]): string {
  const binary = process.env.FTHC ?? join(ROOT, "target/debug/fthc");
  const { stdout, stderr, error } = spawnSync(binary, words, { cwd: ROOT, encoding: "utf8" });
  assert.ifError(error);
  return stdout + stderr;
}

/** A test on a fresh page. It also fails if the page throws, logs an error or makes a request. */
export function visit(
  name: string,
  body: (user: User) => Promise<void>,
  { address = ADDRESS, ...options }: BrowserContextOptions & { address?: string } = {},
): void {
  test(name, async () => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ permissions, ...options });
    const [page, faults] = [await context.newPage(), [] as string[]];
    page.setDefaultTimeout(120_000);
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (it) => it.type() === "error" && faults.push(it.text()));
    context.on("request", (it) => {
      if (!it.url().startsWith(address) && !it.url().startsWith("blob:")) faults.push(it.url());
    });
    try {
      const user = new User(page);
      await user.open(address);
      await body(user);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

/** What a user does. Each action waits for the page to catch up. */
export class User {
  /** Whether to go on past the time limit, which a busy machine may reach on any program. */
  isPatient = true;

  constructor(readonly page: Page) {}

  async settle(): Promise<void> {
    const isExpired = await this.page.waitForFunction(() => {
      const output = document.getElementById("output");
      return output?.ariaBusy === "false" && [output.textContent.startsWith("Stopped after")];
    });
    if (this.isPatient && String(await isExpired.jsonValue()) === "true")
      await this.click("#output button");
  }

  async open(address: string): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(address);
    await this.settle();
  }

  async example(path: string): Promise<void> {
    await this.page.selectOption("#example", path);
    await this.settle();
  }

  async choose(menu: string, value: string): Promise<void> {
    await this.page.selectOption(menu, value);
    await this.settle();
  }

  async click(selector: string): Promise<void> {
    await this.page.locator(selector).first().click();
    await this.settle();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settle();
  }

  /** Replaces a source, and does not wait. */
  async paste(text: string, tab = "program"): Promise<void> {
    await this.page.focus(`#${tab}-editor .cm-content`);
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async write(text: string, tab = "program"): Promise<void> {
    await this.paste(text, tab);
    await this.settle();
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  async output(): Promise<string> {
    return (await this.texts("#output pre")).join("");
  }

  async source(): Promise<string> {
    return (await this.texts("#program-editor .cm-line")).join("\n");
  }

  /** What a button puts on the clipboard, or else what the page says instead. */
  async copied(selector: string): Promise<string> {
    await this.page.evaluate(() => document.querySelector("#toast")?.replaceChildren());
    await this.page.click(selector);
    const said = await this.page.waitForFunction(
      () => document.querySelector("#toast")?.textContent,
    );
    const message = String(await said.jsonValue());
    return message.startsWith("Copied")
      ? this.page.evaluate(() => navigator.clipboard.readText())
      : message;
  }
}
