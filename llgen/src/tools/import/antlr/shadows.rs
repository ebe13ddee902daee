//! Finds the tokens that ANTLR's lexer never gives. It allows them, and llgen does not.
//!
//! In ANTLR the earlier rule wins every tie, and in llgen a literal does. So a literal after a regex that matches it has to go.

use super::ast::MAIN;
use super::regex::Regex;
use super::tokens::{Body, Lexer, Token};
use crate::support::diagnostic::{Code, Report};
use crate::support::sorted::sorted_unique;
use crate::tools::import::draft::{note_with_text, quoted};
use crate::tools::import::probe::Probe;
use rustc_hash::{FxHashMap, FxHashSet};

/// A run reports only so many errors, so a large grammar takes several.
const ROUNDS: usize = 12;

pub fn find_absent_tokens(lexer: &mut Lexer, report: &mut Report) {
    for token in &mut lexer.tokens {
        if matches!(&token.body, Body::Regex(regex) if *regex == Regex::NOTHING) && !token.is_fragment {
            token.absence = Some("it matches no text".to_owned());
        }
    }
    let mut regexes = probe(lexer, false);
    if simplify_refused(lexer, &regexes, report) {
        regexes = probe(lexer, false);
    }
    find_beaten_literals(lexer, &regexes);
    for _ in 0..ROUNDS {
        find_closed_modes(&mut lexer.tokens);
        let faults =
            probe(lexer, true).faults.into_iter().filter(|(_, code, _)| *code == Code::ShadowedToken);
        let winners: FxHashMap<String, Option<String>> =
            faults.map(|(loser, _, winner)| (loser, winner)).collect();
        if winners.is_empty() {
            break;
        }
        for token in &mut lexer.tokens {
            if let Some(winner) = winners.get(&token.name) {
                token.absence = Some(beaten_by(winner.as_deref()));
            }
        }
    }
    note_all(lexer, report);
}

fn beaten_by(winner: Option<&str>) -> String {
    match winner.filter(|winner| !winner.starts_with("__")) {
        Some(winner) => format!("`{winner}` comes first and matches the same text"),
        None => "a literal or an earlier token matches the same text".to_owned(),
    }
}

fn probe(lexer: &Lexer, with_literals: bool) -> Probe {
    let mut items = Vec::from_iter(lexer.ignores_case.then(|| "#![case_insensitive]".to_owned()));
    let modes = lexer.tokens.iter().flat_map(|token| token.entered_mode().into_iter().chain([&*token.mode]));
    items.extend(sorted_unique(modes).iter().map(|mode| format!("mode {mode} {{}}")));
    if with_literals {
        let mut seen = FxHashSet::default();
        let literals =
            lexer.implicit.iter().filter(|text| !lexer.ignores_case || seen.insert(text.to_lowercase()));
        items
            .extend(literals.enumerate().map(|(index, text)| format!("token __{index} = {};", quoted(text))));
    }
    let patterns = lexer.needed_patterns();
    for token in &lexer.tokens {
        if patterns.contains(token.name.as_str()) {
            items.push(lexer.pattern_declaration(token));
        }
        if token.is_read() && (with_literals || !matches!(token.body, Body::Literal(_))) {
            items.push(lexer.declaration(token, true));
        }
    }
    Probe::new(&items.join("\n"))
}

/// llgen takes a tag or the end of the input only at some places of a regex. Says whether a token had to do without.
fn simplify_refused(lexer: &mut Lexer, probe: &Probe, report: &mut Report) -> bool {
    let mut tokens = std::mem::take(&mut lexer.tokens);
    let mut has_changed = false;
    for token in &mut tokens {
        if !probe.faults.iter().any(|(name, code, _)| *name == token.name && *code == Code::Regex) {
            continue;
        }
        let definition = lexer.patterns.get(&token.name);
        let simple = definition.untagged.without_end();
        if simple != definition.untagged {
            token.note(
                report,
                format!("`EOF` is left out of `{}`, since llgen takes it only at a token's end", token.name),
            );
        }
        if definition.expanded != definition.untagged {
            token.note(
                report,
                format!("the delimiters within `{}` now match only up to a few levels", token.name),
            );
        }
        lexer.set_regex(token, simple.without_empty(), report);
        has_changed = true;
    }
    lexer.tokens = tokens;
    has_changed
}

