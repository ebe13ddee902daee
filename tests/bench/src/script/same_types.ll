// The types of derived.ll, built by actions. The difference is what counting the depth costs.

use crate::script::derived::descent::ast::{Block, Expr, Stmt};

token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
token NUMBER = r"[0-9]+(\.[0-9]+)?";
token STRING = r#""([^"\\\n]|\\.)*""#;
skip r"[ \t\r\n]+";
skip r"#[^\n]*";

pub block: Block<'input> = statements:stmt* { Block { statements, span } };

stmt: Stmt<'input> =
    | "module" name:NAME block:block "end"        { Stmt::Module { name, block, span } }
    | "import" name:NAME alias:("as" NAME)? ";"   { Stmt::Import { name, alias, span } }
    | "const" name:NAME "=" expr:expr ";"         { Stmt::Const { name, expr, span } }
    | "var" name:NAME expr:("=" expr)? ";"        { Stmt::Var { name, expr, span } }
    | "struct" name:NAME fields:NAME ** "," "end" { Stmt::Struct { name, fields, span } }
    | "enum" name:NAME cases:NAME ** "," "end"    { Stmt::Enum { name, cases, span } }
    | "func" name:NAME "(" parameters:NAME ** "," ")" block:block "end" { Stmt::Func { name, parameters, block, span } }
    | "if" arms:(expr "then" block) ++ "elif" block:("else" block)? "end" { Stmt::If { arms, block, span } }
    | "while" expr:expr "do" block:block "end"    { Stmt::While { expr, block, span } }
    | "for" name:NAME "in" expr:expr "do" block:block "end" { Stmt::For { name, expr, block, span } }
    | "repeat" block:block "until" expr:expr ";"  { Stmt::Repeat { block, expr, span } }
    | "match" expr:expr arms:("case" expr "then" block)* block:("default" block)? "end"
                                                  { Stmt::Match { expr, arms, block, span } }
    | "try" block:block "catch" name:NAME handler:block last:("finally" block)? "end"
                                                  { Stmt::Try { block, name, handler, last, span } }
    | "throw" expr:expr ";"                       { Stmt::Throw { expr, span } }
    | "return" expr:expr? ";"                     { Stmt::Return { expr, span } }
    | target:expr "=" value:expr ";"              { Stmt::Assign { target, value, span } }
    | expr:expr ";"                               { Stmt::Expr { expr, span } }
    | "break" ";"                                 { Stmt::Break(span) }
    | "continue" ";"                              { Stmt::Continue(span) };

expr: Expr<'input> =
    | #[left(1)]  a:expr op:"or" b:expr          { Expr::Binary { left: a.into(), op, right: b.into(), span } }
    | #[left(2)]  a:expr op:"and" b:expr         { Expr::Binary { left: a.into(), op, right: b.into(), span } }
    | #[left(4)]  a:expr op:("==" | "!=" | "<" | ">" | "is") b:expr
                                                 { Expr::Binary { left: a.into(), op, right: b.into(), span } }
    | #[left(5)]  a:expr op:"|" b:expr           { Expr::Binary { left: a.into(), op, right: b.into(), span } }
    | #[left(6)]  a:expr op:"^" b:expr           { Expr::Binary { left: a.into(), op, right: b.into(), span } }
    | #[left(7)]  a:expr op:"&" b:expr           { Expr::Binary { left: a.into(), op, right: b.into(), span } }
    | #[left(8)]  a:expr op:("<<" | ">>") b:expr { Expr::Binary { left: a.into(), op, right: b.into(), span } }
    | #[left(9)]  a:expr op:("+" | "-") b:expr   { Expr::Binary { left: a.into(), op, right: b.into(), span } }
    | #[left(10)] a:expr op:("*" | "/" | "%") b:expr { Expr::Binary { left: a.into(), op, right: b.into(), span } }
    | #[prec(3)]  op:"not" a:expr                { Expr::Unary { op, expr: a.into(), span } }
    | #[prec(11)] op:"-" a:expr                  { Expr::Unary { op, expr: a.into(), span } }
    | #[prec(12)] a:expr "." name:NAME           { Expr::Field { expr: a.into(), name, span } }
    | #[prec(12)] a:expr "[" b:expr "]"          { Expr::Index { expr: a.into(), index: b.into(), span } }
    | #[prec(12)] a:expr "(" arguments:expr ** "," ")" { Expr::Call { expr: a.into(), arguments, span } }
    | "new" name:NAME "(" arguments:expr ** "," ")" { Expr::New { name, arguments, span } }
    | "[" items:expr ** "," "]"                  { Expr::List { items, span } }
    | "(" expr ")"
    | "nil"                                      { Expr::Nil(span) }
    | "true"                                     { Expr::True(span) }
    | "false"                                    { Expr::False(span) }
    | text:NAME                                  { Expr::Name(text, span) }
    | text:NUMBER                                { Expr::Number(text, span) }
    | text:STRING                                { Expr::String(text, span) };
