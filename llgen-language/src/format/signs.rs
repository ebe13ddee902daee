//! The shape of each word: which brackets are pairs, and which signs are prefix or postfix.

use super::text::{BLANKS, Text};
use crate::description::{Description, LineRole, ModeChange, Token};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Shape {
    /// A name, a number or a string.
    #[default]
    Operand,
    Keyword,
    /// Both have the opening character of their kind of bracket.
    Open(u8),
    Close(u8),
    Infix,
    Prefix,
    Postfix,
    /// A token of white space.
    Blank,
}

/// These start an operand wherever they start a branch.
const ALWAYS_PREFIX: [&str; 6] = ["@", "#", "$", "!", "~", "\\"];
/// These do so wherever they follow another sign.
const OFTEN_PREFIX: [&str; 9] = ["-", "+", "*", "**", "&", "!", "~", "@", "$"];
const LONGEST_SIGN: usize = 4;

pub fn classify(text: &mut Text, description: &Description) {
    for at in 0..text.words.len() - 1 {
        text.words[at].shape = shape(description.token(text.words[at].kind), text.word(at));
    }
    pair_angles(text);
    pair_brackets(text, description);
    for at in 0..text.words.len() {
        if text.words[at].shape == Shape::Infix {
            text.words[at].shape = fixity(text, at);
        }
    }
}

fn shape(token: &Token, word: &str) -> Shape {
    let is_fixed = !token.text.is_empty();
    if word.len() <= LONGEST_SIGN
        && word.bytes().all(|byte| byte.is_ascii_punctuation() && !b"\"'`_".contains(&byte))
    {
        let mut brackets =
            word.bytes().filter_map(|byte| b"([{)]}".iter().position(|&bracket| bracket == byte));
        return match brackets.next() {
            Some(first) if !is_fixed || brackets.any(|other| other != first) => Shape::Operand,
            Some(opener @ 0..3) => Shape::Open(b"([{"[opener]),
            Some(closer) => Shape::Close(b"([{"[closer - 3]),
            None if matches!(token.mode_change, Some(ModeChange::Push(_) | ModeChange::Pop)) => {
                Shape::Operand
            }
            None => Shape::Infix,
        };
    }
    match word.trim_start_matches(BLANKS) {
        "" => Shape::Blank,
        _ if is_fixed && token.mode_change.is_none() => Shape::Keyword,
        _ => Shape::Operand,
    }
}

/// `<` and `>` are brackets if one alternative has both, unless that could be a chain of comparisons.
fn pair_angles(text: &mut Text) {
    let mut open: Vec<usize> = Vec::new();
    for at in 0..text.words.len() {
        let parent = text.words[at].parent;
        match text.word(at) {
            _ if text.words[at].shape != Shape::Infix => {}
            "<" | "</" => open.push(at),
            ">" | "/>" => {
                while open.pop_if(|last| text.branches[text.words[*last].parent].end <= at).is_some() {}
                let branch = text.branches[parent];
                let is_chain = text.words[branch.first].parent != parent && at + 1 < branch.end;
                if let Some(opener) = open.pop_if(|last| text.words[*last].parent == parent && !is_chain) {
                    text.words[opener].shape = Shape::Open(b'<');
                    text.words[at].shape = Shape::Close(b'<');
                }
            }
            _ => {}
        }
    }
}

/// It also takes away the line breaks that would end a statement.
fn pair_brackets(text: &mut Text, description: &Description) {
    // Each opener, and whether line breaks count within it.
    let mut open: Vec<(usize, bool)> = Vec::new();
    let end = text.words.len() - 1;
    for at in 0..end {
        let has_lines = open.last().map_or(description.style.has_lines, |&(_, has_lines)| has_lines);
        text.words[at].gap.takes_break &= !has_lines;
        match text.words[at].shape {
            Shape::Open(_) => open.push(match description.token(text.words[at].kind).line_role {
                Some(role) => (at, role == LineRole::Splits),
                None => (at, has_lines),
            }),
            Shape::Close(bracket) => {
                // The brackets of a range, as in `[0, 1)`, are a pair if one alternative has both.
                let fits = |opener: usize| {
                    text.words[opener].shape == Shape::Open(bracket)
                        || text.words[opener].parent == text.words[at].parent
                };
                if let Some((opener, _)) = open.pop_if(|last| fits(last.0)) {
                    text.words[opener].partner = Some(at);
                    text.words[at].partner = Some(opener);
                }
            }
            _ => {}
        }
    }
}

/// Whether an operand can end with this word.
pub fn ends_operand(text: &Text, at: usize) -> bool {
    match text.words[at].shape {
        Shape::Operand | Shape::Close(_) | Shape::Postfix => true,
        Shape::Keyword => {
            // One that is a whole alternative, such as `true`, unless that stands between operands, as `and` does.
            let holder = text.holder(at);
            let is_alone = !text.is_own_keyword(at, text.words[at].parent);
            let is_between = holder.first < at
                && at + 1 < holder.end
                && matches!(text.words[at - 1].shape, Shape::Operand | Shape::Close(_));
            is_alone && !is_between || holder.end == at + 1
        }
        _ => false,
    }
}

/// The words before it have their final shapes.
fn fixity(text: &Text, at: usize) -> Shape {
    let sign = text.word(at);
    if matches!(sign, "," | ";" | ":" | "::" | "." | "|")
        || sign.contains('=')
        || sign.len() > 1 && sign.ends_with('>')
    {
        return Shape::Infix;
    }
    let holder = text.holder(at);
    let next = &text.words[at + 1];
    let before = at.checked_sub(1).filter(|_| text.words[at].gap.layout.newlines == 0);
    let follows_operand = before.is_some_and(|before| ends_operand(text, before));
    // In `... .. x` the first sign is an operand, since an operator follows.
    let starts_holder = holder.first == at
        && at + 1 < holder.end
        && (next.shape != Shape::Infix || OFTEN_PREFIX.contains(&text.word(at + 1)));
    let is_before_closer =
        matches!(next.shape, Shape::Close(_)) || matches!(text.word(at + 1), "," | ";" | ":" | "=");
    if follows_operand && holder.first < at && (holder.end == at + 1 || is_before_closer) {
        return Shape::Postfix;
    }
    let follows_sign = before.is_none_or(|before| {
        matches!(text.words[before].shape, Shape::Infix | Shape::Prefix | Shape::Open(_))
    });
    let is_prefix = starts_holder && (!follows_operand || ALWAYS_PREFIX.contains(&sign))
        || follows_sign
            && OFTEN_PREFIX.contains(&sign)
            && at + 1 < holder.end
            && next.shape != Shape::Keyword;
    let parent = text.branches[text.words[at].parent];
    // A sign that is a whole alternative, and has nothing to work on: `...`, or the `*` of `SELECT *`.
    let is_operand = parent.end - parent.first == 1 && !follows_operand;
    match (is_prefix && !is_before_closer, is_operand) {
        (true, _) => Shape::Prefix,
        (_, true) => Shape::Operand,
        _ => Shape::Infix,
    }
}
