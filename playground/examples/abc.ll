// As many a's as b's and c's, which is not context-free.
// Each step of `A` moves to `q`, where only `C` can go on.
#![states(p, q, r)]

skip r"\s+";

pub S = #[state(p -> p)] A C;

A =
    | #[state(p -> q)] "a" A "b"
    | #[state(p -> r)] ();

C =
    | #[state(q -> p)] "c" C
    | #[state(r -> r)] ();
