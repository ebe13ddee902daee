// At each `x`, only the innermost token and those after it tell `a` from `s`.
#![lookahead = "any"]
#![max_depth = 1000000]

skip " ";

pub items: usize = counts:(s ";")* { counts.len() };
s: usize = a | "x" inner:s "d" { inner + 1 } | "e" { 0 };
a: usize = "x" inner:a "b" { inner + 1 } | "c" { 0 };
