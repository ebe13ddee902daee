// Press Format above the input.
// `#[line]` gives each member and each item a line.
#![ast]

#[name = "a string"]
token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
#[name = "a number"]
token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
skip r"[ \t\r\n]+";

#[name = "a value"]
pub value =
    | "{" #[line] members:member ** "," "}" => Object
    | "[" #[line] items:value ** "," "]"    => Array
    | STRING
    | NUMBER
    | "true"
    | "false"
    | "null";

member = #[highlight(property)] key:STRING ":" value:value;
