// At each `(`, the scan for an arrow function reads to the matching `)`, and meets the same choice on its way.
#![max_depth = 1000000]

skip " ";

pub items: usize = counts:(expr ";")* { counts.len() };
expr: usize =
    | #[try] "(" parameter:expr ")" "=>" body:expr { parameter + body }
    | "(" inner:expr ")" { inner + 1 }
    | "x"                { 1 };
