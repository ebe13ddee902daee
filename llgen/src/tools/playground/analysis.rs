//! One version of the grammar: all that `llgen check` says about it, and its parsers.

use super::{GRAMMAR_FILE, paste, problems};
use crate::front::grammar::Grammar;
use crate::front::lexer::{self, Lexer};
use crate::pipeline::Compiled;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Sources;
use crate::tools::editor::grammar::{Checked, Depth, Project};
use crate::tools::interpret::{self, Interpreter, Scanner};
use crate::tools::workbench::as_written::AsWritten;
use crate::tools::workbench::verdict::{class_of, lines};
use llgen_language::__private::Language;
use serde_json::{Value, json};
use std::cell::OnceCell;
use std::sync::Arc;

pub const HAS_ERRORS: &str = "the grammar has errors";
/// Earley's parser takes a grammar that has only these errors.
const NOT_LL: [Code; 3] = [Code::Conflict, Code::LeftRecursion, Code::EmptyRepetition];

pub struct Analysis {
    pub text: String,
    pub checked: Arc<Checked>,
    /// If it has no syntax error, and all its names resolve.
    pub grammar: Option<Grammar>,
    pub compiled: Option<Compiled>,
    pub sources: Sources,
    /// For each entry point.
    parsers: Vec<OnceCell<Result<Parser, String>>>,
}

pub enum Parser {
    /// For an accepted grammar.
    Recovering(Arc<Interpreter>, Language),
    /// For a state grammar, or for Earley's parser. Those borrow from the grammar, so each input gets its own.
    OnlyLexer(Box<Lexer>),
}

impl Analysis {
    pub fn new(text: &str) -> Self {
        let project = Project::of_text(GRAMMAR_FILE.as_ref(), text);
        let (mut session, read) = project.read();
        let grammar = read.clone().filter(|_| !session.report.has_errors());
        let compiled = read.and_then(|grammar| session.verify(grammar));
        let checked = Arc::new(Checked::new(project, Depth::Whole, &mut session, compiled.as_ref()));
        let parsers = grammar.iter().flat_map(|grammar| &grammar.entries).map(|_| OnceCell::new()).collect();
        Self { text: text.to_owned(), checked, grammar, compiled, sources: session.sources, parsers }
    }

    pub fn verdict(&self) -> Value {
        let grammar = self.grammar.as_ref();
        let compiled = self.compiled.as_ref();
        let remarks = compiled.into_iter().flat_map(|compiled| lines(compiled, &self.sources)).flatten();
        let entries =
            grammar.into_iter().flat_map(|own| own.entries.iter().map(|&entry| &own.rules[entry].name));
        json!({
            "problems": problems::all(&self.checked, grammar),
            "isRead": grammar.is_some(),
            "isForeign": grammar.is_none() && paste::is_foreign(&self.text),
            "hasTrees": grammar.is_some_and(|grammar| self.has_trees(grammar)),
            "isRewritten": !self.checked.rewrites.is_empty(),
            "class": compiled.map(class_of),
            "remarks": remarks.map(|line| line.text).collect::<Value>(),
            "asWritten": grammar.and_then(AsWritten::new).map(|facts| facts.answers()),
            "entries": entries.collect::<Vec<_>>(),
            "hasStates": grammar.is_some_and(|grammar| grammar.options.states.is_some()),
            "derivesTypes": grammar.is_some_and(|grammar| grammar.options.ast.is_some()),
        })
    }

    pub fn parser(&self, grammar: &Grammar, entry: usize) -> Result<&Parser, String> {
        self.parsers[entry].get_or_init(|| self.new_parser(grammar, entry)).as_ref().map_err(String::clone)
    }

    fn new_parser(&self, grammar: &Grammar, entry: usize) -> Result<Parser, String> {
        if grammar.external.is_some() {
            return Err("an `extern` lexer is Rust code, which the playground cannot run".to_owned());
        }
        if let Some(Compiled { lexer: Some(lexer), plan, states: None, .. }) = &self.compiled {
            let interpreter = Arc::new(Interpreter::new(grammar, lexer, plan, entry).map_err(reason)?);
            let language = interpret::language(grammar, interpreter.clone()).map_err(reason)?;
            return Ok(Parser::Recovering(interpreter, language));
        }
        let lexer = self.has_trees(grammar).then(|| lexer::build(grammar, &mut Report::default())).flatten();
        lexer.map(Box::new).map(Parser::OnlyLexer).ok_or_else(|| HAS_ERRORS.to_owned())
    }

    /// Whether it is accepted, or Earley's parser can stand in.
    fn has_trees(&self, grammar: &Grammar) -> bool {
        let codes = self.checked.findings.iter().map(|finding| finding.problem.code);
        let is_only_not_ll = codes.filter(|code| code.is_error()).all(|code| NOT_LL.contains(&code));
        let needs_plan = grammar.options.states.is_some() || grammar.has_contextual_tokens();
        self.compiled.is_some() || is_only_not_ll && !needs_plan
    }

    pub fn scanner(&self, grammar: &Grammar, lexer: &Lexer, entry: usize) -> Result<Scanner, String> {
        Scanner::new(grammar, lexer, self.compiled.as_ref().map(|compiled| &compiled.plan), entry)
            .map_err(reason)
    }
}

fn reason(problem: Problem) -> String {
    problem.message
}
