//! The tree as SQL again, with keywords in capitals and each operation in parentheses.

use crate::parser::ast::{Alias, Column, Direction, Expr, Join, Name, Nulls, Order, Select, Set, Table};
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
        list(f, if self.distinct { "SELECT DISTINCT " } else { "SELECT " }, &self.columns)?;
        if let Some(from) = &self.from {
            write!(f, " FROM {}", from.first)?;
            from.joins.iter().try_for_each(|join| join.fmt(f))?;
        }
        list(f, " WHERE ", &self.filter)?;
        list(f, " GROUP BY ", self.groups.iter().flatten())?;
        list(f, " HAVING ", &self.having)?;
        list(f, " ORDER BY ", self.order.iter().flatten())?;
        list(f, " LIMIT ", &self.limit)?;
        list(f, " OFFSET ", &self.offset)
    }
}

impl Display for Name<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Plain { text, .. } => f.write_str(text),
            Self::Quoted { text, .. } => f.write_str(&text[1..text.len() - 1].replace("\"\"", "\"")),
        }
    }
}

impl Display for Alias<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, " AS {}", self.name)
    }
}

impl Display for Column<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::All { table: None, .. } => f.write_str("*"),
            Self::All { table: Some(table), .. } => write!(f, "{table}.*"),
            Self::Value { value, alias, .. } => value.fmt(f).and_then(|()| list(f, "", alias)),
        }
    }
}

impl Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Named { name, alias, .. } => name.fmt(f).and_then(|()| list(f, "", alias)),
            Self::Query { select, alias, .. } => write!(f, "({select}){alias}"),
        }
    }
}

impl Display for Join<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Cross { table, .. } => write!(f, " CROSS JOIN {table}"),
            Self::Inner { table, on, .. } => write!(f, " INNER JOIN {table} ON {on}"),
            Self::Left { table, on, .. } => write!(f, " LEFT JOIN {table} ON {on}"),
        }
    }
}

impl Display for Order<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", self.key, if self.direction == Some(Direction::Desc) { " DESC" } else { "" })?;
        list(f, " NULLS ", self.nulls.map(|nulls| if nulls == Nulls::First { "FIRST" } else { "LAST" }))
    }
}

impl Display for Set<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::List(values, _) => list(f, "", values),
            Self::Select(select) => select.fmt(f),
        }
    }
}

impl Display for Expr<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let not = |is_negated: &bool| if *is_negated { "NOT " } else { "" };
        match self {
            Self::Null(_) => f.write_str("NULL"),
            Self::Number(value, _) => write!(f, "{value}"),
            Self::String(quoted, _) => f.write_str(quoted),
            Self::Column { table: None, column, .. } => column.fmt(f),
            Self::Column { table: Some(table), column, .. } => write!(f, "{table}.{column}"),
            Self::Select { select, .. } => write!(f, "({select})"),
            Self::Exists { select, .. } => write!(f, "EXISTS ({select})"),
            Self::CallOnRows { function, .. } => write!(f, "{function}(*)"),
            Self::Call { function, arguments, .. } => {
                write!(f, "{function}(")?;
                list(f, "", arguments)?;
                f.write_str(")")
            }
            Self::Binary { left, op, right, .. } => write!(f, "({left} {} {right})", op.to_uppercase()),
            Self::Negate { operand, .. } => write!(f, "(-{operand})"),
            Self::Not { operand, .. } => write!(f, "(NOT {operand})"),
            Self::IsNull { value, not: flag, .. } => write!(f, "({value} IS {}NULL)", not(flag)),
            Self::Like { value, not: flag, pattern, .. } => {
                write!(f, "({value} {}LIKE {pattern})", not(flag))
            }
            Self::In { value, not: flag, set, .. } => write!(f, "({value} {}IN ({set}))", not(flag)),
            Self::Between { value, not: flag, low, high, .. } => {
                write!(f, "({value} {}BETWEEN {low} AND {high})", not(flag))
            }
        }
    }
}
