use crate::json::Value;

token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
skip r"[ \t\r\n]+";

pub value: Value<'input> =
    | "{" members:(STRING ":" value) ** "," "}" { Value::Object(members) }
    | "[" items:value ** "," "]"                { Value::Array(items) }
    | string:STRING                             { Value::String(string) }
    | number:NUMBER                             { Value::Number(number) }
    | "true"                                    { Value::Bool(true) }
    | "false"                                   { Value::Bool(false) }
    | "null"                                    { Value::Null };
