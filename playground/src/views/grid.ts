// A parse table as a grid, for the table's own view and for the trace.

import { html, paged } from "../page/dom";
import { production, spelt, type Alternative, type Cell, type Table } from "./command";

export const MOST_COLUMNS = 150;
/** With no more columns than this, a cell has room for its alternatives, rather than only for their numbers. */
const MOST_ROOMY_COLUMNS = 8;
/** The alternatives of one cell that are shown, by their numbers and in full. */
const MOST_NUMBERS = 3;
const MOST_ENTRIES = 10;
const CELLS_IN_A_PAGE = 1500;

/** A row and a column, by their headings. */
export interface Address {
  row: string;
  column: string;
}

export function rowHeading(rule: string, state: string | null | undefined): string {
  return typeof state === "string" ? `${state}, ${rule}` : rule;
}

export function addressOf(cell: Cell): Address {
  return { row: rowHeading(cell.rule, cell.state), column: spelt(cell.lookahead) };
}

export class Grid {
  readonly rows = new Map<string, Map<string, number[]>>();
  readonly columns: string[];
  readonly alternatives: Map<number, Alternative>;

  constructor(table: Table) {
    const columns = new Set<string>();
    for (const cell of table.cells) {
      const { row, column } = addressOf(cell);
      this.rows.set(row, (this.rows.get(row) ?? new Map<string, number[]>()).set(column, cell.alternatives));
      columns.add(column);
    }
    this.columns = [...columns].sort((a, b) => Number(a === "$") - Number(b === "$"));
    this.alternatives = new Map(table.alternatives.map((each) => [each.number, each]));
  }

  production(number: number): string {
    const alternative = this.alternatives.get(number);
    return alternative === undefined ? "" : production(alternative);
  }

  render(rows: string[], columns: string[], inUse?: Address): HTMLElement {
    const isRoomy = columns.length <= MOST_ROOMY_COLUMNS;
    const heading = (text: string, scope: "row" | "col", isInUse: boolean): HTMLElement =>
      html("th", { scope, class: isInUse && "in-use" }, text);
    const row = (name: string): HTMLElement => {
      const cells = columns.map((column) =>
        this.cell(this.rows.get(name)?.get(column) ?? [], isRoomy, name === inUse?.row && column === inUse.column),
      );
      return html("tr", {}, heading(name, "row", name === inUse?.row), ...cells);
    };
    const head = html(
      "tr",
      {},
      html("td"),
      ...columns.map((column) => heading(column, "col", column === inUse?.column)),
    );
    const body = html("tbody");
    const more = paged(body, rows, Math.ceil(CELLS_IN_A_PAGE / (columns.length + 1)), row);
    return html(
      "div",
      { class: "grid", "data-scroll": "grid" },
      html("table", {}, html("thead", {}, head), body),
      more,
    );
  }

  private cell(numbers: number[], isRoomy: boolean, isInUse: boolean): HTMLElement {
    const cell = html("td", { class: isInUse && "in-use" });
    if (numbers.length === 0) return cell;
    const entry = (number: number): HTMLElement =>
      html("div", {}, html("small", {}, String(number)), spelt(this.alternatives.get(number)?.symbols ?? []));
    const isConflict = numbers.length > 1;
    cell.append(
      ...(isRoomy
        ? numbers.slice(0, MOST_ENTRIES).map(entry)
        : [numbers.slice(0, MOST_NUMBERS).join("/") + (numbers.length > MOST_NUMBERS ? "/…" : "")]),
    );
    cell.classList.toggle("conflict", isConflict);
    cell.title = [
      ...(isConflict ? ["A conflict:"] : []),
      ...numbers.slice(0, MOST_ENTRIES).map((number) => this.production(number)),
    ].join("\n");
    return cell;
  }
}
