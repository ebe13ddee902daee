// The tree of the input.

import { isFailure } from "../engine/engine";
import type { InputError, Tree } from "../engine/protocol";
import { button, counted, html, type Child } from "../page/dom";
import { Outline } from "../trees/outline";
import { Picture } from "../trees/picture";
import { ruleFlag } from "./command";
import { about, commandLine, notice, toolbar } from "./parts";
import type { Scene, View } from "./view";

/** The editor shows the others. */
const MOST_ERRORS = 2;

function shapes({ draft, actions }: Scene): HTMLElement {
  const shape = (title: string, isPicture: boolean): HTMLElement =>
    button(
      { "aria-pressed": String(draft.isPicture === isPicture), "data-focus": title },
      () => actions.change({ isPicture }),
      title,
    );
  return html(
    "div",
    { class: "segments", role: "group", "aria-label": "Show the tree as" },
    shape("Outline", false),
    shape("Picture", true),
  );
}

function errorNotice({ actions }: Scene, { range, message, help }: InputError): HTMLElement {
  const place = button({}, () => actions.input.select(range), `Line ${actions.input.lineAt(range.from)}`);
  return notice("error", help === null ? message : `${message}; ${help}`, place);
}

function display({ draft, actions }: Scene, tree: Tree, label: string): HTMLElement {
  const Display = draft.isPicture ? Picture : Outline;
  return actions.pointing.connect(tree, (listener) => new Display(tree, label, listener));
}

export const tree: View = {
  id: "tree",
  title: "Tree",
  needs: "a grammar with trees",
  dependsOn: ["input", "rule", "isPicture"],
  render(scene): Child[] {
    const { parsed, verdict, actions } = scene;
    if (isFailure(parsed)) throw parsed;
    const isRefused = verdict.class === null;
    const showProblems = button({}, () => actions.change({ view: "check" }), "Show why");
    const omitted = parsed.trees[0]?.omitted ?? 0;
    const trees = parsed.trees.map((each, index) => display(scene, each, `Tree ${index + 1}`));
    return [
      toolbar(
        shapes(scene),
        about("Point at a node, or at either text"),
        commandLine("parse", [isRefused ? "--general" : "", ruleFlag(scene)]),
      ),
      isRefused &&
        notice(
          "warning",
          "the grammar is refused, so Earley's parser, which takes any grammar, stands in.",
          showProblems,
        ),
      ...parsed.errors.slice(0, MOST_ERRORS).map((error) => errorNotice(scene, error)),
      ...parsed.notes.map((note) => notice("note", `${note}.`)),
      omitted > 0 && notice("note", `the last ${counted(omitted, "node")} of this tree are left out.`),
      html("div", { class: "trees side-by-side" }, ...trees),
    ];
  },
};
