//! JSON to a tree that borrows its text: few keywords, no operators, long tokens.

mod by_hand;
pub mod inputs;
mod peers;

use crate::race::{Parse, Workload};

#[derive(PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

mod descent {
    include!(concat!(env!("OUT_DIR"), "/json.descent.rs"));
}

mod table {
    include!(concat!(env!("OUT_DIR"), "/json.table.rs"));
}

pub struct Json;

impl Workload for Json {
    type Tree<'a> = Value<'a>;
    const NAME: &'static str = "JSON";
    const CONTESTANTS: &'static [(&'static str, Parse<Self>)] = &[
        ("descent", |input| descent::parse_value(input).ok()),
        ("table", |input| table::parse_value(input).ok()),
        ("hand-tuned", by_hand::parse),
        ("logos+hand", peers::with_logos),
        ("peg", |input| peers::with_peg::document(input).ok()),
        ("lalrpop+logos", peers::with_lalrpop_and_logos),
        ("lalrpop", peers::with_lalrpop),
    ];
}
