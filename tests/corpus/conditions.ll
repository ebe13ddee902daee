// Anchors and conditions, tokens in several modes, and the case of one token.
#![tree]

token INT = r"[0-9]+";
token FLOAT = r"[0-9]+\.(?:[0-9]+|(?!\.))";
token LABEL = r"[a-z]+(?=:)";
token NAME = r"[a-z]+";
token HEADING = r"^=+";
token LAST = r"![a-z]*$";
token BOTTOM = r"~\z";
#[case_insensitive] token SELECT = "SELECT";
#[push(text)] token OPEN = "<<";
#[modes(main, text)] token COMMA = ",";
skip SHEBANG = r"\A#![^\n]*";
#[allow(W204)] skip COMMENT = r"^#[^!\n]*";
skip r"\s+";

mode text {
    token TEXT = r"(?s)[^,>].*?(?=>>|,|\z)";
    #[pop] token CLOSE = ">>";
}

pub words: Vec<String> = word*;
word: String =
    | t:INT                                        { format!("int {t}") }
    | t:FLOAT                                      { format!("float {t}") }
    | t:LABEL                                      { format!("label {t}") }
    | t:NAME                                       { format!("name {t}") }
    | t:HEADING                                    { format!("heading {t}") }
    | t:LAST                                       { format!("last {t}") }
    | BOTTOM                                       { "bottom".to_owned() }
    | "select"                                     { "select".to_owned() }
    | "<<" parts:TEXT ** "," ">>"                  { format!("text {}", parts.join("|")) }
    | t:(".." | ":" | "=" | "!" | "#" | "~" | ",") { t.to_owned() };
