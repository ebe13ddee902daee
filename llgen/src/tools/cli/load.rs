//! Reading a grammar for the commands that take it as written.

use super::{Console, Failure, GrammarFile};
use crate::front::grammar::{Grammar, LookaheadLimit, Overrides};
use crate::front::lexer::{self, Lexer};
use crate::front::syntax::Input;
use crate::pipeline::Session;
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Code, Problem, Report, closest};
use crate::tools::interpret::Scanner;

impl GrammarFile {
    pub fn input(&self) -> Input {
        let path = self.grammar.clone();
        match self.text.clone() {
            Some(text) => Input::Text { path, text },
            None => Input::File(path),
        }
    }

    /// Like `context_free`, but it may have states, for which `k` has to be 1.
    pub fn any(&self, k: u8, session: &mut Session, console: &mut Console) -> Result<Grammar, Failure> {
        let overrides =
            Overrides { lookahead: Some(LookaheadLimit::Tokens(k.into())), ..Overrides::default() };
        let grammar = session.read(self.input(), &overrides);
        without_errors(grammar, session, console)
    }

    /// The grammar as written, if all its names resolve. It may be ambiguous, left-recursive or unproductive.
    pub fn context_free(
        &self,
        overrides: &Overrides,
        session: &mut Session,
        console: &mut Console,
    ) -> Result<Grammar, Failure> {
        let grammar = session.read(self.input(), overrides);
        grammar.iter().for_each(|grammar| refuse_states(grammar, &mut session.report));
        without_errors(grammar, session, console)
    }
}

/// A state grammar's language is not that of its rules alone, so anything said of those would mislead.
pub fn refuse_states(grammar: &Grammar, report: &mut Report) {
    if let Some((_, span)) = grammar.options.states {
        let problem = Problem::new(Code::Unsupported, span, "this command takes only context-free grammars");
        report.add(
            problem
                .note("the states narrow down what the rules derive, and it would not follow them")
                .help("remove the states to see the grammar without them"),
        );
    }
}

/// The built-in lexer. The grammar must not have an `extern` one.
pub fn lexer(grammar: &Grammar, session: &mut Session, console: &mut Console) -> Result<Lexer, Failure> {
    let lexer = lexer::build(grammar, &mut session.report);
    without_errors(lexer, session, console)
}

/// The built-in lexer, ready to run on input for the entry with this number. Contextual tokens exist where the parser
/// could take them, so with those the grammar has to be one that llgen accepts.
pub fn scanner(
    grammar: &Grammar,
    lexer: &Lexer,
    entry: usize,
    session: &mut Session,
    console: &mut Console,
) -> Result<Scanner, Failure> {
    let is_contextual = grammar.has_contextual_tokens();
    let compiled = is_contextual.then(|| session.verify(grammar.clone())).flatten();
    let scanner = Scanner::new(grammar, lexer, compiled.as_ref().map(|compiled| &compiled.plan), entry);
    let scanner = scanner.map_err(|problem| session.report.add(problem)).ok();
    without_errors(scanner, session, console).inspect_err(|_| {
        console
            .say("note: contextual tokens depend on the parser, so they need a grammar that llgen accepts");
    })
}

/// Warnings are for `check`.
pub fn without_errors<T>(
    value: Option<T>,
    session: &mut Session,
    console: &mut Console,
) -> Result<T, Failure> {
    session.report.drop_warnings();
    let value = value.filter(|_| !session.report.has_errors());
    console.report(session, value)
}

/// The rule to start from, and its number among the entries. Any other rule becomes the only entry.
pub fn choose_entry(grammar: &mut Grammar, name: Option<&str>) -> Result<(RuleId, usize), Failure> {
    let Some(name) = name else { return Ok((grammar.entries[0], 0)) };
    let Some((id, _)) = grammar.rules.entries().find(|(_, rule)| rule.name == name) else {
        return Err(no_such_rule(name, closest(name, grammar.rules.iter().map(|rule| rule.name.as_str()))));
    };
    let number = grammar.entries.iter().position(|&entry| entry == id).unwrap_or_else(|| {
        grammar.entries = vec![id];
        0
    });
    Ok((id, number))
}

pub fn no_such_rule(name: &str, close: Option<&str>) -> Failure {
    let hint = close.map_or(String::new(), |close| format!("; did you mean `{close}`?"));
    Failure::unable(format!("there is no rule `{name}`{hint}"))
}
