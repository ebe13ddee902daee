//! Parses and checks each token's literal or regex.

use super::conditions::{self, Variant};
use super::patterns::Patterns;
use super::references;
use crate::front::grammar::{Grammar, Literal, Token};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::Span;
use regex_syntax::hir::{Hir, HirKind};

#[derive(Clone, Debug)]
pub struct Regex {
    pub token: TokenId,
    pub hir: Hir,
    /// It has a lazy quantifier, so it matches what the `regex` crate would rather than the longest text.
    pub is_lazy: bool,
    /// It is only the start of a token that ends at a matching delimiter.
    pub is_opener: bool,
}

impl Regex {
    pub fn new(token: TokenId, hir: Hir) -> Self {
        Self { token, is_lazy: has_lazy_quantifier(&hir), hir, is_opener: false }
    }

    /// One that matches all its texts, even if it has a lazy quantifier.
    pub fn longest(token: TokenId, hir: Hir) -> Self {
        Self { token, hir, is_lazy: false, is_opener: false }
    }
}

/// The variants of the valid tokens. The others are reported.
pub fn parse_all(grammar: &Grammar, report: &mut Report) -> Vec<(TokenId, Vec<Variant>)> {
    let mut patterns = Patterns::new(grammar);
    let mut parsed = Vec::new();
    for (id, token) in grammar.tokens.entries() {
        if report.is_full() {
            break;
        }
        match token.literal.as_ref().map(|literal| parse(token, literal, &mut patterns)) {
            Some(Ok(variants)) => parsed.push((id, variants)),
            Some(Err(problem)) => report.add(problem),
            None => {}
        }
    }
    if !report.has(Code::Regex) {
        references::tag_across_modes(grammar, &mut parsed, report);
    }
    parsed.retain(|(_, variants)| !variants.iter().any(|variant| references::has_reference(&variant.body)));
    if !report.has_errors() {
        patterns.report_unused(report);
    }
    parsed
}

pub fn parse(token: &Token, literal: &Literal, patterns: &mut Patterns<'_>) -> Result<Vec<Variant>, Problem> {
    let mut text = String::new();
    patterns.write(literal, &mut text)?;
    // Unicode case folding would let the Kelvin sign match `k`, and the long s match `s`, in an ASCII keyword.
    let is_ascii_word = !literal.is_regex && literal.text.is_ascii();
    let mut builder = regex_syntax::ParserBuilder::new();
    builder.case_insensitive(token.ignores_case).unicode(!is_ascii_word).multi_line(true);
    // In a language of lines, `.` takes no part of a CRLF.
    builder.crlf(patterns.grammar.options.lines.is_some());
    let parse = |regex: &str| builder.build().parse(regex).map_err(|error| invalid(literal, &text, &error));
    let without_conditions = conditions::as_plain_groups(&text);
    let mut hir = parse(&without_conditions)?;
    if without_conditions != text {
        let (named, reference_count) = conditions::as_named_groups(text.clone(), literal.span)?;
        hir = parse(&named)?;
        if reference_count > limits::REFERENCES {
            return Err(Problem::limit(literal.span, limits::REFERENCES, "back-references in one token"));
        }
        if references::references(&hir).len() < reference_count {
            return Err(Problem::new(
                Code::Regex,
                literal.span,
                "a back-reference cannot stand in a character class",
            )
            .help("to read up to the first closer, make the repetition lazy: `(?<q>[\"']).*?\\k<q>`"));
        }
    }
    let mut variants = conditions::split(&hir, literal.span)?;
    references::tag_within_token(&mut variants, literal.span)?;
    if variants.iter().any(|variant| is_nullable(&variant.body)) {
        return Err(Problem::new(Code::EmptyToken, literal.span, "this token matches the empty string")
            .note("the lexer could take it for ever without moving on")
            .help(match literal.is_regex {
                true => {
                    "make it take at least one character, with `+` for `*`, and make it optional in the rule"
                }
                false => "write `()` to match nothing",
            }));
    }
    Ok(variants)
}

fn invalid(literal: &Literal, text: &str, error: &regex_syntax::Error) -> Problem {
    let (cause, place) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(*error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(*error.span())),
        other => (other.to_string(), None),
    };
    // A raw string in a file has no escapes, so an offset in the regex is one in the file, after the opening `r#"`.
    let fences = ((literal.span.end - literal.span.start) as usize).checked_sub(text.len());
    let span = match (place, fences) {
        (Some(place), Some(fences @ 3..)) if text == literal.text && place.end.offset <= text.len() => {
            let start = literal.span.start as usize + fences.div_ceil(2);
            Span::new(literal.span.file, start + place.start.offset, start + place.end.offset)
        }
        _ => literal.span,
    };
    let rest = place.and_then(|place| text.get(place.start.offset..)).unwrap_or_default();
    let help = if cause.contains("look-around") {
        "a token cannot look behind; make it `#[contextual]`, or start it with `^` or put it in a mode"
    } else if cause.contains("backreference") || rest.starts_with("\\k") || text.contains("(?P=") {
        "name the group, as in `(?<tag>[A-Z]+)`, and match its text again with `\\k<tag>`"
    } else if rest.starts_with("\\g") || rest.starts_with(char::is_numeric) && cause.contains("flag") {
        "a regex cannot contain itself; for text between delimiters that nest, write `nested(\"/*\", \"*/\")`"
    } else if cause.contains("duplicate capture") {
        "a name stands for one group; declare a token for each alternative"
    } else {
        "the syntax is that of the `regex` crate; for fixed text, write a plain string"
    };
    Problem::new(Code::Regex, span, format!("invalid regex: {cause}")).help(help)
}

/// Whether the regex matches the empty string.
///
/// `Properties::minimum_len` cannot tell: it is `None` as soon as any part matches nothing, as in `a*|[a&&b]`.
pub fn is_nullable(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || is_nullable(&repetition.sub),
        HirKind::Capture(capture) => is_nullable(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(is_nullable),
        HirKind::Alternation(choices) => choices.iter().any(is_nullable),
    }
}

pub fn has_lazy_quantifier(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(has_lazy_quantifier)
}
