//! Changes to the tokens that make a lost input parse. Each is tried on a copy of the grammar before it is shown.

use super::Checker;
use super::gaps::{is_word_end, is_word_start};
use super::trial::{Judge, Misreading, Written};
use crate::front::grammar::{ElementKind, Grammar, Literal, ModeId, Token};
use crate::front::lexer;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem, Remedy, Report, listed};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use crate::support::unique::Unique;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone)]
enum Change {
    Contextual,
    Regex(String),
    /// A regex such as `(?i)select` becomes this literal, which wins every tie with a regex.
    Keyword(String),
    Modes(Vec<ModeId>),
}

type Changes = Vec<(TokenId, Change)>;

/// Adds the first remedy that works, or else advice.
pub fn add(
    checker: &Checker<'_>,
    mut problem: Problem,
    written: &Written,
    misreading: &Misreading,
) -> Problem {
    let grammar = checker.grammar;
    let thief = &checker.grammar.tokens[misreading.thief];
    let mode = written.modes[misreading.at];
    // A change to the tokens can make `letx` parse, but most likely `let x` is meant.
    let (before, after) = written.text.split_at(written.spans[written.at].start);
    let lacks_space = problem.code == Code::RunTogether
        && is_word_end(before)
        && is_word_start(after)
        && checker.lexer.skip_of(grammar, mode, " ").is_none();
    let candidates = match problem.code {
        _ if !problem.help.is_empty() => Vec::new(),
        Code::WrongMode => more_modes(grammar, written),
        _ => other_tokens(grammar, written, misreading, problem.code),
    };
    let remedy = candidates.into_iter().find(|changes| works(checker, changes, written));
    let condition = if lacks_space { "if no space belongs there, " } else { "" };
    let remedy = remedy.map(|changes| remedy_for(grammar, &changes));
    problem
        .remedies
        .extend(remedy.map(|remedy| Remedy { message: format!("{condition}{}", remedy.message), ..remedy }));
    if thief.is_skip
        && grammar.options.lines.is_none()
        && written.text[written.spans[misreading.at].clone()].contains('\n')
    {
        problem.help("for a language of lines, `#![lines]` gives a `NEWLINE` that needs no token of your own")
    } else if !lacks_space && (!problem.remedies.is_empty() || !problem.help.is_empty()) {
        problem
    } else if lacks_space || grammar.tokens.iter().all(|token| !token.is_skip || !token.modes.contains(&mode))
    {
        let place = if mode == ModeId::MAIN {
            String::new()
        } else {
            format!(" to the mode `{}`", grammar.modes[mode].text)
        };
        problem.help(format!("to let white space part tokens, add `skip r\"\\s+\";`{place}"))
    } else {
        let code = problem.code.as_str();
        problem
            .help(format!("make the tokens differ; or if nobody writes such input, add `#[allow({code})]`"))
    }
}

/// The missing token gets the mode; or else so do all that the sentence lacks.
fn more_modes(grammar: &Grammar, written: &Written) -> Vec<Changes> {
    let mut modes: FxHashMap<TokenId, Vec<ModeId>> = FxHashMap::default();
    for (&token, &mode) in written.tokens.iter().zip(&written.modes).skip(written.at) {
        let own = &grammar.tokens[token].modes;
        if !own.contains(&mode) && !grammar.is_layout(token) {
            modes.entry(token).or_insert_with(|| own.clone()).push(mode);
        }
    }
    let change = |token: TokenId| (token, Change::Modes(sorted_unique(modes[&token].clone())));
    let all: Changes = sorted_unique(modes.keys().copied()).into_iter().map(change).collect();
    vec![all.iter().filter(|change| change.0 == written.tokens[written.at]).cloned().collect(), all]
}

fn other_tokens(grammar: &Grammar, written: &Written, misreading: &Misreading, code: Code) -> Vec<Changes> {
    let victim = written.tokens[misreading.at];
    let thief = misreading.thief;
    let regex = |token: TokenId| {
        grammar.tokens[token].literal.as_ref().filter(|each| each.is_regex).map(|each| &each.text)
    };
    let first_at = |offset: usize| {
        let c = written.text[offset..].chars().next()?;
        Some(if c.is_control() {
            c.escape_default().to_string()
        } else {
            regex_syntax::escape(&c.to_string())
        })
    };
    let mut candidates: Vec<Changes> = Vec::new();
    if grammar.tokens[thief].is_skip {
        let narrowed = regex(thief).and_then(|regex| {
            Some(format!(
                "[{}--{}]+",
                regex.strip_suffix('+')?,
                first_at(written.spans[misreading.at].start)?
            ))
        });
        return Vec::from_iter(narrowed.map(|regex| vec![(thief, Change::Regex(regex))]));
    }
    let word = regex(victim).and_then(|regex| regex.strip_prefix("(?i)"));
    let word = word.filter(|word| word.chars().all(unicode_ident::is_xid_continue));
    candidates.extend(word.map(|word| vec![(victim, Change::Keyword(word.to_owned()))]));
    let order = if code == Code::TakenText { [victim, thief] } else { [thief, victim] };
    candidates.extend(order.map(|token| vec![(token, Change::Contextual)]));
    // A token for the rest of a line can stop before the sign that comes next.
    let negated = regex(thief)
        .and_then(|regex| regex.strip_prefix("[^")?.strip_suffix("]+"))
        .filter(|_| victim == thief);
    let next = written.spans.get(misreading.at + 1).filter(|span| !span.is_empty());
    if let (Some(class), Some(next)) = (negated, next.and_then(|span| first_at(span.start))) {
        candidates.push(vec![(thief, Change::Regex(format!("[^{class}{next}]+")))]);
    }
    // A condition on white space, or one that settles a tie, would hold for this one input only.
    let is_followed = misreading.span != written.spans[misreading.at]
        && written.text[misreading.span.end..].starts_with(|c: char| !c.is_whitespace());
    if let (Some(regex), Some(next), true) = (regex(thief), first_at(misreading.span.end), is_followed) {
        let body = if regex.contains('|') { format!("(?:{regex})") } else { regex.clone() };
        candidates.push(vec![(thief, Change::Regex(format!("{body}(?!{next})")))]);
    }
    candidates.extend((victim != thief).then(|| order.map(|token| (token, Change::Contextual)).to_vec()));
    candidates
}

