// The dialog that imports a grammar of ANTLR or LALRPOP.

import { asFailure, isFailure, unanswered } from "../engine/engine";
import type { Lane } from "../engine/lane";
import { newDraft, type Draft } from "../work/draft";
import { byId, counted, shortened } from "./dom";
import { LONGEST_MESSAGE } from "./prose";
import { toast } from "./toast";

export class Importer {
  private readonly dialog = byId("import-dialog", HTMLDialogElement);
  private readonly text = byId("import-text", HTMLTextAreaElement);
  private readonly outcome = byId("import-outcome", HTMLElement);
  private readonly starter = byId("import-start", HTMLButtonElement);
  /** The input that the result gets. */
  private input = "";
  private run = new AbortController();

  constructor(
    private readonly lane: Lane,
    private readonly open: (draft: Draft) => void,
  ) {
    byId("import", HTMLButtonElement).addEventListener("click", () => {
      this.dialog.showModal();
    });
    this.starter.addEventListener("click", () => {
      this.start();
    });
    this.dialog.addEventListener("close", () => {
      this.run.abort();
      this.input = "";
      this.show("");
    });
  }

  importText(text: string, input: string): void {
    this.input = input;
    this.text.value = text;
    this.dialog.showModal();
    this.start();
  }

  private start(): void {
    this.run.abort();
    this.run = new AbortController();
    this.translate(this.run.signal).catch(unanswered);
  }

  private async translate(signal: AbortSignal): Promise<void> {
    this.show("Importing…");
    const imported = await this.lane.ask("import", { text: this.text.value }, signal).catch(asFailure);
    if (isFailure(imported)) {
      this.show(shortened(imported.message, LONGEST_MESSAGE), true);
      return;
    }
    const { input } = this;
    const name = /^[ \t]*(?:parser\s+)?grammar\s+(\w+)/m.exec(this.text.value)?.[1];
    this.dialog.close();
    this.open(newDraft({ title: name ?? "Imported grammar", grammar: imported.grammar, input, view: "check" }));
    const notes = `, with ${counted(imported.notes, "note")}. Look for comments that start with \`Import:\``;
    toast(`imported${imported.notes > 0 ? notes : ""}.`);
  }

  private show(text: string, isError = false): void {
    this.outcome.textContent = text;
    this.outcome.classList.toggle("error", isError);
  }
}
