// @ts-check
// Compares `llgen highlight` with llgen's lexer, on random inputs. `LLGEN` names the command, and `LLGEN_SEEDS=0..500` chooses
// other random grammars.

const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, test } = require("node:test");
const { tokenizer } = require("./tokenize");

const INPUTS = 12;

/** Each token of a grammar gets another of these types, and skips are comments. */
const SCOPES = Object.entries({
  keyword: "keyword.control",
  number: "constant.numeric",
  operator: "keyword.operator",
  string: "string",
  regexp: "string.regexp",
  variable: "variable.other",
  parameter: "variable.parameter",
  property: "variable.other.property",
  function: "entity.name.function",
  namespace: "entity.name.namespace",
  modifier: "storage.modifier",
  type: "entity.name.type",
  event: "variable.other.event",
});

const raw = String.raw;

/**
 * In a grammar, `T = ...;` is a token. The inputs are made of `parts`.
 * @type {Record<string, { grammar: string, parts: string[] }>}
 */
const CASES = {
  "two kinds of name": {
    grammar: raw`T = r"[A-Z][A-Z0-9]*"; T = r"[a-z]+"; T = r"[a-z]+:"; T = "if"; T = "if!"; T = ":"; skip r"\s+";`,
    parts: ["if", "fy", "if!", "X", "X1", ":", " ", "\n"],
  },
  "white space within a token": {
    grammar: raw`T = r"[a-z]+\s*:"; T = r"is\s+not"; T = "is"; T = r"[a-z]+"; skip r"\s+";`,
    parts: [" a:", " a :", " is not", " is", " a", "\nb", " \nb"],
  },
  "keywords in any case": {
    grammar: raw`#[case_insensitive] T = "if"; T = r"[a-z]+"; T = r"[A-Z]+"; #[case_insensitive] T = "é"; skip r"\s+";`,
    parts: ["i", "I", "f", "F", "é", "É", " "],
  },
  "strings and comments over several lines": {
    grammar: raw`T = r#""[^"\\]*(\\.[^"\\]*)*""#; T = r"'([^']|'')*'"; T = r"[a-z]+"; skip r"(\s|/\*([^*]|\*+[^*/])*\*+/|//.*)+";`,
    parts: ['"a\nb"', '"\\"\n\n\\\\"', '""', "'a\n''b'", "'\n'", "/* a\n*\n/ */", "/**/", "// a\n", "a", " ", "\n"],
  },
  "tokens that need a line break": {
    grammar: raw`T = r"#[^\n]*\n"; T = r"<a*\nb*\n(c\n)*d*>"; T = "(\n)"; T = r"\[\n\]\n"; T = r"[a-d]+"; skip r"\s";`,
    parts: ["# a\n", "<\n\n>", "<a\nb\nc\nc\nd>", "(\n)", "[\n]\n", "a", "c", "d", " ", "\n"],
  },
  "a line that pops": {
    grammar: raw`#[push(m)] T = r"<<\n"; T = r"[A-Za-z]+"; skip r"\s+"; mode m { #[pop] T = r"^END$"; T = r"[^\n]+"; T = "\n"; }`,
    parts: ["<<\n", "END", "\nEND\n", "a", " ", "\n"],
  },
  "a pop that needs a line break": {
    grammar: raw`#[push(m)] T = "<"; T = r"[a-z]+"; skip r"\s+"; mode m { #[pop] T = "\nend"; T = r"[^\n]+"; T = "\n"; }`,
    parts: ["<", "end", "\nend", "a", " ", "\n"],
  },
  "a string that pops, in a mode with switches": {
    grammar: raw`#[push(v)] T = "="; T = r"[a-z1,]+"; skip r"\s+";
      mode v { #[pop] T = r"'[^']*'"; #[pop] T = "1"; #[switch(l)] T = "["; skip " "; }
      mode l { #[pop] T = "]"; #[push(v)] T = "="; T = r"[a1,]"; skip r"\s+"; }`,
    parts: ["='a\nb'", "= '\n\n=1'", "='a'", "=1", "=[a='\n']", "= [1\n=[]]", "a", "1", ",", "\n"],
  },
  "a pop that starts another token": {
    grammar: raw`#[push(m)] T = "<"; T = r"[a-z>=]+"; skip r"\s+";
      mode m { #[pop] T = ">"; T = ">="; T = "="; #[push(m)] T = "<"; T = "ab"; #[pop] T = r"a+b*"; skip " "; T = r"\n+"; }`,
    parts: ["<", "<", ">", "=", "a", "ab", " ", "\n"],
  },
  "a backslash before a digit": {
    grammar: raw`#[push(m)] T = "<"; T = r"(?s)\{.*?\\1"; T = r"[a-z]|\\[1GAz]"; skip r"\s+";
      mode m { #[pop] T = r"\\1"; T = r"\\[GAz]"; T = r"[^\\]"; }`,
    parts: ["<", "{a\nb\\1", "\\1", "\\G", "\\A", "\\z", "a", "\n"],
  },
  "text up to a delimiter": {
    grammar: raw`#[push(m)] T = "{{"; T = r"(?s)[^{].*?(?=\{\{|\z)"; mode m { #[pop] T = "}}"; T = r"[a-z]+"; skip r"\s+"; }`,
    parts: ["a{{ a }}", "\n{{a\nb}}\n", "a", "a{ ", "}}", "\n"],
  },
  "matching delimiters": {
    grammar: raw`T = r"\[(?<level>=*)\[(?s:.*?)\]\k<level>\]"; T = r"[a-z=\]*/]"; skip r"\s+"; skip nested("(*", "*)");`,
    parts: ["[[a]]", "[=[a]]\n]=]", "[==[]=]]==]", "(* a *)", "(* (* a\n*) a *)", "a", "]", "*", " ", "\n"],
  },
  "a heredoc": {
    grammar: raw`#[push(m)] T = r"<<(?<tag>[A-Z]+)\n"; T = r"[A-Za-z]+"; skip r"\s+";
      mode m { #[pop] T = r"^\k<tag>$"; T = r"[^\n]+"; T = "\n"; }`,
    parts: ["<<A\nB\nA\n", "<<AB\nA\n AB\nAB\n", "A", " ", "\n"],
  },
  switches: {
    grammar: raw`#[push(a)] T = "("; #[switch(c)] T = "'"; T = r"[x#]+"; skip r"\s+";
      mode a { #[pop] T = ")"; #[switch(b)] T = "#"; T = r"[x'(]+"; skip r"\s+"; }
      mode b { #[pop] T = "]"; #[switch(a)] T = "#"; #[push(a)] T = "("; T = r"[x')\s]+"; }
      mode c { #[switch(main)] T = "'"; T = r"[^']+"; }`,
    parts: ["(x)", "(#x]", "(x#)#x)", "(#(x\n#\n]#\n)", "(##)", "'", "#", "x", "\n"],
  },
};

