// Which `if` does an `else` belong to? This grammar does not say.

token NAME = r"[a-z]+";
skip r"\s+";

pub stmt =
    | "if" NAME "then" stmt ("else" stmt)?
    | NAME;
