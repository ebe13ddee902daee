import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { fragmentOf, Playground } from "./browser";
import { visit } from "./session";

const WORDS = `skip " "; pub s = r"\\S+"*;`;

async function drafts(playground: Playground): Promise<string[]> {
  await playground.click("Examples and drafts");
  const titles = await playground.texts("#drafts strong");
  await playground.page.keyboard.press("Escape");
  return titles;
}

visit("a link holds the whole state", { grammar: WORDS, view: "trace" }, async (playground) => {
  await playground.page.getByLabel("Title").fill("Wörter");
  await playground.replace("input", "é 😀");
  await playground.sees(".counter", "1 of 7");
  await playground.click("Next step");
  await playground.click("Share");
  await playground.sees("#share-outcome", /./);
  const link = await playground.page.getByLabel("The link").inputValue();

  const other = new Playground(await playground.page.context().newPage(), playground.url);
  await other.page.addInitScript(() => localStorage.clear());
  await other.go(new URL(link).hash);
  assert.deepEqual([await other.text("grammar"), await other.text("input")], [WORDS, "é 😀"]);
  assert.equal(await other.page.getByLabel("Title").inputValue(), "Wörter");
  await other.sees(".counter", "2 of 7");
});

visit("work survives a reload, an example and a link", { title: "Mine", grammar: WORDS }, async (playground) => {
  await playground.append("input", "precious");
  await playground.reload();
  assert.equal(await playground.text("input"), "precious");

  await playground.open("JSON");
  await playground.append("input", " ");
  await playground.go(fragmentOf({ title: "Theirs", grammar: WORDS, input: "from a link" }));
  await playground.sees("#input", "from a link");
  await playground.reload();
  await playground.sees("#input", "from a link");
  assert.deepEqual(await drafts(playground), ["Theirs", "JSON", "Mine"]);
  await playground.page.goBack();
  await playground.sees("#grammar", "STRING");
  await playground.open("Mine");
  assert.equal(await playground.text("input"), "precious");
});

visit("two tabs do not overwrite one draft", { grammar: WORDS }, async (playground) => {
  await playground.append("input", "both");
  const other = new Playground(await playground.page.context().newPage(), playground.url);
  await other.go();
  await other.append("input", " second");
  await playground.page.waitForFunction(() => JSON.stringify(localStorage).includes("second"));
  await playground.append("input", " first");
  await playground.sees(".toast", "kept as a copy");
  const stored = await playground.page.evaluate(() => JSON.stringify(localStorage));
  assert.ok(stored.includes("both first") && stored.includes("both second"), stored);
});

visit("a deleted draft can be brought back", { title: "Mine", grammar: WORDS }, async (playground) => {
  await playground.append("input", "a");
  await playground.click("Examples and drafts");
  await playground.click("Delete Mine");
  assert.deepEqual(await playground.texts("#drafts strong"), []);
  await playground.click("Undo");
  assert.deepEqual(await drafts(playground), ["Mine"]);
});

visit(
  "work that cannot be stored is reported, and kept for now",
  { title: "Mine", grammar: WORDS },
  async (playground) => {
    await playground.page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException("full", "QuotaExceededError");
      };
    });
    await playground.append("input", "precious");
    await playground.sees(".toast", "does not store");
    await playground.open("JSON");
    await playground.open("Mine");
    assert.equal(await playground.text("input"), "precious");
  },
);

visit("a bad link loses nothing", { grammar: WORDS }, async (playground) => {
  await playground.append("input", "precious");
  const bomb = `#v1.${deflateSync(`{"input":"${"a".repeat(200 << 20)}"}`).toString("base64url")}`;
  for (const fragment of [fragmentOf({ grammar: WORDS }).slice(0, -9), "#v1.%%%", "#v2.abc", bomb]) {
    await playground.page.evaluate(() => document.querySelector(".toast")?.remove());
    await playground.go(fragment);
    await playground.sees(".toast", "This link is damaged");
    assert.equal(await playground.text("input"), "precious");
  }
  await playground.go(
    fragmentOf({ grammar: WORDS, input: 1, k: 1e9, view: "__proto__", transformations: "x", step: -1, title: {} }),
  );
  await playground.sees(".outline", "s");
  assert.equal(await playground.page.getByLabel("Title").inputValue(), "Untitled");
});

visit("an import is kept at once, and an example only with an edit", undefined, async (playground) => {
  await playground.click("Import");
  await playground.page.getByLabel("The grammar to import").fill("grammar Sums;\ns : 'a' ;");
  await playground.page.locator("#import-start").click();
  await playground.sees(".toast", "Imported");
  await playground.open("JSON");
  assert.deepEqual(await drafts(playground), ["Sums"]);
});

visit("a double click deletes one draft", { title: "First" }, async (playground) => {
  await playground.go(fragmentOf({ title: "Second" }));
  await playground.click("Examples and drafts");
  await playground.page.getByRole("button", { name: "Delete Second" }).dblclick();
  assert.deepEqual(await playground.texts("#drafts strong"), ["First"]);
});
