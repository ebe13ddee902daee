//! State grammars: a grammar with `#![states]`, from its steps to its parse table. It is never rewritten.
//!
//! Afterwards the table has, for each state, rule and token, the only alternative that can lead to a sentence, and no
//! run of steps goes on without reading input. So the parser ends, and accepts exactly the grammar's language.

mod conflicts;
mod cycles;
mod dead_ends;
mod explore;
mod features;
mod sets;
mod system;
mod table;

pub use features::check_options;
pub use system::{ProductionId, StateId, System};
pub use table::Table;

use crate::analysis::lookahead::Lookahead;
use crate::analysis::plan::{Flow, Links, Messages, Plan};
use crate::analysis::steps::Program;
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, TokenId, TokenSet};
use crate::support::diagnostic::Report;
use crate::support::ids::IdVec;
use explore::Model;
use rustc_hash::FxHashSet;
use sets::Sets;
use std::collections::BTreeMap;

/// What is known about a state grammar, which may still have conflicts.
pub struct Analysis {
    pub system: System,
    /// A row for each pair of state and rule that a derivation reaches, sorted by state and then rule; then one for
    /// each group of tokens.
    pub rows: Vec<Row>,
    /// EMPTY, FIRST and FOLLOW with the states ignored. Only alternatives that some sentence uses count.
    pub text: Sets,
}

/// The choice among the alternatives that a rule has in one state.
pub struct Row {
    /// `None` for a group of tokens, which is the same in all.
    pub state: Option<StateId>,
    pub routine: RuleId,
    /// The tokens that can be next in the input when each alternative is the right one.
    pub predictions: Vec<(ProductionId, TokenSet)>,
    /// A rule that this one can be below on the stack when it is rewritten.
    pub below: Option<RuleId>,
}

/// A state grammar that has been verified.
pub struct Verified {
    pub analysis: Analysis,
    pub table: Table,
}

/// Reports all problems but conflicts. `None` if one of them would make the PREDICT sets meaningless.
pub fn analyse(grammar: &Grammar, report: &mut Report) -> Option<Analysis> {
    let system = System::new(grammar, report);
    features::check_rules(grammar, &system.program, report);
    // Stop here, or an earlier error would be reported again as a dead end or a conflict.
    if report.has_errors() {
        return None;
    }
    let model = Model::new(&system, &system.program.entries).map_err(|problem| report.add(problem)).ok()?;
    let sets = Sets::new(&model.bnf);
    cycles::check(grammar, &system, &model, &sets.shortest, report);
    if report.has_errors() {
        return None;
    }

    let mut rows: BTreeMap<(StateId, RuleId), Row> = BTreeMap::new();
    for (&(state, routine, production), &mark) in &model.marks {
        let row = Row { state: Some(state), routine, predictions: Vec::new(), below: None };
        let row = rows.entry((state, routine)).or_insert(row);
        row.predictions.push((production, sets.follow[mark].clone()));
    }
    for call in model.calls.iter().filter(|call| call.exits.values().any(|&exit| sets.is_used[exit])) {
        rows.entry((call.state, call.routine)).and_modify(|row| row.below = row.below.or(call.below));
    }
    let mut rows: Vec<Row> = rows.into_values().collect();
    let predictions = rows.iter().flat_map(|row| &row.predictions);
    let used: FxHashSet<ProductionId> =
        predictions.filter(|(_, tokens)| !tokens.is_empty()).map(|&(production, _)| production).collect();
    dead_ends::check(grammar, &system, &model, &sets.shortest, &used, report);

    let text = Sets::new(&system.without_states(&used));
    for routine in system.program.routines.ids().filter(|&id| system.is_token_group[id] && text.is_used[id]) {
        let predict = |id: ProductionId| (id, text.predict(routine, &system.productions[id].symbols));
        let predictions = system.applicable(StateId::START, routine).map(predict).collect();
        rows.push(Row { state: None, routine, predictions, below: None });
    }
    Some(Analysis { system, rows, text })
}

/// Finds all the grammar's problems, and builds its table if none is an error.
pub fn verify(grammar: &Grammar, report: &mut Report) -> Option<(Plan, Verified)> {
    let analysis = analyse(grammar, report)?;
    conflicts::check(grammar, &analysis, report);
    if report.has_errors() {
        return None;
    }
    let plan = plan_values(grammar, analysis.system.program.clone());
    let table = Table::new(grammar, &analysis, &plan).map_err(|problem| report.add(problem)).ok()?;
    Some((plan, Verified { analysis, table }))
}

/// Values and the names in messages are planned as for any grammar. The choices are the table's.
fn plan_values(grammar: &Grammar, program: Program) -> Plan {
    let lookahead = Lookahead::new(&program);
    let values = Flow::of_values(&program);
    let messages = Messages::new(grammar, &program, &program, &lookahead);
    let links = Links::new(&program, &values, &lookahead.shortest);
    Plan {
        program,
        shortest: lookahead.shortest,
        choices: BTreeMap::new(),
        probes: IdVec::default(),
        messages,
        links,
        values,
    }
}

impl Row {
    /// The first two alternatives that share a token, and all the tokens that they share.
    pub fn conflict(&self) -> Option<([ProductionId; 2], Vec<TokenId>)> {
        let mut seen = TokenSet::default();
        let (second, tokens) = self.predictions.iter().find(|(_, tokens)| {
            let is_shared = seen.overlaps(tokens);
            seen.add_all(tokens);
            is_shared
        })?;
        let (first, others) = self.predictions.iter().find(|(_, others)| others.overlaps(tokens))?;
        Some(([*first, *second], others.intersection(tokens).iter().collect()))
    }
}
