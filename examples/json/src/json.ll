// JSON, as RFC 8259 defines it.

use crate::value::{Value, unescape};

#[name = "a number"]
token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" { text.parse()? };

#[name = "a string"]
token STRING: String = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# { unescape(text)? };

skip r"[ \t\r\n]+";

/// A JSON document.
#[name = "a value"]
pub value: Value =
    | "null"                             { Value::Null }
    | "true"                             { Value::Bool(true) }
    | "false"                            { Value::Bool(false) }
    | number:NUMBER                      { Value::Number(number) }
    | string:STRING                      { Value::String(string) }
    | "[" #[line] items:value ** "," "]" { Value::Array(items) }
    | "{" #[line] members:(STRING ":" value) ** "," "}" { Value::Object(members) };
