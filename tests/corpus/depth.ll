#![max_depth = 5]
pub outer: u32 = middle;
middle: u32 = inner;
inner: u32 =
    | "(" depth:outer ")"         { depth + 1 }
    | "[" depths:outer ++ "," "]" { depths.into_iter().max().unwrap() + 1 }
    | "x"                         { 0 };
