// Shows the little Markdown that llgen writes: code, fenced blocks and lists. All else stays as it is.

import { html, shortened, type Child } from "./dom";

/** A message can quote any amount of the user's text. */
export const LONGEST_MESSAGE = 4000;

/** One of llgen's messages, in which only backquotes mean something. What they quote may have one too. */
export function message(text: string): Child[] {
  const parts = shortened(text, LONGEST_MESSAGE).split(/(?<=^|[\s(])`(.+?)`(?=$|[\s,.;:)?'])/);
  return parts.map((part, index) => (index % 2 === 1 ? html("code", {}, part) : part));
}

function inline(text: string): Child[] {
  // With two groups, the parts come in threes: text, a fence, and code.
  const parts = text.split(/(?<![`\\])(`{1,3})(?!`)(.+?)\1(?!`)/);
  const unescaped = (part: string): string => part.replace(/\\([!-/:-@[-`{-~])/g, "$1");
  return parts.map((part, index) => [unescaped(part), null, html("code", {}, part)][index % 3]);
}

export function sentence(text: string): Child[] {
  return message(text.replace(/^(?!llgen)./, (first) => first.toUpperCase()));
}

function paragraph(text: string): HTMLElement {
  const lines = text.split("\n");
  if (!lines.every((line) => line.startsWith("- "))) return html("p", {}, ...inline(text));
  return html("ul", {}, ...lines.map((line) => html("li", {}, ...inline(line.slice(2)))));
}

export function markdown(text: string): HTMLElement[] {
  const parts = shortened(text, LONGEST_MESSAGE).split(/^(`{3,})\w*\n([^]*?)\n\1$/m);
  return parts.flatMap((part, index) => {
    if (index % 3 === 1) return [];
    if (index % 3 === 2) return [html("pre", {}, part)];
    return part
      .split("\n\n")
      .map((each) => each.trim())
      .filter((each) => each !== "")
      .map(paragraph);
  });
}
