// Small helpers for the document. Strings only ever become text nodes, so what a user types stays text.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** Leaves equal text alone, since a live region reads out every change. */
export function setText(node: HTMLElement, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** The same for the items of a list. */
export function setItems(list: HTMLElement, items: readonly string[]): void {
  if (list.textContent !== items.join("")) list.replaceChildren(...items.map((item) => element("li", {}, item)));
}

/** A bar with no value shows that work goes on, where an empty one would look stuck. */
export function showFraction(bar: HTMLProgressElement, fraction: number): void {
  if (fraction > 0) bar.value = fraction;
  else bar.removeAttribute("value");
}

/** Long enough for the browser to have begun saving. */
const URL_LIFE_MILLISECONDS = 60_000;

export function download(file: File): void {
  const href = URL.createObjectURL(file);
  element("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFE_MILLISECONDS);
}
