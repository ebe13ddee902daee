//! Puts each item on a line of its own, and indents it.

use super::word::{Class, Section, Word};
use super::{INDENT, WIDTH, rule, spacing};

pub fn lay_out(words: Vec<Word<'_>>) -> Vec<Word<'_>> {
    let mut laid_out = Vec::<Word>::with_capacity(words.len());
    let mut item = Vec::new();
    let mut blocks = 0_usize;
    let mut is_option = false;
    let mut words = words.into_iter().peekable();
    while let Some(word) = words.next() {
        is_option |= word.is("!");
        let is_use_line = word.class == Class::Rust && word.text.ends_with(';');
        let is_end = is_use_line || word.is_any(&[";", "{", "}"]) || is_option && word.is("]");
        item.push(word);
        if !is_end && words.peek().is_some() {
            continue;
        }
        blocks = blocks.saturating_sub(word.is("}").into());
        lay_out_item(&mut item, blocks * INDENT);
        match laid_out.last() {
            Some(last) if last.is("{") => remove_first_blank_line(&mut item),
            // The last item's `;` has moved, and its comment must not run into the next.
            Some(last) if last.is_comment() => item[0].start_line(),
            _ => {}
        }
        blocks += usize::from(word.is("{"));
        is_option = false;
        laid_out.append(&mut item);
    }
    indent_comments(&mut laid_out);
    laid_out
}

/// The words begin with the comments before the item. The two braces of a `mode` or an `extern` each end an item.
fn lay_out_item(words: &mut Vec<Word>, indent: usize) {
    let Some(first) = words.iter().position(|word| !word.is_comment()) else { return };
    words[first].start_line();
    move_semicolon_before_comments(words);
    mark_places(words);
    if words.iter().any(|word| word.class == Class::RuleEnd) {
        rule::lay_out(words, indent);
    } else {
        spacing::apply(words);
        join_nested(words);
        indent_words(words, indent, INDENT);
    }
}

/// Outside a rule, `nested` and its bracket are a call.
fn join_nested(words: &mut [Word]) {
    if let Some(at) = words.windows(2).position(|pair| pair[0].text == "nested" && pair[1].is("(")) {
        words[at + 1].spaces = 0;
        words[at + 1].breaks = 0;
    }
}

/// So that `x // note` with a `;` on the next line becomes `x; // note`.
fn move_semicolon_before_comments(words: &mut [Word]) {
    let [before @ .., semicolon] = &mut *words else { return };
    let comments = before.iter().rev().take_while(|word| word.is_comment()).count();
    let first = before.len() - comments;
    if semicolon.is(";") && !before[first..].iter().any(Word::starts_line) {
        semicolon.breaks = 0;
        words[first..].rotate_right(1);
    }
}

fn mark_places(words: &mut [Word]) {
    // `outer` is the head or the body, which goes on after an attribute or a variant's name.
    let mut outer = Section::Head;
    let mut section = Section::Head;
    let mut depth = 0_usize;
    for word in words {
        depth = depth.saturating_sub((word.is_any(&[")", ">"]) && section != Section::Naming).into());
        word.section = section;
        word.depth = depth;
        depth += usize::from(word.is_any(&["(", "<"]));
        match section {
            Section::Head if word.is("=") => (outer, section) = (Section::Body, Section::Body),
            Section::Body if word.is("=") => section = Section::Naming,
            Section::Head | Section::Body if word.is("#") => section = Section::Attribute,
            Section::Attribute if word.is("]") => section = outer,
            Section::Naming if word.class == Class::Atom => section = outer,
            _ => {}
        }
    }
}

/// Gives each word the indentation that it has if it starts a line. That of the body is `hanging` more than the head's.
pub fn indent_words(words: &mut [Word], indent: usize, hanging: usize) {
    let mut base = indent;
    for word in words {
        if word.section == Section::Body {
            base = indent + hanging;
        }
        let wanted = match closing_indent(word) {
            Some(closing) => closing,
            None if word.is_rule_bar() || word.is(";") => indent + INDENT,
            None => base + word.depth * INDENT,
        };
        // Without a bound, deep nesting could make a file hundreds of times as large.
        word.indent = wanted.min(WIDTH / 2);
    }
}

/// The text of an action is not changed, so its `{` goes above its `}`.
fn closing_indent(word: &Word) -> Option<usize> {
    let (_, last_line) = word.text.rsplit_once('\n').filter(|_| word.class == Class::Block)?;
    (last_line.trim_start_matches(' ') == "}").then(|| last_line.len() - 1)
}

fn remove_first_blank_line(words: &mut [Word]) {
    if let Some(first) = words.iter_mut().find(|word| word.starts_line()) {
        first.breaks = 1;
    }
}

/// A comment on a line of its own is indented like the token after it, or like the contents before a closing bracket.
fn indent_comments(words: &mut [Word]) {
    let mut indent = 0;
    for word in words.iter_mut().rev() {
        if word.is_comment() {
            word.indent = indent;
        } else {
            indent = word.indent + if word.is_any(&[")", "}"]) { INDENT } else { 0 };
        }
    }
}
