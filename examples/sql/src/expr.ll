// SQL's tokens and expressions. The grammar that imports this gives the rule `select`, for subqueries.

use crate::ast::{Expr, Form, Name, unquote};

#[name = "a name"]
token WORD = r"[\p{XID_Start}_]\p{XID_Continue}*";
#[name = "a name"]
token QUOTED_NAME = r#""([^"]|"")+""#;
#[name = "a string"]
token STRING = r"'([^']|'')*'";
#[name = "a number"]
token NUMBER: f64 = r"([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?" { text.parse()? };

skip r"\s+";
skip r"--[^\n]*";
skip r"(?s)/\*.*?\*/";

list<T>: Vec<T> = T ++ ",";

#[name = "a name"]
name: Name<'input> =
    | word:(WORD | contextual)  { word.into() }
    | quoted:QUOTED_NAME        { unquote(quoted) };

/// Keywords only where a keyword can come, and names anywhere else.
contextual: &'input str = "asc" | "by" | "desc" | "first" | "last" | "nulls" | "outer";

#[name = "an expression"]
expr: Expr<'input> =
    | #[left(1)]     a:expr "or" b:expr                         { Expr::binary(a, "or", b)? }
    | #[left(2)]     a:expr "and" b:expr                        { Expr::binary(a, "and", b)? }
    | #[prec(3)]     "not" a:expr                               { Expr::new(Form::Not, [a])? }
    | #[prec(4)]     a:expr "is" not:"not"? "null"              { Expr::new(Form::IsNull, [a])?.negated_by(not)? }
    | #[nonassoc(5)] a:expr op:("=" | "<>" | "<" | "<=" | ">" | ">=") b:expr
                                                                { Expr::binary(a, op, b)? }
    | #[nonassoc(6)] a:expr not:"not"? "like" b:expr            { Expr::binary(a, "like", b)?.negated_by(not)? }
    | #[nonassoc(6)] a:expr not:"not"? "between" low:expr "and" high:expr
                                                                { Expr::new(Form::Between, [a, low, high])?.negated_by(not)? }
    | #[prec(6)]     a:expr not:"not"? "in" "(" set:set ")"     { Expr::new(Form::In, [a].into_iter().chain(set))?.negated_by(not)? }
    | #[left(7)]     a:expr op:"||" b:expr                      { Expr::binary(a, op, b)? }
    | #[left(8)]     a:expr op:("+" | "-") b:expr               { Expr::binary(a, op, b)? }
    | #[left(9)]     a:expr op:("*" | "/" | "%") b:expr         { Expr::binary(a, op, b)? }
    | #[prec(10)]    "-" a:expr                                 { Expr::new(Form::Negate, [a])? }
    | "null"                                                    { Expr::leaf(Form::Null) }
    | value:NUMBER                                              { Expr::leaf(Form::Number(value)) }
    | quoted:STRING                                             { Expr::leaf(Form::String(unquote(quoted))) }
    | table:(name ".")? column:name                             { Expr::leaf(Form::Column(table, column)) }
    | function:name "(" "*" ")"                                 { Expr::leaf(Form::CallOnRows(function)) }
    | function:name "(" arguments:expr ** "," ")"               { Expr::new(Form::Call(function), arguments)? }
    | "exists" "(" query:query ")"                              { Expr::new(Form::Exists, [query])? }
    | "(" query ")"
    | "(" expr ")";

set: Vec<Expr<'input>> = list<expr> | query:query { vec![query] };

query: Expr<'input> = select:select { Expr::query(select)? };
