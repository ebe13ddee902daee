// A small language whose blocks are marked by indentation. The lexer turns that into tokens.

use crate::ast::{Expr, Stmt};
use crate::lexer::Token;

extern Token<'input> {
    #[name = "a name"]
    NAME: &'input str = Token::Name(name) { name };
    #[name = "a number"]
    NUMBER: i64 = Token::Number(digits) { digits.parse()? };
    #[name = "the end of the line"]
    NEWLINE = Token::Newline;
    #[name = "an indented block"]
    INDENT = Token::Indent;
    #[name = "the end of the block"]
    DEDENT = Token::Dedent;
    "if" = Token::If;
    "elif" = Token::Elif;
    "else" = Token::Else;
    "while" = Token::While;
    "print" = Token::Print;
    ":" = Token::Colon;
    "=" = Token::Assign;
    "==" = Token::Equal;
    "<" = Token::Less;
    "+" = Token::Plus;
    "-" = Token::Minus;
    "*" = Token::Star;
    "/" = Token::Slash;
    "%" = Token::Percent;
    "(" = Token::Open;
    ")" = Token::Close;
}

pub program: Vec<Stmt<'input>> = stmt*;

#[name = "a statement"]
stmt: Stmt<'input> =
    | name:NAME "=" value:expr NEWLINE                              { Stmt::Assign(name, value) }
    | "print" value:expr NEWLINE                                    { Stmt::Print(value) }
    | "while" test:expr body:block                                  { Stmt::While(test, body) }
    | "if" arms:(expr block) ++ "elif" otherwise:("else" block)?    { Stmt::If(arms, otherwise) }
    // A mistake that is common enough to deserve its own message.
    | INDENT stmt+ DEDENT                                           { Err("these lines are indented for no reason")? }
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
