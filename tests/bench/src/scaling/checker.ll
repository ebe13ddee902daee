// Lists, right recursion, operators and lookahead, with no values.
token NAME = r"[a-z]+";
token NUMBER = r"[0-9]+";
skip r"[ \n]+";
skip r"//[^\n]*";

pub lines = expr "=" expr ";" lines | ();
expr =
    | #[left(1)]  expr ("+" | "-") expr
    | #[left(2)]  expr "*" expr
    | #[prec(3)]  "-" expr
    | #[right(4)] expr "^" expr
    | #[prec(5)]  expr "." NAME
    | #[prec(5)]  expr "(" expr ** "," ")"
    | "[" expr ** "," ","? "]"
    | "(" expr ")"
    | NAME
    | NUMBER;
