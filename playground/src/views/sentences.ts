// Random sentences of the grammar.

import { button, html } from "../page/dom";
import { chosenRule, ruleFlag, runForJson } from "./command";
import { body, commandLine, commandMessages, toolbar } from "./parts";
import type { View } from "./view";

const COUNT = 12;

export const sentences: View = {
  id: "sentences",
  title: "Sentences",
  needs: "a grammar without states",
  dependsOn: ["rule", "seed"],
  async render(scene) {
    const { draft, actions } = scene;
    const flags = ["-n", String(COUNT), "--seed", String(draft.seed), ruleFlag(scene)];
    const { result, messages } = await runForJson(scene, "sample", {
      count: COUNT,
      seed: draft.seed,
      rule: chosenRule(scene),
    });
    const item = (text: string): HTMLElement => {
      const use = (): void => {
        actions.input.replaceText(text);
        actions.change({ view: "tree" });
      };
      const shown = text === "" ? html("em", { class: "faint" }, "the empty input") : html("pre", {}, text);
      return html("li", {}, shown, button({}, use, "Parse it"));
    };
    const shuffler = button({ "data-focus": "others" }, () => actions.change({ seed: draft.seed + 1 }), "Show others");
    return [
      toolbar(result && shuffler, commandLine("sample", flags)),
      body(...commandMessages(messages), html("ul", { class: "sentences" }, ...(result?.sentences.map(item) ?? []))),
    ];
  },
};
