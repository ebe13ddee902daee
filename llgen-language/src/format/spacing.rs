//! Whether two words on one line have a space between them.

use super::signs::{Shape, ends_operand};
use super::text::{BLANKS, Text};
use crate::description::{Description, ModeChange};

/// For the gap before the word `at`, which is not the first.
pub fn has_space(text: &Text, description: &Description, at: usize) -> bool {
    let is_touching = text.gap(at).range().is_empty();
    let is_wanted =
        text.words[at].gap.is_spaced.unwrap_or_else(|| is_usual(text, description, at, is_touching));
    is_wanted || !is_touching && would_run_together(text.word(at - 1), text.word(at))
}

fn is_usual(text: &Text, description: &Description, at: usize, is_touching: bool) -> bool {
    let (before, word) = (&text.words[at - 1], &text.words[at]);
    let (left, right) = (text.word(at - 1), text.word(at));
    let enters_mode =
        |at: usize| matches!(description.token(text.words[at].kind).mode_change, Some(ModeChange::Push(_)));
    let leaves_mode = matches!(description.token(word.kind).mode_change, Some(ModeChange::Pop));
    match (before.shape, word.shape) {
        _ if left.ends_with(BLANKS) || right.starts_with(BLANKS) => false,
        _ if matches!(right, "," | ";" | ":") => false,
        (Shape::Open(_), Shape::Close(_)) | (Shape::Prefix, _) | (_, Shape::Postfix) => false,
        // Braces have spaces inside, unless they hold code within a string.
        (Shape::Open(bracket), _) => bracket == b'{' && before.gap.takes_space,
        (_, Shape::Close(bracket)) => bracket == b'{' && text.words[at + 1].gap.takes_space,
        _ if enters_mode(at - 1) || leaves_mode => false,
        // A dot can also end a sentence, or be a name by itself as in `from . import`.
        _ if is_dot(left) => {
            text.is_last_of_holder(at - 1)
                || !is_touching && text.is_own_keyword(at, word.parent) && word.parent != before.parent
        }
        _ if is_dot(right) => !is_touching && !ends_operand(text, at - 1),
        // A sign that has no left operand belongs to what it touches, as the `/` in `</a>` does.
        (Shape::Infix, _) if is_touching && at > 1 && enters_mode(at - 2) => false,
        (Shape::Close(_), Shape::Open(_))
            if !is_touching
                && is_whole_group(text, at - 1)
                && is_whole_group(text, at)
                && text.words[text.branches[word.joint].first].partner.is_some() =>
        {
            true
        }
        (_, Shape::Open(bracket)) => bracket == b'{' || word.gap.follows_operand_item || !is_call(text, at),
        // Signs that one alternative has side by side are often one operator, as `>` and `>` are.
        (Shape::Infix, Shape::Infix) => {
            !(is_touching && before.parent == word.parent && !text.is_separator(at - 1) && left != ":")
        }
        _ => true,
    }
}

fn is_dot(word: &str) -> bool {
    matches!(word, "." | "::" | "?.")
}

/// Whether the bracket's pair starts and ends an alternative.
fn is_whole_group(text: &Text, at: usize) -> bool {
    let branch = text.branches[text.words[at].parent];
    text.words[branch.first].partner == Some(branch.end - 1) && (at == branch.first || at + 1 == branch.end)
}

fn is_call(text: &Text, at: usize) -> bool {
    let word = &text.words[at];
    let joint = text.branches[word.joint];
    // The items of a list in brackets, as in `(f (g x))`.
    let is_item = word.parent != word.joint
        && text.words[joint.first].partner == Some(joint.end - 1)
        && text.words[joint.first].parent == word.joint;
    // The bracket of `if (a) (b)` is none either.
    let follows_head = text.words[at - 1].partner.is_some_and(|opener| {
        opener > 0
            && text.is_own_keyword(opener - 1, text.words[opener].parent)
            && word.joint == text.words[opener].parent
    });
    (ends_operand(text, at - 1)
        || word.shape == Shape::Open(b'<') && text.words[at - 1].shape == Shape::Keyword)
        && !is_item
        && !follows_head
}

/// The likely cases. The guard finds the rest.
fn would_run_together(left: &str, right: &str) -> bool {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    left.ends_with(is_word) && right.starts_with(is_word)
        || matches!(left, "+" | "-") && right.starts_with(left)
}
