// Comments as values, `~`, and recovery that keeps a repaired node, in a derived tree.
#![ast(derive(PartialEq))]
#![keep_repaired]
#![tree]

token NAME = r"[a-z]+";
token NUMBER: u8 = r"[0-9]+" { text.parse()? };
#[contextual] token REST = r"[^;]+";
skip r"\s+";
skip DOC = r"///.*";
skip BLOCK_DOC = nested("/**", "*/");
skip r"//.*";

pub file = items:item*;

item =
    | docs:(DOC | BLOCK_DOC)* "struct" name:NAME "{" fields:field ** "," "}" => Struct
    | docs:DOC* "let" name:NAME "=" value:expr ";"                           => Let
    | "macro" body:tree
    | "note" text:REST ";"
    | #[recover];

field = DOC* name:NAME ":" ty:NAME;

expr = #[left(1)] left:expr "+" right:expr => Sum | NUMBER | "true" | "[" items:expr ** "," "]" => List;

tree = "(" trees:tree* ")" => Group | ~("(" | ")");
