//! Finds plain text that is meant as a regex: a string without its `r`, and a pattern's name in a character class.

use super::losses::{Cause, Loss};
use super::trial::Misreading;
use super::writing::Written;
use crate::front::grammar::{Grammar, Literal};
use crate::front::lexer::regexes::{self, Regex};
use crate::front::lexer::{Lexer, StateId};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem, Report};
use llgen_runtime::__private::tools::escaped;
use regex_syntax::ast::{Ast, ClassSet, ClassSetItem, parse::Parser};
use regex_syntax::hir::Hir;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// Each takes an automaton of its own.
const MOST_SLIPS: usize = 10;
/// The most pairs of states that are visited for a text in which two regexes differ.
const MOST_PAIRS: usize = 2_000;

/// Whose literal it is.
#[derive(Clone, Copy)]
pub enum Owner {
    Token(TokenId),
    Pattern(usize),
}

/// The regex that is meant.
#[derive(Clone)]
pub struct Mend {
    pub owner: Owner,
    pub regex: String,
}

impl Mend {
    pub fn apply(&self, grammar: &mut Grammar) {
        let literal = match self.owner {
            Owner::Token(token) => grammar.tokens[token].literal.as_mut(),
            Owner::Pattern(index) => Some(&mut grammar.patterns[index].1),
        };
        if let Some(literal) = literal {
            literal.text.clone_from(&self.regex);
            literal.is_regex = true;
        }
    }
}

pub struct Slip {
    /// The token that it changes.
    pub token: TokenId,
    /// A text that the token would match if it were mended, and does not.
    pub text: Option<String>,
    problem: Problem,
    /// What to say if no sentence shows the effect.
    effect: Option<String>,
    mend: Option<Mend>,
}

impl Slip {
    /// `written` is a sentence with `text` that the parser rejects.
    pub fn into_loss(self, written: Option<Written>) -> Loss {
        let Self { token, mut problem, effect, mend, .. } = self;
        let rejected = written.as_ref().map(|written| escaped(&written.text));
        problem.notes.extend(rejected.map(|input| format!("the parser rejects `{input}`")).or(effect));
        let misreading = Misreading::of(0, token);
        Loss { cause: Cause::PlainText, victim: token, thief: token, problem, written, misreading, mend }
    }
}

pub fn find(grammar: &Grammar, lexer: &Lexer, report: &Report) -> Vec<Slip> {
    let of_tokens =
        grammar.tokens.entries().filter_map(|(id, token)| Some((Owner::Token(id), token.literal.as_ref()?)));
    let of_patterns =
        grammar.patterns.iter().enumerate().map(|(index, (_, literal))| (Owner::Pattern(index), literal));
    let literals =
        of_tokens.chain(of_patterns).filter(|(_, literal)| !report.is_allowed(Code::PlainText, literal.span));
    let suspected = literals.filter_map(|(owner, literal)| {
        let (problem, regex) =
            if literal.is_regex { in_class(grammar, literal)? } else { without_r(grammar, owner, literal)? };
        Some((owner, problem, regex.map(|regex| Mend { owner, regex })))
    });
    suspected
        .take(MOST_SLIPS)
        .filter_map(|(owner, problem, mend)| slip(grammar, lexer, owner, problem, mend))
        .collect()
}

fn without_r(grammar: &Grammar, owner: Owner, literal: &Literal) -> Option<(Problem, Option<String>)> {
    if literal.text.len() < 2 || literal.text.chars().all(char::is_alphanumeric) {
        return None;
    }
    let is_skip = matches!(owner, Owner::Token(token) if grammar.tokens[token].is_skip);
    let is_regex = literal.text.contains("(?&") && !grammar.patterns.is_empty()
        || looks_like_regex(&Parser::new().parse(&literal.text).ok()?, is_skip);
    let problem = Problem::new(Code::PlainText, literal.span, "this looks like a regex, but is plain text")
        .label("without an `r` before it, it matches just these characters");
    is_regex.then(|| (problem, Some(literal.text.clone())))
}

/// Operators such as `[]`, `.*` and `||` are valid regexes too, or nearly. So it takes more than that: a range, a repeated
/// class, `\d` and its kin, or a choice of words. A skip that is repeated at all is no operator.
fn looks_like_regex(ast: &Ast, is_skip: bool) -> bool {
    let is_word = |ast: &Ast| {
        let is_letter = |ast: &Ast| matches!(ast, Ast::Literal(literal) if literal.c.is_alphanumeric());
        matches!(ast, Ast::Concat(word) if word.asts.iter().all(is_letter))
    };
    let has_range = |item: &ClassSetItem| match item {
        ClassSetItem::Union(union) => union.items.iter().any(|item| matches!(item, ClassSetItem::Range(_))),
        item => matches!(item, ClassSetItem::Range(_)),
    };
    match ast {
        Ast::ClassBracketed(class) => {
            class.negated || matches!(&class.kind, ClassSet::Item(item) if has_range(item))
        }
        Ast::Repetition(repetition) => match &*repetition.ast {
            Ast::ClassBracketed(_) | Ast::ClassPerl(_) | Ast::ClassUnicode(_) => true,
            Ast::Dot(_) if is_skip => true,
            Ast::Literal(literal) => is_skip && literal.c.is_whitespace(),
            inner => looks_like_regex(inner, is_skip),
        },
        Ast::ClassPerl(_) => is_skip,
        Ast::Group(group) => looks_like_regex(&group.ast, is_skip),
        Ast::Concat(parts) => parts.asts.iter().any(|part| looks_like_regex(part, is_skip)),
        Ast::Alternation(choices) => {
            choices.asts.iter().all(is_word)
                || choices.asts.iter().any(|choice| looks_like_regex(choice, is_skip))
        }
        _ => false,
    }
}

