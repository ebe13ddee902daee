//! The syntax tree of Lua 5.4. Names, and strings without escapes, borrow from the source.

pub mod literal;
mod print;

use llgen_runtime::Span;

/// A string's value. It need not be UTF-8.
pub type Bytes<'a> = std::borrow::Cow<'a, [u8]>;

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub stats: Vec<Stat<'a>>,
    /// The values of a final `return`.
    pub ret: Option<Vec<Exp<'a>>>,
}

#[derive(Debug, PartialEq)]
pub enum Stat<'a> {
    Empty,
    Assign(Vec<Var<'a>>, Vec<Exp<'a>>),
    Call(Box<Call<'a>>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While(Exp<'a>, Block<'a>),
    Repeat(Block<'a>, Exp<'a>),
    /// Each condition with its block, and the `else` block.
    If(Vec<(Exp<'a>, Block<'a>)>, Option<Block<'a>>),
    /// The counter; its start, limit and step; the body.
    For(&'a str, Box<(Exp<'a>, Exp<'a>, Option<Exp<'a>>)>, Block<'a>),
    ForIn(Vec<&'a str>, Vec<Exp<'a>>, Block<'a>),
    Function(FuncName<'a>, Box<FuncBody<'a>>),
    LocalFunction(&'a str, Box<FuncBody<'a>>),
    Local(Vec<Local<'a>>, Vec<Exp<'a>>),
    /// A statement with a syntax error, from `recover_chunk`.
    Error(Span),
}

#[derive(Debug, PartialEq)]
pub enum Exp<'a> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(Bytes<'a>),
    Vararg,
    Function(Box<FuncBody<'a>>),
    Table(Vec<Field<'a>>),
    Var(Var<'a>),
    Call(Box<Call<'a>>),
    /// Parentheses matter in Lua: they cut a call's results down to one.
    Paren(Box<Exp<'a>>),
    Unary(UnaryOp, Box<Exp<'a>>),
    Binary(Box<Exp<'a>>, BinaryOp, Box<Exp<'a>>),
    /// An expression with a syntax error, from `recover_chunk`.
    Error(Span),
}

#[derive(Debug, PartialEq)]
pub enum Var<'a> {
    Name(&'a str),
    Index(Box<Exp<'a>>, Box<Exp<'a>>),
    Field(Box<Exp<'a>>, &'a str),
}

#[derive(Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Exp<'a>,
    pub method: Option<&'a str>,
    pub args: Vec<Exp<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Keyed(Exp<'a>, Exp<'a>),
    Named(&'a str, Exp<'a>),
    Positional(Exp<'a>),
}

#[derive(Debug, PartialEq)]
pub struct FuncName<'a> {
    pub path: Vec<&'a str>,
    pub method: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub struct FuncBody<'a> {
    pub names: Vec<&'a str>,
    pub is_vararg: bool,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Local<'a> {
    pub name: &'a str,
    pub attribute: Option<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl Exp<'_> {
    pub fn binary(left: Self, op: BinaryOp, right: Self) -> Self {
        Self::Binary(Box::new(left), op, Box::new(right))
    }

    /// The operands through which a chain can go on, without brackets, for any length.
    fn links(&mut self) -> impl Iterator<Item = &mut Self> {
        let links = match self {
            Self::Binary(left, _, right) => [Some(&mut **left), Some(&mut **right)],
            Self::Unary(_, only) | Self::Var(Var::Index(only, _) | Var::Field(only, _)) => {
                [Some(&mut **only), None]
            }
            Self::Call(call) => [Some(&mut call.callee), None],
            _ => [None, None],
        };
        links.into_iter().flatten()
    }

    fn detach_links(&mut self, detached: &mut Vec<Self>) {
        for link in self.links() {
            if link.links().next().is_some() {
                detached.push(std::mem::replace(link, Self::Nil));
            }
        }
    }
}

/// The parser limits nesting, but `a + b + ...`, `a.b.c...` and `- - ... a` are loops to it, and their trees are as
/// deep as they are long. This takes such a chain apart link by link, where the default would overflow the stack.
impl Drop for Exp<'_> {
    fn drop(&mut self) {
        let mut detached = Vec::new();
        self.detach_links(&mut detached);
        while let Some(mut link) = detached.pop() {
            link.detach_links(&mut detached);
        }
    }
}