fn works(checker: &Checker<'_>, changes: &Changes, written: &Written) -> bool {
    let mut copy = checker.grammar.clone();
    let mut report = Report::default();
    changes.iter().for_each(|(token, change)| apply(change, &mut copy.tokens[*token]));
    let lexer = lexer::build(&copy, &mut report).filter(|_| !report.has_errors());
    lexer
        .and_then(|lexer| Judge::new(&copy, &lexer, checker.viability))
        .is_some_and(|judge| judge.accepts(written))
}

fn apply(change: &Change, token: &mut Token) {
    match (change, &mut token.literal) {
        (Change::Contextual, _) => token.is_contextual = true,
        (Change::Modes(modes), _) => token.modes.clone_from(modes),
        (Change::Regex(regex), Some(literal)) => literal.text.clone_from(regex),
        (Change::Keyword(word), Some(literal)) => {
            literal.text = word.clone();
            literal.is_regex = false;
            token.ignores_case = true;
        }
        (_, None) => {}
    }
}

fn remedy_for(grammar: &Grammar, changes: &Changes) -> Remedy {
    let mut names = Unique::new("", 2);
    let taken = grammar.tokens.iter().filter_map(|token| token.name.as_ref());
    taken.chain(grammar.rules.iter().map(|rule| &rule.name)).for_each(|name| names.reserve(name));
    let mut messages = Vec::new();
    let mut edits = FxHashMap::default();
    for (id, change) in changes {
        let token = &grammar.tokens[*id];
        let mut changed = grammar.tokens[*id].clone();
        apply(change, &mut changed);
        let literal = changed.literal.as_ref().map(Literal::to_string).unwrap_or_default();
        let attribute = match change {
            Change::Contextual => "#[contextual]".to_owned(),
            Change::Keyword(_) => "#[case_insensitive]".to_owned(),
            Change::Regex(_) => String::new(),
            Change::Modes(modes) => {
                let modes: Vec<&str> = modes.iter().map(|&mode| grammar.modes[mode].text.as_str()).collect();
                format!("#[modes({})]", modes.join(", "))
            }
        };
        let mut edit = |span: Span, text: &str| *edits.entry(span).or_insert_with(String::new) += text;
        let is_respelled = matches!(change, Change::Regex(_) | Change::Keyword(_));
        let name = token.name.clone().unwrap_or_else(|| names.fresh(&name_for(&changed)));
        if is_respelled && token.name.is_none() {
            let new = if attribute.is_empty() { &literal } else { &name };
            uses(grammar, *id).into_iter().for_each(|span| edit(span, new));
        }
        let shown = if token.is_skip { "the skip".to_owned() } else { format!("`{}`", token.spelling()) };
        if let (Some(own), Some(_), true) = (&token.literal, token.declaration, is_respelled) {
            edit(own.span, &literal);
        }
        messages.push(match token.declaration {
            _ if attribute.is_empty() => format!("write {shown} as `{literal}`"),
            Some(item) => {
                match token.modes_span.filter(|_| matches!(change, Change::Modes(_))) {
                    Some(old) => edit(old, &attribute),
                    None => edit(item.before(), &format!("{attribute} ")),
                }
                let respelling =
                    if is_respelled { format!(", and write it as `{literal}`") } else { String::new() };
                format!("put `{attribute}` on {shown}{respelling}")
            }
            None => {
                let declaration = format!("{attribute} token {name} = {literal};");
                let rule = grammar.rules.iter().find(|rule| rule.extent.contains(token.span));
                edit(rule.map_or(Span::START, |rule| rule.extent.before()), &format!("{declaration}\n"));
                format!("declare `{declaration}`{}", if is_respelled { ", and use that name" } else { "" })
            }
        });
    }
    Remedy::new(listed(&messages, "and"), sorted_unique(edits))
}

/// The places where rules have the token.
fn uses(grammar: &Grammar, token: TokenId) -> FxHashSet<Span> {
    let elements = grammar.rules.iter().flat_map(|rule| rule.elements());
    elements
        .filter(|each| matches!(each.kind, ElementKind::Token(used) if used == token))
        .map(|each| each.origin)
        .collect()
}

fn name_for(token: &Token) -> String {
    let is_name =
        |text: &&str| text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric);
    token.text().filter(is_name).unwrap_or("token").to_uppercase()
}
