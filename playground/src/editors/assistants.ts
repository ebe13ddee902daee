// Which of llgen's answers each editor gets.

import type { Engine } from "../engine/engine";
import type { Hover, Texts, Tree } from "../engine/protocol";
import { pathTo } from "../trees/nodes";
import type { Assistant } from "./assistance";

/** The rules around a token that its hover names. */
const MOST_RULES = 6;

export function grammarAssistant({ editing, analysis }: Engine): Assistant {
  return {
    complete: (grammar, offset, signal) => editing.ask("completeGrammar", { grammar, offset }, signal),
    hover: (grammar, offset, signal) => analysis.ask("hoverGrammar", { grammar, offset }, signal),
    format: (grammar) => editing.ask("formatGrammar", { grammar }),
  };
}

/** `current` gives the grammar and the entry point, and the tree of the input if that is up to date. */
export function inputAssistant(
  { analysis }: Engine,
  current: () => Omit<Texts, "input"> & { tree: Tree | undefined },
): Assistant {
  const texts = (input: string): Texts => ({ grammar: current().grammar, rule: current().rule, input });
  return {
    complete: (input, offset, signal) => analysis.ask("completeInput", { texts: texts(input), offset }, signal),
    async hover(input, offset, signal) {
      const name = await analysis.ask("hoverInput", { texts: texts(input), offset }, signal);
      return name ?? tokenHover(current().tree, offset);
    },
    format: (input) => analysis.ask("formatInput", texts(input)),
  };
}

/** A token that is no name shows what it was read as, and within which rules. */
function tokenHover(tree: Tree | undefined, offset: number): Hover | null {
  const path = tree === undefined ? [] : pathTo(tree, offset);
  const token = path.pop();
  if (token?.kind !== "token" || token.range === undefined) return null;
  const rules = path.slice(-MOST_RULES).map(({ name }) => `\`${name}\``);
  const kind = token.name === "" ? "A token" : `\`${token.name}\``;
  return { markdown: `${kind} in ${path.length > MOST_RULES ? "… › " : ""}${rules.join(" › ")}`, range: token.range };
}
