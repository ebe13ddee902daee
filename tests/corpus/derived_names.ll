// Names that Rust, its prelude or the module itself has too, with owned text and serde.

#![ast(owned, derive(Clone, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize))]

import "imports/derived.ll";

use std::string::String as Text;

token WORD = r"[A-Z]+";
token QUOTED: String = r"'[^']*'" { text.trim_matches('\'').to_owned() };
token TEXT: Text = r"<[^>]*>" { text.to_owned() };
skip " ";

pub vec = type:option* gen:"gen"? self:result? visitor:visit? node:@WORD?;
option = string | box | "self" | "Some" some:span "end";
string = QUOTED TEXT?;
box = "box" option;
span = words:list<WORD> pairs:("," "(" WORD WORD _:";"? ")")*;
result = "ok" | "err";
visit = "visit" self plus:tagged<"+", WORD> minus:tagged<"-", result>;
self = "me";
