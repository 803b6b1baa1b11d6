// Makes dist/index.html, one file that holds the page, the examples and fthc itself.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { answer, initSync } from "./generated/fthc.js";
import type { Answer, Catalogue, Files, Payload } from "./src/engine/protocol";

process.chdir(import.meta.dirname);
const module = readFileSync("generated/fthc_bg.wasm");
const packages = new Set<string>();

async function bundle(entry: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
    charset: "utf8",
    target: "es2022",
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input);
    if (folder) packages.add(folder[0]);
  }
  return outputFiles.map((file) => file.text).join("");
}

/** fthc says which files of `examples/` are programs. Those and the definitions are kept. */
function examples(): Pick<Payload, "files" | "catalogue"> {
  const all: Files = {};
  for (const name of readdirSync("../examples", { recursive: true, encoding: "utf8" }).sort()) {
    const path = `examples/${name.replaceAll("\\", "/")}`;
    if (!statSync(`../${path}`).isFile()) continue;
    all[path] = readFileSync(`../${path}`, "utf8").replaceAll("\r\n", "\n");
  }
  initSync({ module });
  const request = { files: all, words: ["view", "catalogue", ...Object.keys(all)] };
  const { exit, output, errors } = JSON.parse(answer(JSON.stringify(request))) as Answer;
  if (exit !== 0) throw new Error(errors);
  const catalogue = JSON.parse(output) as Catalogue;
  const isKept = ([path]: [string, string]) =>
    path.endsWith(".calculus") || catalogue.examples.some((it) => it.path === path);
  return { files: Object.fromEntries(Object.entries(all).filter(isKept)), catalogue };
}

/** The packages in the page ask that their licences go with them. */
function licences(): string {
  const named = new Map<string, string[]>();
  for (const folder of [...packages].sort()) {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (file === undefined) throw new Error(`${folder} has no licence`);
    const text = readFileSync(`${folder}/${file}`, "utf8");
    named.set(text, [...(named.get(text) ?? []), folder.replace(/.*node_modules\//, "")]);
  }
  return [...named].map(([text, names]) => `${names.join(", ")}\n\n${text}`).join("\n");
}

const script = await bundle("src/main.ts");
if (script.includes("<!--")) throw new Error("the script cannot stand in an HTML file");
const payload: Payload = {
  ...examples(),
  worker: await bundle("src/engine/worker.ts"),
  module: gzipSync(module, { level: 9 }).toString("base64"),
};

// The browser itself then refuses any request, and any script but this one.
const digest = createHash("sha256").update(script).digest("base64");
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${digest}' 'wasm-unsafe-eval'`,
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data:",
  "base-uri 'none'",
];
const slots: Record<string, string> = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" />`,
  style: `<style>${await bundle("src/style.css")}</style>`,
  scripts: [
    `<script type="application/json" id="payload">`,
    JSON.stringify(payload).replaceAll("<", "\\u003c"),
    `</script><script>${script}</script>\n<!--\n${licences().replaceAll("--", "- -")}-->`,
  ].join(""),
};
const template = readFileSync("src/index.html", "utf8");
const page = template.replace(/<!-- (\w+) -->/g, (comment, name: string) => slots[name] ?? comment);

mkdirSync("dist", { recursive: true });
writeFileSync("dist/index.html", page);
const megabytes = (bytes: Buffer) => `${(bytes.length / 1e6).toFixed(2)} MB`;
console.log(
  `playground/dist/index.html: ${megabytes(Buffer.from(page))}, ${megabytes(gzipSync(page))} gzipped`,
);
