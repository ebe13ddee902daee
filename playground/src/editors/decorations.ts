// Colours and marks that come from outside an editor.

import { EditorSelection, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, layer, RectangleMarker, type DecorationSet } from "@codemirror/view";
import type { Colour, Range } from "../engine/protocol";

export const setColours = StateEffect.define<Colour[]>();
export const setMarks = StateEffect.define<Range[]>();

function decorate(all: Colour[], length: number): DecorationSet {
  const valid = all.filter(([from, to]) => from < to && to <= length);
  return Decoration.set(
    valid.map(([from, to, name]) => Decoration.mark({ class: `colour-${name}` }).range(from, to)),
    true,
  );
}

export const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { effects, changes, newDoc }) {
    const fresh = effects.find((effect) => effect.is(setColours))?.value;
    return fresh === undefined ? old.map(changes) : decorate(fresh, newDoc.length);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** They are drawn behind the text. As decorations they would replace the element under the pointer, and so end its hover. */
export const marks = StateField.define<Range[]>({
  create: () => [],
  update: (old, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? (docChanged ? [] : old),
  provide: (field) =>
    layer({
      above: false,
      update: ({ state, startState, viewportChanged }) =>
        viewportChanged || state.field(field) !== startState.field(field),
      markers(view) {
        const isInSight = ({ from, to }: Range): boolean =>
          from < to && view.visibleRanges.some((part) => part.from < to && from < part.to);
        const shown = view.state.field(field).filter(isInSight);
        return shown.flatMap(({ from, to }) => RectangleMarker.forRange(view, "mark", EditorSelection.range(from, to)));
      },
    }),
});
