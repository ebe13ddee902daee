// The pieces that views share.

import { button, download, html, shortened, type Child } from "../page/dom";
import { LONGEST_MESSAGE, sentence } from "../page/prose";
import { toast } from "../page/toast";
import { LARGEST_K } from "../work/draft";
import { GRAMMAR_FILE } from "./command";
import type { Actions, Scene } from "./view";

export function toolbar(...children: Child[]): HTMLElement {
  return html("div", { class: "toolbar" }, ...children);
}

/** A few words in a toolbar. */
export function about(text: string): HTMLElement {
  return html("span", { class: "about" }, text);
}

/** The part of a view that scrolls. */
export function body(...children: Child[]): HTMLElement {
  return html("div", { class: "body", "data-scroll": "body" }, ...children);
}

/** The command that gives the same in a terminal. */
export function commandLine(name: string, flags: string[] = []): HTMLElement {
  const words = ["llgen", name, GRAMMAR_FILE, ...flags].filter((word) => word !== "");
  return html("code", { class: "command", title: "The same in a terminal" }, words.join(" "));
}

export type Tone = "note" | "good" | "warning" | "error";

export function notice(tone: Tone, text: string, ...more: Child[]): HTMLElement {
  return html("div", { class: `notice ${tone}` }, html("p", {}, ...sentence(text)), ...more);
}

/** A message of the command. A diagnostic has several lines, whose columns matter. */
export function commandMessage(text: string): HTMLElement {
  const plain = /^(error|note): /.exec(text);
  if (plain === null) return html("pre", { class: "rendered" }, shortened(text.trimEnd(), LONGEST_MESSAGE));
  return notice(plain[1] === "error" ? "error" : "note", text.slice(plain[0].length));
}

export function commandMessages(messages: string[]): HTMLElement[] {
  return messages.slice(0, 10).map(commandMessage);
}

export function choice(
  label: string,
  options: [value: string, title: string][],
  chosen: string,
  onChange: (value: string) => void,
): HTMLElement {
  const select = html(
    "select",
    { "data-focus": label },
    ...options.map(([value, title]) => html("option", { value, selected: value === chosen }, title)),
  );
  select.addEventListener("change", () => {
    onChange(select.value);
  });
  return html("label", {}, label, select);
}

export function lookaheadChoice({ draft, verdict, actions }: Scene): Child {
  const options = Array.from({ length: LARGEST_K }, (_, index): [string, string] => [
    `${index + 1}`,
    `k = ${index + 1}`,
  ]);
  return !verdict.hasStates && choice("Lookahead", options, String(draft.k), (k) => actions.change({ k: Number(k) }));
}

export function foreignNotice(actions: Actions): HTMLElement {
  const importer = button({ class: "primary" }, () => actions.importGrammar(), "Import it");
  return notice("note", "this grammar is written for another tool, and llgen can translate it.", importer);
}

/** A view stays on the screen while the grammar's next version is checked, and then must not give out its old result. */
export function downloadButton({ draft, actions }: Scene, title: string, fileName: string, text: string): HTMLElement {
  const save = (): void => {
    if (actions.grammar.text === draft.grammar) download(fileName, text);
    else toast("llgen is still at work on the latest change.");
  };
  return button({ class: "primary", "data-focus": "download" }, save, title);
}
