// The parsers beside this file are as the first release with scans generated them from it. They are never regenerated.
#![lookahead = "any"]
#![tree]

token NUMBER: u8 = r"[0-9]+" { text.parse()? };
token NAME = r"[a-z]+";
skip " ";

pub program: Vec<String> = statement*;
statement: String =
    | value:expr ";" { value }
    | "{" body:statement+ "}" { format!("block {}", body.len()) }
    | #[recover] { "error".to_owned() };
expr: String =
    | #[try] #[prec(2)] "(" type ")" value:expr { format!("cast {value}") }
    | #[prec(2)] "-" value:expr { format!("-{value}") }
    | #[left(1)] a:expr "-" b:expr { format!("{a}-{b}") }
    | "(" expr ")"
    | "{" key:expr ":" expr "}" { format!("map {key}") }
    | name:NAME { name.to_owned() }
    | number:NUMBER { number.to_string() };
type = if { peek(0) == "int" } NAME;
