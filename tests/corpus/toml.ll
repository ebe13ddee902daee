// TOML 1.0. Keys and values are lexed in different modes, since `1979-05-27` and `true` can be either.
pattern DIGITS = r"[0-9](_?[0-9])*";
pattern DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
pattern DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
pattern TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
pattern OFFSET = r"[Zz]|[+-][0-9]{2}:[0-9]{2}";
pattern ESCAPE = r#"\\([btnfr"\\]|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})"#;
pattern BASIC = r#""([^"\\\x00-\x08\x0a-\x1f\x7f]|(?&ESCAPE))*""#;
pattern LITERAL = r"'[^'\x00-\x08\x0a-\x1f\x7f]*'";
pattern LONG_BASIC = r#""""("{0,2}([^"\\]|(?&ESCAPE)|\\[ \t]*\r?\n))*"{3,5}"#;
pattern LONG_LITERAL = r"'''('{0,2}[^'])*'{3,5}";
pattern INTEGER = r"(?&DECIMAL)|0x[0-9a-fA-F](_?[0-9a-fA-F])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
pattern FLOAT = r"(?&DECIMAL)(\.(?&DIGITS)(?&EXPONENT)?|(?&EXPONENT))|[+-]?(inf|nan)";
pattern MOMENT = r"(?&DATE)([Tt ](?&TIME)(?&OFFSET)?)?|(?&TIME)";

token BARE_KEY = r"[A-Za-z0-9_-]+";
token QUOTED_KEY = r"(?&BASIC)|(?&LITERAL)";
token NEWLINE = r"\r?\n";
#[push(value)] token EQUALS = "=";
#[pop] token END_TABLE = "}";
skip r"[ \t]+|#[^\r\n]*";

mode value {
    #[pop] token STRING = r"(?&BASIC)|(?&LITERAL)|(?&LONG_BASIC)|(?&LONG_LITERAL)";
    #[pop] token INT = r"(?&INTEGER)";
    #[pop] token REAL = r"(?&FLOAT)";
    #[pop] token BOOL = r"true|false";
    #[pop] token WHEN = r"(?&MOMENT)";
    #[switch(array)] token ARRAY = r"\[";
    #[switch(main)] token TABLE = r"\{";
    skip r"[ \t]+";
}

mode array {
    token ITEM_STRING = r"(?&BASIC)|(?&LITERAL)|(?&LONG_BASIC)|(?&LONG_LITERAL)";
    token ITEM_INT = r"(?&INTEGER)";
    token ITEM_REAL = r"(?&FLOAT)";
    token ITEM_BOOL = r"true|false";
    token ITEM_WHEN = r"(?&MOMENT)";
    token ITEM_COMMA = r",";
    #[push(array)] token ITEM_ARRAY = r"\[";
    #[push(main)] token ITEM_TABLE = r"\{";
    #[pop] token END_ARRAY = r"\]";
    skip r"[ \t\r\n]+|#[^\r\n]*";
}

/// The type of each value at the top level.
pub document: Vec<&'static str> = lines:line ++ NEWLINE { lines.into_iter().flatten().collect() };
line: Option<&'static str> = pair:pair { Some(pair) } | "[" key "]" { None } | "[[" key "]]" { None } | () { None };
key = (BARE_KEY | QUOTED_KEY) ++ ".";
pair: &'static str = key "=" value:value { value };
value: &'static str =
    | STRING      { "string" }
    | INT         { "integer" }
    | REAL        { "float" }
    | BOOL        { "boolean" }
    | WHEN        { "date" }
    | ARRAY items { "array" }
    | TABLE pairs { "table" };
items = END_ARRAY | item (END_ARRAY | ITEM_COMMA items);
item = ITEM_STRING | ITEM_INT | ITEM_REAL | ITEM_BOOL | ITEM_WHEN | ITEM_ARRAY items | ITEM_TABLE pairs;
pairs = pair ** "," "}";
