// The LL(1) or SLL(k) table of the grammar as written.

import { counted, html, paged, type Child } from "../page/dom";
import { lookahead, production, runForJson, type Cell, type Table } from "./command";
import { addressOf, Grid, MOST_COLUMNS } from "./grid";
import { about, body, commandLine, commandMessages, lookaheadChoice, notice, toolbar } from "./parts";
import type { Scene, View } from "./view";

function headline({ verdict }: Scene, k: number, conflicts: number): HTMLElement {
  const className = k === 1 ? "LL(1)" : `SLL(${k})`;
  if (conflicts === 0)
    return notice("good", `no cell has a conflict, so the grammar is ${className} as it is written.`);
  const fact = `${counted(conflicts, "cell")} with a conflict: as it is written, the grammar is not ${className}.`;
  return verdict.class === null
    ? notice("error", fact)
    : notice("note", `${fact} llgen ${verdict.isRewritten ? "rewrites it, and " : ""}parses it as ${verdict.class}.`);
}

function list<T>(title: string, items: T[], render: (item: T) => Child[]): Child {
  const element = html("ul", { class: "productions" });
  const more = paged(element, items, 30, (item) => html("li", {}, ...render(item)));
  return items.length > 0 && html("section", {}, html("h3", {}, title), element, more);
}

function content(scene: Scene, table: Table): Child[] {
  const grid = new Grid(table);
  const conflicts = table.cells.filter((cell) => cell.alternatives.length > 1);
  const conflict = (cell: Cell): Child[] => {
    const { row, column } = addressOf(cell);
    return [`${row} on ${column}: alternatives ${cell.alternatives.join(", ")}`];
  };
  const omitted = grid.columns.length - MOST_COLUMNS;
  return [
    headline(scene, table.k, conflicts.length),
    omitted > 0 && notice("note", `the last ${counted(omitted, "column")} are left out.`),
    grid.render([...grid.rows.keys()], grid.columns.slice(0, MOST_COLUMNS)),
    list("Alternatives", table.alternatives, (each) => [html("small", {}, String(each.number)), production(each)]),
    list("Conflicts", conflicts, conflict),
  ];
}

export const table: View = {
  id: "table",
  title: "Table",
  needs: "a grammar that is read",
  dependsOn: ["k"],
  async render(scene) {
    const k = lookahead(scene);
    const { result, messages } = await runForJson(scene, "table", { k });
    return [
      toolbar(
        lookaheadChoice(scene),
        about("Which alternative the next tokens choose"),
        commandLine("table", [`-k ${k}`]),
      ),
      body(...commandMessages(messages), ...(result ? content(scene, result) : [])),
    ];
  },
};
