// Questions about a tree, which is a flat list. Nothing here recurses, since a tree can be as deep as it is long.

import type { Range, Tree, TreeNode } from "../engine/protocol";

/** What an outline and a picture have in common. */
export interface TreeDisplay {
  element: HTMLElement;
  /** Marks these nodes and no others, and scrolls to the first. */
  mark(indices: number[]): void;
}

export interface TreeListener {
  /** The pointer or the keyboard has come to this node, or has left. */
  onPoint(index: number | undefined): void;
}

/** The index of each node's parent, and -1 for the root. */
export function parentsOf({ nodes }: Tree): number[] {
  const open: number[] = [];
  return nodes.map(({ depth }, index) => {
    open[depth] = index;
    return open[depth - 1] ?? -1;
  });
}

export function contains(range: Range | null | undefined, offset: number): boolean {
  return range !== null && range !== undefined && range.from <= offset && offset < range.to;
}

/** The nodes whose text has the character at `offset`, from the root inwards. */
export function pathTo({ nodes }: Tree, offset: number): TreeNode[] {
  return nodes.filter((node) => contains(node.range, offset));
}

/** With escapes for line breaks and other characters that could not be seen. */
export function visible(text: string): string {
  const named: Partial<Record<string, string>> = { "\n": "\\n", "\t": "\\t" };
  return text.replace(
    /\p{C}/gu,
    (character) => named[character] ?? `\\u{${character.codePointAt(0)?.toString(16) ?? ""}}`,
  );
}
