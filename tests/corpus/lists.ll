// Rules that end in themselves are lists, not nesting.
#![max_depth = 4]
token DIGIT: u64 = r"[0-9]" { text.parse()? };

pub direct: u64 = first:DIGIT rest:direct { first + rest } | () { 0 };
pub textbook: u64 = first:DIGIT rest:textbook_rest { first + rest };
textbook_rest: u64 = "+" first:DIGIT rest:textbook_rest { first + rest } | () { 0 };
pub optional: u64 = first:DIGIT rest:("," optional)? { first + rest.unwrap_or(0) };
pub mutual: String = first:DIGIT rest:mutual_rest { (first + rest).to_string() };
mutual_rest: u64 = ";" rest:mutual { rest.parse()? } | () { 0 };
pub untyped = DIGIT untyped | ".";
pub order: String = first:DIGIT rest:order { format!("{rest}{first}@{}", span.start) } | "." { String::new() };
