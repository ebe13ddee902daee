//! Each token's literal or regex, parsed, with its patterns written out.

use crate::front::grammar::{Grammar, Token};
use crate::front::syntax::ast::Literal;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::{FileId, Span};
use regex_syntax::hir::{Hir, HirKind};

pub struct Regex {
    pub token: TokenId,
    pub hir: Hir,
    /// It has a lazy quantifier, so it matches what the `regex` crate would rather than the longest text.
    pub is_lazy: bool,
}

/// The tokens that have no fault.
pub fn parse_all(grammar: &Grammar, report: &mut Report) -> Vec<Regex> {
    let mut patterns =
        Patterns { grammar, used: vec![false; grammar.patterns.len()], open: Vec::new(), work: 0 };
    let mut regexes = Vec::new();
    for (id, token) in grammar.tokens.entries() {
        if report.is_full() {
            break;
        }
        match token.literal.as_ref().map(|literal| parse(token, literal, &mut patterns)) {
            Some(Ok(hir)) => regexes.push(Regex { token: id, is_lazy: has_lazy_quantifier(&hir), hir }),
            Some(Err(problem)) => report.add(problem),
            None => {}
        }
    }
    for ((name, _), _) in grammar.patterns.iter().zip(patterns.used).filter(|(_, used)| !used) {
        if name.span.file == FileId(0) && !report.has_errors() {
            let problem = Problem::new(
                Code::UnusedPattern,
                name.span,
                format!("no token uses the pattern `{}`", name.text),
            );
            report.add(problem.help(format!("use it in a regex as `(?&{})`, or remove it", name.text)));
        }
    }
    regexes
}

fn parse(token: &Token, literal: &Literal, patterns: &mut Patterns<'_>) -> Result<Hir, Problem> {
    let mut text = String::new();
    patterns.write(literal, &mut text)?;
    // An ASCII keyword has ASCII spellings only; Unicode would add the Kelvin sign and the long s.
    let is_ascii_word = !literal.is_regex && literal.text.is_ascii();
    let mut parser = regex_syntax::ParserBuilder::new()
        .case_insensitive(token.ignores_case)
        .unicode(!is_ascii_word)
        .build();
    let hir = parser.parse(&text).map_err(|error| invalid(literal, &text, &error))?;
    if !hir.properties().look_set().is_empty() {
        return Err(Problem::new(
            Code::Regex,
            literal.span,
            "a token cannot have an anchor or a word boundary",
        )
        .note(
            "the lexer matches from the end of the last token and takes the longest match, so it needs none",
        )
        .help("remove it; to match the character itself, write `\\^` or `\\$`"));
    }
    if hir.properties().minimum_len() == Some(0) {
        return Err(Problem::new(Code::EmptyToken, literal.span, "this token matches the empty string")
            .note("the lexer could take it for ever without moving on")
            .help(match literal.is_regex {
                true => {
                    "make it take at least one character, with `+` for `*`, and make it optional in the rule"
                }
                false => "write `()` to match nothing",
            }));
    }
    Ok(hir)
}

fn invalid(literal: &Literal, text: &str, error: &regex_syntax::Error) -> Problem {
    let (cause, place) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(*error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(*error.span())),
        other => (other.to_string(), None),
    };
    // In a file a raw string is its text between two fences, so the fault can be pointed at.
    let fences = ((literal.span.end - literal.span.start) as usize).checked_sub(text.len());
    let span = match (place, fences) {
        (Some(place), Some(fences @ 3..)) if text == literal.text => {
            let start = literal.span.start as usize + fences.div_ceil(2);
            Span::new(literal.span.file, start + place.start.offset, start + place.end.offset)
        }
        _ => literal.span,
    };
    let help = match cause.contains("look-around") {
        true => "an automaton cannot look around; use a lazy quantifier, a mode or `#[extend]`",
        false => "the syntax is that of the `regex` crate; for fixed text, write a plain string",
    };
    Problem::new(Code::Regex, span, format!("invalid regex: {cause}")).help(help)
}

fn has_lazy_quantifier(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(has_lazy_quantifier)
}

struct Patterns<'a> {
    grammar: &'a Grammar,
    used: Vec<bool>,
    /// The patterns being written out.
    open: Vec<usize>,
    /// The bytes written for all tokens.
    work: usize,
}

impl Patterns<'_> {
    fn write(&mut self, literal: &Literal, out: &mut String) -> Result<(), Problem> {
        self.work += literal.text.len();
        if out.len() + literal.text.len() > limits::REGEX_BYTES || self.work > 8 * limits::REGEX_BYTES {
            return Err(Problem::limit(
                literal.span,
                limits::REGEX_BYTES,
                "bytes of regex, with patterns written out",
            ));
        }
        if !literal.is_regex {
            regex_syntax::escape_into(&literal.text, out);
            return Ok(());
        }
        let mut rest = literal.text.as_str();
        while let Some((before, name, after)) = next_reference(rest) {
            *out += before;
            self.write_pattern(name, literal.span, out)?;
            rest = after;
        }
        *out += rest;
        Ok(())
    }

    fn write_pattern(&mut self, name: &str, span: Span, out: &mut String) -> Result<(), Problem> {
        let patterns = &self.grammar.patterns;
        let Some(index) = patterns.iter().position(|(pattern, _)| pattern.text == name) else {
            let known = patterns.iter().map(|(pattern, _)| pattern.text.as_str());
            let problem = Problem::new(Code::Undefined, span, format!("there is no pattern `{name}`"));
            return Err(problem.suggest(name, known, &format!("declare it: `pattern {name} = r\"...\";`")));
        };
        self.used[index] = true;
        if self.open.contains(&index) {
            return Err(Problem::new(
                Code::Regex,
                patterns[index].0.span,
                format!("the pattern `{name}` contains itself"),
            )
            .help("a regex cannot nest; use a rule, a mode or `#[extend]`"));
        }
        if self.open.len() == limits::ELEMENT_DEPTH {
            return Err(Problem::limit(span, limits::ELEMENT_DEPTH, "patterns within one another"));
        }
        self.open.push(index);
        *out += "(?:";
        let outcome = self.write(&patterns[index].1, out);
        *out += ")";
        self.open.pop();
        outcome
    }
}

/// Splits at the first `(?&name)` that is neither escaped nor in a class.
fn next_reference(regex: &str) -> Option<(&str, &str, &str)> {
    let (mut chars, mut classes) = (regex.char_indices(), 0_usize);
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '[' => classes += 1,
            ']' => classes = classes.saturating_sub(1),
            '(' if classes == 0 && regex[at..].starts_with("(?&") => {
                let (name, after) = regex[at + 3..].split_once(')')?;
                return Some((&regex[..at], name, after));
            }
            _ => {}
        }
    }
    None
}
