// The Rust that llgen writes: the derived types, and the parser.

import { RustViewer } from "../editors/viewer";
import { asFailure, isFailure } from "../engine/engine";
import type { Backend } from "../engine/protocol";
import { button } from "../page/dom";
import { run } from "./command";
import { about, body, choice, commandLine, commandMessages, downloadButton, notice, toolbar } from "./parts";
import type { View } from "./view";

const typesViewer = new RustViewer("The derived types");
const parserViewer = new RustViewer("The generated parser");

const BACKENDS: [Backend | "", string][] = [
  ["", "as the grammar says"],
  ["descent", "recursive descent"],
  ["table", "table-driven"],
];

export const types: View = {
  id: "types",
  title: "Types",
  needs: "a grammar that is read",
  dependsOn: [],
  async render(scene) {
    const { draft, verdict, actions } = scene;
    const bar = toolbar(about("The syntax tree that the parser gives"), commandLine("ast"));
    if (!verdict.derivesTypes) {
      const fix = { title: "", edits: [{ from: 0, to: 0, insert: "#![ast]\n" }] };
      const adder = button({ class: "primary" }, () => actions.applyFix(fix, draft.grammar), "Add it");
      return [
        bar,
        notice(
          "note",
          "with `#![ast]` at the top of the grammar, each rule gives a Rust type.",
          !verdict.hasStates && adder,
        ),
      ];
    }
    const { output, messages } = await run(scene, "ast", {});
    return [bar, output === "" ? body(...commandMessages(messages)) : typesViewer.show(output)];
  },
};

export const rust: View = {
  id: "rust",
  title: "Rust",
  needs: "an accepted grammar",
  dependsOn: ["backend"],
  async render(scene) {
    const { draft, actions } = scene;
    const backend = draft.backend === "descent" || draft.backend === "table" ? draft.backend : null;
    const code = await scene.ask("generate", { grammar: draft.grammar, backend }).catch(asFailure);
    const backends = choice("Back end", BACKENDS, backend ?? "", (chosen) => actions.change({ backend: chosen }));
    if (isFailure(code)) return [toolbar(backends), body(...commandMessages([code.message]))];
    const saver = downloadButton(scene, "Download parser.rs", "parser.rs", code);
    return [
      toolbar(saver, backends, commandLine("", backend === null ? [] : ["--backend", backend])),
      parserViewer.show(code),
    ];
  },
};
