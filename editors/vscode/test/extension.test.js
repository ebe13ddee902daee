// @ts-check
// The parts of the extension that need no editor.

const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { looksLikeGrammar } = require("../src/detect");
const { forGrammars, forLanguages } = require("../src/launches");
const { grammars, read } = require("./project");

test("every grammar of the project is recognised", () => {
  assert.deepEqual(grammars().filter((file) => !looksLikeGrammar(read(file))), []);
});

test("the files of LLVM and flex are left alone", () => {
  const others = [
    "; ModuleID = 'a.c'\nsource_filename = \"a.c\"",
    'source_filename = "a.c"',
    'target triple = "x86_64-pc-linux-gnu"',
    "define i32 @main() {\nentry:\n  ret i32 0\n}",
    "@x = external global i32",
    "%pair = type { i32, i32 }",
    "attributes #0 = { nounwind }",
    "/* A lexer. */\n%{\n#include <string>\n%}",
    "// only a comment",
    "",
  ];
  assert.deepEqual(others.filter(looksLikeGrammar), []);
});

test("only a path to the command is relative to the folder", () => {
  const folder = path.resolve("/my project");
  assert.equal(forGrammars("llgen", folder).command, "llgen");
  assert.equal(forGrammars("", undefined).command, "llgen");
  assert.equal(forGrammars("bin/llgen", folder).command, path.join(folder, "bin", "llgen"));
});

test("patterns with the same grammar share a server", () => {
  const folder = path.resolve("/my project");
  const filter = (/** @type {string} */ pattern) => ({
    scheme: "file",
    pattern: { baseUri: pathToFileURL(folder).href, pattern },
  });
  const launches = forLanguages("llgen", { "*.a": "a.ll", "*.b": "b.ll", "data/*.txt": "./a.ll" }, folder);
  assert.deepEqual(launches.map(({ args, selector }) => [args, selector]), [
    [["lsp", "--grammar", path.join(folder, "a.ll")], [filter("**/*.a"), filter("data/*.txt")]],
    [["lsp", "--grammar", path.join(folder, "b.ll")], [filter("**/*.b")]],
  ]);
});
