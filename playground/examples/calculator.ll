// Edit this grammar, or the input below it.
#![ast]

token NUMBER = r"[0-9]+(\.[0-9]+)?";
token NAME = r"[a-z]+";
skip r"\s+";

/// An arithmetic expression. A higher level binds tighter.
pub expr =
    | #[left(1)]  left:expr op:("+" | "-") right:expr => Sum
    | #[left(2)]  left:expr op:("*" | "/") right:expr => Product
    | #[prec(3)]  "-" operand:expr                    => Negation
    | #[right(4)] base:expr "^" exponent:expr         => Power
    | "(" expr ")"
    | NUMBER
    | NAME;