fn find_beaten_literals(lexer: &mut Lexer, regexes: &Probe) {
    let mut earlier_regexes = FxHashSet::default();
    // By mode and text, which is in lower case where case is ignored.
    let key = |mode: &str, text: &str, ignores_case: bool| {
        (mode.to_owned(), if ignores_case { text.to_lowercase() } else { text.to_owned() }, ignores_case)
    };
    let mut earlier_literals: FxHashMap<_, Option<String>> =
        lexer.implicit.iter().map(|text| (key(MAIN, text, lexer.ignores_case), None)).collect();
    for token in lexer.tokens.iter_mut().filter(|token| token.is_read()) {
        let Body::Literal(text) = &token.body else {
            earlier_regexes.insert(token.name.clone());
            continue;
        };
        let mut spellings = vec![text.clone()];
        if token.ignores_case {
            let mixed = text
                .chars()
                .enumerate()
                .map(|(at, c)| if at % 2 == 0 { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() });
            spellings.extend([text.to_lowercase(), text.to_uppercase(), mixed.collect()]);
        }
        let winner = |spelling: &String| {
            let literal = [false, true]
                .iter()
                .find_map(|&folds| earlier_literals.get(&key(&token.mode, spelling, folds)));
            let regex = regexes.winner(&token.mode, spelling).filter(|&name| earlier_regexes.contains(name));
            (literal.cloned(), regex)
        };
        let winners: Vec<_> = spellings.iter().map(winner).collect();
        if winners.iter().all(|(literal, regex)| literal.is_some() || regex.is_some()) {
            let (literal, regex) = &winners[0];
            token.absence = Some(beaten_by(regex.or(literal.as_ref().and_then(Option::as_deref))));
        } else if winners.iter().any(|(_, regex)| regex.is_some()) {
            // As a regex it loses the ties that it does in ANTLR.
            token.body = Body::Regex(Regex::Text(text.clone()));
        } else {
            earlier_literals.insert(key(&token.mode, text, token.ignores_case), Some(token.name.clone()));
        }
    }
}

fn find_closed_modes(tokens: &mut [Token]) {
    let mut entrances: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for token in tokens.iter().filter(|token| token.is_read()) {
        entrances.entry(&token.mode).or_default().extend(token.entered_mode());
    }
    let mut open = FxHashSet::default();
    let mut pending = vec![MAIN];
    while let Some(mode) = pending.pop() {
        if open.insert(mode.to_owned()) {
            pending.extend(entrances.get(mode).into_iter().flatten());
        }
    }
    for token in tokens.iter_mut().filter(|token| token.is_read() && !open.contains(&token.mode)) {
        token.absence = Some(format!("no token enters the mode `{}`", token.mode));
    }
}

fn note_all(lexer: &mut Lexer, report: &mut Report) {
    let needed: FxHashSet<String> = lexer.needed_patterns().into_iter().map(str::to_owned).collect();
    for token in &mut lexer.tokens {
        if let Some(reason) = &token.absence {
            let message = format!("the lexer never gives `{}`: {reason}", token.name);
            token.comments.after.push(note_with_text(report, token.span, message, &token.source));
        }
        let is_unrolled =
            needed.contains(&token.name) || token.is_read() && matches!(token.body, Body::Regex(_));
        if let Some(levels) = lexer.patterns.get(&token.name).levels.filter(|_| is_unrolled) {
            token.note(
                report,
                format!("`{}` contains itself, and now does so only {levels} levels deep", token.name),
            );
        }
    }
}
