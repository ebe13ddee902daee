token NUMBER = r"[0-9]+";
token NUMBER = r"[a-z]+";
pattern DIGIT = r"[0-9]";
pub expr = tern "+" number | ε | DIGIT | if | list<expr, expr> | NUMBER<expr>;
term = "x";
term = "y";
list<T> = T*;
pub Expr = "z";
