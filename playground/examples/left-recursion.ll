// llgen parses this as it is. On paper it takes two steps.

token ID = r"[a-z]+";
skip r"\s+";

pub E = E "+" T | T;
T = T "*" F | F;
F = ID | ID "(" E ")";
