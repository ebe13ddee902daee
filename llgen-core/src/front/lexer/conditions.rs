//! Takes anchors and conditions out of a regex, since an automaton cannot test them.
//!
//! They may stand only at the start or the end of an alternative, so a regex splits into *variants* that each have
//! theirs outside: `[0-9]+\.(?:[0-9]+|(?!\.))` is `[0-9]+\.[0-9]+`, and `[0-9]+\.` if no `.` follows.

use super::references::{self, Tagging};
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::source::Span;
use llgen_runtime::__private::tools::Anchor;
use regex_syntax::ast::{ErrorKind, parse::Parser};
use regex_syntax::hir::{Capture, Hir, HirKind, Look};
use std::ops::Range;

/// The regex parser has no look-ahead, so each condition is handed to it as a group with such a name.
const FOLLOWED: &str = "followed.";
const NOT_FOLLOWED: &str = "not_followed.";

#[derive(Clone)]
pub struct Variant {
    pub anchor: Option<Anchor>,
    pub body: Hir,
    pub conditions: Vec<Condition>,
    /// If it has a group or a back-reference. The other fields then have one example of a tag in the place of those.
    pub tagging: Option<Tagging>,
}

impl Variant {
    pub fn plain(body: Hir) -> Self {
        Self { anchor: None, body, conditions: Vec::new(), tagging: None }
    }

    pub fn is_plain(&self) -> bool {
        self.anchor.is_none() && self.conditions.is_empty() && !self.reads_tag()
    }

    /// Whether the tag of its mode is part of its text, and it has no text of any kind before that.
    pub fn is_closer(&self) -> bool {
        self.reads_tag()
            && self
                .tagging
                .as_ref()
                .is_some_and(|tagging| tagging.reference().is_some() && tagging.closer_start() == 0)
    }

    /// Whether it refers to the tag of its mode.
    pub fn reads_tag(&self) -> bool {
        self.tagging.as_ref().is_some_and(|tagging| tagging.group.is_none())
    }

    /// Whether it is one text, with an anchor or a condition.
    pub fn is_fixed(&self) -> bool {
        !self.is_plain() && matches!(self.body.kind(), HirKind::Literal(_))
    }
}

/// It holds if `prefix` matches the start of the rest of the input, or `whole` all of it.
#[derive(Clone, Debug)]
pub struct Condition {
    pub is_negated: bool,
    pub prefix: Hir,
    pub whole: Hir,
}

/// Where the first `(?=`, `(?!` or `\k<name>` stands that is not escaped or in a comment. Only the parser can tell.
fn first_extension(regex: &str) -> Option<Range<usize>> {
    if !["(?=", "(?!", "\\k<"].iter().any(|start| regex.contains(start)) {
        return None;
    }
    let error = Parser::new().parse(regex).err()?;
    let place = error.span().start.offset..error.span().end.offset;
    match error.kind() {
        ErrorKind::UnsupportedLookAround => (!regex[place.clone()].contains('<')).then_some(place),
        ErrorKind::EscapeUnrecognized => {
            let rest = regex[place.start..].strip_prefix("\\k<")?;
            let length =
                rest.find(|c: char| !c.is_alphanumeric() && c != '_').filter(|&length| length > 0)?;
            rest[length..].starts_with('>').then(|| place.start..place.start + "\\k<>".len() + length)
        }
        _ => None,
    }
}

/// The name in `\k<name>`.
fn referred_name(extension: &str) -> Option<&str> {
    extension.strip_prefix("\\k<")?.strip_suffix('>')
}

/// The regex with each condition and back-reference as a plain group of the same length. Its errors have the right places.
pub fn as_plain_groups(regex: &str) -> String {
    let mut plain = regex.to_owned();
    for _ in 0..=limits::VARIANTS {
        let Some(place) = first_extension(&plain) else { return plain };
        let group =
            referred_name(&plain[place.clone()]).map_or("(?:".to_owned(), |name| format!("(?:{name})"));
        plain.replace_range(place, &group);
    }
    // It has too many, which `as_named_groups` reports.
    plain.replace("(?=", "(?:").replace("(?!", "(?:").replace("\\k<", "_k<")
}

/// The regex with each of those as a named group, and the number of back-references.
pub fn as_named_groups(mut regex: String, span: Span) -> Result<(String, usize), Problem> {
    let mut reference_count = 0;
    for number in 0..=limits::VARIANTS {
        let Some(place) = first_extension(&regex) else { return Ok((regex, reference_count)) };
        let extension = &regex[place.clone()];
        reference_count += usize::from(referred_name(extension).is_some());
        let group = match referred_name(extension) {
            Some(name) => references::as_group(name, number),
            None => {
                format!("(?P<{}{number}>", if extension.ends_with('=') { FOLLOWED } else { NOT_FOLLOWED })
            }
        };
        regex.replace_range(place, &group);
    }
    Err(Problem::limit(span, limits::VARIANTS, "conditions in one token"))
}

