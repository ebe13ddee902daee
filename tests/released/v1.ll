// The parsers beside this file are as the first release generated them from it. They are never regenerated.
#![tree]
#![case_insensitive]

#[name = "a number"]
token NUMBER: i64 = r"[0-9]+" { text.parse()? };
token NAME = r"[a-z_][a-z0-9_]*";
token GREEK = r"[α-ω]+";
token TEXT = r#""[^"]*""#;
skip r"[ \n]+";
skip r"(?s)/\*.*?\*/";

pub list: Vec<i64> = items:item ** "," ","? { items };
item: i64 = if { peek(1) == "=" } NAME "=" value:sum { value } | sum | #[recover] { -1 };
sum: i64 =
    | #[nonassoc(1)] a:sum "<" b:sum { i64::from(a < b) }
    | #[left(2)] a:sum "+" b:sum { a + b }
    | #[left(3)] a:sum "/" b:sum { a.checked_div(b).ok_or("division by zero")? }
    | "(" sum ")"
    | "one" { 1 }
    | text:$(NAME | GREEK | TEXT) { i64::try_from(text.len())? }
    | NUMBER;
