// Neither `#[prefer]` is needless, since each keeps the other from winning. The first `"x"` can never be taken.
pub tie = #[prefer] a "1" | #[prefer] b "2";
a = "x" | "y";
b = "x" | "z";
pub second = "x" | #[prefer] "x";
