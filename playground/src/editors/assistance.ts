// Completion and hovers, from llgen's answers.

import {
  acceptCompletion,
  autocompletion,
  currentCompletions,
  selectedCompletion,
  setSelectedCompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { activateHover, hoverTooltip, keymap, type EditorView, type Tooltip } from "@codemirror/view";
import { unanswered } from "../engine/engine";
import type { Hover, Offer } from "../engine/protocol";
import { html, shortened } from "../page/dom";
import { markdown } from "../page/prose";

/** In milliseconds. A later answer would be of no use. */
const PATIENCE = 3000;

export interface Assistant {
  complete(text: string, offset: number, signal: AbortSignal): Promise<Offer[]>;
  hover(text: string, offset: number, signal: AbortSignal): Promise<Hover | null>;
  format(text: string): Promise<string>;
}

async function complete(assistant: Assistant, context: CompletionContext): Promise<CompletionResult | null> {
  if (!context.explicit && context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*|#!?\[/u) === null) return null;
  const stale = new AbortController();
  context.addEventListener("abort", () => stale.abort(), { onDocChange: true });
  const text = context.state.doc.toString();
  const signal = AbortSignal.any([stale.signal, AbortSignal.timeout(PATIENCE)]);
  const offers = (await assistant.complete(text, context.pos, signal).catch(unanswered)) ?? [];
  // The list has one place. Offers that go on with a sign, as `->` does with `-`, come first and start earlier.
  const place = offers[0]?.edit;
  if (place === undefined) return null;
  const options = offers
    .filter(({ edit }) => edit.from === place.from)
    .map(({ edit, detail }) => ({
      label: edit.insert,
      detail: shortened(detail.replaceAll("`", ""), 60),
    }));
  // A word that is whole needs no list.
  const typed = text.slice(place.from, context.pos);
  if (!context.explicit && options.some(({ label }) => label === typed)) return null;
  return { from: place.from, to: Math.max(place.to, context.pos), options };
}

async function hover(assistant: Assistant, view: EditorView, offset: number): Promise<Tooltip | null> {
  const found = await assistant
    .hover(view.state.doc.toString(), offset, AbortSignal.timeout(PATIENCE))
    .catch(unanswered);
  if (found === undefined || found === null) return null;
  const dom = html("div", { class: "hover" }, ...markdown(found.markdown));
  return { pos: found.range.from, end: found.range.to, create: () => ({ dom }) };
}

/** The selected one, or else the first. */
function takeOffer(view: EditorView): boolean {
  if (currentCompletions(view.state).length === 0) return false;
  if (selectedCompletion(view.state) === null) view.dispatch({ effects: setSelectedCompletion(0) });
  return acceptCompletion(view);
}

export function assistance(assistant: Assistant): Extension {
  const hovers = hoverTooltip((view, offset, side) => hover(assistant, view, side < 0 ? offset - 1 : offset), {
    hideOnChange: true,
  });
  const hoverAtCursor = (view: EditorView): boolean => {
    activateHover(view, view.state.selection.main.head, 1, {
      until: (transaction) => transaction.docChanged || transaction.selection !== undefined,
    });
    return true;
  };
  return [
    // With an offer selected, the Enter that is meant to end a line would make `t` into `true`.
    autocompletion({
      override: [(context) => complete(assistant, context)],
      icons: false,
      selectOnOpen: false,
      interactionDelay: 0,
    }),
    hovers,
    keymap.of([
      { key: "F1", run: hoverAtCursor },
      { key: "Tab", run: takeOffer },
    ]),
  ];
}