pub fn split(hir: &Hir, span: Span) -> Result<Vec<Variant>, Problem> {
    let plain = Variant::plain;
    let anchored = |anchor: Anchor| Variant { anchor: Some(anchor), ..plain(Hir::empty()) };
    let conditional = |condition: Condition| Variant { conditions: vec![condition], ..plain(Hir::empty()) };
    let variants = match hir.kind() {
        _ if is_plain(hir) || references::is_reference(hir) => vec![plain(hir.clone())],
        HirKind::Look(Look::Start) => vec![anchored(Anchor::Input)],
        HirKind::Look(Look::StartLF | Look::StartCRLF) => vec![anchored(Anchor::Line)],
        HirKind::Look(Look::End) => {
            vec![conditional(Condition { is_negated: false, prefix: Hir::fail(), whole: Hir::empty() })]
        }
        HirKind::Look(Look::EndLF | Look::EndCRLF) => {
            let prefix = Hir::alternation(vec![Hir::literal(*b"\r"), Hir::literal(*b"\n")]);
            vec![conditional(Condition { is_negated: false, prefix, whole: Hir::empty() })]
        }
        HirKind::Look(_) => {
            return Err(Problem::new(Code::Regex, span, "a token cannot have a word boundary")
                .note("the lexer matches from the end of the last token and takes the longest match, so it rarely needs one")
                .help("remove it, or end the token with the condition `(?!\\w)`"));
        }
        HirKind::Capture(capture) => match is_negated(capture) {
            Some(is_negated) => vec![conditional(condition(&capture.sub, is_negated, span)?)],
            None => split(&capture.sub, span)?,
        },
        HirKind::Repetition(repetition) if repetition.max == Some(1) => {
            let without = (repetition.min == 0).then(|| plain(Hir::empty()));
            split(&repetition.sub, span)?.into_iter().chain(without).collect()
        }
        HirKind::Alternation(choices) => {
            let (simple, others): (Vec<&Hir>, Vec<&Hir>) =
                choices.iter().partition(|choice| is_plain(choice));
            let simple =
                (!simple.is_empty()).then(|| plain(Hir::alternation(simple.into_iter().cloned().collect())));
            let mut variants = Vec::from_iter(simple);
            for choice in others {
                variants.extend(split(choice, span)?);
            }
            variants
        }
        HirKind::Concat(parts) => sequence(parts, span)?,
        _ if references::has_reference(hir) => return Err(references::repeated(span)),
        _ => return Err(misplaced(span)),
    };
    within_limit(variants, span)
}

fn within_limit(variants: Vec<Variant>, span: Span) -> Result<Vec<Variant>, Problem> {
    let problem = || Problem::limit(span, limits::VARIANTS, "ways for one token to start and end");
    if variants.len() > limits::VARIANTS { Err(problem()) } else { Ok(variants) }
}

fn sequence(parts: &[Hir], span: Span) -> Result<Vec<Variant>, Problem> {
    let mut variants = vec![Variant::plain(Hir::empty())];
    for run in parts.chunk_by(|a, b| is_plain(a) && is_plain(b)) {
        let seconds = split(&Hir::concat(run.to_vec()), span)?;
        let mut joined = Vec::new();
        for (first, second) in
            variants.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)))
        {
            let reads = |variant: &Variant| *variant.body.kind() != HirKind::Empty;
            if reads(first) && second.anchor.is_some() || reads(second) && !first.conditions.is_empty() {
                return Err(misplaced(span));
            }
            joined.push(Variant {
                anchor: first.anchor.filter(|_| second.anchor != Some(Anchor::Input)).or(second.anchor),
                body: Hir::concat(vec![first.body.clone(), second.body.clone()]),
                conditions: [first.conditions.as_slice(), &second.conditions].concat(),
                tagging: None,
            });
        }
        variants = within_limit(joined, span)?;
    }
    Ok(variants)
}

fn condition(hir: &Hir, is_negated: bool, span: Span) -> Result<Condition, Problem> {
    if hir.properties().maximum_len().is_none_or(|bytes| bytes > limits::CONDITION_BYTES) {
        return Err(Problem::new(Code::Regex, span, "this condition could look too far ahead")
            .note(format!("it may read at most {} bytes, which keeps lexing linear", limits::CONDITION_BYTES))
            .help("give each repetition in it a bound, as in `(?= {0,8}:)`; or let the rules decide"));
    }
    let mut prefixes = Vec::new();
    let mut wholes = Vec::new();
    for Variant { anchor, body, conditions, .. } in split(hir, span)? {
        match (anchor, conditions.as_slice()) {
            (None, []) => prefixes.push(body),
            (None, [inner]) if !inner.is_negated => {
                prefixes.push(Hir::concat(vec![body.clone(), inner.prefix.clone()]));
                wholes.push(Hir::concat(vec![body, inner.whole.clone()]));
            }
            _ => {
                let problem =
                    Problem::new(Code::Regex, span, "a condition cannot hold `^` or another condition");
                return Err(problem.help("write conditions one after the other: `(?=a)(?!ab)`"));
            }
        }
    }
    Ok(Condition { is_negated, prefix: Hir::alternation(prefixes), whole: Hir::alternation(wholes) })
}

/// `None` for an ordinary group.
fn is_negated(group: &Capture) -> Option<bool> {
    let name = group.name.as_deref()?;
    if name.starts_with(FOLLOWED) { Some(false) } else { name.starts_with(NOT_FOLLOWED).then_some(true) }
}

fn is_plain(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Look(_) => false,
        HirKind::Capture(group) if is_negated(group).is_some() || references::is_reference(hir) => false,
        kind => kind.subs().iter().all(is_plain),
    }
}

fn misplaced(span: Span) -> Problem {
    Problem::new(Code::Regex, span, "an anchor or a condition stands in the middle of this token")
        .note("`^` may only start a token, and `$`, `(?=x)` and `(?!x)` may only end it")
        .help(
            "to stop before the first `x`, write `r\"(?s).+?(?=x)\"`; for a line that starts within the token, write `\\n`; \
             to match `^` or `$` itself, escape it",
        )
}
