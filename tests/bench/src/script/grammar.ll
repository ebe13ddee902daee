use crate::script::ast::{Block, Expr, Op, Stmt, binary, unary};

token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
token NUMBER = r"[0-9]+(\.[0-9]+)?";
token STRING = r#""([^"\\\n]|\\.)*""#;
skip r"[ \t\r\n]+";
skip r"#[^\n]*";

pub block: Block<'input> = stmt*;

stmt: Stmt<'input> =
    | "module" name:NAME body:block "end"         { Stmt::Module(name, body) }
    | "import" name:NAME alias:("as" NAME)? ";"   { Stmt::Import(name, alias) }
    | "const" name:NAME "=" value:expr ";"        { Stmt::Const(name, value) }
    | "var" name:NAME value:("=" expr)? ";"       { Stmt::Var(name, value) }
    | "struct" name:NAME fields:NAME ** "," "end" { Stmt::Struct(name, fields) }
    | "enum" name:NAME cases:NAME ** "," "end"    { Stmt::Enum(name, cases) }
    | "func" name:NAME "(" parameters:NAME ** "," ")" body:block "end" { Stmt::Func(name, parameters, body) }
    | "if" arms:(expr "then" block) ++ "elif" otherwise:("else" block)? "end" { Stmt::If(arms, otherwise) }
    | "while" test:expr "do" body:block "end"     { Stmt::While(test, body) }
    | "for" name:NAME "in" items:expr "do" body:block "end" { Stmt::For(name, items, body) }
    | "repeat" body:block "until" test:expr ";"   { Stmt::Repeat(body, test) }
    | "match" value:expr arms:("case" expr "then" block)* otherwise:("default" block)? "end"
                                                  { Stmt::Match(value, arms, otherwise) }
    | "try" body:block "catch" name:NAME handler:block last:("finally" block)? "end"
                                                  { Stmt::Try(body, name, handler, last) }
    | "throw" value:expr ";"                      { Stmt::Throw(value) }
    | "return" value:expr? ";"                    { Stmt::Return(value) }
    | "break" ";"                                 { Stmt::Break }
    | "continue" ";"                              { Stmt::Continue }
    | target:expr "=" value:expr ";"              { Stmt::Assign(target, value) }
    | value:expr ";"                              { Stmt::Expr(value) };

expr: Expr<'input> =
    | #[left(1)]  a:expr "or" b:expr    { binary(a, Op::Or, b) }
    | #[left(2)]  a:expr "and" b:expr   { binary(a, Op::And, b) }
    | #[prec(3)]  "not" a:expr          { unary(Op::Not, a) }
    | #[left(4)]  a:expr "==" b:expr    { binary(a, Op::Eq, b) }
    | #[left(4)]  a:expr "!=" b:expr    { binary(a, Op::Ne, b) }
    | #[left(4)]  a:expr "<" b:expr     { binary(a, Op::Lt, b) }
    | #[left(4)]  a:expr ">" b:expr     { binary(a, Op::Gt, b) }
    | #[left(4)]  a:expr "is" b:expr    { binary(a, Op::Is, b) }
    | #[left(5)]  a:expr "|" b:expr     { binary(a, Op::BitOr, b) }
    | #[left(6)]  a:expr "^" b:expr     { binary(a, Op::BitXor, b) }
    | #[left(7)]  a:expr "&" b:expr     { binary(a, Op::BitAnd, b) }
    | #[left(8)]  a:expr "<<" b:expr    { binary(a, Op::Shl, b) }
    | #[left(8)]  a:expr ">>" b:expr    { binary(a, Op::Shr, b) }
    | #[left(9)]  a:expr "+" b:expr     { binary(a, Op::Add, b) }
    | #[left(9)]  a:expr "-" b:expr     { binary(a, Op::Sub, b) }
    | #[left(10)] a:expr "*" b:expr     { binary(a, Op::Mul, b) }
    | #[left(10)] a:expr "/" b:expr     { binary(a, Op::Div, b) }
    | #[left(10)] a:expr "%" b:expr     { binary(a, Op::Rem, b) }
    | #[prec(11)] "-" a:expr            { unary(Op::Neg, a) }
    | #[prec(12)] a:expr "." name:NAME  { Expr::Field(Box::new(a), name) }
    | #[prec(12)] a:expr "[" b:expr "]" { binary(a, Op::Index, b) }
    | #[prec(12)] a:expr "(" arguments:expr ** "," ")" { Expr::Call(Box::new(a), arguments) }
    | "new" name:NAME "(" arguments:expr ** "," ")" { Expr::New(name, arguments) }
    | "[" items:expr ** "," "]"         { Expr::List(items) }
    | "(" expr ")"
    | "nil"                             { Expr::Nil }
    | "true"                            { Expr::Bool(true) }
    | "false"                           { Expr::Bool(false) }
    | name:NAME                         { Expr::Name(name) }
    | number:NUMBER                     { Expr::Number(number) }
    | string:STRING                     { Expr::String(string) };
