//! What `llgen check`, `sets` and `table` show of a state grammar.

mod listing;
pub mod sets;
pub mod table;

pub use listing::Listing;

use super::{Console, Failure, load};
use crate::analysis::states::{self, Analysis, System, Verified};
use crate::front::grammar::Grammar;
use crate::front::resolve;
use crate::pipeline::{Compiled, Session};
use serde_json::{Value, json};

/// The grammar may have conflicts, but no other error.
fn analyse(grammar: &Grammar, session: &mut Session, console: &mut Console) -> Result<Analysis, Failure> {
    resolve::check(grammar, &mut session.report);
    let analysis = states::analyse(grammar, &mut session.report);
    load::without_errors(analysis, session, console)
}

fn names(system: &System) -> Vec<&str> {
    system.states.iter().map(|name| name.text.as_str()).collect()
}

/// The lines of `check` after the class, if the grammar has states.
pub fn print_summary(compiled: &Compiled, console: &mut Console) {
    let Compiled { grammar, states: Some(Verified { analysis, .. }), .. } = compiled else { return };
    let system = &analysis.system;
    let listing = Listing::new(grammar, &analysis.system);
    console.line(format_args!(
        "state grammar of depth {}, with the states {}",
        system.depth,
        names(system).join(", ")
    ));
    for row in &analysis.rows {
        if let (Some(state), Some(above)) = (row.state, row.below) {
            let state = listing.state(state);
            let rule = listing.rule(row.routine);
            let above = listing.rule(above);
            console.line(format_args!("in state `{state}`, `{rule}` can be rewritten below `{above}`"));
        }
    }
}

pub fn summary_json(compiled: &Compiled) -> Option<Value> {
    let grammar = &compiled.grammar;
    let analysis = &compiled.states.as_ref()?.analysis;
    let system = &analysis.system;
    let listing = Listing::new(grammar, &analysis.system);
    let deep = analysis.rows.iter().filter_map(|row| {
        let state = listing.state(row.state?);
        let above = listing.rule(row.below?);
        Some(json!({ "state": state, "rule": listing.rule(row.routine), "below": above }))
    });
    Some(json!({ "names": names(system), "depth": system.depth, "deep_steps": deep.collect::<Value>() }))
}
