// Every attribute for names, with a hidden rule and a predicate that has state.
#![language]

grammar(strict: &mut bool);

token NAME = r"[A-Za-z]+";
token STRING = r#""[^"\n]*""#;
skip r"\s+";

namespace type = "int";
#[repeatable]
namespace package;
namespace variable;
#[workspace]
#[name = "a global"]
namespace global;
#[open]
#[case_insensitive]
namespace label;

pub file = ("import" #[imports] STRING ";")* item*;

item =
    | #[scope(name)] "package" #[defines(package)] #[path] name:NAME ++ "." "{" item* "}"
    | #[scope(name)] "struct" #[defines(type)] name:NAME "{" item* "}"
    | block
    | "let" #[binds(variable)] NAME "=" #[refers(variable, global)] NAME ";"
    | "global" #[defines(global)] NAME ++ "," ";"
    | "use" #[refers(type)] #[path] NAME ++ "." ";"
    | "uses" (#[refers(type)] #[path] NAME ++ ".") ++ "," #[refers(type)] ("with" NAME)? ";"
    | "label" #[defines(label)] NAME ";"
    | "goto" #[refers(label)] NAME+ ";"
    | "try" (#[scope] "catch" #[defines(variable)] NAME "{" item* "}")+ ";"
    | "method" #[defines(type)] #[path] NAME ++ "." ";"
    | "strict" ";" { *strict = true }
    | if { *strict } "see" #[refers(type)] NAME ";"
    | "see" NAME ";";

#[hidden]
#[scope]
block = "{" item* "}";
