//! What the runtime needs to explain an error: facts about each token, and whether it needs the follower.

use super::Plan;
use crate::analysis::steps::{Op, RoutineKind};
use crate::front::grammar::{Grammar, ModeChange, ModeId, Token};
use crate::front::lexer::{Closer, Lexer, Tables};
use crate::support::bnf::{TokenId, TokenSet};
use llgen_runtime::__private::tools::{self as runtime, NONE, TokenShape};

/// The parts of a `runtime::Vocabulary`.
pub struct Vocabulary {
    pub words: Vec<Word>,
    pub multipart: Vec<Multipart>,
    pub automaton: Tables,
    pub rules: Option<Rules>,
}

pub struct Word {
    pub text: String,
    pub shape: TokenShape,
    pub host: u16,
    pub is_operator: bool,
    pub quoting: Option<Quoting>,
}

/// As `runtime::Quoting`.
pub enum Quoting {
    Opens(String),
    Enters,
    Leaves(Closer),
}

impl Quoting {
    pub fn borrowed(&self) -> runtime::Quoting<'_> {
        match self {
            Self::Opens(noun) => runtime::Quoting::Opens(noun),
            Self::Enters => runtime::Quoting::Enters,
            Self::Leaves(closer) => runtime::Quoting::Leaves(closer.borrowed()),
        }
    }

    /// A string is a mode without skips that is entered by a quote, a token with a tag, or one with a `#[name]`.
    fn of(grammar: &Grammar, lexer: &Lexer, id: TokenId) -> Option<Self> {
        let token = &grammar.tokens[id];
        let change = token.mode_change.filter(|_| !token.is_skip)?;
        let is_text = |mode: ModeId| {
            mode != ModeId::MAIN
                && !grammar.tokens.iter().any(|other| other.is_skip && other.modes.contains(&mode))
        };
        let is_in_text = token.modes.iter().all(|&mode| is_text(mode));
        let has_tag = lexer.delimiters.tag_givers.contains(id);
        let noun = token
            .described_noun()
            .or((has_tag || token.has_quotes() || token.text() == Some("`")).then_some("string"));
        let opens = noun.map(|noun| Self::Opens(noun.to_owned()));
        match change {
            ModeChange::Push(mode) => opens.filter(|_| is_text(mode)).or(Some(Self::Enters)),
            ModeChange::Switch(mode) if is_text(mode) == is_in_text => None,
            ModeChange::Switch(mode) if is_text(mode) => opens.or(Some(Self::Enters)),
            ModeChange::Switch(_) | ModeChange::Pop => {
                lexer.delimiters.closers.get(&id).cloned().map(Self::Leaves)
            }
        }
    }
}

pub struct Multipart {
    pub kind: u16,
    pub state: u16,
    pub noun: String,
    pub is_skip: bool,
    pub is_extended: bool,
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub has_exact_notes: bool,
    pub has_ordered_choices: bool,
}

impl Vocabulary {
    /// A grammar that was refused has no `plan`.
    pub fn new(grammar: &Grammar, lexer: Option<&Lexer>, plan: Option<&Plan>) -> Self {
        let infixes = plan.map(infixes).unwrap_or_default();
        let word = |(id, token): (TokenId, &Token)| {
            let shape = shape(token);
            let text = token.text().filter(|_| !token.is_skip).unwrap_or_default().to_owned();
            let host = lexer.and_then(|lexer| lexer.host_of(grammar, id)).map_or(NONE, |host| host.0 as u16);
            let is_sign = !matches!(text.as_str(), "" | "=" | "->" | "=>")
                && text.chars().all(|c| "+-*/%<>=!&|^~".contains(c));
            let is_operator = is_sign
                || shape == TokenShape::Fixed
                    && infixes.contains(id)
                    && !matches!(text.as_str(), "," | ";" | ":" | "." | "=");
            let quoting = lexer.and_then(|lexer| Quoting::of(grammar, lexer, id));
            Word { text, shape, host, is_operator, quoting }
        };
        let mut words: Vec<Word> = grammar.tokens.entries().map(word).collect();
        if grammar.options.plain_errors
            || !words.iter().any(|word| matches!(word.quoting, Some(Quoting::Opens(_))))
        {
            words.iter_mut().for_each(|word| word.quoting = None);
        }
        // Completion asks which comments have a closer.
        let hinting = lexer.filter(|_| !grammar.options.plain_errors || grammar.options.completes());
        let multipart = hinting.iter().flat_map(|lexer| &lexer.multipart.tokens).map(|&(id, state)| {
            let token = &grammar.tokens[id];
            Multipart {
                kind: id.0 as u16,
                state: state.0 as u16,
                noun: token.noun(),
                is_skip: token.is_skip,
                is_extended: token.extend.is_some(),
            }
        });
        let automaton =
            hinting.and_then(|lexer| Some(lexer.multipart.dfa.as_ref()?.tables())).unwrap_or_default();
        let hints_at_keywords = !grammar.options.plain_errors && words.iter().any(|word| word.host != NONE);
        let is_asked = hints_at_keywords || grammar.options.completes() || grammar.has_contextual_tokens();
        let rules = lexer.and(plan).and_then(|plan| Rules::new(grammar, plan, is_asked));
        Self { words, multipart: multipart.collect(), automaton, rules }
    }
}

/// The number of the bracket that a token which changes the mode counts as.
const QUOTE: u8 = 3;

/// A bracket is a token whose text has one opening or closing bracket character: `(`, `${`, `)?`.
fn shape(token: &Token) -> TokenShape {
    let Some(text) = token.text() else { return TokenShape::Free };
    let brackets: Vec<usize> = text.chars().filter_map(|c| "([{)]}".find(c)).collect();
    let bracket = brackets.first().filter(|&first| brackets.iter().all(|other| other == first));
    match (bracket, token.mode_change) {
        (Some(&opener @ 0..3), _) => TokenShape::Open(opener as u8),
        (Some(&closer), _) => TokenShape::Close(closer as u8 - 3),
        // A token that enters a mode opens a string or the like, even if it is no bracket.
        (None, Some(ModeChange::Push(_))) => TokenShape::Open(QUOTE),
        (None, Some(ModeChange::Pop)) => TokenShape::Close(QUOTE),
        (None, _) => TokenShape::Fixed,
    }
}

impl Rules {
    pub fn are_notes_exact(grammar: &Grammar, plan: &Plan) -> bool {
        plan.k() == 1 && !plan.scans() && grammar.predicates.is_empty()
    }

    /// `None` if the notes are exact and nothing else needs the follower (`is_asked`).
    pub fn new(grammar: &Grammar, plan: &Plan, is_asked: bool) -> Option<Self> {
        let has_predicates = !grammar.predicates.is_empty();
        let has_exact_notes = Self::are_notes_exact(grammar, plan);
        if has_exact_notes && !is_asked || grammar.options.states.is_some() {
            return None;
        }
        let mut branches = plan.program.routines.iter().flat_map(|routine| &routine.branches);
        let has_ordered_choices = has_predicates || branches.any(|branch| branch.guard.tried.is_some());
        Some(Self { has_exact_notes, has_ordered_choices })
    }
}

/// The tokens that start an infix or a postfix operator.
fn infixes(plan: &Plan) -> TokenSet {
    let loops =
        plan.program.routines.iter().filter(|routine| matches!(routine.kind, RoutineKind::Operators(_)));
    let heads = loops
        .flat_map(|routine| &routine.branches)
        .filter_map(|branch| Some(branch.steps[branch.head()?].op));
    heads.filter_map(|op| if let Op::Match(token) = op { Some(token) } else { None }).collect()
}
