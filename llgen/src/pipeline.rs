//! The stages in order, from a grammar's text to its plan.

use crate::analysis::plan::{self, Plan};
use crate::analysis::rewrite::{self, Changes, Rewritten};
use crate::analysis::states::{self, Verified};
use crate::analysis::{explain, lexical};
use crate::diagnostic::Diagnostics;
use crate::emit::{self, Job};
use crate::front::grammar::{Grammar, Overrides};
use crate::front::lexer::{self, Lexer};
use crate::front::resolve;
use crate::front::syntax::{self, Input, MacroInput};
use crate::support::budget::Budget;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Sources;

/// The source files and the diagnostics of one run.
#[derive(Default)]
pub struct Session {
    pub sources: Sources,
    pub macro_input: MacroInput,
    pub report: Report,
    /// An editor ends the analysis through this.
    pub budget: Budget,
}

/// A grammar that has been verified.
pub struct Compiled {
    pub grammar: Grammar,
    pub lexer: Option<Lexer>,
    /// For a state grammar, `plan.choices` is empty, since the table in `states` makes the decisions.
    pub plan: Plan,
    pub states: Option<Verified>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub changes: Changes,
}

/// An editor sends these between threads, and drops them when the grammar changes.
const _: () = {
    const fn is_plain_data<T: Send + Sync + 'static>() {}
    is_plain_data::<Compiled>();
    is_plain_data::<Rewritten>();
    is_plain_data::<Sources>();
};

impl Session {
    pub fn take_diagnostics(&mut self) -> Diagnostics {
        Diagnostics::new(std::mem::take(&mut self.report), &self.sources)
    }

    /// The grammar as written. It may have errors, which are in the report.
    pub fn read(&mut self, input: Input, overrides: &Overrides) -> Option<Grammar> {
        let items = syntax::load(input, &mut self.sources, &mut self.macro_input, &mut self.report)?;
        let mut grammar = resolve::resolve(&items, overrides, &mut self.report)?;
        lexer::add_examples(&mut grammar);
        states::check_options(&grammar, &resolve::written_options(&items), overrides, &mut self.report);
        Some(grammar)
    }

    /// Finds the problems that take no analysis of lookahead, and builds the lexer.
    pub fn check_as_written(&mut self, grammar: &Grammar) -> Option<Lexer> {
        resolve::check(grammar, &mut self.report);
        emit::check_entry_names(grammar, &mut self.report);
        emit::check_public_names(grammar, &mut self.report);
        plan::printing::check(grammar, &mut self.report);
        lexer::build(grammar, &mut self.report)
    }

    /// Finds all the grammar's problems, and plans its parser if none is an error.
    pub fn verify(&mut self, grammar: Grammar) -> Option<Compiled> {
        let compiled = self.verify_with(grammar, explain_fully)?;
        self.check_lexer(&compiled);
        Some(compiled)
    }

    pub fn check_lexer(&mut self, compiled: &Compiled) {
        // The rules of a state grammar derive more than its sentences, so no input could be shown to be lost.
        if let (Some(lexer), None) = (&compiled.lexer, &compiled.states) {
            lexical::check(&compiled.grammar, lexer, &compiled.plan, &mut self.report);
        }
    }

    /// As `verify`, but leaves conflicts and lost sentences to `explain`, since reports are most of the work. It does
    /// not check the lexer against the rules.
    pub fn verify_with(
        &mut self,
        grammar: Grammar,
        explain: impl FnOnce(&Grammar, Option<&Lexer>, &Rewritten, &mut Report),
    ) -> Option<Compiled> {
        let lexer = self.check_as_written(&grammar);
        if !self.can_analyse() {
            return None;
        }
        let report = &mut self.report;
        if grammar.options.states.is_some() {
            let (plan, states) = states::verify(&grammar, report)?;
            return Some(Compiled { grammar, lexer, plan, states: Some(states), changes: Changes::new() });
        }
        let rewritten = rewrite::rewrite(&grammar, &self.budget, report);
        explain(&grammar, lexer.as_ref(), &rewritten, report);
        if report.has_errors() || !rewritten.undecided.is_empty() {
            return None;
        }
        let plan = plan::plan(&grammar, &rewritten, report)?;
        Some(Compiled { grammar, lexer, plan, states: None, changes: rewritten.changes })
    }

    /// As `check_as_written`, and it also finds the conflicts that show without the slow parts of the analysis.
    #[cfg(feature = "cli")]
    pub fn preview(&mut self, grammar: &Grammar) {
        let lexer = self.check_as_written(grammar);
        if self.can_analyse() && grammar.options.states.is_none() {
            let rewritten = rewrite::preview(grammar, &self.budget, &mut self.report);
            explain::preview(grammar, lexer.as_ref(), &rewritten, &mut self.report);
        }
    }

    /// An empty repetition would be reported again, as left recursion, and undeclared states as conflicts.
    fn can_analyse(&self) -> bool {
        ![Code::EmptyRepetition, Code::State, Code::Limit].into_iter().any(|code| self.report.has(code))
    }

    /// Reads, verifies and emits. `None` if the report has an error.
    pub fn generate<T>(
        &mut self,
        input: Input,
        overrides: &Overrides,
        emit: impl FnOnce(&Job<'_>) -> Result<T, Problem>,
    ) -> Option<T> {
        let grammar = self.read(input, overrides)?;
        let Compiled { grammar, lexer, plan, states, .. } = &self.verify(grammar)?;
        emit(&Job {
            grammar,
            lexer: lexer.as_ref(),
            plan,
            states: states.as_ref(),
            sources: &self.sources,
            macro_input: &self.macro_input,
        })
        .map_err(|problem| self.report.add(problem))
        .ok()
    }
}

/// Reports conflicts and lost sentences, and finds remedies for them and for tokens that never win.
pub fn explain_fully(grammar: &Grammar, lexer: Option<&Lexer>, rewritten: &Rewritten, report: &mut Report) {
    explain::report(grammar, lexer, rewritten, report);
    lexical::remedy_shadowed_tokens(grammar, report);
}

/// The bytes of stack that the stages may need: syn and prettyplease recurse.
pub const LARGE_STACK: usize = 64 << 20;

/// Runs `work` on a stack of known size, since a caller's thread may have little.
pub fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(LARGE_STACK).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
