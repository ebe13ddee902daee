// @ts-check
// The TextMate grammars that `llgen highlight` prints, on the examples' samples. `LLGEN` names the command.

const { execFileSync } = require("node:child_process");
const { test } = require("node:test");
const { read, root } = require("./project");
const { highlight } = require("./tokenize");

/**
 * Each part of a text with its scope. `source.<stem>` is the scope of text that has no other.
 * @type {{ grammar: string, sample: string, more: string, cases: [string, string][] }[]}
 */
const languages = [
  {
    grammar: "examples/json/src/json.ll",
    sample: "examples/json/sample.json",
    more: '["a \\" true", -1.5e+3]',
    cases: [
      ['«"caf\\u00e9"»', "string"],
      ['"open": «true»', "keyword.control"],
      ["«4.5»", "constant.numeric"],
      ["«[[»8", "punctuation"],
      ['«"a \\" true"»', "string"],
      ["«-1.5e+3»", "constant.numeric"],
    ],
  },
  {
    grammar: "examples/sql/src/select.ll",
    sample: "examples/sql/sample.sql",
    more: "select 'it''s\nfrom' /* a\nwhere */ from t1 where a <= .5;",
    cases: [
      ["«-- `first` and `last` are columns here»", "comment"],
      ["«From» customers", "keyword.control"],
      ["«WHERE» o", "keyword.control"],
      ["join «orders» o", "source.select"],
      ["c.first «||»", "keyword.operator"],
      ["«'AQ'»", "string"],
      ["limit «20»", "constant.numeric"],
      ["«'it''s\nfrom'»", "string"],
      ["«/* a\nwhere */»", "comment"],
      ["«from» t1", "keyword.control"],
      ["from «t1»", "source.select"],
      ["a «<=»", "keyword.operator"],
      ["<= «.5»", "constant.numeric"],
    ],
  },
  {
    grammar: "examples/lua/src/lua.ll",
    sample: "examples/lua/sample.lua",
    more: "ending = 0xFF - 'it\\'s' -- if so",
    cases: [
      ["«--[==[ Counts the words of a text.»", "comment"],
      ["«local» Tally", "keyword.control"],
      ["«setmetatable»", "source.lua"],
      ['«"%a+"»', "string"],
      ["«..» 100", "keyword.operator"],
      ["«//» tally", "keyword.operator"],
      ["«ending»", "source.lua"],
      ["«0xFF»", "constant.numeric"],
      ["«'it\\'s'»", "string"],
      ["«-- if so»", "comment"],
    ],
  },
  {
    grammar: "examples/python/src/python.ll",
    sample: "examples/python/sample.py",
    more: "iffy = '''a\n'if' b''' + rb'\\'' * 1_0.5j  # or not",
    cases: [
      ['«"""Counts the words of a text."""»', "string"],
      ["«def» tally", "keyword.control"],
      [": «int» = 2", "source.python"],
      ["«->»", "keyword.operator"],
      ['«f"{word}: {count}"»', "string"],
      ["«iffy»", "source.python"],
      ["«'''a\n'if' b'''»", "string"],
      ["«rb'\\''»", "string"],
      ["«1_0.5j»", "constant.numeric"],
      ["«# or not»", "comment"],
    ],
  },
];

for (const { grammar, sample, more, cases } of languages) {
  test(`llgen highlight ${grammar}`, async (context) => {
    const json = execFileSync(process.env.LLGEN ?? "llgen", ["highlight", grammar], { cwd: root, encoding: "utf8" });
    const expect = await highlight(json, `${read(sample)}\n${more}\n`, 1);
    for (const [marked, scope] of cases) {
      await context.test(`${JSON.stringify(marked)} is ${scope}`, () => expect(marked, scope));
    }
  });
}
