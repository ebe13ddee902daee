// The controls in the heads of the two editors that say how things stand.

import { isFailure, type Failure } from "../engine/engine";
import type { Parsed, Verdict } from "../engine/protocol";
import { byId, counted, html } from "./dom";

type Status = [tone: "good" | "warning" | "error" | "busy" | "none", text: string];

function ofVerdict(verdict: Verdict | Failure | undefined): Status {
  if (verdict === undefined) return ["busy", "Checking…"];
  if (isFailure(verdict)) return ["error", "Stopped"];
  const errors = verdict.problems.filter((problem) => problem.isError).length;
  const warnings = verdict.problems.length - errors;
  if (verdict.class === null) return ["error", counted(errors, "error")];
  const name = verdict.isRewritten ? `${verdict.class} after rewriting` : verdict.class;
  return warnings > 0 ? ["warning", `${name}, ${counted(warnings, "warning")}`] : ["good", name];
}

function ofParsed(parsed: Parsed | Failure | undefined): Status {
  if (parsed === undefined) return ["busy", "Parsing…"];
  if (isFailure(parsed)) return ["none", "Not parsed"];
  if (parsed.errors.length > 0) return ["error", counted(parsed.errors.length, "error")];
  if (!parsed.isCertain) return ["warning", "Depends on Rust code"];
  return parsed.trees.length > 1 ? ["warning", "Ambiguous"] : ["good", "Accepted"];
}

function show(id: string, [tone, text]: Status): void {
  const element = byId(id, HTMLButtonElement);
  element.dataset.tone = tone;
  if (element.textContent !== text) element.textContent = text;
}

/** `undefined` while the grammar is being checked. */
export function showGrammarStatus(verdict: Verdict | Failure | undefined): void {
  show("grammar-status", ofVerdict(verdict));
}

export function showInputStatus(parsed: Parsed | Failure | undefined): void {
  show("input-status", ofParsed(parsed));
}

/** There is a choice only if the grammar has several entry points. */
export function showEntries(entries: string[], chosen: string): void {
  const select = byId("rule", HTMLSelectElement);
  if (entries.join() !== [...select.options].map((option) => option.value).join()) {
    select.replaceChildren(...entries.map((entry) => html("option", { value: entry }, entry)));
  }
  select.selectedIndex = Math.max(0, entries.indexOf(chosen));
  select.hidden = entries.length < 2;
}
