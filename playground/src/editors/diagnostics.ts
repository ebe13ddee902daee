// llgen's problems and errors, as CodeMirror shows them.

import type { Diagnostic } from "@codemirror/lint";
import type { Fix, InputError, Problem } from "../engine/protocol";
import { html, shortened } from "../page/dom";
import { message, sentence } from "../page/prose";

const MOST_ERRORS = 200;

function rendered(headline: string, details: string[]): () => Node {
  return () =>
    html(
      "div",
      { class: "diagnostic" },
      html("p", {}, ...sentence(headline)),
      ...details.map((detail) => html("p", { class: "detail" }, ...message(detail))),
    );
}

export function ofProblems(problems: Problem[], apply: (fix: Fix) => void): Diagnostic[] {
  return problems.map((problem) => ({
    ...problem.range,
    severity: problem.isError ? "error" : "warning",
    source: problem.code,
    message: problem.message,
    renderMessage: rendered(
      problem.message,
      [problem.labels[0]?.text ?? "", ...problem.help].filter((text) => text !== ""),
    ),
    actions: problem.fixes.map((fix) => ({
      name: shortened(fix.title.replaceAll("`", ""), 200),
      apply: () => {
        apply(fix);
      },
    })),
  }));
}

export function ofErrors(errors: InputError[]): Diagnostic[] {
  return errors.slice(0, MOST_ERRORS).map((error) => ({
    ...error.range,
    severity: "error",
    message: error.message,
    renderMessage: rendered(error.message, error.help === null ? [] : [error.help]),
  }));
}
