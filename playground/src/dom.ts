// The few ways in which the page makes elements. A string always becomes text.

type Child = Node | string;
type Attributes = Record<string, string | number>;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]) {
  const element = html("button", attributes, ...children);
  element.addEventListener("click", onClick);
  return element;
}

/** An element of `index.html`. */
export function byId<E extends HTMLElement>(id: string, kind: new () => E): E;
export function byId(id: string): HTMLElement;
export function byId(id: string, kind = HTMLElement): HTMLElement {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

/** Replaces what an element holds. The focus goes to whatever has the `data-key` that had it. */
export function refill(parent: HTMLElement, ...children: Child[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  parent.replaceChildren(...children);
  if (focused === null || focused === parent) return;
  const key = CSS.escape(focused.getAttribute("data-key") ?? "");
  const heir = parent.querySelector<HTMLElement>(`[data-key="${key}"]:not(:disabled)`);
  (heir ?? parent.querySelector<HTMLElement>("button:enabled") ?? parent).focus({
    preventScroll: true,
  });
}

/** A row of tabs, among which the arrow keys move. It returns a way to show which is selected. */
export function tabs<Name extends string>(
  row: HTMLElement,
  names: readonly Name[],
  choose: (name: Name) => void,
): (selected: Name) => void {
  const all = names.map((name, index) => {
    const title = name.charAt(0).toUpperCase() + name.slice(1);
    const tab = button({ role: "tab", id: `${row.id}-${name}` }, () => choose(name), title);
    tab.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = step === undefined ? undefined : all.at((index + step) % all.length);
      next?.focus();
      next?.click();
    });
    return tab;
  });
  row.append(...all);
  return (selected) => {
    all.forEach((tab, index) => {
      tab.setAttribute("aria-selected", String(names[index] === selected));
      tab.tabIndex = names[index] === selected ? 0 : -1;
    });
  };
}
