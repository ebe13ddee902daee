// Lines that can be joined, strings in a mode of their own, and tokens that start alike.

#![complete]
#![lines]

token NAME = r"[a-z]+";
token CHAR = r"'([^'\\\n]|\\n)'";
#[contextual] token REGEX = r"/[^/*\n][^/\n]*/";
#[contextual] token REST = r".+";
#[push(string)] token OPEN = "\"";
skip r"\s+";
skip r"(?s)/\*.*?\*/";
#[joins] skip r"\\\r?\n[ \t]*";

mode string {
    token TEXT = r#"[^"\\]+"#;
    token ESCAPE = r"\\n";
    #[pop] token CLOSE = "\"";
}

pub file: Vec<&str> = (command NEWLINE)*;
command: &str =
    | if { peek(1) == "!" } name:NAME "!" NAME { name }
    | name:NAME "=" value ++ "/"               { name }
    | ".title" rest:REST                       { rest }
    | if { false } "debug"                     { "debug" }
    | #[recover]                               { "?" };
value: () = NAME | CHAR | REGEX | OPEN (TEXT | ESCAPE)* CLOSE;

pub end: (usize, usize) =
    NAME end:@NEWLINE more:(NAME NEWLINE)* last:NEWLINE? { (end.span.start, more.len() + last.iter().count()) };
