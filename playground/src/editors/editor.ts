// An editor for the grammar or for the input, on CodeMirror.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import {
  diagnosticCount,
  lintGutter,
  lintKeymap,
  openLintPanel,
  setDiagnostics,
  type Diagnostic,
} from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  tooltips,
} from "@codemirror/view";
import { asFailure, isFailure } from "../engine/engine";
import type { Colour, Edit, Range } from "../engine/protocol";
import { toast } from "../page/toast";
import { assistance, type Assistant } from "./assistance";
import { colours, marks, setColours, setMarks } from "./decorations";

export interface Listener {
  onEdit(text: string): void;
  /** The pointer or the cursor has come to this offset, or has left. */
  onPoint(offset: number | undefined): void;
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(
    parent: HTMLElement,
    label: string,
    private readonly assistant: Assistant,
    listener: Listener,
  ) {
    const format = (): boolean => {
      void this.format();
      return true;
    };
    this.extensions = [
      lineNumbers(),
      lintGutter(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      drawSelection(),
      history(),
      bracketMatching(),
      indentUnit.of("    "),
      tooltips({ parent: document.body }),
      assistance(assistant),
      colours,
      marks,
      // Tab is left to the browser, so that the keyboard can leave the editor.
      keymap.of([
        { key: "Shift-Alt-f", run: format },
        { key: "Mod-.", run: openLintPanel },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.contentAttributes.of({ "aria-label": label }),
      listening(listener),
    ];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts again with another text, and without a history. */
  load(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** As one step. The editor takes the focus, so that the key for undoing works at once. */
  apply(edits: Edit[], cursor?: number): void {
    const changes = this.view.state.changes(edits);
    const anchor = cursor ?? changes.mapPos(edits[0]?.from ?? 0, -1);
    this.view.dispatch({
      changes,
      selection: { anchor },
      scrollIntoView: true,
      annotations: isolateHistory.of("full"),
    });
    this.view.focus();
  }

  replaceText(text: string, cursor = 0): void {
    this.apply([{ from: 0, to: this.view.state.doc.length, insert: text }], cursor);
  }

  async format(): Promise<void> {
    const before = this.text;
    const after = await this.assistant.format(before).catch(asFailure);
    if (isFailure(after)) toast(`cannot format: ${after.message}`);
    else if (after === before) toast("it is formatted already.");
    else if (this.text === before)
      this.replaceText(after, samePlace(before, this.view.state.selection.main.head, after));
  }

  colour(all: Colour[]): void {
    this.view.dispatch({ effects: setColours.of(all) });
  }

  setDiagnostics(diagnostics: Diagnostic[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  showDiagnostics(): void {
    if (diagnosticCount(this.view.state) > 0) openLintPanel(this.view);
  }

  mark(ranges: Range[]): void {
    this.view.dispatch({ effects: setMarks.of(ranges) });
  }

  /** Scrolls the editor, and never the page around it. */
  reveal(offset: number): void {
    const { scrollDOM, state } = this.view;
    const line = this.view.lineBlockAt(Math.min(offset, state.doc.length));
    const isInSight =
      line.top >= scrollDOM.scrollTop && line.bottom + line.height <= scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (!isInSight) scrollDOM.scrollTop = line.top - scrollDOM.clientHeight / 3;
  }

  select({ from, to }: Range): void {
    const end = this.view.state.doc.length;
    this.view.dispatch({ selection: { anchor: Math.min(from, end), head: Math.min(to, end) }, scrollIntoView: true });
    this.view.focus();
  }

  /** Counted from 1. */
  lineAt(offset: number): number {
    const { doc } = this.view.state;
    return doc.lineAt(Math.min(offset, doc.length)).number;
  }
}

function listening(listener: Listener): Extension {
  return [
    EditorView.updateListener.of((update) => {
      if (update.docChanged) listener.onEdit(update.state.doc.toString());
      // The listener marks this editor too, which cannot be done during an update.
      else if (update.selectionSet) queueMicrotask(() => listener.onPoint(update.state.selection.main.head));
    }),
    EditorView.domEventObservers({
      mousemove: (event, view) => {
        if (event.buttons === 0) listener.onPoint(characterAt(view, event));
      },
      mouseleave: () => {
        listener.onPoint(undefined);
      },
      blur: () => {
        queueMicrotask(() => listener.onPoint(undefined));
      },
    }),
  ];
}

/** The offset of the character under the pointer, if there is one. */
function characterAt(view: EditorView, { clientX: x, clientY: y }: MouseEvent): number | undefined {
  const nearest = view.posAtCoords({ x, y });
  if (nearest === null) return undefined;
  return [nearest, nearest - 1].find((offset) => {
    const box = offset >= 0 ? view.coordsForChar(offset) : null;
    return (
      box !== null &&
      box.left <= x &&
      x <= box.right &&
      Math.abs((box.top + box.bottom) / 2 - y) <= view.defaultLineHeight / 2
    );
  });
}

/** Formatting changes hardly anything but white space, so the cursor stays after as many other characters. */
function samePlace(before: string, offset: number, after: string): number {
  let left = before.slice(0, offset).replace(/\s+/g, "").length;
  let place = 0;
  for (; left > 0 && place < after.length; place += 1) {
    if (after.charAt(place).trim() !== "") left -= 1;
  }
  return place;
}
