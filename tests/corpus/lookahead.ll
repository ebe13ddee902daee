#![as_written]
skip " ";
pub three: u8 = "a" "b" "c" { 1 } | "a" "b" "d" "e" { 2 } | "a" "x" { 3 };
pub strong: u8 = "a" maybe "a" "a" | "b" maybe "b" "a";
maybe: u8 = "b" { 1 } | () { 0 };
