// Sums and products in plain BNF, LL(1) as it is written.
// `()` is the empty word.

token ID = r"[a-z]+";
skip r"\s+";

pub E = T E2;
E2 = "+" T E2 | ();
T = F T2;
T2 = "*" F T2 | ();
F = "(" E ")" | ID;
