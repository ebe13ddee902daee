//! A token that stops short, such as a date without its day. The lexer has read its text as several other tokens.

use crate::error::history::kinds;
use crate::error::unexpected::{alternatives, quoted};
use crate::error::{Error, History, Multipart, Scene, Unexpected, Vocabulary};
use crate::lex::{Dfa, INVALID};
use crate::text::Span;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The most alternatives that a message lists for the next character.
const MOST_LISTED: usize = 4;

/// Rewords `error` if the offending token is part of an unfinished one, and says whether it is.
pub(super) fn explain(
    vocabulary: &Vocabulary<'_>,
    unexpected: &Unexpected,
    scene: &Scene<'_>,
    history: &mut History,
    error: &mut Error,
) -> bool {
    let Scene { input, recent, .. } = scene;
    let found = &unexpected.found;
    let start_of = |at: usize| recent.get(at).map_or(found.span.start, |token| token.1.start);
    let adjoining = (0..recent.len()).rev().take_while(|&at| recent[at].1.end == start_of(at + 1)).count();
    // Invalid text may go on beyond the part that is right.
    let least_stop = if found.kind == INVALID { found.span.start + 1 } else { found.span.end };
    for at in recent.len() - adjoining..=recent.len() {
        let start = start_of(at);
        let mut can_come = |token: &Multipart<'_>| match recent.get(at) {
            Some(_) => history.allows(vocabulary, &mut kinds(&recent[..at]), token.kind) != Some(false),
            None => unexpected.tokens[usize::from(token.kind)],
        };
        let tokens = vocabulary.multipart.iter().filter(|token| !token.is_skip && !token.is_extended);
        let readings = tokens.map(|token| (token, vocabulary.automaton.read_on(token.state, input, start)));
        for (token, (state, stop)) in readings.clone() {
            let is_whole =
                |(state, end): (u16, usize)| end == stop && vocabulary.automaton.is_accepting(state);
            // One character says too little about what was meant.
            let is_begun = input[start..stop].chars().nth(1).is_some();
            let covers_found = stop >= least_stop && stop > found.span.start;
            if !is_begun
                || !covers_found
                || readings.clone().any(|(_, reading)| is_whole(reading))
                || !can_come(token)
            {
                continue;
            }
            let begun = quoted(input, Span { start, end: stop });
            error.0.message = format!("this {} is unfinished after {begun}", token.noun);
            error.0.help = next_characters(&vocabulary.automaton, state)
                .map(|wanted| format!("it has to go on with {wanted}"));
            error.0.is_incomplete = stop == input.len();
            error.show_at(Span { start: stop, end: stop });
            return true;
        }
    }
    false
}

/// What the automaton can read in `state`, if that is quickly said.
pub(super) fn next_characters(automaton: &Dfa<'_>, state: u16) -> Option<String> {
    type IsMember = fn(&u8) -> bool;
    let classes: [(&str, IsMember); 3] = [
        ("a letter", u8::is_ascii_alphabetic),
        ("a hexadecimal digit", |byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f')),
        ("a digit", u8::is_ascii_digit),
    ];
    let mut unnamed: Vec<u8> = (b' '..=b'~').filter(|&byte| automaton.goes_on(state, byte)).collect();
    let mut names = Vec::new();
    for (name, has) in classes {
        if (b' '..=b'~').filter(has).all(|byte| unnamed.contains(&byte)) {
            unnamed.retain(|byte| !has(&byte.to_ascii_lowercase()));
            names.push(String::from(name));
        }
    }
    names.extend(unnamed.iter().map(|&byte| format!("`{}`", char::from(byte))));
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    (1..=MOST_LISTED).contains(&names.len()).then(|| alternatives(&names))
}
