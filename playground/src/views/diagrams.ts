// Railroad diagrams, taken from the page that `llgen doc` writes.

import { html } from "../page/dom";
import { run } from "./command";
import { body, commandLine, commandMessages, downloadButton, toolbar } from "./parts";
import type { View } from "./view";

/** The page's links lead to its own sections. The address's fragment is for the links that hold a draft. */
function followLink(event: MouseEvent, frame: HTMLElement): void {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  if (link === null) return;
  event.preventDefault();
  const fragment = link.getAttribute("href") ?? link.getAttribute("xlink:href") ?? "";
  const section = document.getElementById(fragment.slice(1));
  if (section === null) return;
  frame.scrollTop += section.getBoundingClientRect().top - frame.getBoundingClientRect().top;
  section.querySelector("a")?.focus({ preventScroll: true });
}

export const diagrams: View = {
  id: "diagrams",
  title: "Diagrams",
  needs: "a grammar without states",
  dependsOn: [],
  async render(scene) {
    const { output, messages } = await run(scene, "doc", {});
    if (output === "") return [body(...commandMessages(messages))];
    // This is the only markup that the playground parses. llgen escapes the user's text in it.
    const page = new DOMParser().parseFromString(output, "text/html");
    const reference = html("div", { class: "reference" });
    for (const part of page.querySelectorAll("main > *")) reference.append(part);
    const frame = body(reference);
    frame.addEventListener("click", (event) => followLink(event, frame));
    const saver = downloadButton(scene, "Download the page", "grammar.html", output);
    return [toolbar(saver, commandLine("doc")), frame];
  },
};
