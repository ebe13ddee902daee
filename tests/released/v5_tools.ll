#![ast(print)]
#![format(indent = 2)]
#![language]

token NAME = r"[a-z]+";
token NUMBER: u8 = r"[0-9]+" { text.parse()? };
skip r"\s+";

namespace value = "zero";
#[repeatable]
namespace group;

pub file = #[line] items:item*;
item =
    | #[scope(name)] "group" #[defines(group)] name:NAME "{" #[line] items:item* "}"
    | "let" #[binds(value)] name:NAME "=" expr ";";
expr = #[left(1)] left:expr "-" right:expr => Minus | "(" expr ")" | #[refers(value)] #[path] path:NAME ++ "." => Path | NUMBER;
