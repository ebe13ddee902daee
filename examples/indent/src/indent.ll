// A small language whose blocks are marked by indentation.
#![indentation(brackets = "()")]

use crate::ast::{Expr, Stmt};

#[name = "a name"]
token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
#[name = "a number"]
token NUMBER: i64 = r"[0-9]+" { text.parse()? };
skip r"\s+";
skip r"#[^\r\n]*";

pub program: Vec<Stmt<'input>> = stmt*;

#[name = "a statement"]
stmt: Stmt<'input> =
    | name:NAME "=" value:expr NEWLINE                              { Stmt::Assign(name, value) }
    | "print" value:expr NEWLINE                                    { Stmt::Print(value) }
    | "while" test:expr body:block                                  { Stmt::While(test, body) }
    | "if" arms:(expr block) ++ "elif" otherwise:("else" block)?    { Stmt::If(arms, otherwise) }
    // A mistake that is common enough to deserve its own message.
    | NAME "==" expr NEWLINE                                        { Err("an assignment has a single `=`")? }
    | #[recover]                                                    { Stmt::Error };

block: Vec<Stmt<'input>> = ":" NEWLINE INDENT body:stmt+ DEDENT { body };

#[name = "an expression"]
expr: Expr<'input> =
    | #[nonassoc(1)] a:expr op:("==" | "<") b:expr      { a.binary(op, b) }
    | #[left(2)]     a:expr op:("+" | "-") b:expr       { a.binary(op, b) }
    | #[left(3)]     a:expr op:("*" | "/" | "%") b:expr { a.binary(op, b) }
    | "(" expr ")"
    | name:NAME                                         { Expr::name(name) }
    | value:NUMBER                                      { Expr::number(value) };
