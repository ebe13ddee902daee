import assert from "node:assert/strict";
import { visit } from "./session";

const TASKS = `token NAME = r"[a-zé😀]+";
skip r"\\s+";
skip r"#.*";
namespace task;
/// All that is to do.
pub file = #[line] item*;
pub item = "task" #[defines(task)] NAME ("after" #[refers(task)] NAME)? ";";
`;

visit("both editors have colours", { grammar: TASKS, input: "task a; # soon" }, async (playground) => {
  await playground.sees("#grammar .colour-keyword", "token");
  await playground.sees("#grammar .colour-function", "item");
  await playground.sees("#input .colour-keyword", "task");
  await playground.sees("#input .colour-comment", "# soon");
});

visit(
  "an error in the input is underlined at its place",
  { grammar: TASKS, input: "task é😀;" },
  async (playground) => {
    await playground.append("input", " task b after nothing;");
    await playground.sees("#input .cm-lintRange-error", /^nothing$/);
    await playground.sees("#input-status", "1 error");
    await playground.pointAt("input", "nothing");
    await playground.sees(".cm-tooltip", "Undefined task nothing");
  },
);

visit("a quick fix mends the grammar, and can be undone", { grammar: TASKS }, async (playground) => {
  await playground.append("grammar", "pub two = itme item;");
  await playground.sees("#grammar .cm-lintRange-error", /^itme$/);
  await playground.sees("#banner", "Line 8 of the grammar");
  await playground.pointAt("grammar", "itme");
  await playground.page.locator(".cm-diagnosticAction", { hasText: "write item" }).click();
  await playground.sees("#grammar-status", "LL(1)");
  assert.equal(await playground.text("grammar"), `${TASKS}pub two = item item;`);
  await playground.page.keyboard.press("ControlOrMeta+z");
  assert.equal(await playground.text("grammar"), `${TASKS}pub two = itme item;`);
});

visit("both editors complete", { grammar: TASKS, input: "task build;" }, async (playground) => {
  const complete = async (side: "grammar" | "input", typed: string, offer: string) => {
    await playground.append(side, typed);
    await playground.page.getByRole("listbox").getByRole("option", { name: offer }).click();
  };
  await complete("input", " task b af", "after");
  await complete("input", " bu", "build");
  assert.equal(await playground.text("input"), "task build; task b after build");
  await complete("grammar", "pub two = it", "item");
  assert.equal(await playground.text("grammar"), `${TASKS}pub two = item`);
});

visit(
  "both editors have hovers",
  { grammar: TASKS, input: "# Comes first.\ntask one;\ntask two after one;" },
  async (playground) => {
    await playground.pointAt("grammar", "file");
    await playground.sees(".hover", /All that is to do.*FIRST: "task", ε/s);
    await playground.pointAt("input", "after");
    await playground.sees(".hover", "A token in file › item");
    await playground.append("input", "");
    await playground.page.keyboard.press("ArrowLeft");
    await playground.page.keyboard.press("ArrowLeft");
    await playground.page.keyboard.press("F1");
    await playground.sees(".hover", /task one;.*Comes first/s);
  },
);

visit(
  "both editors format, and say why they cannot",
  { grammar: TASKS.replace("file = ", "file="), input: "task a ; task b;" },
  async (playground) => {
    await playground.page.locator("#input-format").click();
    await playground.sees("#input .cm-line", /^task b;$/);
    assert.equal(await playground.text("input"), "task a;\ntask b;\n");
    await playground.editor("grammar").press("Shift+Alt+F");
    await playground.sees("#grammar .cm-line", "pub file = ");
    await playground.replace("input", "\ntask ;");
    await playground.page.locator("#input-format").click();
    await playground.sees(".toast", "Cannot format: line 2: expected");
    assert.equal(await playground.text("input"), "\ntask ;");
  },
);

visit("another entry point can be chosen", { grammar: TASKS, input: "task a; task b;" }, async (playground) => {
  await playground.sees("#input-status", "Accepted");
  await playground.page.getByLabel("Entry point").selectOption("item");
  await playground.sees("#input-status", "error");
  await playground.sees(".outline [aria-level='1']", "item");
});

visit("Tab takes an offer, and Enter does not", { grammar: TASKS, input: "task build;" }, async (playground) => {
  for (const key of ["Enter", "Tab"]) {
    await playground.append("input", " task x after b");
    await playground.sees("[role=listbox]", "build");
    await playground.page.keyboard.press(key);
    await playground.page.keyboard.type(";");
  }
  assert.equal(await playground.text("input"), "task build; task x after b\n; task x after build;");
});

visit("a backquote can be quoted", { grammar: 'pub s = "`" "a" "`";', input: "`a" }, async (playground) => {
  assert.equal((await playground.texts(".notice code"))[0], "`");
});
