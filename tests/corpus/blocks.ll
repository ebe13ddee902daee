// Indentation.
#![indentation(brackets = "()")]
#![tree]

token NAME = r"[a-z]+";
skip COMMENT = r"#[^\r\n]*";
skip r"\s+";
skip r"(?s)/\*.*?\*/";
skip r"(<[^>]*>\s*)+";
#[joins] skip r"\\\r?\n";

pub file: String = all:statement* { all.join(" ") };
statement: String =
    | n:NAME ("(" NAME ** "," ")")? NEWLINE { n.to_owned() }
    | "if" n:NAME ":" body:block            { format!("{n}{body}") }
    | #[recover]                            { "?".to_owned() };
block: String = NEWLINE INDENT all:statement+ DEDENT { format!("[{}]", all.join(" ")) };

pub spanned: llgen_runtime::Span = s:@statement statement* { s.span };
