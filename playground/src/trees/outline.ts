// A tree as an indented list that folds. Only the rows in sight exist.

import type { Tree, TreeNode } from "../engine/protocol";
import { html } from "../page/dom";
import { parentsOf, visible, type TreeDisplay, type TreeListener } from "./nodes";

/** In pixels. */
const ROW_HEIGHT = 24;
const INDENT = 16;
const SPARE_ROWS = 10;
/** Deeper rows start at the same place. */
const DEEPEST = 120;

let outlines = 0;

export class Outline implements TreeDisplay {
  readonly element: HTMLElement;
  private readonly rows = html("div", { class: "rows", role: "none" });
  private readonly id = `outline-${(outlines += 1)}`;
  private readonly parents: number[];
  private readonly folded = new Set<number>();
  /** The nodes that no fold hides. */
  private shown: number[] = [];
  private marked = new Set<number>();
  private current = 0;

  constructor(
    private readonly tree: Tree,
    label: string,
    private readonly listener: TreeListener,
  ) {
    this.parents = parentsOf(tree);
    this.element = html(
      "div",
      { class: "outline", role: "tree", tabindex: 0, "aria-label": label, "data-scroll": label, "data-focus": label },
      this.rows,
    );
    this.listen();
    this.unfold();
  }

  mark(indices: number[]): void {
    this.marked = new Set(indices);
    const first = indices[0];
    if (first !== undefined) this.reveal(first);
    this.draw();
  }

  private listen(): void {
    const { element, listener } = this;
    const indexAt = ({ clientY }: MouseEvent): number | undefined =>
      this.shown[Math.floor((clientY - this.rows.getBoundingClientRect().top) / ROW_HEIGHT)];
    new ResizeObserver(() => this.draw()).observe(element);
    element.addEventListener("scroll", () => this.draw());
    element.addEventListener("mousemove", (event) => listener.onPoint(indexAt(event)));
    element.addEventListener("mouseleave", () => listener.onPoint(undefined));
    element.addEventListener("blur", () => listener.onPoint(undefined));
    element.addEventListener("focus", () => listener.onPoint(this.current));
    element.addEventListener("click", (event) => {
      const index = indexAt(event);
      if (index === undefined) return;
      if (event.target instanceof Element && event.target.matches(".twisty")) this.toggle(index);
      this.moveTo(index);
    });
    element.addEventListener("keydown", (event) => {
      const next = this.onKey(event.key);
      if (next === undefined) return;
      event.preventDefault();
      this.moveTo(next);
    });
  }

  /** The node to go to, if the key means something. */
  private onKey(key: string): number | undefined {
    const { current, shown } = this;
    const rowsAway = (rows: number): number | undefined =>
      shown[Math.max(0, Math.min(shown.length - 1, shown.indexOf(current) + rows))];
    const page = Math.floor(this.element.clientHeight / ROW_HEIGHT);
    const rows = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -shown.length, End: shown.length }[
      key
    ];
    if (rows !== undefined) return rowsAway(rows);
    const isOpen = this.hasChildren(current) && !this.folded.has(current);
    if (key === "ArrowRight" && isOpen) return current + 1;
    if (key === "ArrowLeft" && !isOpen) return Math.max(0, this.parents[current] ?? 0);
    if (!["ArrowLeft", "ArrowRight", "Enter", " "].includes(key)) return undefined;
    this.toggle(current);
    return current;
  }

  private hasChildren(index: number): boolean {
    return this.parents[index + 1] === index;
  }

  private toggle(index: number): void {
    if (!this.folded.delete(index) && this.hasChildren(index)) this.folded.add(index);
    this.unfold();
  }

  private unfold(): void {
    let deepest = Infinity;
    this.shown = [];
    for (const [index, { depth }] of this.tree.nodes.entries()) {
      if (depth > deepest) continue;
      deepest = this.folded.has(index) ? depth : Infinity;
      this.shown.push(index);
    }
    this.rows.style.height = `${this.shown.length * ROW_HEIGHT}px`;
    this.draw();
  }

  private moveTo(index: number): void {
    this.current = index;
    this.reveal(index);
    this.draw();
    this.listener.onPoint(index);
  }

  /** A node within a fold is at the row of that fold. */
  private reveal(index: number): void {
    const { element } = this;
    const top = this.shown.findLastIndex((each) => each <= index) * ROW_HEIGHT;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + 2 * ROW_HEIGHT - element.clientHeight));
  }

  private draw(): void {
    const { scrollTop, clientHeight } = this.element;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const count = Math.ceil((clientHeight || innerHeight) / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const rows = this.shown.slice(first, first + count).flatMap((index, offset) => {
      const node = this.tree.nodes[index];
      return node === undefined ? [] : this.row(node, index, first + offset);
    });
    this.rows.replaceChildren(...rows);
    this.element.setAttribute("aria-activedescendant", `${this.id}-${this.current}`);
  }

  private row(node: TreeNode, index: number, place: number): HTMLElement {
    const row = html(
      "div",
      {
        id: `${this.id}-${index}`,
        class: `row node-${node.kind}${this.marked.has(index) ? " pointed" : ""}`,
        role: "treeitem",
        "aria-level": node.depth + 1,
        "aria-selected": String(index === this.current),
        "aria-expanded": this.hasChildren(index) && String(!this.folded.has(index)),
      },
      html("span", { class: "twisty" }),
      node.label !== undefined && html("span", { class: "label" }, `${node.label}:`),
      node.name !== "" && html("span", { class: "name" }, node.name),
      node.text !== undefined && node.text !== "" && html("span", { class: "text" }, visible(node.text)),
    );
    row.style.cssText = `top: ${place * ROW_HEIGHT}px; height: ${ROW_HEIGHT}px; --indent: ${Math.min(node.depth, DEEPEST) * INDENT}px`;
    return row;
  }
}
