// @ts-check
// The extension's TextMate grammar, on the project's grammars.

const { test } = require("node:test");
const { grammars, read } = require("./project");
const { highlight } = require("./tokenize");

const syntax = read("editors/vscode/syntaxes/llgen.tmLanguage.json");

for (const file of grammars()) {
  test(`a rule after all of ${file} is still a rule`, async () => {
    const expect = await highlight(syntax, `${read(file)}\nthe_last = "one";`);
    expect('«the_last» = "one"', "entity.name.function");
  });
}

/** @type {Record<string, [string, string][]>} */
const scopes = {
  "examples/lua/src/lua.ll": [
    ["«// Lua 5.4,»", "comment.line.double-slash"],
    ["«/// A file of Lua.»", "comment.line.documentation"],
    ["#![«tree»]", "entity.other.attribute-name"],
    ["#[left(«10»)]", "constant.numeric"],
    ["«use» crate", "keyword.other"],
    ["«token» NAME", "keyword.other"],
    ["token «NAME»", "entity.name.constant"],
    ['skip «r"--(?&LONG_BRACKET)"»', "string.regexp"],
    ["«(?&ESCAPE))*'\"#» {", "string.regexp"],
    ["«pub» chunk", "storage.modifier"],
    ["pub «chunk»", "entity.name.function"],
    ["chunk: «Block»", "entity.name.type"],
    ["chunk: Block<«'input»>", "storage.modifier.lifetime"],
    ["«vars»:varlist", "variable.parameter"],
    ["vars:«varlist»", "variable.other"],
    ['var «++» ","', "keyword.operator"],
    ['| «"//"» {', "string.quoted.double"],
    ["«let» (names", "keyword.other"],
  ],
  "examples/sql/src/select.ll": [
    ['«import» "expr.ll"', "keyword.other"],
    ["=> «Cross»", "entity.name.type"],
  ],
  "examples/template/src/template.ll": [
    ["mode «code»", "entity.name.namespace"],
    ["OPEN_QUOTE = «'\"'»", "string.quoted.single"],
    ["token «CLOSE_QUOTE»", "entity.name.constant"],
    ["part<«Text», Escape", "variable.parameter"],
  ],
  "tests/corpus/context.ll": [
    ["«grammar»<'a", "keyword.other"],
    ["| «if» { peek", "keyword.control"],
  ],
  "tests/corpus/names.ll": [
    ['«skip» = "a"', "entity.name.function"],
    ['«extern» = "g"', "entity.name.function"],
    ["«token»: &str", "entity.name.function"],
    ['«größe» = "ö"', "entity.name.function"],
  ],
  "tests/corpus/rust_patterns.ll": [
    ["«extern» Tok", "keyword.other"],
    ["«BYTE»: u8", "entity.name.constant"],
    ["pub «bytes»", "entity.name.function"],
  ],
  "tests/corpus/values.ll": [["«// A comment with a brace: }»", "comment"]],
};

for (const [file, cases] of Object.entries(scopes)) {
  test(`the scopes in ${file}`, async () => {
    const expect = await highlight(syntax, read(file));
    cases.forEach(([marked, scope]) => expect(marked, scope));
  });
}
