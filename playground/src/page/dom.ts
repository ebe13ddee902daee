// Builds elements. A string always becomes a text node, so users' text stays text.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...present(children));
  return element;
}

export function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== null && child !== undefined);
}

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(
  attributes: Attributes,
  onClick: (event: MouseEvent) => void,
  ...children: Child[]
): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

/** An element of `index.html`. */
export function byId<E extends HTMLElement>(id: string, type: new () => E): E {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no \`${id}\``);
  return element;
}

export function download(fileName: string, text: string): void {
  const url = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href: url, download: fileName }).click();
  setTimeout(() => {
    URL.revokeObjectURL(url);
  }, 60_000);
}

/** Fills `list` a page at a time, since thousands of elements would hold up typing. Gives what has to stand after it. */
export function paged<T>(list: Element, items: T[], pageSize: number, render: (item: T) => Node): HTMLElement {
  let shown = 0;
  const showPage = (): void => {
    list.append(...items.slice(shown, shown + pageSize).map(render));
    shown += pageSize;
    more.hidden = shown >= items.length;
    more.textContent = `Show more of the other ${Math.max(0, items.length - shown)}`;
    // Observing again reports the button if it is still in sight.
    observer.disconnect();
    if (!more.hidden) observer.observe(more);
  };
  const more = button({ class: "more" }, showPage);
  const observer = new IntersectionObserver((entries) => {
    if (entries.some((entry) => entry.isIntersecting)) showPage();
  });
  showPage();
  return more;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function shortened(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

/** Brings a part of the frame's content into sight. `scrollIntoView` would move the page too. */
export function scrollWithin(frame: Element, part: DOMRect): void {
  const { left, right, top, bottom } = frame.getBoundingClientRect();
  if (part.left < left || part.right > right) frame.scrollLeft += (part.left + part.right - left - right) / 2;
  if (part.top < top || part.bottom > bottom) frame.scrollTop += (part.top + part.bottom - top - bottom) / 2;
}
