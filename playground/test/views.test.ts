import assert from "node:assert/strict";
import { visit, VIEWS } from "./session";

visit("every view shows every example", undefined, async (playground) => {
  await playground.click("Examples and drafts");
  const titles = await playground.texts("#menu strong");
  await playground.page.keyboard.press("Escape");
  assert.ok(titles.length >= 10);
  for (const title of titles) {
    await playground.open(title);
    const isAmbiguous = title === "The dangling else";
    await playground.sees("#grammar-status", isAmbiguous ? "1 error" : /^S?LL\(\d\)( after rewriting)?$/);
    await playground.sees("#input-status", isAmbiguous ? "Ambiguous" : "Accepted");
    for (const view of VIEWS) {
      await playground.tab(view);
      const needsNoStates = ["Diagrams", "Sentences", "Transform"].includes(view);
      const expectsBanner = isAmbiguous ? view === "Rust" : title === "aⁿbⁿcⁿ" && needsNoStates;
      const failures = await playground.texts("#banner > *, #content .rendered");
      assert.equal(failures.length, Number(expectsBanner), `${title}: ${view}: ${failures.join()}`);
    }
  }
});

visit("pointing connects a node with its text and its rule", undefined, async (playground) => {
  await playground.page.locator(".picture .node-rule").nth(1).hover();
  assert.equal(await playground.marked("input"), "2 * (width + 1)");
  assert.match(await playground.marked("grammar"), /^expr.*op:\("\*" \| "\/"\)/);

  await playground.pointAt("input", "width");
  assert.deepEqual(await playground.texts(".picture .pointed text"), ["width"]);
  assert.match(await playground.marked("grammar"), /^token NAME/);

  await playground.click("Outline");
  await playground.sees(".outline", "width");
  await playground.pointAt("grammar", "base");
  assert.deepEqual(await playground.texts(".outline .pointed"), ["right:expr"]);
  assert.equal(await playground.marked("input"), "3 ^ 2");

  await playground.page.locator(".outline .row", { hasText: "width" }).hover();
  assert.equal(await playground.marked("input"), "width");
});

