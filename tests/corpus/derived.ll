#![ast(derive(Clone, PartialEq))]
#![tree]

token NAME = r"[a-z]+";
token NUMBER: f64 = r"[0-9]+" { text.parse()? };
skip r"\s+";

/// A whole file.
pub program = statements:statement*;
#[allow(W301)]
statement =
    /// A new variable.
    | "let" mutable:"mut"? name:NAME "=" value:expr ";"
    | "print" value:expr ";"
    | "sort" order ";"
    | "table" rows:(@NAME ":" expr) ** "," ("else" block)? ";"
    | #[try] "(" names:commas<NAME> ")" "=" expr ";" => Unpack
    | expr ";"
    | "break" ";"
    | block
    | #[recover];
block = "{" body:statement* "}";
order = "up" | "down" | "not" "at" "all" => Never | "<";

commas<T> = T ++ "," ","?;

pub expr =
    | #[left(1)]  left:expr op:("+" | "-") right:expr => Binary
    | #[left(2)]  left:expr op:("*" | "/") right:expr => Binary
    | #[right(3)] base:expr "^" exponent:expr         => Power
    | #[prec(4)]  "-" expr                            => Negate
    | call
    | "[" items:(@expr ("=>" expr)?) ** "," "]"       => List
    | "(" expr ")"
    | NUMBER
    | NAME;
call = #[prec(5)] callee:expr "." "(" arguments:expr ** "," ")";

/// A rule with an action, on top of derived ones.
pub count: usize = all:program { all.statements.len() };
