#![ast(owned, derive(PartialEq))]

token NAME = r"[a-z]+";
skip " ";

pub sum = sum "+" term => Add | term;
term = NAME | "-"? "(" sum ")" => Nested | #[recover];
