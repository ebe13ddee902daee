// The textbook transformations, one after another.

import { button, html, shortened, type Child } from "../page/dom";
import { MOST_TRANSFORMATIONS, newDraft } from "../work/draft";
import { runForJson } from "./command";
import { body, choice, commandLine, commandMessages, notice, toolbar } from "./parts";
import type { Scene, View } from "./view";

const STEPS: [step: string, title: string, about: string][] = [
  ["remove-left-recursion", "Remove left recursion", "Direct, indirect and hidden"],
  ["left-factor", "Left-factor", "Merge alternatives that start with the same symbols"],
  ["reduce", "Reduce", "Remove the unproductive rules, and then the unreachable ones"],
  ["remove-empty", "Remove ε", "Remove empty alternatives; the language loses the empty word"],
  ["greibach", "Greibach form", "Make each alternative start with a token"],
  ["ll1", "Search for LL(1)", "Search for steps that make the grammar LL(1)"],
];

/** In characters. Opening the result shows all of it. */
const LONGEST_STAGE = 30_000;

function adders({ draft, actions }: Scene, rules: string[]): HTMLElement {
  const add = (step: string): void => actions.change({ transformations: [...draft.transformations, step] });
  const withRule = (step: string, title: string): HTMLElement =>
    choice(title, [["", "a rule…"], ...rules.map((rule): [string, string] => [rule, rule])], "", (rule) =>
      add(`${step}=${rule}`),
    );
  return html(
    "fieldset",
    { class: "adders", "aria-label": "Add a step", disabled: draft.transformations.length >= MOST_TRANSFORMATIONS },
    ...STEPS.map(([step, title, about]) => button({ title: about, "data-focus": step }, () => add(step), title)),
    withRule("substitute", "Substitute"),
    withRule("absorb", "Absorb"),
  );
}

function chosenSteps({ draft, actions }: Scene): Child[] {
  const chip = (step: string, index: number): HTMLElement => {
    const remove = (): void => actions.change({ transformations: draft.transformations.toSpliced(index, 1) });
    return button({ class: "step", "aria-label": `Remove the step ${step}` }, remove, `${index + 1}. ${step} ×`);
  };
  return draft.transformations.length === 0
    ? [html("span", { class: "about" }, "Choose a step")]
    : draft.transformations.map(chip);
}

/** Marks the lines that the stage before does not have. */
function stage(title: string, rules: string, before: string | undefined): HTMLElement {
  const old = new Set((before ?? rules).split("\n"));
  const lines = shortened(rules.trim(), LONGEST_STAGE)
    .split("\n")
    .map((line) => (old.has(line) ? `${line}\n` : html("ins", {}, `${line}\n`)));
  return html(
    "section",
    {},
    html("h3", {}, title.charAt(0).toUpperCase() + title.slice(1)),
    html("pre", { class: "rules" }, ...lines),
  );
}

export const transform: View = {
  id: "transform",
  title: "Transform",
  needs: "a grammar that is read",
  dependsOn: ["transformations"],
  async render(scene) {
    const { draft, actions } = scene;
    const steps = draft.transformations;
    const { result, messages } = await runForJson(scene, "transform", { steps });
    const stages = result?.stages ?? [];
    const rules = [...(stages.at(-1)?.rules ?? "").matchAll(/^(?:pub )?([^\s=#]+) =/gm)].flatMap(
      (found) => found[1] ?? [],
    );
    const open = (): void => {
      actions.open(
        newDraft({
          title: `${draft.title}, transformed`,
          grammar: result?.grammar ?? "",
          input: actions.input.text,
          view: "table",
        }),
      );
    };
    return [
      toolbar(
        ...chosenSteps(scene),
        steps.length > 0 && result && button({ class: "primary" }, open, "Open the result"),
        commandLine("transform", ["STEP…"]),
      ),
      adders(scene, rules.slice(0, 1000)),
      body(
        ...commandMessages(messages),
        ...(result?.notes ?? []).map((note) => notice("note", `${note}.`)),
        ...stages.map(({ title, rules }, index) => stage(title, rules, stages[index - 1]?.rules)),
      ),
    ];
  },
};
