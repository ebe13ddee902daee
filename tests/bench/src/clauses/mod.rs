//! A language of patterns and calls to its AST. Every statement needs a scan.

mod ast;
pub mod inputs;
mod peers;

use crate::race::{Parse, Workload};

mod descent {
    include!(concat!(env!("OUT_DIR"), "/clauses.descent.rs"));
}

mod table {
    include!(concat!(env!("OUT_DIR"), "/clauses.table.rs"));
}

pub struct Clauses;

impl Workload for Clauses {
    type Tree<'a> = ast::Block<'a>;
    const NAME: &'static str = "clauses";
    const CONTESTANTS: &'static [(&'static str, Parse<Self>)] = &[
        ("descent", |input| descent::parse_block(input).ok()),
        ("table", |input| table::parse_block(input).ok()),
        ("lalrpop+logos", peers::with_lalrpop_and_logos),
    ];
}
