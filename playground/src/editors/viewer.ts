// Shows Rust code. CodeMirror draws only the lines in sight, and a parser can have a hundred thousand.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { rust } from "@codemirror/legacy-modes/mode/rust";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const STYLE = HighlightStyle.define([
  { tag: [tags.keyword, tags.atom], class: "colour-keyword" },
  { tag: tags.comment, class: "colour-comment" },
  { tag: [tags.string, tags.special(tags.string)], class: "colour-string" },
  { tag: tags.number, class: "colour-number" },
  { tag: tags.meta, class: "colour-decorator" },
  { tag: tags.definition(tags.variableName), class: "colour-function" },
]);

export class RustViewer {
  private view: EditorView | undefined;

  constructor(private readonly label: string) {}

  show(code: string): HTMLElement {
    this.view ??= new EditorView({
      extensions: [
        lineNumbers(),
        highlightSpecialChars(),
        StreamLanguage.define(rust),
        syntaxHighlighting(STYLE),
        keymap.of(searchKeymap),
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ "aria-label": this.label }),
      ],
    });
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: code } });
    this.view.scrollDOM.dataset.scroll = "code";
    return this.view.dom;
  }
}
