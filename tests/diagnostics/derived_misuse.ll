#![ast(owned, derive(Clone, core::clone::Clone, PartialEqq, Hash))]

use std::collections::HashSet;

token WORD = r"[a-z]+";
token NUMBER: String = r"[0-9]+" { text.into() };

pub file = value:(WORD | NUMBER) hole set others blank;
hole: Vec<_> = "h"*;
set: HashSet<u8> = "s" { HashSet::new() };
others: Vec<ast::File> = blank*;
blank = "!" => _;
