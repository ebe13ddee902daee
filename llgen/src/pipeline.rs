//! The stages in order, from a grammar's text to its plan.

use crate::diagnostic::{Code, Diagnostics, Problem, Report};
use crate::emit::{self, Job};
use crate::grammar::{self, Grammar, Overrides};
use crate::lexer::{self, Lexer};
use crate::plan::{self, Plan};
use crate::rewrite::{self, Changes, Settings};
use crate::source::Sources;
use crate::syntax::{self, Input};
use crate::{explain, steps};

/// The files that one run has read, and what it has to say.
#[derive(Default)]
pub struct Session {
    pub sources: Sources,
    pub report: Report,
}

/// A grammar that has been verified.
pub struct Compiled {
    pub grammar: Grammar,
    pub lexer: Option<Lexer>,
    pub plan: Plan,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub changes: Changes,
}

impl Session {
    pub fn take_diagnostics(&mut self) -> Diagnostics {
        Diagnostics::new(std::mem::take(&mut self.report), &self.sources)
    }

    /// The grammar as written. It may have errors, which are in the report.
    pub fn read(&mut self, input: Input, overrides: &Overrides) -> Option<Grammar> {
        let items = syntax::load(input, &mut self.sources, &mut self.report)?;
        grammar::resolve(&items, overrides, &mut self.report)
    }

    /// Finds all the grammar's problems, and plans its parser if none is an error.
    pub fn verify(&mut self, grammar: Grammar) -> Option<Compiled> {
        let report = &mut self.report;
        grammar::check(&grammar, report);
        emit::check_entry_names(&grammar, report);
        refuse_states(&grammar, report);
        let lexer = lexer::build(&grammar, report);
        // An empty repetition would be reported again, as left recursion.
        if report.has(Code::EmptyRepetition) || report.has(Code::Limit) {
            return None;
        }
        let settings = Settings { k: grammar.options.lookahead, as_written: grammar.options.as_written };
        let rewritten = rewrite::rewrite(&grammar, steps::lower(&grammar), settings, report);
        explain::report_conflicts(&grammar, lexer.as_ref(), &rewritten, settings, report);
        if report.has_errors() {
            return None;
        }
        let plan = plan::plan(&grammar, rewritten.program, settings.k, report)?;
        Some(Compiled { grammar, lexer, plan, changes: rewritten.changes })
    }

    /// Reads, verifies and emits. `None` if the report has an error.
    pub fn generate<T>(
        &mut self,
        input: Input,
        overrides: &Overrides,
        emit: impl FnOnce(&Job<'_>) -> Result<T, Problem>,
    ) -> Option<T> {
        let grammar = self.read(input, overrides)?;
        let Compiled { grammar, lexer, plan, .. } = &self.verify(grammar)?;
        emit(&Job { grammar, lexer: lexer.as_ref(), plan, sources: &self.sources })
            .map_err(|problem| self.report.add(problem))
            .ok()
    }
}

fn refuse_states(grammar: &Grammar, report: &mut Report) {
    let alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    let transitions = alternatives.filter_map(|alternative| Some(alternative.transition.as_ref()?.0.span));
    let options = [
        grammar.options.states.as_ref().map(|(_, span)| *span),
        grammar.options.state_depth.map(|(_, span)| span),
    ];
    if let Some(span) = options.into_iter().flatten().chain(transitions).next() {
        report.add(
            Problem::new(Code::Unsupported, span, "llgen cannot generate state grammars yet")
                .help("check such conditions in an action"),
        );
    }
}

/// Runs `work` on a stack of known size: a caller's thread may have little, and syn and prettyplease recurse.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
