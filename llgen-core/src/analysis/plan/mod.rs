//! Everything that a parser does, decided once. The back ends and the interpreter only read it.
//!
//! Afterwards each routine has its decision, each call its kind of link, and each value is known to be used or not.

mod blocks;
pub mod classes;
mod decisions;
mod facts;
mod flow;
mod lexicon;
mod links;
mod matcher;
mod messages;
mod nodes;
pub mod printing;
mod spacing;
mod successors;
mod table;
mod vocabulary;

pub use blocks::{Block, pieces};
pub use decisions::{Decider, Decision, Probe, ProbeId, Test};
pub use facts::facts;
pub use flow::Flow;
pub use lexicon::{Lexicon, Viability};
pub use links::{Link, Links};
pub use matcher::Matching;
pub use messages::listing_order;
pub use messages::{Messages, NoteId};
pub use nodes::{Element, Nodes};
pub use successors::Successors;
pub use table::{Action, Actions, Contents, Detail, Table};
pub use vocabulary::{Multipart, Rules, Vocabulary, Word};

use crate::analysis::rewrite::Rewritten;
use crate::analysis::steps::{Program, RoutineKind};
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, Shortest};
use crate::support::diagnostic::{Problem, Report};
use crate::support::ids::IdVec;
use crate::support::work;
use std::collections::BTreeMap;

pub struct Plan {
    pub program: Program,
    pub shortest: Shortest,
    /// The decision of each routine that an entry reaches.
    pub choices: BTreeMap<RuleId, Choice>,
    pub probes: IdVec<ProbeId, Probe>,
    pub messages: Messages,
    pub links: Links,
    /// The values that `parse_*` needs.
    pub values: Flow,
}

/// How a routine picks its branch.
pub struct Choice {
    pub decision: Decision,
    /// The most tokens that it looks at.
    pub k: usize,
    /// The set of expected tokens that the parser records when it takes a nullable branch. An operator loop has one for
    /// each level, and this is the one for level 0.
    pub note: Option<NoteId>,
}

/// For a program without conflicts. `None` past a limit.
pub fn plan(grammar: &Grammar, rewritten: &Rewritten, report: &mut Report) -> Option<Plan> {
    let program = &rewritten.program;
    let mut decider = Decider::new(grammar, rewritten);
    let mut choices = BTreeMap::new();
    for id in program.reachable() {
        let Some(choice) = decider.choice(id).filter(|_| decider.lookahead.work < work::LOOKAHEAD) else {
            let span = grammar.rules[program.routines[id].owner].span;
            report.add(Problem::limit(span, work::LOOKAHEAD, "steps of lookahead analysis"));
            return None;
        };
        choices.insert(id, choice);
    }
    let Decider { lookahead, messages, probes, .. } = decider;
    let values = Flow::of_values(program);
    let links = Links::new(program, &values, &lookahead.shortest);
    Some(Plan {
        program: program.clone(),
        shortest: lookahead.shortest,
        choices,
        probes,
        messages,
        links,
        values,
    })
}

impl Plan {
    /// The most tokens that any decision looks at.
    pub fn k(&self) -> usize {
        self.choices.values().map(|choice| choice.k).max().unwrap_or(1)
    }

    pub fn scans(&self) -> bool {
        !self.probes.is_empty()
    }

    /// The note that the parser records on taking this branch, if the branch is nullable; and whether the current
    /// precedence level has to be added to the note's number.
    pub fn note(&self, routine: RuleId, branch: usize) -> Option<(NoteId, bool)> {
        let note = self.choices[&routine].note?;
        let routine = &self.program.routines[routine];
        let by_level = matches!(routine.kind, RoutineKind::Operators(_));
        self.shortest.all_nullable(&routine.branches[branch].symbols()).then_some((note, by_level))
    }
}
