//! The syntax tree of a SELECT statement.

use std::borrow::Cow;

/// A name as it was written, without its quotes.
pub type Name<'a> = Cow<'a, str>;

/// `a + b + ...` is a loop to the parser, but its tree is as deep as it is long. Refusing a higher tree than this
/// keeps every recursive walk, and dropping, within the stack.
const MOST_HEIGHT: usize = 500;

#[derive(Debug, PartialEq)]
pub struct Select<'a> {
    pub is_distinct: bool,
    pub columns: Vec<Column<'a>>,
    pub from: Option<Source<'a>>,
    pub filter: Option<Expr<'a>>,
    pub groups: Vec<Expr<'a>>,
    pub having: Option<Expr<'a>>,
    pub order: Vec<Order<'a>>,
    pub limit: Option<Expr<'a>>,
    pub offset: Option<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Column<'a> {
    /// `*`, or `table.*`.
    All(Option<Name<'a>>),
    /// With its alias.
    Value(Expr<'a>, Option<Name<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Source<'a> {
    pub first: Table<'a>,
    pub joins: Vec<Join<'a>>,
}

/// Each with its alias.
#[derive(Debug, PartialEq)]
pub enum Table<'a> {
    Named(Name<'a>, Option<Name<'a>>),
    Query(Box<Select<'a>>, Name<'a>),
}

#[derive(Debug, PartialEq)]
pub struct Join<'a> {
    pub kind: JoinKind,
    pub table: Table<'a>,
    pub on: Option<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum JoinKind {
    Cross,
    Inner,
    Left,
}

#[derive(Debug, PartialEq)]
pub struct Order<'a> {
    pub key: Expr<'a>,
    pub is_descending: bool,
    pub nulls_first: Option<bool>,
}

#[derive(Debug, PartialEq)]
pub struct Expr<'a> {
    pub form: Form<'a>,
    pub operands: Vec<Expr<'a>>,
    height: usize,
}

#[derive(Debug, PartialEq)]
pub enum Form<'a> {
    Null,
    Number(f64),
    String(Cow<'a, str>),
    /// With its table.
    Column(Option<Name<'a>>, Name<'a>),
    Query(Box<Select<'a>>),
    Call(Name<'a>),
    /// As in `count(*)`.
    CallOnRows(Name<'a>),
    /// The operator, in lower case.
    Binary(&'a str),
    Negate,
    Not,
    IsNull,
    Exists,
    Between,
    /// The first operand is looked for among the others.
    In,
}

impl<'a> Expr<'a> {
    pub fn leaf(form: Form<'a>) -> Self {
        Self { form, operands: Vec::new(), height: 1 }
    }

    pub fn new(form: Form<'a>, operands: impl IntoIterator<Item = Self>) -> Result<Self, String> {
        let operands: Vec<Self> = operands.into_iter().collect();
        let below = match &form {
            Form::Query(select) => select.height(),
            _ => operands.iter().map(|operand| operand.height).max().unwrap_or(0),
        };
        if below >= MOST_HEIGHT {
            return Err(format!("this expression is more than {MOST_HEIGHT} operations deep"));
        }
        Ok(Self { form, operands, height: below + 1 })
    }

    pub fn binary(left: Self, operator: &'a str, right: Self) -> Result<Self, String> {
        Self::new(Form::Binary(operator), [left, right])
    }

    pub fn query(select: Select<'a>) -> Result<Self, String> {
        Self::new(Form::Query(Box::new(select)), [])
    }

    /// `a NOT IN b` is `NOT (a IN b)`, and so on.
    pub fn negated_by(self, not: Option<&str>) -> Result<Self, String> {
        if not.is_some() { Self::new(Form::Not, [self]) } else { Ok(self) }
    }
}

impl Select<'_> {
    fn height(&self) -> usize {
        let joins = self.from.iter().flat_map(|from| &from.joins);
        let tables = self.from.iter().map(|from| &from.first).chain(joins.clone().map(|join| &join.table));
        let queries =
            tables.map(|table| if let Table::Query(select, _) = table { select.height() + 1 } else { 0 });
        let values = self.columns.iter().filter_map(|column| match column {
            Column::Value(value, _) => Some(value),
            Column::All(_) => None,
        });
        let exprs = values
            .chain(joins.flat_map(|join| &join.on))
            .chain([&self.filter, &self.having, &self.limit, &self.offset].into_iter().flatten())
            .chain(&self.groups)
            .chain(self.order.iter().map(|order| &order.key));
        exprs.map(|expr| expr.height).chain(queries).max().unwrap_or(0)
    }
}

/// The text between the quotes of a token, in which a doubled quote stands for one.
pub fn unquote(token: &str) -> Cow<'_, str> {
    let (quote, inside) = (&token[..1], &token[1..token.len() - 1]);
    if inside.contains(quote) { inside.replace(&quote.repeat(2), quote).into() } else { inside.into() }
}
