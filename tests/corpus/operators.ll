// Every kind of operator. The value shows the tree.
token NAME = r"[a-z0-9]+";
skip " ";

pub expr: String =
    | #[prec(0)]     "if" c:expr "then" a:expr b:(#[prefer] "else" expr)? { format!("(if {c} {a} {b:?})") }
    | #[right(1)]    c:expr "?" a:expr ":" b:expr      { format!("({c} ? {a} : {b})") }
    | #[left(2)]     a:expr "or" b:expr                { format!("({a} or {b})") }
    | #[left(3)]     a:expr "and" b:expr               { format!("({a} and {b})") }
    | #[prec(4)]     "not" a:expr                      { format!("(not {a})") }
    | #[nonassoc(5)] a:expr op:("<" | "==") b:expr     { format!("({a} {op} {b})") }
    | #[nonassoc(5)] a:expr "not" "in" b:expr          { format!("({a} not in {b})") }
    | #[left(6)]     a:expr "not" "like" b:expr        { format!("({a} not like {b})") }
    | #[left(6)]     v:expr "within" a:expr "and" b:expr { format!("({v} within {a} and {b})") }
    | #[left(7)]     a:expr op:("+" | "-") b:expr      { format!("({a} {op} {b})") }
    | #[left(8)] a:@expr "*" b:@expr { format!("({} * {})@{:?}{:?}", a.value, b.value, a.span.range(), b.span.range()) }
    | #[prec(9)]     "-" a:expr                        { format!("(-{a})") }
    | #[right(10)]   a:expr "^" b:expr                 { format!("({a} ^ {b})") }
    | #[prec(11)]    a:expr "." field:NAME             { format!("({a}.{field})") }
    | #[prec(11)]    f:expr "(" args:expr ** "," ")"   { format!("({f}({}))", args.join(", ")) }
    | #[prec(11)]    a:expr "[" i:expr "]"             { format!("({a}[{i}])") }
    | #[prec(11)]    a:expr "[" i:expr ".." j:expr "]" { format!("({a}[{i}..{j}])") }
    | "(" expr ")"
    | name:NAME                                        { name.to_owned() };

pub count: u64 =
    | #[left(1)]  a:count "+" b:count { a + b }
    | #[prec(2)]  "-" a:count         { a + 1 }
    | #[right(3)] a:count "^" b:count { a + b }
    | "(" count ")"
    | NAME                            { 1 };
