// Short messages at the foot of the page.

import { button, byId, html } from "./dom";
import { sentence } from "./prose";

const MILLISECONDS = 7000;

export function toast(text: string, action?: { title: string; run(): void }): void {
  const run = (): void => {
    element.remove();
    action?.run();
  };
  const element = html(
    "div",
    { class: "toast" },
    html("span", {}, ...sentence(text)),
    action && button({}, run, action.title),
  );
  const toasts = byId("toasts", HTMLElement);
  // One that can undo something stays.
  for (const earlier of toasts.querySelectorAll(".toast:not(:has(button))")) earlier.remove();
  toasts.append(element);
  const expire = (): void => {
    if (element.matches(":hover, :focus-within")) setTimeout(expire, MILLISECONDS);
    else element.remove();
  };
  setTimeout(expire, MILLISECONDS);
}
