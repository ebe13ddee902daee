// A tree as a drawing, with the root at the top.

import type { Tree, TreeNode } from "../engine/protocol";
import { counted, html, scrollWithin, shortened, svg } from "../page/dom";
import { parentsOf, visible, type TreeDisplay, type TreeListener } from "./nodes";

/** Nobody could read a larger drawing. */
const MOST_NODES = 600;
const LONGEST_CAPTION = 24;
/** In pixels. */
const CHARACTER_WIDTH = 7.8;
const BOX_HEIGHT = 26;
const PADDING = 9;
const GAP = 10;
const LEVEL_HEIGHT = 58;

interface Box {
  node: TreeNode;
  caption: string;
  width: number;
  children: Box[];
  /** The width of the strip that it has with all its descendants, and where that starts. */
  strip: number;
  left: number;
  centre: number;
}

function newBox(node: TreeNode): Box {
  const text = visible(node.text ?? "").trim();
  const caption = shortened(text === "" ? node.name : text, LONGEST_CAPTION);
  const width = Math.max(BOX_HEIGHT, caption.length * CHARACTER_WIDTH + 2 * PADDING);
  return { node, caption, width, children: [], strip: 0, left: 0, centre: 0 };
}

function layOut(tree: Tree): Box[] {
  const boxes = tree.nodes.slice(0, MOST_NODES).map(newBox);
  const parents = parentsOf(tree);
  boxes.forEach((box, index) => boxes[parents[index] ?? -1]?.children.push(box));
  const stripsOf = ({ children }: Box): number => children.reduce((sum, child) => sum + child.strip, 0);
  for (const box of boxes.toReversed()) box.strip = Math.max(box.width + GAP, stripsOf(box));
  for (const box of boxes) {
    let left = box.left + (box.strip - stripsOf(box)) / 2;
    for (const child of box.children) {
      child.left = left;
      left += child.strip;
    }
  }
  for (const box of boxes.toReversed()) {
    const middle = box.left + box.strip / 2;
    const overChildren = ((box.children[0]?.centre ?? middle) + (box.children.at(-1)?.centre ?? middle)) / 2;
    const leeway = (box.strip - box.width - GAP) / 2;
    box.centre = Math.min(middle + leeway, Math.max(middle - leeway, overChildren));
  }
  return boxes;
}

function topOf(box: Box): number {
  return box.node.depth * LEVEL_HEIGHT + GAP / 2;
}

function edgesOf(box: Box): string[] {
  const bottom = topOf(box) + BOX_HEIGHT;
  const bend = bottom + (LEVEL_HEIGHT - BOX_HEIGHT) / 2;
  return box.children.map(
    (child) => `M${box.centre} ${bottom}C${box.centre} ${bend} ${child.centre} ${bend} ${child.centre} ${topOf(child)}`,
  );
}

function draw(box: Box): SVGElement {
  const { node, width, centre } = box;
  const title = [node.label === undefined ? "" : `${node.label}:`, node.name].join(" ").trim();
  return svg(
    "g",
    { class: `node node-${node.kind}` },
    title !== "" && svg("title", {}, title),
    svg("rect", {
      x: centre - width / 2,
      y: topOf(box),
      width,
      height: BOX_HEIGHT,
      rx: node.text === undefined ? 5 : BOX_HEIGHT / 2,
    }),
    svg("text", { x: centre, y: topOf(box) + BOX_HEIGHT / 2 }, box.caption),
  );
}

export class Picture implements TreeDisplay {
  readonly element: HTMLElement;
  private readonly shapes: SVGElement[];

  constructor(tree: Tree, label: string, listener: TreeListener) {
    const boxes = layOut(tree);
    const width = boxes[0]?.strip ?? 0;
    const height = Math.max(0, ...boxes.map(topOf)) + BOX_HEIGHT + GAP / 2;
    this.shapes = boxes.map(draw);
    for (const [index, shape] of this.shapes.entries()) {
      shape.addEventListener("mouseenter", () => listener.onPoint(index));
      shape.addEventListener("mouseleave", () => listener.onPoint(undefined));
    }
    const edges = svg("path", { class: "edges", d: boxes.flatMap(edgesOf).join("") });
    const drawing = svg(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
      edges,
      ...this.shapes,
    );
    drawing.style.setProperty("--width", `${width}px`);
    const omitted = tree.nodes.length - boxes.length;
    const note =
      omitted > 0 &&
      html(
        "p",
        { class: "faint" },
        `The picture leaves out the last ${counted(omitted, "node")}, which the outline has.`,
      );
    this.element = html("div", { class: "picture", "data-scroll": label }, note, drawing);
    // The root of a wide picture would be out of sight. Its place is known once the picture is laid out.
    const observer = new ResizeObserver(() => {
      if (this.element.scrollLeft + this.element.scrollTop === 0) this.reveal(0);
      observer.disconnect();
    });
    observer.observe(this.element);
  }

  mark(indices: number[]): void {
    const marked = new Set(indices);
    this.shapes.forEach((shape, index) => shape.classList.toggle("pointed", marked.has(index)));
    this.reveal(indices[0] ?? -1);
  }

  private reveal(index: number): void {
    const shape = this.shapes[index]?.getBoundingClientRect();
    if (shape !== undefined) scrollWithin(this.element, shape);
  }
}
