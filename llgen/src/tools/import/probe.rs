//! Asks llgen's own lexer about tokens that are about to be written.

use crate::front::grammar::{Grammar, Overrides};
use crate::front::lexer::{self, Lexer};
use crate::front::syntax::Input;
use crate::pipeline::Session;
use crate::support::diagnostic::{Code, Problem};
use rustc_hash::FxHashMap;

pub struct Probe {
    built: Option<(Grammar, Lexer)>,
    /// The tokens with an error, each with its code and the token that it names besides.
    pub faults: Vec<(String, Code, Option<String>)>,
}

impl Probe {
    /// `items` are options, patterns, modes and named tokens.
    pub fn new(items: &str) -> Self {
        let mut session = Session::default();
        let text = format!("{items}\npub __probe = ();");
        let Some(grammar) = session.read(Input::Text { path: "".into(), text }, &Overrides::default()) else {
            return Self { built: None, faults: Vec::new() };
        };
        let lexer = lexer::build(&grammar, &mut session.report);
        let by_start: FxHashMap<u32, &String> = (grammar.tokens.iter())
            .filter_map(|token| Some((token.name.as_ref()?, [token.span, token.literal.as_ref()?.span])))
            .flat_map(|(name, spans)| spans.map(|span| (span.start, name)))
            .collect();
        let token_at = |problem: &Problem, label: usize| {
            by_start.get(&problem.labels.get(label)?.0.start).map(|&name| name.clone())
        };
        let errors = session.report.into_problems().into_iter().filter(|problem| problem.code.is_error());
        let faults = errors
            .filter_map(|problem| Some((token_at(&problem, 0)?, problem.code, token_at(&problem, 1))))
            .collect();
        Self { built: lexer.map(|lexer| (grammar, lexer)), faults }
    }

    /// The regex token that takes the whole text in this mode.
    pub fn winner(&self, mode: &str, text: &str) -> Option<&str> {
        let (grammar, Lexer { dfa, .. }) = self.built.as_ref()?;
        let (mode, _) = grammar.modes.entries().find(|(_, name)| name.text == mode)?;
        grammar.tokens[dfa.accepts[dfa.walk(dfa.start(mode), text)]?].name.as_deref()
    }
}
