//! The tree that every contestant builds.

pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(PartialEq)]
pub enum Stmt<'a> {
    Module(&'a str, Block<'a>),
    Import(&'a str, Option<&'a str>),
    Const(&'a str, Expr<'a>),
    Var(&'a str, Option<Expr<'a>>),
    Struct(&'a str, Vec<&'a str>),
    Enum(&'a str, Vec<&'a str>),
    Func(&'a str, Vec<&'a str>, Block<'a>),
    If(Vec<(Expr<'a>, Block<'a>)>, Option<Block<'a>>),
    While(Expr<'a>, Block<'a>),
    For(&'a str, Expr<'a>, Block<'a>),
    Repeat(Block<'a>, Expr<'a>),
    Match(Expr<'a>, Vec<(Expr<'a>, Block<'a>)>, Option<Block<'a>>),
    Try(Block<'a>, &'a str, Block<'a>, Option<Block<'a>>),
    Throw(Expr<'a>),
    Return(Option<Expr<'a>>),
    Break,
    Continue,
    Assign(Expr<'a>, Expr<'a>),
    Expr(Expr<'a>),
}

#[derive(PartialEq)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Name(&'a str),
    Unary(Op, Box<Expr<'a>>),
    Binary(Op, Box<(Expr<'a>, Expr<'a>)>),
    Field(Box<Expr<'a>>, &'a str),
    Call(Box<Expr<'a>>, Vec<Expr<'a>>),
    New(&'a str, Vec<Expr<'a>>),
    List(Vec<Expr<'a>>),
}

#[derive(Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Op { Or, And, Not, Eq, Ne, Lt, Gt, Is, BitOr, BitXor, BitAnd, Shl, Shr, Add, Sub, Mul, Div, Rem, Neg, Index }

pub fn unary(op: Op, operand: Expr<'_>) -> Expr<'_> {
    Expr::Unary(op, Box::new(operand))
}

pub fn binary<'a>(left: Expr<'a>, op: Op, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(op, Box::new((left, right)))
}
