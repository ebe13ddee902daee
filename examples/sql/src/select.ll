// A dialect of SQL's SELECT. The expressions are in a file of their own.

#![ast]
#![case_insensitive]

import "expr.ll";

/// Statements, with semicolons between them.
pub script = #[line] selects:select ++ ";" ";"?;

select =
    "select" distinct:"distinct"? columns:list<column>
    #[line] from:("from" source)?
    #[line] filter:("where" expr)?
    #[line] groups:("group" "by" list<expr>)?
    #[line] having:("having" expr)?
    #[line] order:("order" "by" list<order>)?
    #[line] limit:("limit" expr)?
    offset:("offset" expr)?;

column =
    | table:(name ".")? "*"          => All
    | value:expr alias:alias?        => Value;

alias = "as"? name;

source = first:table #[line] joins:join*;

table =
    | name alias?           => Named
    | "(" select ")" alias  => Query;

join =
    | ("," | "cross" "join") table                  => Cross
    | "inner"? "join" table "on" on:expr            => Inner
    | "left" "outer"? "join" table "on" on:expr;

order = key:expr direction? nulls?;
direction = "asc" | "desc";
nulls = "nulls" "first" => First | "nulls" "last" => Last;
