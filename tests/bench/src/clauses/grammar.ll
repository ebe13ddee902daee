// Every statement starts like `a(b(c(`, and only what is innermost tells a pattern from a call.
#![lookahead = "any"]

use crate::clauses::ast::{Block, Call, Expr, Op, Pattern, Shape, Stmt, binary};

token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
token NUMBER = r"[0-9]+(\.[0-9]+)?";
token STRING = r#""([^"\\\n]|\\.)*""#;
skip r"[ \t\r\n]+";
skip r"#[^\n]*";

pub block: Block<'input> = stmt*;

stmt: Stmt<'input> =
    | shape:shape "=" value:expr ";" { Stmt::Destructure(shape, value) }
    | head:shape "{" body:block "}"  { Stmt::Clause(head, body) }
    | call:call ";"                  { Stmt::Call(call) }
    | call:call "{" body:block "}"   { Stmt::CallWithBlock(call, body) };

shape: Shape<'input> = name:NAME "(" parts:pattern ++ "," ")" { Shape(name, parts) };

pattern: Pattern<'input> =
    | shape:shape     { Pattern::Shape(shape) }
    | "let" name:NAME { Pattern::Binding(name) }
    | "_"             { Pattern::Anything };

call: Call<'input> = name:NAME "(" arguments:expr ** "," ")" { Call(name, arguments) };

expr: Expr<'input> =
    | #[left(1)] a:expr "||" b:expr    { binary(a, Op::Or, b) }
    | #[left(2)] a:expr "&&" b:expr    { binary(a, Op::And, b) }
    | #[left(3)] a:expr "==" b:expr    { binary(a, Op::Eq, b) }
    | #[left(3)] a:expr "<" b:expr     { binary(a, Op::Lt, b) }
    | #[left(4)] a:expr "+" b:expr     { binary(a, Op::Add, b) }
    | #[left(4)] a:expr "-" b:expr     { binary(a, Op::Sub, b) }
    | #[left(5)] a:expr "*" b:expr     { binary(a, Op::Mul, b) }
    | #[left(5)] a:expr "/" b:expr     { binary(a, Op::Div, b) }
    | #[prec(6)] "!" a:expr            { Expr::Not(Box::new(a)) }
    | #[prec(7)] a:expr "." name:NAME  { Expr::Field(Box::new(a), name) }
    | #[prec(7)] a:expr "[" b:expr "]" { binary(a, Op::Index, b) }
    | "(" expr ")"
    | call:call                        { Expr::Call(call) }
    | name:NAME                        { Expr::Name(name) }
    | number:NUMBER                    { Expr::Number(number) }
    | string:STRING                    { Expr::String(string) };
