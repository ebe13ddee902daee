// Holds the draft, and keeps all that is shown in step with it.
//
// A change aborts the work on the state before it, so each answer that arrives fits the texts in the editors.

import { grammarAssistant, inputAssistant } from "./editors/assistants";
import { ofErrors, ofProblems } from "./editors/diagnostics";
import { Editor } from "./editors/editor";
import { asFailure, isFailure, unanswered, type Engine, type Failure } from "./engine/engine";
import type { Fix, Parsed, Problem, Verdict } from "./engine/protocol";
import { byId } from "./page/dom";
import { Importer } from "./page/importer";
import { showEntries, showGrammarStatus, showInputStatus } from "./page/status";
import { toast } from "./page/toast";
import { Pointing } from "./trees/pointing";
import { Tabs } from "./views/tabs";
import type { Actions, Scene } from "./views/view";
import { newDraft, type Draft } from "./work/draft";
import type { Shelf } from "./work/shelf";

/** After this many milliseconds a status says that llgen is at work, and a quicker check shows what it can find meanwhile. */
const NOTICEABLE = 120;

/** Work that lasts until what it is about changes. */
interface Task<T> {
  result: Promise<T | Failure>;
  controller: AbortController;
}

function startTask<T>(work: (signal: AbortSignal) => Promise<T | Failure>): Task<T> {
  const controller = new AbortController();
  const result = work(controller.signal);
  result.catch(unanswered);
  return { result, controller };
}

export class Workbench implements Actions {
  draft = newDraft({});
  readonly grammar: Editor;
  readonly input: Editor;
  readonly pointing: Pointing;
  private readonly tabs: Tabs;
  private readonly importer: Importer;
  private checking: Task<Verdict> | undefined;
  private parsing: Task<Parsed> | undefined;
  private showing: Task<void> | undefined;
  /** Of the texts as they are now. */
  private parsed: Parsed | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly shelf: Shelf,
  ) {
    this.grammar = new Editor(byId("grammar", HTMLElement), "Grammar", grammarAssistant(engine), {
      onEdit: (grammar) => this.change({ grammar }),
      onPoint: (offset) => this.pointing.atGrammar(offset),
    });
    const assistant = inputAssistant(engine, () => ({ ...this.draft, tree: this.parsed?.trees[0] }));
    this.input = new Editor(byId("input", HTMLElement), "Input", assistant, {
      onEdit: (input) => this.change({ input }),
      onPoint: (offset) => this.pointing.atInput(offset),
    });
    this.pointing = new Pointing(this.grammar, this.input);
    this.tabs = new Tabs(this);
    this.importer = new Importer(engine.importing, (draft) => this.add(draft));
  }

  /** `id` is that of a draft on the shelf. */
  open(draft: Draft, id?: string): void {
    this.shelf.open(draft, id);
    this.load(draft);
  }

  add(draft: Draft): void {
    this.shelf.add(draft);
    this.load(draft);
  }

  load(draft: Draft): void {
    this.draft = draft;
    this.grammar.load(draft.grammar);
    this.input.load(draft.input);
    byId("title", HTMLInputElement).value = draft.title;
    showEntries([], "");
    this.tabs.clear();
    this.retry();
  }

  change(fields: Partial<Draft>): void {
    this.remember(fields);
    this.refresh("grammar" in fields, "input" in fields || "rule" in fields);
  }

  remember(fields: Partial<Draft>): void {
    this.draft = { ...this.draft, ...fields };
    this.shelf.save(this.draft);
  }

  retry(): void {
    this.refresh(true, true);
  }

  applyFix(fix: Fix, grammar: string): void {
    if (grammar === this.draft.grammar) this.grammar.apply(fix.edits);
    else toast("the grammar has changed since this remedy was found.");
  }

  importGrammar(): void {
    this.importer.importText(this.draft.grammar, this.draft.input);
  }

  private refresh(hasNewGrammar: boolean, hasNewInput: boolean): void {
    const { draft } = this;
    this.showing?.controller.abort();
    if (hasNewGrammar || this.checking === undefined) {
      this.checking?.controller.abort();
      this.checking = startTask((signal) => this.check(draft.grammar, signal));
    }
    const verdict = this.checking.result;
    if (hasNewGrammar || hasNewInput || this.parsing === undefined) {
      this.parsing?.controller.abort();
      this.parsed = undefined;
      const timer = setTimeout(() => showInputStatus(undefined), NOTICEABLE);
      this.parsing = startTask((signal) => this.parse(draft, verdict, signal).finally(() => clearTimeout(timer)));
    }
    const parsed = this.parsing.result;
    this.tabs.expect(draft);
    this.showing = startTask(async (signal) => await this.show(draft, await verdict, await parsed, signal));
  }

  private async check(grammar: string, signal: AbortSignal): Promise<Verdict | Failure> {
    const { editing, analysis } = this.engine;
    const showProblems = (problems: Problem[]): void => {
      this.grammar.setDiagnostics(ofProblems(problems, (fix) => this.applyFix(fix, grammar)));
    };
    editing.ask("colourGrammar", { grammar }, signal).then((colours) => this.grammar.colour(colours), unanswered);
    const preview = new AbortController();
    const timer = setTimeout(() => {
      showGrammarStatus(undefined);
      editing.ask("preview", { grammar }, preview.signal).then(showProblems, unanswered);
    }, NOTICEABLE);
    try {
      const verdict = await analysis.ask("check", { grammar }, signal).catch(asFailure);
      showGrammarStatus(verdict);
      showProblems(isFailure(verdict) ? [] : verdict.problems);
      return verdict;
    } finally {
      clearTimeout(timer);
      preview.abort();
    }
  }

  private async parse(
    { grammar, rule, input }: Draft,
    checked: Promise<Verdict | Failure>,
    signal: AbortSignal,
  ): Promise<Parsed | Failure> {
    const verdict = await checked;
    signal.throwIfAborted();
    if (!isFailure(verdict) && verdict.isRead) showEntries(verdict.entries, rule);
    const parsed = isFailure(verdict)
      ? verdict
      : await this.engine.analysis.ask("parse", { grammar, rule, input }, signal).catch(asFailure);
    showInputStatus(parsed);
    this.input.setDiagnostics(isFailure(parsed) ? [] : ofErrors(parsed.errors));
    // While the grammar is half typed, the input keeps its colours.
    if (isFailure(parsed)) return parsed;
    this.input.colour(parsed.colours);
    this.parsed = parsed;
    return parsed;
  }

  private async show(
    draft: Draft,
    verdict: Verdict | Failure,
    parsed: Parsed | Failure,
    signal: AbortSignal,
  ): Promise<void> {
    signal.throwIfAborted();
    if (isFailure(verdict)) {
      this.tabs.showFailure(verdict);
      return;
    }
    const ask: Scene["ask"] = (method, question) => this.engine.analysis.ask(method, question, signal);
    await this.tabs.show({ draft, verdict, parsed, actions: this, ask }, signal);
  }
}
