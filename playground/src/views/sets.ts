// FIRST and FOLLOW of the grammar as written.

import { counted, html, paged, type Child } from "../page/dom";
import { lookahead, runForJson, spelt, type Alternative, type Sets, type Word } from "./command";
import { about, body, commandLine, commandMessages, lookaheadChoice, toolbar } from "./parts";
import type { View } from "./view";

const MOST_WORDS = 100;

function set(words: Word[]): HTMLElement {
  const shown = words.slice(0, MOST_WORDS).flatMap((word) => [html("span", { class: "chip token" }, spelt(word)), " "]);
  const others = words.length - MOST_WORDS;
  return html(
    "td",
    {},
    ...shown,
    words.length === 0 && "∅",
    others > 0 && html("span", { class: "faint" }, `and ${counted(others, "other")}`),
  );
}

function table({ states, rules }: Sets, alternatives: Alternative[], k: number): Child[] {
  const byRule = Map.groupBy(alternatives, ({ rule }) => rule);
  const row = (each: Sets["rules"][number]): HTMLElement => {
    // A group, an option or a repetition has become a rule that the user has not seen.
    const definition =
      each.part_of !== null && (byRule.get(each.rule) ?? []).map(({ symbols }) => spelt(symbols)).join(" | ");
    return html(
      "tr",
      {},
      states && html("td", {}, each.state ?? "any"),
      html("th", { scope: "row" }, each.rule, definition && html("small", {}, `→ ${definition}`)),
      html("td", {}, each.nullable ? "yes" : html("span", { class: "faint" }, "no")),
      set(each.first),
      set(each.follow),
    );
  };
  const heading = (title: string, index?: number): HTMLElement =>
    html("th", { scope: "col" }, title, index !== undefined && html("sub", {}, String(index)));
  const headings = html(
    "tr",
    {},
    states && heading("State"),
    heading("Rule"),
    heading("Nullable"),
    heading("FIRST", k),
    heading("FOLLOW", k),
  );
  const rows = html("tbody");
  return [html("table", { class: "sets" }, html("thead", {}, headings), rows), paged(rows, rules, 20, row)];
}

export const sets: View = {
  id: "sets",
  title: "Sets",
  needs: "a grammar that is read",
  dependsOn: ["k"],
  async render(scene) {
    const k = lookahead(scene);
    const { result, messages } = await runForJson(scene, "sets", { k });
    const alternatives = (await runForJson(scene, "table", { k: 1 })).result?.alternatives ?? [];
    return [
      toolbar(lookaheadChoice(scene), about("$ is the end of the input"), commandLine("sets", [`-k ${k}`])),
      body(...commandMessages(messages), ...(result ? table(result, alternatives, k) : [])),
    ];
  },
};
