// The parser beside this file is as the first release generated it. It is never regenerated.
#![states(p, q, r)]
pub S: usize = #[state(p -> p)] count:A C { count };
A: usize = #[state(p -> q)] "a" inner:A "b" { inner + 1 } | #[state(p -> r)] () { 0 };
C = #[state(q -> p)] "c" C | #[state(r -> r)] ();
