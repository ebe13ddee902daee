// The verdict on the grammar, and each problem with its remedies.

import type { Problem, Range, Verdict } from "../engine/protocol";
import { button, counted, html, paged, type Child } from "../page/dom";
import { message, sentence } from "../page/prose";
import { Picture } from "../trees/picture";
import { about, body, commandLine, foreignNotice, notice, toolbar } from "./parts";
import type { Scene, View } from "./view";

/** The characters that are shown on either side of a label, and within it. */
const CONTEXT = 70;
const LONGEST_LABEL = 160;
const MOST_LABELS = 8;

function excerpt({ draft, actions }: Scene, range: Range, label: string): HTMLElement {
  const text = draft.grammar;
  const before =
    text
      .slice(Math.max(0, range.from - CONTEXT), range.from)
      .split("\n")
      .at(-1) ?? "";
  const [own = "", ...otherLines] = text.slice(range.from, Math.min(range.to, range.from + LONGEST_LABEL)).split("\n");
  const isWhole = otherLines.length === 0 && range.to - range.from <= LONGEST_LABEL;
  const after = isWhole ? text.slice(range.to, range.to + CONTEXT).split("\n")[0] : " …";
  return button(
    { class: "excerpt", title: "Go there" },
    () => actions.grammar.select(range),
    html("span", { class: "line" }, String(actions.grammar.lineAt(range.from))),
    html("code", {}, before.trimStart(), html("mark", {}, own), after),
    label !== "" && html("span", { class: "caption" }, ...message(label)),
  );
}

/** The lines after the first show an input or a tree. */
function note(text: string): HTMLElement {
  const [first = "", ...others] = text.split("\n");
  return html(
    "div",
    { class: "note" },
    html("p", {}, ...sentence(first)),
    others.length > 0 && html("pre", {}, others.join("\n")),
  );
}

function twoTrees({ actions }: Scene, { input, trees }: NonNullable<Problem["ambiguity"]>): HTMLElement {
  const pictures = trees.map((tree, index) =>
    actions.pointing.connect(tree, (listener) => new Picture(tree, `Tree ${index + 1}`, listener)),
  );
  const caption = html(
    "p",
    {},
    "The grammar is ambiguous: ",
    input === "" ? "the empty input" : html("code", {}, input),
    " has two trees.",
  );
  return html("div", { class: "note" }, caption, html("div", { class: "side-by-side" }, ...pictures));
}

function card(scene: Scene, problem: Problem): HTMLElement {
  const { draft, actions } = scene;
  const notes = problem.notes.filter((text) => problem.ambiguity === null || !text.startsWith("ambiguous:"));
  const fixes = problem.fixes.map((fix) => {
    const apply = button({ class: "primary" }, () => actions.applyFix(fix, draft.grammar), "Apply");
    return html("div", { class: "remedy" }, html("p", {}, ...sentence(fix.title)), apply);
  });
  return html(
    "article",
    { class: `problem ${problem.isError ? "error" : "warning"}` },
    html("h3", {}, html("span", { class: "code" }, problem.code), html("span", {}, ...sentence(problem.message))),
    ...problem.labels.slice(0, MOST_LABELS).map(({ range, text }) => excerpt(scene, range, text)),
    ...problem.help.map((help) => html("div", { class: "remedy" }, html("p", {}, ...sentence(help)))),
    ...fixes,
    problem.ambiguity && twoTrees(scene, problem.ambiguity),
    ...notes.map(note),
  );
}

function headline({ verdict, actions }: Scene): HTMLElement {
  if (verdict.class !== null)
    return notice(
      "good",
      `accepted: llgen parses this grammar as ${verdict.class}${verdict.isRewritten ? ", after rewriting it" : ""}.`,
    );
  if (verdict.isForeign) return foreignNotice(actions);
  const errors = verdict.problems.filter((problem) => problem.isError).length;
  return notice("error", `refused, with ${counted(errors, "error")}.`);
}

function facts({ remarks, asWritten }: Verdict): Child[] {
  const list = html("ul", { class: "remarks" });
  const more = paged(list, remarks, 50, (remark) => html("li", {}, ...sentence(remark)));
  const rows = asWritten?.map(([question, answer]) =>
    html("tr", {}, html("th", { scope: "row" }, question), html("td", {}, answer)),
  );
  return [
    remarks.length > 0 && html("section", {}, html("h3", {}, "What it takes to parse"), list, more),
    rows &&
      html(
        "section",
        {},
        html("h3", {}, "As it is written"),
        html("table", { class: "facts" }, html("tbody", {}, ...rows)),
      ),
  ];
}

export const check: View = {
  id: "check",
  title: "Check",
  needs: "any grammar",
  dependsOn: [],
  render(scene) {
    const cards = html("div");
    const errorsFirst = scene.verdict.problems.toSorted((a, b) => Number(b.isError) - Number(a.isError));
    const more = paged(cards, errorsFirst, 5, (problem) => card(scene, problem));
    return [
      toolbar(about("Whether llgen can parse it, and how"), commandLine("check")),
      body(headline(scene), cards, more, ...facts(scene.verdict)),
    ];
  },
};
