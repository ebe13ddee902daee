import assert from "node:assert/strict";
import { visit, VIEWS } from "./session";

const WORDS = `skip " "; pub s = r"\\S+"*;`;
const MARKUP = `<img id=injected src=x onerror=alert(1)></text></svg></pre><script>alert(1)</script>`;

const WITH_MARKUP = `/// ${MARKUP} \`${MARKUP}\`
#[name = "${MARKUP}"]
pub s = "${MARKUP}" t | t;
t = r"<[a-z]+>" | "${MARKUP}" "!";
`;

visit(
  "users' text stays text",
  {
    title: MARKUP,
    grammar: WITH_MARKUP,
    input: `${MARKUP}<b>`,
    rule: MARKUP,
    backend: MARKUP,
    transformations: [`absorb=${MARKUP}`],
  },
  async (playground) => {
    const isClean = async () => assert.equal(await playground.page.locator("#injected, body script, b").count(), 0);
    for (const suffix of ["", `u = "${MARKUP}" | "${MARKUP}"; pub v = u;`]) {
      await playground.replace("grammar", WITH_MARKUP + suffix);
      for (const view of VIEWS) {
        await playground.tab(view);
        await isClean();
        if (suffix === "" && ["Diagrams", "Sentences", "Sets", "Table", "Trace"].includes(view))
          await playground.sees("#content", MARKUP);
      }
    }
    await playground.tab("Check");
    await playground.sees(".problem", MARKUP);
    await playground.page.locator("#grammar .colour-function").first().hover();
    await playground.sees(".hover", MARKUP);
    await playground.click("Examples and drafts");
    await playground.sees("#drafts", MARKUP);
    await isClean();
  },
);

/** The module is asked for a buffer of more than its memory. */
const EXHAUST_MEMORY = "TextEncoder.prototype.encode = () => ({ length: 2e9 });";

/** Makes each worker misbehave on a grammar that has the word. No real grammar is sure to. */
function sabotage(word: string, misdeed: string): string {
  return `addEventListener("message", ({ data }) => { if (JSON.stringify(data).includes("${word}")) { ${misdeed} } });\n`;
}

visit("a worker that hangs or crashes is replaced", { grammar: WORDS }, async (playground) => {
  await playground.page.context().route("**/worker.js", async (route) => {
    const original = await (await route.fetch()).text();
    await route.fulfill({
      contentType: "text/javascript",
      body:
        sabotage("hang", "for (;;);") +
        sabotage("crash", "throw new Error()") +
        sabotage("trap", EXHAUST_MEMORY) +
        original,
    });
  });
  await playground.reload();
  await playground.replace("grammar", `${WORDS} // hang`);
  await playground.sees("#grammar-status", "Checking");
  await playground.sees("#input-status", "Parsing");
  await playground.append("input", "still typing");
  await playground.replace("grammar", WORDS);
  await playground.sees(".outline", "typing");

  await playground.replace("grammar", `${WORDS} // crash`);
  await playground.sees("#banner", "worker has failed");
  await playground.replace("grammar", `pub other = r".+";`);
  await playground.sees(".outline", "other");

  await playground.replace("grammar", `${WORDS} // trap`);
  await playground.sees("#banner", /crashed.*unreachable/);
  await playground.replace("grammar", `pub third = r".+";`);
  await playground.sees(".outline", "third");

  await playground.page.clock.install();
  await playground.replace("grammar", `${WORDS} // hang`);
  await playground.page.clock.fastForward(21_000);
  await playground.sees("#banner", "stopped after 20 seconds");
});

visit(
  "a deep and long input has a tree",
  { grammar: `#![max_depth = 1000000] pub s = "(" s ")" | "x";` },
  async (playground) => {
    await playground.replace("input", `${"(".repeat(50_000)}x${")".repeat(50_000)}`);
    await playground.sees(".notice", "nodes of this tree are left out");
    await playground.click("Picture");
    await playground.sees(".picture", "The picture leaves out");
    await playground.tab("Trace");
    await playground.sees("#panel", "limit");
  },
);

visit("all works by keyboard", undefined, async (playground) => {
  const { keyboard } = playground.page;
  const tabTo = async (selector: string) => {
    for (let presses = 0; presses < 30; presses += 1) {
      await keyboard.press("Tab");
      if (await playground.page.locator(`${selector}:focus`).count()) return;
    }
    assert.fail(`Tab does not reach ${selector}`);
  };
  await tabTo("#open");
  await keyboard.press("Enter");
  await playground.sees("#menu :focus", "Calculator");
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await playground.sees("#grammar", "STRING");
  await playground.settled();
  await tabTo("#input .cm-content");
  await tabTo("[role=tab]");
  await tabTo(".outline");
  await keyboard.press("ArrowDown");
  await keyboard.press("ArrowDown");
  assert.equal(await playground.marked("input"), `"name": "llgen"`);
  await keyboard.press("ArrowLeft");
  assert.equal(await playground.page.locator("[aria-expanded=false][role=treeitem]").count(), 1);
  await tabTo("[role=tab]");
  await keyboard.press("ArrowLeft");
  await playground.sees("#content", "Accepted");

  await playground.replace("grammar", `pub start = "a" strat?;`);
  await playground.sees("#grammar-status", "1 error");
  await keyboard.press("ControlOrMeta+.");
  await keyboard.press("w");
  assert.equal(await playground.text("grammar"), `pub start = "a" start?;`);
});

visit(
  "nothing sticks out of a narrow window",
  undefined,
  async (playground) => {
    await playground.open("Lua");
    for (const view of VIEWS) {
      await playground.tab(view);
      const overflows = await playground.page.evaluate(() =>
        [document.documentElement, ...document.querySelectorAll("#content")].map(
          (each) => each.scrollWidth - each.clientWidth,
        ),
      );
      assert.deepEqual(overflows, [0, 0], view);
    }
  },
  { viewport: { width: 360, height: 740 } },
);

visit(
  "the theme follows the system until it is switched",
  undefined,
  async (playground) => {
    const isDark = () =>
      playground.page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)) < 100);
    assert.equal(await isDark(), true);
    await playground.click("Switch between light and dark");
    await playground.reload();
    assert.equal(await isDark(), false);
  },
  { colorScheme: "dark" },
);
