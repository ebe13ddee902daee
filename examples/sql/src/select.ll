// A dialect of SQL's SELECT. The expressions are in a file of their own.

#![case_insensitive]

import "expr.ll";

use crate::ast::{Column, Join, JoinKind, Order, Select, Source, Table};

/// Statements, with semicolons between them.
pub script: Vec<Select<'input>> = selects:select ++ ";" ";"? { selects };

select: Select<'input> =
    "select" distinct:"distinct"? columns:list<column>
    from:("from" source)?
    filter:("where" expr)?
    groups:("group" "by" list<expr>)?
    having:("having" expr)?
    order:("order" "by" list<order>)?
    limit:("limit" expr)?
    offset:("offset" expr)?
    {
        let (groups, order) = (groups.unwrap_or_default(), order.unwrap_or_default());
        Select { is_distinct: distinct.is_some(), columns, from, filter, groups, having, order, limit, offset }
    };

column: Column<'input> =
    | "*"                       { Column::All(None) }
    | table:name "." "*"        { Column::All(Some(table)) }
    | value:expr alias:alias?   { Column::Value(value, alias) };

alias: Name<'input> = "as"? name:name { name };

source: Source<'input> = first:table joins:join* { Source { first, joins } };

table: Table<'input> =
    | name:name alias:alias?                { Table::Named(name, alias) }
    | "(" select:select ")" alias:alias     { Table::Query(Box::new(select), alias) };

join: Join<'input> =
    | ("," | "cross" "join") table:table            { Join { kind: JoinKind::Cross, table, on: None } }
    | kind:join_kind table:table "on" on:expr       { Join { kind, table, on: Some(on) } };

join_kind: JoinKind =
    | "inner"? "join"           { JoinKind::Inner }
    | "left" "outer"? "join"    { JoinKind::Left };

order: Order<'input> = key:expr direction:direction? nulls_first:nulls? {
    Order { key, is_descending: direction.unwrap_or(false), nulls_first }
};

direction: bool = "asc" { false } | "desc" { true };

nulls: bool = "nulls" "first" { true } | "nulls" "last" { false };
