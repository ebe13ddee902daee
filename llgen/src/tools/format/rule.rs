//! Lays out a rule: all on one line, or with its alternatives below its head.

use super::word::{Class, Section, Word, first_overflow, lines, without_final_comments};
use super::{INDENT, align, item, spacing, wrap};

pub fn lay_out(words: &mut Vec<Word>, indent: usize) {
    let Some(body) = words.iter().position(|word| word.section == Section::Body) else { return };
    move_breaks_before_bars(&mut words[body..]);
    spacing::apply(words);
    item::indent_words(words, indent, INDENT);
    let is_one_line = is_on_one_line(&words[body..]);
    let head = words[..body].iter().rposition(Word::starts_line).unwrap_or(0);
    if is_one_line && first_overflow(&words[head..]).is_none() {
        return;
    }
    if words[body..].iter().any(Word::is_rule_bar) {
        add_leading_bar(words, body);
        item::indent_words(words, indent, INDENT + "| ".len());
    }
    let body = &mut words[body..];
    if let Some(first) = body.iter().position(|word| !word.is_comment()) {
        body[first].start_line();
        // No blank line parts the body from the head.
        body.iter_mut().filter(|word| word.starts_line()).take(1).for_each(|word| word.breaks = 1);
        let body = &mut body[first..];
        for row in body.chunk_by_mut(|_, next| !(next.is_rule_bar() && next.starts_line())) {
            split_crowded_row(row, is_one_line);
        }
        lines(body).for_each(wrap::wrap);
        align::align(body);
    }
}

fn is_on_one_line(body: &[Word]) -> bool {
    let is_choice = body.iter().any(Word::is_rule_bar);
    !has_leading_bar(body)
        && !body.iter().any(|word| word.starts_line() || is_choice && word.has_several_lines())
}

fn has_leading_bar(body: &[Word]) -> bool {
    body.iter().find(|word| !word.is_comment()).is_some_and(Word::is_rule_bar)
}

fn add_leading_bar(words: &mut Vec<Word>, body: usize) {
    if !has_leading_bar(&words[body..]) {
        words.insert(body, Word { section: Section::Body, ..Word::new("|", Class::Sign) });
        move_breaks_before_bars(&mut words[body..]);
    }
}

/// Takes each `|` that ends a line to the start of its alternative, past any comments.
fn move_breaks_before_bars(body: &mut [Word]) {
    for bar in 0..body.len() {
        if !body[bar].is("|") {
            continue;
        }
        let comments = body[bar + 1..].iter().take_while(|word| word.is_comment()).count();
        let mut up_to_token = (bar + 1..body.len()).take(comments + 1);
        let Some(line_start) = up_to_token.rfind(|&at| body[at].starts_line()) else { continue };
        body[bar + 1].breaks = body[bar + 1].breaks.max(body[bar].breaks);
        body[bar].breaks = std::mem::take(&mut body[line_start].breaks);
        body[bar..line_start].rotate_left(1);
    }
}

/// A *row* is the alternatives that the author began on one line. They stay together if they fit there. Otherwise each
/// gets a line, unless all are single tokens, such as keywords, which fill as many lines as they need.
/// `was_too_wide` tells that the row did not fit beside the rule's head.
fn split_crowded_row(row: &mut [Word], was_too_wide: bool) {
    let tokens = without_final_comments(row);
    let is_one_line = !tokens.iter().skip(1).any(|word| word.starts_line() || word.has_several_lines());
    let is_single_tokens = tokens.chunks(2).all(|pair| match pair {
        [bar, token] => bar.is("|") && token.class == Class::Atom,
        _ => true,
    });
    if !is_one_line || (was_too_wide || first_overflow(tokens).is_some()) && !is_single_tokens {
        row.iter_mut().filter(|word| word.is_rule_bar()).for_each(Word::start_line);
    }
}
