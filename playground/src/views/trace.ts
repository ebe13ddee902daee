// The pushdown automaton of the grammar as written, one step at a time.

import type { Range } from "../engine/protocol";
import { button, html, present, scrollWithin, type Child } from "../page/dom";
import { sentence } from "../page/prose";
import { chosenRule, ruleFlag, runForJson, spelt, type Configuration, type Trace } from "./command";
import { Grid, MOST_COLUMNS, rowHeading, type Address } from "./grid";
import { about, body, commandLine, commandMessages, notice, toolbar } from "./parts";
import type { Scene, View } from "./view";

/** Of a larger table, only the row in use is shown. */
const MOST_CELLS = 600;
/** The earlier steps that are listed. */
const HISTORY = 6;

class Stepper {
  readonly controls: HTMLElement;
  readonly stage = html("div", { class: "stage" });
  private readonly slider: HTMLInputElement;
  private readonly counter = html("span", { class: "counter" });
  private readonly narration = html("p", { class: "narration", "aria-live": "polite" });
  private readonly rules: Set<string>;
  private readonly k: number;

  constructor(
    private readonly scene: Scene,
    private readonly run: Trace,
    private readonly grid: Grid,
    private readonly tokens: Range[],
  ) {
    const last = run.trace.length - 1;
    this.k = run.k ?? 1;
    this.rules = new Set([...grid.alternatives.values()].map(({ rule }) => rule));
    this.slider = html("input", { type: "range", max: last, "aria-label": "Step", "data-focus": "slider" });
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber));
    const mover = (title: string, sign: string, target: () => number): HTMLElement =>
      button({ title, "aria-label": title, "data-focus": title }, () => this.goTo(target()), sign);
    const movers = html(
      "div",
      { class: "segments" },
      mover("First step", "«", () => 0),
      mover("Previous step", "‹ Back", () => this.slider.valueAsNumber - 1),
      mover("Next step", "Next ›", () => this.slider.valueAsNumber + 1),
      mover("Last step", "»", () => last),
    );
    this.controls = html("div", { class: "stepper" }, movers, this.slider, this.counter, this.narration);
    this.show(scene.draft.step);
  }

  private goTo(step: number): void {
    this.show(step);
    this.scene.actions.remember({ step: this.slider.valueAsNumber });
  }

  private show(wanted: number): void {
    // The slider keeps it within the trace.
    this.slider.valueAsNumber = wanted;
    const step = this.slider.valueAsNumber;
    const at = this.run.trace[step];
    if (at === undefined) return;
    const cell = this.cellInUse(at);
    const table = this.table(cell);
    this.counter.textContent = `${step + 1} of ${this.run.trace.length}`;
    this.narration.replaceChildren(...present(sentence(this.narrate(at, cell))));
    this.stage.replaceChildren(this.configuration(at), table, this.history(step));
    const inUse = table.querySelector("td.in-use");
    if (inUse !== null) scrollWithin(table, inUse.getBoundingClientRect());
    this.scene.actions.pointing.markInput(this.tokens[at.position]);
  }

  private cellInUse(at: Configuration): Address | undefined {
    const rule = at.step === "expand" ? this.grid.alternatives.get(at.alternative ?? 0)?.rule : at.stack[0];
    if (rule === undefined || !this.rules.has(rule)) return undefined;
    // A group of tokens has one row for all states.
    const row = this.grid.rows.has(rule) ? rule : rowHeading(rule, at.state);
    return { row, column: spelt(at.input.slice(0, this.k)) };
  }

  private narrate(at: Configuration, cell: Address | undefined): string {
    switch (at.step) {
      case "expand":
        return `on \`${cell?.column ?? ""}\`, expand by ${at.alternative ?? 0}: \`${this.grid.production(at.alternative ?? 0)}\``;
      case "match":
        return `match \`${at.stack[0] ?? ""}\`: it is on top of the stack, and next in the input`;
      case "accept":
        return "accept: the stack and the input are both at their end";
      case "error":
        return `error: ${this.run.error?.message ?? "no step fits"}`;
    }
  }

  private configuration(at: Configuration): HTMLElement {
    const chip = (symbol: string, isInUse: boolean): HTMLElement =>
      html("span", { class: `chip ${this.rules.has(symbol) ? "rule" : "token"}${isInUse ? " in-use" : ""}` }, symbol);
    const rulePlaces = [...at.stack.keys()].filter((place) => this.rules.has(at.stack[place] ?? ""));
    const top = at.step === "expand" ? rulePlaces[(at.depth ?? 1) - 1] : 0;
    const seen = at.step === "expand" ? this.k : 1;
    const line = (title: string, ...content: Child[]): HTMLElement[] => [
      html("dt", {}, title),
      html("dd", { "aria-label": title }, ...content),
    ];
    return html(
      "dl",
      { class: "configuration" },
      ...(at.state === undefined ? [] : line("State", html("span", { class: "chip" }, at.state))),
      ...line(
        "Stack",
        ...at.stack.map((symbol, place) => chip(symbol, place === top)),
        at.stack_size > at.stack.length && "…",
      ),
      ...line("Input", ...at.input.map((token, place) => chip(token, place < seen)), at.input.at(-1) !== "$" && "…"),
    );
  }

  private table(cell: Address | undefined): HTMLElement {
    const { grid } = this;
    const isSmall = grid.rows.size * grid.columns.length <= MOST_CELLS;
    if (!isSmall && cell === undefined) return html("p", { class: "faint" }, "This step uses no cell of the table.");
    const rows = new Set(isSmall ? grid.rows.keys() : []);
    const columns = new Set(
      isSmall ? grid.columns : [...(grid.rows.get(cell?.row ?? "")?.keys() ?? [])].slice(0, MOST_COLUMNS),
    );
    // At an error, the table may have no such row or column.
    if (cell !== undefined) {
      rows.add(cell.row);
      columns.add(cell.column);
    }
    return grid.render([...rows], [...columns], cell);
  }

  private history(step: number): HTMLElement {
    const first = Math.max(0, step - HISTORY);
    const row = (at: Configuration, offset: number): HTMLElement => {
      const action = at.step === "expand" ? this.grid.production(at.alternative ?? 0) : at.step;
      const cells = [String(first + offset + 1), at.stack.join(" "), at.input.join(" "), action];
      return html("tr", {}, ...cells.map((text) => html("td", {}, text)));
    };
    const head = html(
      "tr",
      {},
      ...["Step", "Stack", "Input", "Action"].map((title) => html("th", { scope: "col" }, title)),
    );
    return html(
      "table",
      { class: "history" },
      html("thead", {}, head),
      html("tbody", {}, ...this.run.trace.slice(first, step + 1).map(row)),
    );
  }
}