visit("an ambiguity shows two trees, and one click settles it", undefined, async (playground) => {
  await playground.open("The dangling else");
  const [left, right] = await Promise.all(
    [0, 1].map((index) => playground.page.locator(".problem .picture").nth(index).boundingBox()),
  );
  assert.ok(left && right && left.y === right.y && left.x + left.width <= right.x + 1);
  const edges = await playground.page
    .locator(".problem .edges")
    .evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  assert.notEqual(edges[0], edges[1]);
  await playground.tab("Tree");
  assert.equal(await playground.page.locator(".picture").count(), 2);
  await playground.tab("Check");
  await playground.click("Apply");
  await playground.sees("#grammar-status", "LL(1)");
  assert.match(await playground.text("grammar"), /#\[prefer\] \("else" stmt\)\?/);
  await playground.sees("#input-status", "Accepted");
});

visit("diagrams link to one another", undefined, async (playground) => {
  await playground.open("Lua");
  await playground.tab("Diagrams");
  await playground.page.locator("#rule-chunk svg a", { hasText: "block" }).click();
  assert.equal(await playground.page.evaluate(() => document.activeElement?.closest("section")?.id), "rule-block");
  assert.equal(playground.page.url(), playground.url);
  assert.match(await playground.downloaded("Download the page"), /^<!DOCTYPE html>.*id="rule-block"/s);
});

visit(
  "the types and the parser are shown, and can be downloaded",
  { grammar: `pub pair = left:r"a+" "," right:r"b+";`, view: "types" },
  async (playground) => {
    await playground.click("Add it");
    await playground.sees("#content .cm-line", "pub struct Pair");
    await playground.tab("Rust");
    const descent = await playground.downloaded("Download parser.rs");
    assert.match(descent, /pub fn parse_pair/);
    await playground.page.getByLabel("Back end").selectOption("table");
    await playground.sees(".command", "--backend table");
    const table = await playground.downloaded("Download parser.rs");
    assert.deepEqual(
      [descent, table].map((code) => code.includes("fn rule_pair")),
      [true, false],
    );
  },
);

visit(
  "a random sentence parses",
  { grammar: `skip " "; pub s = "(" s* ")" | r"[0-9]+";`, view: "sentences" },
  async (playground) => {
    const first = await playground.texts(".sentences pre");
    await playground.click("Show others");
    await playground.sees(".command", "--seed 1");
    const others = await playground.texts(".sentences pre");
    assert.notDeepEqual(others, first);
    await playground.click("Parse it");
    await playground.sees("#input-status", "Accepted");
    assert.equal(await playground.text("input"), others[0]);
  },
);

visit("the sets are the textbook's", undefined, async (playground) => {
  await playground.open("Textbook");
  await playground.tab("Sets");
  const row = (await playground.texts(".sets tbody tr:nth-child(4) > *")).map((text) => text.trim());
  assert.deepEqual(row, ["T2", "yes", `ε "*"`, `"+" ")" $`]);
});

visit(
  "the table marks its conflicts, until the lookahead decides",
  { grammar: `pub s = "a" "b" | "a" "c" | "d";`, view: "table" },
  async (playground) => {
    assert.deepEqual(await playground.texts(".grid .conflict"), [`1"a" "b"2"a" "c"`]);
    await playground.page.getByLabel("Lookahead").selectOption("2");
    await playground.sees(".notice", "SLL(2) as it is written");
    assert.deepEqual(await playground.texts(".grid .conflict"), []);
  },
);

visit("a trace shows the stack, the input and the cell in use", undefined, async (playground) => {
  await playground.open("Textbook");
  for (let step = 0; step < 5; step += 1) await playground.click("Next step");
  assert.deepEqual(await playground.texts("[aria-label=Stack] .chip"), ["E2", "$"]);
  assert.deepEqual(await playground.texts("dd[aria-label=Input] .chip"), [`"+"`, "ID", `"*"`, "ID", "$"]);
  assert.deepEqual(await playground.texts(".grid .in-use"), [`"+"`, "E2", `2"+" T E2`]);
  assert.equal(await playground.marked("input"), "+");
  await playground.replace("input", "a + *");
  await playground.sees("#input-status", "error");
  await playground.settled();
  await playground.click("Last step");
  await playground.sees(".narration", /^Error: expected/);
  assert.deepEqual(await playground.texts(".grid .in-use"), [`"*"`, "T", ""]);
});

visit("a state grammar's trace has states, and steps below the top", undefined, async (playground) => {
  await playground.open("aⁿbⁿcⁿ");
  for (let step = 0; step < 3; step += 1) await playground.click("Next step");
  assert.deepEqual(await playground.texts("[aria-label=State] .chip, [aria-label=Stack] .in-use"), ["q", "C"]);
  assert.deepEqual(await playground.texts(".grid .in-use"), [`"a"`, "q, C", `4"c" C`]);
});

visit(
  "transformations make a grammar LL(1)",
  { grammar: `pub e = e "+" "n" | "n" | "n" "!";`, input: "n!+n", view: "transform" },
  async (playground) => {
    await playground.click("Remove left recursion");
    await playground.sees("h3", "After remove-left-recursion");
    await playground.click("Left-factor");
    await playground.sees("h3", "After left-factor");
    await playground.click("Open the result");
    await playground.sees(".notice", "LL(1) as it is written");
    await playground.sees("#input-status", "Accepted");
  },
);

visit("a pasted grammar is imported", undefined, async (playground) => {
  await playground.click("Import");
  const field = playground.page.getByLabel("The grammar to import");
  await field.fill("grammar G;\ne : e '+' e | ) ;");
  await playground.page.locator("#import-start").click();
  await playground.sees("#import-outcome", "G.g4:2:");
  await field.fill("grammar G;\ne : e '+' e | N ;\nN : [0-9]+ ;");
  await playground.page.locator("#import-start").click();
  await playground.sees("#grammar .cm-line", `#[left(1)] left:e "+" right:e`);

  await playground.replace("grammar", `grammar;\npub N: u8 = <s:r"[0-9]+"> => s.parse().unwrap();`);
  await playground.click("Import it");
  await playground.sees("#grammar .cm-line", "{ s.parse().unwrap() }");
  await playground.sees("#grammar-status", "LL(1)");
});

visit(
  "a failed transformation keeps the stages before it",
  { grammar: `pub s = t "a"; t = "b";`, view: "transform" },
  async (playground) => {
    await playground.page.getByLabel("The rule to substitute").selectOption("t");
    await playground.click("Substitute");
    await playground.sees(".rules ins", `pub s = "b" "a";`);
    await playground.click("Substitute");
    await playground.sees(".notice.error", "has nothing to do");
    await playground.sees("h3", "After substitute=t");
  },
);

visit("the parser stays scrolled while the grammar changes", undefined, async (playground) => {
  await playground.tab("Rust");
  const scroller = playground.page.locator("#content .cm-scroller");
  await scroller.evaluate((element) => element.scrollTo(0, 4000));
  await playground.append("grammar", " ");
  await playground.settled();
  await playground.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  assert.ok(Math.abs((await scroller.evaluate((element) => element.scrollTop)) - 4000) < 50);
});
