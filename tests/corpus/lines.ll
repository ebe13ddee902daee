// Lines, with brackets, joined lines and the rest of a line.
#![lines(brackets = "() []")]
#![tree]

token KEY = r"[A-Za-z_]+";
#[contextual] token VALUE = r"[^\r\n]+";
#[contextual] token INCLUDE = "include";
skip COMMENT = r"#[^\r\n]*";
skip r"[ \t]+";
#[joins] skip r"\\\r?\n";

pub file: Vec<String> = line*;
line: String =
    | "[" k:KEY "]" NEWLINE              { format!("[{k}]") }
    | INCLUDE v:VALUE NEWLINE            { format!("include({v})") }
    | k:KEY "=" v:VALUE? NEWLINE         { format!("{k}={}", v.unwrap_or("-")) }
    | k:KEY "(" a:KEY ** "," ")" NEWLINE { format!("{k}({})", a.join(" ")) }
    | #[recover]                         { "?".to_owned() };