export const trace: View = {
  id: "trace",
  title: "Trace",
  needs: "a grammar that is read",
  dependsOn: ["input", "rule"],
  async render(scene) {
    const { draft, verdict } = scene;
    const general = verdict.class === null && !verdict.hasStates;
    const flags = ["--trace", general ? "--general" : "", ruleFlag(scene)];
    const bar = toolbar(about("The textbook's automaton on your input"), commandLine("parse", flags));
    const { result, messages } = await runForJson(scene, "trace", {
      input: draft.input,
      rule: chosenRule(scene),
      general,
    });
    const table = result && (await runForJson(scene, "table", { k: result.k ?? 1 }));
    if (result === undefined || table?.result === undefined || result.trace.length === 0) {
      return [
        bar,
        body(
          result?.error && notice("error", result.error.message),
          ...commandMessages([...messages, ...(table?.messages ?? [])]),
          result?.k === null &&
            result.error &&
            notice("note", "the Transform tab can search for an LL(1) grammar, whose trace goes up to the error."),
        ),
      ];
    }
    const tokens = await scene.ask("tokens", { grammar: draft.grammar, rule: draft.rule, input: draft.input });
    const stepper = new Stepper(scene, result, new Grid(table.result), tokens);
    return [bar, stepper.controls, body(stepper.stage, ...commandMessages(messages))];
  },
};
