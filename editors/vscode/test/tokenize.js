// @ts-check
// Runs a TextMate grammar with the engine that VS Code uses.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const onigLib = oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
  createOnigScanner: oniguruma.createOnigScanner,
  createOnigString: oniguruma.createOnigString,
}));

/**
 * Gives a function from a text to the innermost scope of each UTF-16 unit, and the number of rules that are left open.
 * @param {string} json The TextMate grammar.
 */
async function tokenizer(json) {
  const raw = textmate.parseRawGrammar(json, "grammar.json");
  const grammar = await new textmate.Registry({ onigLib, loadGrammar: async () => raw }).loadGrammar(raw.scopeName);
  assert(grammar);
  return (/** @type {string} */ text) => {
    /** @type {string[]} */
    const scopes = [];
    let state = textmate.INITIAL;
    for (const line of text.split("\n")) {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      for (let at = 0; at <= line.length; at++) {
        scopes.push(tokens.filter((token) => token.startIndex <= at).at(-1)?.scopes.at(-1) ?? "");
      }
      state = ruleStack;
    }
    return { scopes, open: state.depth - 1 };
  };
}

/**
 * Highlights a whole text, which must leave no string, comment or bracket open.
 * @param {string} json The TextMate grammar.
 * @param {string} text
 * @param {number} [harmless] How many rules may stay open, for the white space that the text ends in.
 */
async function highlight(json, text, harmless = 0) {
  const { scopes, open } = (await tokenizer(json))(text);
  assert(open <= harmless, "something is still open at the end of the text");

  /**
   * Asserts that all between `«` and `»` has this scope, or a more specific one.
   * @param {string} marked A part of the text, with the marks added.
   * @param {string} expected
   */
  return (marked, expected) => {
    const [before, inside, after] = marked.split(/[«»]/);
    const found = text.indexOf(before + inside + after);
    assert(found >= 0 && inside, `the text does not have ${marked}`);
    for (const scope of scopes.slice(found + before.length, found + before.length + inside.length)) {
      assert(`${scope}.`.startsWith(`${expected}.`), `${marked} is ${scope}, not ${expected}`);
    }
  };
}

module.exports = { highlight, tokenizer };
