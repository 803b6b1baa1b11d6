// Starts the page. Data moves one way: the user changes the store, and both halves follow it.

import { copy } from "./clipboard";
import { byId } from "./dom";
import { Engine } from "./engine/engine";
import type { Payload } from "./engine/protocol";
import { Lane, stopAll } from "./jobs";
import { Results } from "./results";
import { Sources } from "./sources";
import { type State, ofExample } from "./state";
import { Store, notify, reason } from "./store";

/** What a visitor with no link sees: the paper's opening example, and its translation. */
function welcome({ catalogue, files }: Payload): State {
  const example = catalogue.examples.find((it) => it.path === "examples/apply.fth");
  if (example === undefined) throw new Error("its first example is missing");
  return { ...ofExample(example, files), stage: "fcc" };
}

async function start(): Promise<void> {
  const payload = JSON.parse(byId("payload").textContent) as Payload;
  const engine = await Engine.load(payload);
  const store = new Store(payload, welcome(payload));
  const sources = new Sources(store, new Lane(engine));
  new Results(store, sources, { view: new Lane(engine), latex: new Lane(engine) });

  const copyLink = async () => {
    if (await store.save()) await copy(location.href, "Copied a link to all that you see.");
  };
  byId("copy-link").addEventListener("click", () => void copyLink());
  byId("stop").addEventListener("click", stopAll);
  addEventListener("keydown", ({ key, defaultPrevented }) => {
    if (key === "Escape" && !defaultPrevented) stopAll();
  });
  addEventListener("popstate", () => void store.open());
  await store.open();
}

start().catch((error: unknown) => notify(`The playground cannot start: ${reason(error)}.`));
