#![tree]
#![complete]

#[name = "a name"]
token NAME = r"[a-z]+";
#[name = "a number"]
token NUMBER: u8 = r"[0-9]+" { text.parse()? };
#[name = "a string"]
token STRING = r#""([^"\\\n]|\\[n"\\]|\\u[0-9a-f]{4})*""#;
skip r"\s+";
skip r"/\*([^*]|\*+[^*/])*\*+/";
skip r"//[^\n]*";

pub program: usize = statements:statement* { statements.len() };

statement: () =
    | "select" NAME ++ "," "from" NAME ";" {}
    | "while" value "{" statement* "}"     {}
    | NAME "=" value ";"                   {}
    | #[recover]                           {};

#[name = "a value"]
value: u8 =
    | #[left(1)] value ("<" | ">" | "==") value { 0 }
    | #[left(2)] value ("+" | "-") value        { 0 }
    | #[left(3)] value "*" value                { 0 }
    | #[left(3)] a:value "/" b:@value
        { a.checked_div(b.value).ok_or_else(|| llgen_runtime::Error::at(b.span, "this is zero"))? }
    | "(" value ")"
    | "[" value ** "," "]"                      { 0 }
    | NUMBER
    | (NAME | STRING)                           { 1 };
