// What a tab of results is, and what it is given.

import type { Editor } from "../editors/editor";
import type { Failure } from "../engine/engine";
import type { Answer, Fix, Method, Parsed, Question, Verdict } from "../engine/protocol";
import type { Child } from "../page/dom";
import type { Pointing } from "../trees/pointing";
import type { Draft } from "../work/draft";

/** What a view can do to the rest of the page. */
export interface Actions {
  grammar: Editor;
  input: Editor;
  pointing: Pointing;
  change(fields: Partial<Draft>): void;
  /** As `change`, where the view has already shown the result. */
  remember(fields: Partial<Draft>): void;
  /** Does nothing unless the grammar is still the one that the fix was found for. */
  applyFix(fix: Fix, grammar: string): void;
  /** Opens a new draft. */
  add(draft: Draft): void;
  importGrammar(): void;
  retry(): void;
}

/** One state of the work, with what is known about it. */
export interface Scene {
  draft: Draft;
  verdict: Verdict;
  parsed: Parsed | Failure;
  actions: Actions;
  /** It is aborted once this scene is out of date. */
  ask<M extends Method>(method: M, question: Question<M>): Promise<Answer<M>>;
}

export interface View {
  id: string;
  title: string;
  /** Without such a grammar, what it showed last stays, and is dimmed. */
  needs:
    | "any grammar"
    | "a grammar that is read"
    | "a grammar without states"
    | "a grammar with trees"
    | "an accepted grammar";
  /** It is drawn again when the grammar or one of these changes. */
  dependsOn: (keyof Draft)[];
  render(scene: Scene): Child[] | Promise<Child[]>;
}
