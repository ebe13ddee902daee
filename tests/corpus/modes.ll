#[push(inner)] token OPEN = "{";
#[allow(W206)] #[pop] token STRAY = "}";
#[push(string)] token QUOTE = "\"";
#[extend(crate::lexers::nested_comment)] skip "/*";
#[extend(crate::lexers::raw_string)] token RAW = r##"r#*""##;
skip " ";

mode inner {
    #[pop] token CLOSE = "}";
    #[switch(digits)] token HASH = "#";
    token WORD = r"[a-z]+";
}
mode digits {
    token DIGITS = r"[0-9]+";
    #[switch(inner)] token END = ";";
}
mode string {
    token TEXT = r#"[^"]+"#;
    #[pop] token UNQUOTE = "\"";
}

pub parts: Vec<&str> = ("{" | "}" | "#" | ";" | WORD | DIGITS | RAW | "\"" TEXT "\"")*;
