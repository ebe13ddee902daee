// Rules with declared types that hold derived ones.

#![ast(derive(PartialEq))]

use std::collections::HashMap;

token NAME = r"[a-z]+";
skip " ";

pub all = items:item*;
item = "(" boxed ")" => Boxed | "[" maybe "]" => Maybe | "{" map "}" => Map | NAME;
boxed: Box<ast::Item<'_>> = item:item { Box::new(item) };
maybe: Option<Box<ast::Item<'_>>> = boxed?;
map: HashMap<&str, ast::Item<'_>> = pairs:(NAME item)* { pairs.into_iter().collect() };
