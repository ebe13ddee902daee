// Strings in a mode of their own, with code inside them: a wrong repair changes how all the rest is lexed.

#![tree]

token NAME = r"[a-z]+";
token NUMBER = r"[0-9]+";
#[push(string)] token OPEN = "\"";
#[push(main)] token OPEN_BRACE = "{";
#[pop] token CLOSE_BRACE = "}";
skip r"\s+";

mode string {
    token TEXT = r#"[^"$]+"#;
    #[push(main)] token HOLE = "${";
    #[pop] token CLOSE = "\"";
}

pub file = statement*;
statement = NAME "=" value ";" | "if" value "{" statement* "}";
value = atom ++ "+";
atom = NUMBER | NAME ("(" value ** "," ")")? | OPEN (TEXT | HOLE value "}")* CLOSE;