/// The regex that is meant is `None` if a pattern is no set of characters.
fn in_class(grammar: &Grammar, literal: &Literal) -> Option<(Problem, Option<String>)> {
    let pattern =
        |name: &str| grammar.patterns.iter().find(|(own, _)| own.text == name).map(|(_, literal)| literal);
    let references = regexes::references_in_classes(&literal.text);
    let references: Vec<_> =
        references.into_iter().filter_map(|(range, name)| Some((range, name, pattern(name)?))).collect();
    let (_, name, _) = references.first()?;
    let problem = Problem::new(
        Code::PlainText,
        literal.span,
        format!("in a character class, `(?&{name})` is plain text"),
    )
    .label("it stands for its own characters there, and not for the pattern");
    let mut mended = literal.text.clone();
    for (range, name, pattern) in references.iter().rev() {
        let Some(members) = as_members(pattern) else {
            let help =
                format!("`{name}` is no single class, so no class can hold it: write `(?:[...]|(?&{name}))`");
            return Some((problem.help(help), None));
        };
        mended.replace_range(range.clone(), &members);
    }
    Some((problem, Some(mended)))
}

/// The pattern as it is written within a class, where classes can nest.
fn as_members(pattern: &Literal) -> Option<String> {
    if !pattern.is_regex {
        return (pattern.text.chars().count() == 1).then(|| regex_syntax::escape(&pattern.text));
    }
    let is_members = match &Parser::new().parse(&pattern.text).ok()? {
        Ast::ClassBracketed(_) | Ast::ClassPerl(_) | Ast::ClassUnicode(_) => true,
        Ast::Literal(literal) => return Some(regex_syntax::escape(&literal.c.to_string())),
        // Ranges such as `a-z0-9` are written for a class.
        Ast::Concat(parts) => {
            pattern.text.contains('-') && parts.asts.iter().all(|part| matches!(part, Ast::Literal(_)))
        }
        _ => false,
    };
    is_members.then(|| pattern.text.clone())
}

/// `None` if mending changes no token.
fn slip(
    grammar: &Grammar,
    lexer: &Lexer,
    owner: Owner,
    problem: Problem,
    mend: Option<Mend>,
) -> Option<Slip> {
    let own = if let Owner::Token(token) = owner { token } else { TokenId::INVALID };
    let mut slip = Slip { token: own, text: None, problem, effect: None, mend };
    let Some(mend) = &slip.mend else { return Some(slip) };
    let mut copy = grammar.clone();
    mend.apply(&mut copy);
    let mut report = Report::default();
    let mended = regexes::parse_all(&copy, &mut report);
    if report.has_errors() {
        return Some(slip);
    }
    let (old, new) = lexer.bodies.iter().zip(mended).find_map(|(old, (token, variants))| {
        let new = Hir::alternation(variants.into_iter().map(|variant| variant.body).collect());
        (old.token == token && old.hir != new).then(|| (old.clone(), Regex::new(token, new)))
    })?;
    slip.token = old.token;
    let name = grammar.tokens[old.token].spelling();
    slip.text = only_in(grammar, &new, &old);
    slip.effect = match &slip.text {
        Some(text) => Some(format!("`{name}` does not match `{}`", escaped(text))),
        None => only_in(grammar, &old, &new).map(|text| format!("`{name}` matches `{}`", escaped(&text))),
    };
    Some(slip)
}

/// A shortest text that the first regex matches, and the second does not.
fn only_in(grammar: &Grammar, first: &Regex, second: &Regex) -> Option<String> {
    let dfa = regexes::side_by_side(grammar, &[first.clone(), second.clone()]).ok()?;
    let letters = dfa.letters('x');
    let mut queue = VecDeque::from([([dfa.starts[0], dfa.starts[1]], String::new())]);
    let mut seen = FxHashSet::default();
    while let Some((states, text)) = queue.pop_front().filter(|_| seen.len() < MOST_PAIRS) {
        if dfa.accepts[states[0]].is_some() && dfa.accepts[states[1]].is_none() {
            return Some(text);
        }
        for &c in &letters {
            let next = states.map(|state| dfa.step(state, c));
            if next[0] != StateId::DEAD && seen.insert(next) {
                queue.push_back((next, format!("{text}{c}")));
            }
        }
    }
    None
}
