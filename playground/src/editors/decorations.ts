// Colours and marks that come from outside an editor. They move with edits until new ones arrive.

import { StateEffect, StateField, type Extension, type TransactionSpec } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import type { Colour } from "../engine/protocol";

export class Layer {
  private readonly replace = StateEffect.define<Colour[]>();
  readonly extension: Extension;

  /** `prefix` stands before the name of each class. */
  constructor(prefix: string) {
    const marks = new Map<string, Decoration>();
    const mark = (name: string): Decoration => {
      const found = marks.get(name) ?? Decoration.mark({ class: prefix + name });
      marks.set(name, found);
      return found;
    };
    this.extension = StateField.define<DecorationSet>({
      create: () => Decoration.none,
      update: (old, transaction) => {
        const colours = transaction.effects.find((effect) => effect.is(this.replace))?.value;
        if (colours === undefined) return old.map(transaction.changes);
        const valid = colours.filter(([from, to]) => from < to && to <= transaction.newDoc.length);
        return Decoration.set(
          valid.map(([from, to, name]) => mark(name).range(from, to)),
          true,
        );
      },
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  set(colours: Colour[]): TransactionSpec {
    return { effects: this.replace.of(colours) };
  }
}
