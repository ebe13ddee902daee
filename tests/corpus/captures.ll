// A grammar with every sort of generated variable, for a scope in which their names are taken.
#![tree]
use super::Tag::{self, *};
use super::next;
skip " ";
token N: usize = r"[0-9]" { text.len() + span.start };
token WORD = r"[a-z]+";

pub tags: (Tag, next, Vec<usize>) = "tags" sums:sum ** "," { (start, next, sums) };
sum: usize =
    | #[left(1)] a:sum "+" b:sum     { a + b }
    | if { peek(1) == "!" } WORD "!" { span.end }
    | WORD "?"                       { 0 }
    | "(" sum ")"
    | N
    | #[recover]                     { 0 };
