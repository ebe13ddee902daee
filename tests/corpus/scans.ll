// Decisions that no fixed lookahead settles, in a grammar without `#[try]`.
#![lookahead = "any"]
#![tree]
grammar(log: &mut Vec<String>);

token NAME = r"[a-z]+";
skip r"\s+";

pub program: Vec<String> = statement*;
statement: String =
    | value:expr ";"          { log.push(format!("statement {value}")); value }
    | "{" body:statement+ "}" { format!("block({})", body.join(" ")) }
    | #[recover]              { "error".to_owned() };
expr: String =
    | name:NAME                       { log.push(name.to_owned()); name.to_owned() }
    | "{" key:expr ":" value:expr "}" { log.push("map".to_owned()); format!("map({key} {value})") };

pub matched: String = open | closed;
closed: String = "IF" condition a:closed "ELSE" b:closed { format!("if({a} {b})") } | name:NAME { name.to_owned() };
open: String =
    | "IF" condition a:matched              { format!("if({a})") }
    | "IF" condition a:closed "ELSE" b:open { format!("if({a} {b})") };
condition = "(" condition ")" | "?";

pub comparison: String = a:sum "<" b:sum { format!("{a}<{b}") } | "(" inner:comparison ")" { format!("[{inner}]") };
sum: String = a:sum "+" b:atom { format!("{a}+{b}") } | atom;
atom: String = name:NAME { name.to_owned() } | "(" inner:sum ")" { format!("({inner})") };

pub call: &str = callee arguments ";" { "call" } | NAME arguments "ASYNC" { "async" };
callee = name:NAME { log.push(format!("callee {name}")) };
arguments = "(" arguments* ")" { log.push("arguments".to_owned()) };

pub counted: (char, usize) = n:once { ('1', n) } | n:twice { ('2', n) };
once: usize = "<" n:once ">" { n + 1 } | "1" { 0 };
twice: usize = "<" n:twice ">" ">" { n + 1 } | "2" { 0 };
