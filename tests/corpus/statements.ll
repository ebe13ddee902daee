// Recovery and trees.
#![tree]
token NUMBER: u8 = r"[0-9]+" { text.parse()? };
token NAME = r"[a-z]+";
skip r"\s+";
skip r"(?s)/\*.*?\*/";

pub program: Vec<String> = statement*;
statement: String =
    | "let" name:NAME "=" value:expr ";" { format!("{name}={value}") }
    | "print" value:expr ";"             { value }
    | "{" body:statement* "}"            { format!("{{{}}}", body.join(" ")) }
    | #[recover]                         { "error".to_owned() };
expr: String =
    | #[left(1)] a:expr "+" b:expr            { format!("({a}+{b})") }
    | #[left(2)] a:expr op:("*" | "/") b:expr { format!("({a}{op}{b})") }
    | "(" expr ")"
    | name:NAME "(" args:expr ** "," ")"      { format!("{name}{args:?}") }
    | name:NAME                               { name.to_owned() }
    | number:NUMBER                           { number.to_string() };
