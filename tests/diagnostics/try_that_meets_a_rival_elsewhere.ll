// `chain` and `nest` are written out in `either`, where the `#[try]` also wins against `nest`.
#![lookahead = "any"]
skip " ";
pub either = chain "b" "h" | nest;
chain = "c" | #[try] chain "b" chain | "b" "f";
nest = "a" "a" | nest "b" nest "c" | "b" "f";
