//! The tree as SQL again, with keywords in capitals and each operation in parentheses.

use crate::ast::{Column, Expr, Form, Join, JoinKind, Order, Select, Table};
use std::fmt::{Display, Formatter, Result};

/// Writes nothing if there are no items.
fn list<T: Display>(f: &mut Formatter<'_>, before: &str, items: impl IntoIterator<Item = T>) -> Result {
    items
        .into_iter()
        .enumerate()
        .try_for_each(|(at, item)| write!(f, "{}{item}", if at == 0 { before } else { ", " }))
}

impl Display for Select<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        list(f, if self.is_distinct { "SELECT DISTINCT " } else { "SELECT " }, &self.columns)?;
        if let Some(from) = &self.from {
            write!(f, " FROM {}", from.first)?;
            from.joins.iter().try_for_each(|join| join.fmt(f))?;
        }
        list(f, " WHERE ", &self.filter)?;
        list(f, " GROUP BY ", &self.groups)?;
        list(f, " HAVING ", &self.having)?;
        list(f, " ORDER BY ", &self.order)?;
        list(f, " LIMIT ", &self.limit)?;
        list(f, " OFFSET ", &self.offset)
    }
}

impl Display for Column<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::All(None) => f.write_str("*"),
            Self::All(Some(table)) => write!(f, "{table}.*"),
            Self::Value(value, alias) => value.fmt(f).and_then(|()| list(f, " AS ", alias)),
        }
    }
}

impl Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Named(name, alias) => f.write_str(name).and_then(|()| list(f, " AS ", alias)),
            Self::Query(select, alias) => write!(f, "({select}) AS {alias}"),
        }
    }
}

impl Display for Join<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let kind = match self.kind {
            JoinKind::Cross => "CROSS",
            JoinKind::Inner => "INNER",
            JoinKind::Left => "LEFT",
        };
        write!(f, " {kind} JOIN {}", self.table)?;
        list(f, " ON ", &self.on)
    }
}

impl Display for Order<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", self.key, if self.is_descending { " DESC" } else { "" })?;
        list(f, " NULLS ", self.nulls_first.map(|is_first| if is_first { "FIRST" } else { "LAST" }))
    }
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let operands = &self.operands;
        match &self.form {
            Form::Null => f.write_str("NULL"),
            Form::Number(value) => write!(f, "{value}"),
            Form::String(text) => write!(f, "'{}'", text.replace('\'', "''")),
            Form::Column(None, column) => f.write_str(column),
            Form::Column(Some(table), column) => write!(f, "{table}.{column}"),
            Form::Query(select) => write!(f, "({select})"),
            Form::CallOnRows(function) => write!(f, "{function}(*)"),
            Form::Call(function) => {
                write!(f, "{function}(")?;
                list(f, "", operands)?;
                f.write_str(")")
            }
            Form::Binary(operator) => {
                write!(f, "({} {} {})", operands[0], operator.to_uppercase(), operands[1])
            }
            Form::Negate => write!(f, "(-{})", operands[0]),
            Form::Not => write!(f, "(NOT {})", operands[0]),
            Form::IsNull => write!(f, "({} IS NULL)", operands[0]),
            Form::Exists => write!(f, "EXISTS {}", operands[0]),
            Form::Between => write!(f, "({} BETWEEN {} AND {})", operands[0], operands[1], operands[2]),
            Form::In => match &operands[1..] {
                [query @ Expr { form: Form::Query(_), .. }] => write!(f, "({} IN {query})", operands[0]),
                set => {
                    write!(f, "({} IN (", operands[0])?;
                    list(f, "", set)?;
                    f.write_str("))")
                }
            },
        }
    }
}