/** @param {number} seed */
function random(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  /** @param {number} bound */
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  /** @type {<T>(choices: T[]) => T} */
  const pick = (choices) => choices[below(choices.length)];
  /** @type {(most: number, make: () => string) => string} */
  const several = (most, make) => Array.from({ length: 1 + below(most) }, make).join("");
  return { below, pick, several };
}

/** Tokens that compete for the same few characters, in two modes. @param {number} seed */
function randomCase(seed) {
  const { below, pick, several } = random(seed);
  const atom = () => pick(["a", "b", "c", "[ab]", "[bc]", "[a-c]", "(a|ab)", "(b|ca|bc)"]);
  const body = () => atom() + several(3, () => atom() + pick(["", "", "?", "*", "+", "*?", "{2}"]));
  const condition = () => pick(["", "", "", "$", `(?=${atom()})`, `(?!${atom()})`]);
  const literal = () => `"${several(3, () => pick([..."abc"]))}"`;
  const token = () => (below(3) ? `r"${pick(["", "", "", "^"])}${body()}${condition()}"` : literal());
  /** @param {string} change */
  const mode = (change) =>
    `${change} T = ${token()}; ${several(3, () => `T = ${token()}; `)} T = r"[a-c]"; T = r"<(${body()}|\\n)*>"; skip r"\\s+";`;
  const grammar = `${mode("#[push(m)]")} mode m { ${mode("#[pop]")} }`;
  return { grammar, parts: [..."aaabbbccc \n", "ab", "bc", "<\n\n>"] };
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "llgen-"));
after(() => fs.rmSync(folder, { recursive: true }));

/** @param {string[]} args @param {string} [input] */
function llgen(args, input) {
  return spawnSync(process.env.LLGEN ?? "llgen", args, { cwd: folder, input, encoding: "utf8", maxBuffer: Infinity });
}

/**
 * Gives the number of characters that were compared, or 0 if llgen refuses the grammar or finds it too intricate.
 * @param {{ grammar: string, parts: string[] }} example
 * @param {number} seed
 */
async function compare({ grammar, parts }, seed) {
  let count = 0;
  const tokens = grammar.replace(/\bT = /g, () => `#[highlight(${SCOPES[count][0]})] token T${count++} = `);
  fs.writeFileSync(path.join(folder, "g.ll"), `${tokens} pub s = T0;`);
  const written = llgen(["highlight", "g.ll"]);
  if (written.status === 1 || written.stderr.includes("too intricate")) {
    return 0;
  }
  const tokenize = await tokenizer(written.stdout);
  const { pick, several } = random(seed);
  let compared = 0;
  for (let round = 0; round < INPUTS; round++) {
    const text = `${several(80, () => pick(parts))}\n`;
    const expected = lex(text);
    const { scopes } = tokenize(text);
    // White space has no colour.
    for (const { index } of text.slice(0, expected.length).matchAll(/\S/g)) {
      const place = JSON.stringify(`${text.slice(0, index)}¦${text.slice(index)}`);
      assert.equal(scopes[index], `${expected[index]}.g`, `${scopes[index]} is not ${expected[index]} at ${place} in ${tokens}`);
      compared++;
    }
  }
  return compared;
}

/** The scope of each UTF-16 unit, up to the first text that is no token. @param {string} text */
function lex(text) {
  const bytes = Buffer.from(text);
  /** @type {string[]} */
  const scopes = [];
  for (const token of JSON.parse(llgen(["parse", "g.ll", "--tokens", "--format", "json"], text).stdout).tokens) {
    scopes.push(...Array(bytes.toString("utf8", 0, token.start).length - scopes.length).fill("comment"));
    if (token.token === null) {
      break;
    }
    scopes.push(...Array(token.text.length).fill(SCOPES[Number(token.token.slice(1))][1]));
  }
  return scopes;
}

for (const [name, example] of Object.entries(CASES)) {
  test(name, async () => assert((await compare(example, 0)) > 100, "too little was compared"));
}

test("random grammars", async (context) => {
  const [first, end] = (process.env.LLGEN_SEEDS ?? "0..60").split("..").map(Number);
  const counts = [];
  for (let seed = first; seed < end; seed++) {
    counts.push(await compare(randomCase(seed), seed));
  }
  const accepted = counts.filter((count) => count > 0);
  context.diagnostic(`${accepted.reduce((sum, count) => sum + count, 0)} characters in ${accepted.length} grammars`);
  assert(accepted.length > counts.length / 3, "llgen refuses most of the grammars");
});
