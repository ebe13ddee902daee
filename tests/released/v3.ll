#![indentation(brackets = "()")]
#![tree]
#![complete]

token NAME = r"[a-z]+";
token INT = r"[0-9]+";
token FLOAT = r"[0-9]+\.(?!\.)";
token BULLET = r"\A-|-(?= )";
#[contextual] token REGEX = r"/[^/\n]+/";
#[contextual] #[case_insensitive] token WHEN = "when";
#[push(text)] token QUOTE = "'";
#[extend(rest_of_word)] #[modes(main, text)] skip "%";
skip COMMENT = r"#[^\r\n]*";
skip r"\s+";
#[joins] skip r"\\\n";

mode text {
    token TEXT = r"[^'%]+";
    #[pop] token END_QUOTE = "'";
}

pub file: Vec<String> = statement*;
statement: String =
    | "when" "(" e:expr ")" r:REGEX? NEWLINE INDENT body:statement+ DEDENT { format!("{e}{}{body:?}", r.unwrap_or("")) }
    | #[try] BULLET e:expr "=" expr NEWLINE { format!("set {e}") }
    | BULLET e:expr NEWLINE { e }
    | #[recover] { "?".to_owned() };
expr: String =
    | #[left(1)] a:expr op:("/" | "..") b:expr { format!("({a} {op} {b})") }
    | "(" e:expr ")" { e }
    | QUOTE t:TEXT* END_QUOTE { t.concat() }
    | t:(NAME | INT | FLOAT | REGEX) { t.to_owned() };
