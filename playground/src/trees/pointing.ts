// Connects the trees on the screen with the two editors: pointing at one thing marks what belongs to it in the others.

import type { Editor } from "../editors/editor";
import type { Range, Tree, TreeNode } from "../engine/protocol";
import { contains, parentsOf, type TreeDisplay, type TreeListener } from "./nodes";

/** An editor scrolls only once the pointer has rested this many milliseconds. */
const REST = 150;

export class Pointing {
  private displays: { tree: Tree; display: TreeDisplay }[] = [];
  /** The pointer moves far more often than it comes to something else. */
  private latest: unknown;
  private timer = 0;

  constructor(
    private readonly grammar: Editor,
    private readonly input: Editor,
  ) {}

  /** Shows a tree, which stays connected until `reset`. */
  connect(tree: Tree, show: (listener: TreeListener) => TreeDisplay): HTMLElement {
    const display = show({
      onPoint: (index) => {
        this.atNode(tree, index);
      },
    });
    this.displays.push({ tree, display });
    return display.element;
  }

  /** For when the trees are replaced, or no longer fit the texts. */
  reset(): void {
    this.clear();
    this.displays = [];
  }

  atInput(offset: number | undefined): void {
    if (!this.isNew(offset === undefined ? undefined : `input ${offset}`) || offset === undefined) return;
    for (const { tree, display } of this.displays) {
      const index = tree.nodes.findLastIndex((node) => contains(node.range, offset));
      const isOnToken = tree.nodes[index]?.text !== undefined;
      display.mark(isOnToken ? [index] : []);
      if (isOnToken) this.markEditors(tree, index, false);
    }
  }

  atGrammar(offset: number | undefined): void {
    if (!this.isNew(offset === undefined ? undefined : `grammar ${offset}`) || offset === undefined) return;
    const placeOf = (node: TreeNode): Range | undefined =>
      [node.source, node.definition].find((place) => contains(place, offset)) ?? undefined;
    const made = this.displays.flatMap(({ tree, display }) => {
      const indices = [...tree.nodes.entries()]
        .filter(([, node]) => placeOf(node) !== undefined)
        .map(([index]) => index);
      display.mark(indices);
      return indices.flatMap((index) => tree.nodes[index] ?? []);
    });
    this.input.mark(outermost(made.flatMap((node) => node.range ?? [])));
    this.grammar.mark(made.slice(0, 1).flatMap((node) => placeOf(node) ?? []));
  }

  /** For the token that a trace has reached. */
  markInput(range: Range | undefined): void {
    this.input.mark(range === undefined ? [] : [range]);
    if (range !== undefined) this.input.reveal(range.from);
  }

  private atNode(tree: Tree, index: number | undefined): void {
    if (this.isNew(tree.nodes[index ?? -1]) && index !== undefined) this.markEditors(tree, index, true);
  }

  /** If so, it also removes the old marks. */
  private isNew(target: unknown): boolean {
    if (target === this.latest || this.displays.length === 0) return false;
    this.clear();
    this.latest = target;
    return true;
  }

  private markEditors(tree: Tree, index: number, scrolls: boolean): void {
    const node = tree.nodes[index];
    if (node === undefined) return;
    // A token that is written as its text is declared nowhere but in the alternative around it.
    const maker = node.source ? node : tree.nodes[parentsOf(tree)[index] ?? -1];
    this.grammar.mark([maker?.definition, maker?.source].flatMap((place) => place ?? []));
    this.input.mark(node.range === undefined ? [] : [node.range]);
    // The user may be reading the grammar while they move about in the input.
    if (!scrolls) return;
    this.timer = window.setTimeout(() => {
      if (maker?.source) this.grammar.reveal(maker.source.from);
      if (node.range) this.input.reveal(node.range.from);
    }, REST);
  }

  private clear(): void {
    clearTimeout(this.timer);
    this.latest = undefined;
    this.grammar.mark([]);
    this.input.mark([]);
    for (const { display } of this.displays) display.mark([]);
  }
}

/** Leaves out the ranges within earlier ones, which would be drawn over them. */
function outermost(ranges: Range[]): Range[] {
  const kept: Range[] = [];
  for (const range of ranges) {
    if (range.from >= (kept.at(-1)?.to ?? 0)) kept.push(range);
  }
  return kept;
}
