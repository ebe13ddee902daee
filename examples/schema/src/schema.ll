// A language for data types, with imports, packages and doc comments.

#![ast]
#![language]

#[name = "a name"]
token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
#[name = "a number"]
token NUMBER: u32 = r"[0-9]+" { text.parse()? };
#[name = "a string"]
token STRING = r#""[^"\r\n]*""#;
skip r"\s+";
skip DOC = r"///.*";
skip r"//.*";

#[symbol(struct)]
namespace type = "bool" | "int" | "string";
#[repeatable]
#[symbol(package)]
namespace package;
#[symbol(field)]
namespace field;

pub file = #[line] imports:("import" #[imports] STRING ";")* #[line] items:item*;

#[scope(name)]
item =
    | "package" #[defines(package)] #[path] name:NAME ++ "." "{" #[line] items:item* "}"      => Package
    | docs:DOC* "struct" #[defines(type)] name:NAME "{" #[line] fields:field* "}"             => Struct
    | docs:DOC* "enum" #[defines(type)] name:NAME "{" #[defines(field)] cases:NAME ** "," "}" => Enum;

field = docs:DOC* #[defines(field)] name:NAME ":" ty:ty "=" tag:@NUMBER ";";

ty = "[" item:ty "]" => List | #[refers(type)] #[path] path:NAME ++ "." => Named;
