// Shows Rust code. CodeMirror draws only the lines in sight, and a parser can have a hundred thousand.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Edit } from "../engine/protocol";

const STYLE = HighlightStyle.define([
  { tag: [tags.keyword, tags.atom], class: "colour-keyword" },
  { tag: tags.comment, class: "colour-comment" },
  { tag: [tags.string, tags.special(tags.string)], class: "colour-string" },
  { tag: tags.number, class: "colour-number" },
  { tag: tags.meta, class: "colour-decorator" },
  { tag: tags.definition(tags.variableName), class: "colour-function" },
]);

/** One edit, without what the texts share at both ends, so that the viewer stays where it was scrolled to. */
function difference(before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  let end = 0;
  while (start < shorter && before[start] === after[start]) start += 1;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end += 1;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

export class RustViewer {
  private view: EditorView | undefined;

  constructor(private readonly label: string) {}

  show(code: string): HTMLElement {
    this.view ??= new EditorView({
      extensions: [
        lineNumbers(),
        highlightSpecialChars(),
        StreamLanguage.define({ ...rust, tokenTable: { special: tags.string } }),
        syntaxHighlighting(STYLE),
        keymap.of(searchKeymap),
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ "aria-label": this.label }),
      ],
    });
    this.view.dispatch({ changes: difference(this.view.state.doc.toString(), code) });
    this.view.scrollDOM.dataset.scroll = "code";
    return this.view.dom;
  }
}
