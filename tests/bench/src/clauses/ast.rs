//! The tree that every contestant builds.

pub type Block<'a> = Vec<Stmt<'a>>;

#[derive(PartialEq)]
pub enum Stmt<'a> {
    Destructure(Shape<'a>, Expr<'a>),
    Clause(Shape<'a>, Block<'a>),
    Call(Call<'a>),
    CallWithBlock(Call<'a>, Block<'a>),
}

#[derive(PartialEq)]
pub struct Shape<'a>(pub &'a str, pub Vec<Pattern<'a>>);

#[derive(PartialEq)]
pub enum Pattern<'a> {
    Shape(Shape<'a>),
    Binding(&'a str),
    Anything,
}

#[derive(PartialEq)]
pub struct Call<'a>(pub &'a str, pub Vec<Expr<'a>>);

#[derive(PartialEq)]
pub enum Expr<'a> {
    Number(&'a str),
    String(&'a str),
    Name(&'a str),
    Not(Box<Expr<'a>>),
    Binary(Op, Box<(Expr<'a>, Expr<'a>)>),
    Field(Box<Expr<'a>>, &'a str),
    Call(Call<'a>),
}

#[derive(Clone, Copy, PartialEq)]
#[rustfmt::skip]
pub enum Op { Or, And, Eq, Lt, Add, Sub, Mul, Div, Index }

pub fn binary<'a>(left: Expr<'a>, op: Op, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(op, Box::new((left, right)))
}
