// `#[recover(error)]`, with indented blocks inside brackets, and comments beside lines.
#![indentation(brackets = "()", blocks = "{}")]

token NAME = r"[a-z]+";
token NUMBER: u8 = r"[0-9]+" { text.parse()? };
skip r"\s+";
skip COMMENT = r"#.*";

pub file: Vec<String> = statement*;

statement: String =
    | above:COMMENT* name:NAME "=" value:value beside:COMMENT* NEWLINE { format!("{above:?}{name}={value}{beside:?}") }
    | "if" value ":" body:body                                         { format!("if{body}") }
    | #[recover(mistake)]                                              { format!("{}@{mistake}", span.start) };

body: String = NEWLINE INDENT all:statement+ DEDENT { format!("<{}>", all.join(" ")) };

value: String =
    | number:NUMBER              { number.to_string() }
    | "(" all:value ** "," ")"   { format!("({})", all.join(",")) }
    | "{" body:body "}"          { body };
