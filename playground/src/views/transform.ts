// The textbook transformations, one after another.

import { button, html, shortened, type Child } from "../page/dom";
import { MOST_TRANSFORMATIONS, newDraft } from "../work/draft";
import { runForJson } from "./command";
import { about, body, commandLine, commandMessages, notice, toolbar } from "./parts";
import type { Scene, View } from "./view";

type Step = [name: string, title: string, hint: string];

const STEPS: Step[] = [
  ["remove-left-recursion", "Remove left recursion", "Direct, indirect and hidden"],
  ["left-factor", "Left-factor", "Merge alternatives that start with the same symbols"],
  ["reduce", "Reduce", "Remove the unproductive rules, and then the unreachable ones"],
  ["remove-empty", "Remove ε", "Remove empty alternatives; the language loses the empty word"],
  ["greibach", "Greibach form", "Make each alternative start with a token"],
  ["ll1", "Search for LL(1)", "Search for steps that make the grammar LL(1)"],
];

const STEPS_WITH_RULE: Step[] = [
  ["substitute", "Substitute", "Write this rule out in the others that use it"],
  ["absorb", "Absorb", "Merge this rule with the token that follows it"],
];

/** In characters. Opening the result shows all of it. */
const LONGEST_STAGE = 30_000;

function adders({ draft, actions }: Scene, rules: string[]): HTMLElement {
  const add = (step: string): void => actions.change({ transformations: [...draft.transformations, step] });
  const select = html(
    "select",
    { "aria-label": "The rule to substitute or absorb" },
    ...rules.map((rule) => html("option", {}, rule)),
  );
  const withRule = ([step, title, hint]: Step): HTMLElement =>
    button({ title: hint, "data-focus": step }, () => add(`${step}=${select.value}`), title);
  return html(
    "fieldset",
    { class: "adders", "aria-label": "Add a step", disabled: draft.transformations.length >= MOST_TRANSFORMATIONS },
    ...STEPS.map(([step, title, hint]) => button({ title: hint, "data-focus": step }, () => add(step), title)),
    html("span", { class: "with-rule" }, select, ...STEPS_WITH_RULE.map(withRule)),
  );
}

function chosenSteps({ draft, actions }: Scene): Child[] {
  const chip = (step: string, index: number): HTMLElement => {
    const remove = (): void => actions.change({ transformations: draft.transformations.toSpliced(index, 1) });
    return button({ class: "step", "aria-label": `Remove the step ${step}` }, remove, `${index + 1}. ${step} ×`);
  };
  return draft.transformations.length === 0 ? [about("Choose a step")] : draft.transformations.map(chip);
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
  needs: "a grammar without states",
  dependsOn: ["transformations"],
  async render(scene) {
    const { draft, actions } = scene;
    const steps = draft.transformations;
    const { result, messages } = await runForJson(scene, "transform", { steps });
    // If the latest step has failed, what led up to it is still shown.
    const earlier = result ?? (await runForJson(scene, "transform", { steps: steps.slice(0, -1) })).result;
    const stages = earlier?.stages ?? [];
    const rules = [...(stages.at(-1)?.rules ?? "").matchAll(/^(?:pub )?([^\s=#]+) =/gm)].flatMap(
      (found) => found[1] ?? [],
    );
    const open = (): void => {
      actions.add(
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
        steps.length > 0 && commandLine("transform", steps),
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
