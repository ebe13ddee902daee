// The menu's examples.

import lua from "../../../examples/lua/src/lua.ll";
import luaInput from "../../../examples/lua/sample.lua";
import abc from "../../examples/abc.ll";
import blocks from "../../examples/blocks.ll";
import calculator from "../../examples/calculator.ll";
import danglingElse from "../../examples/dangling-else.ll";
import json from "../../examples/json.ll";
import leftRecursion from "../../examples/left-recursion.ll";
import machine from "../../examples/machine.ll";
import textbook from "../../examples/textbook.ll";
import { newDraft, type Draft } from "./draft";

interface Example {
  about: string;
  draft: Draft;
}

function example(title: string, about: string, fields: Partial<Draft>): Example {
  return { about, draft: newDraft({ title, ...fields }) };
}

const MACHINE_INPUT = `machine turnstile {
    // Nobody gets through.
    state locked {
        on coin -> open;
    }
    // One person can pass.
    state open {
        on push -> locked;
        on coin -> open;
    }
}
`;

const BLOCKS_INPUT = `total = 0
while total < 10:
    if total == 5:
        print total
    total = total + 1
`;

export const FIRST_EXAMPLE = example("Calculator", "Operators, and a typed tree", {
  grammar: calculator,
  input: "2 * (width + 1) - 3 ^ 2\n",
  isPicture: true,
});

export const EXAMPLES: Example[] = [
  FIRST_EXAMPLE,
  example("JSON", "Lists, and a formatter from two attributes", {
    grammar: json,
    input: `{"name": "llgen", "tags": ["parser", "rust"], "fork": false}\n`,
  }),
  example("State machines", "Checked names, with completion and hovers", { grammar: machine, input: MACHINE_INPUT }),
  example("Indented blocks", "Lines and indentation, as in Python", { grammar: blocks, input: BLOCKS_INPUT }),
  example("The dangling else", "An ambiguity, its two trees and its remedy", {
    grammar: danglingElse,
    input: "if rain then if cold then stay else go\n",
    view: "check",
    isPicture: true,
  }),
  example("Textbook LL(1)", "FIRST, FOLLOW, the table and a trace", {
    grammar: textbook,
    input: "a + b * c\n",
    view: "trace",
    isPicture: true,
  }),
  example("Left recursion", "The textbook transformations", {
    grammar: leftRecursion,
    input: "a + f(b) * c\n",
    view: "transform",
    transformations: ["remove-left-recursion", "left-factor"],
  }),
  example("Lua 5.4", "A whole language, as its manual has it", { grammar: lua, input: luaInput }),
  example("aⁿbⁿcⁿ", "A state grammar, beyond context-free", {
    grammar: abc,
    input: "aabbcc\n",
    view: "trace",
    isPicture: true,
  }),
  example("New grammar", "One rule to start from", {
    grammar: `skip r"\\s+";\n\npub greeting = "hello" "world";\n`,
    input: "hello world\n",
  }),
];
