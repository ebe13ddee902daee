#![ast(derive(Copy, Default, Hash, PartialOrd, Clone, Clone), borrowed)]

use crate::ast;

grammar<T: Default>();

token NUMBER: f64 = r"[0-9]+" { text.parse()? };

pub file = NUMBER generic nest<NUMBER>;
generic: T = "t" { T::default() };
nest<X> = "(" X nest<X>? ")";

pub paths: (Vec<ast::Text>, ast::Plain<'_>, ast::Txet) = text* plain plain { todo!() };
text = word:"w" values:(NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER NUMBER);
plain = "p";
