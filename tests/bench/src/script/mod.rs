//! A scripting language to its AST: 37 keywords, identifiers, comments and twelve operator levels.

mod ast;
pub mod derived;
pub mod inputs;
mod peers;

use crate::race::{Parse, Workload};

mod descent {
    include!(concat!(env!("OUT_DIR"), "/script.descent.rs"));
}

mod table {
    include!(concat!(env!("OUT_DIR"), "/script.table.rs"));
}

pub struct Script;

impl Workload for Script {
    type Tree<'a> = ast::Block<'a>;
    const NAME: &'static str = "script";
    const CONTESTANTS: &'static [(&'static str, Parse<Self>)] = &[
        ("descent", |input| descent::parse_block(input).ok()),
        ("table", |input| table::parse_block(input).ok()),
        ("peg", |input| peers::with_peg::program(input).ok()),
        ("lalrpop+logos", peers::with_lalrpop_and_logos),
    ];
}
