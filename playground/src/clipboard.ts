// Handing text to the user.

import { byId, html } from "./dom";

let fading: number | undefined;

export function toast(message: string): void {
  byId("toast").textContent = message;
  clearTimeout(fading);
  fading = window.setTimeout(() => (byId("toast").textContent = ""), 4000);
}

export async function copy(text: string, message: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(message);
  } catch {
    const area = byId("by-hand-text", HTMLTextAreaElement);
    area.value = text;
    byId("by-hand", HTMLDialogElement).showModal();
    area.select();
  }
}

export function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
