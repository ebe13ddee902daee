// As in LALRPOP, the stack is on the heap. Without these two options the parser is faster, and takes 256 levels.
#![backend = "table"]
#![max_depth = 1000000]

use crate::imported::Word;

#[errors]
extern Word<'input> {
    #[name = "name"] NAME: &'input str = Word::Name(value) { value };
    Range: (u8, u8) = Word::Range { from: value1, to: value2 } { (value1, value2) };
    #[name = "`+`"] PLUS: Word<'input> = token @ Word::Plus { token };
    "," = Word::Comma;
}

pub Items: Vec<String> = Separated<Item, ",">;

Item: String =
    | name:NAME             { name.to_owned() }
    | sign:PLUS range:Range { format!("{sign:?}{range:?}") };

Separated<T, S>: Vec<T> = first:T rest:(S T)* { std::iter::once(first).chain(rest).collect() };
