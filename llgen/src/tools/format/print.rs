//! Words to text.

use super::WIDTH;
use super::word::{Word, column_after};

pub fn print(words: &[Word]) -> String {
    let mut text = String::new();
    let mut end = 0;
    for (at, word) in words.iter().enumerate() {
        let ends_line = words.get(at + 1).is_none_or(Word::starts_line);
        let column = match at {
            0 => 0,
            _ if word.is_comment() && ends_line && !word.starts_line() => final_comment_column(word, end),
            _ => word.column(end),
        };
        if at > 0 && word.starts_line() {
            text.extend(std::iter::repeat_n('\n', word.breaks));
            end = 0;
        }
        text.extend(std::iter::repeat_n(' ', column - end));
        text += word.text;
        end = column_after(column, word.text);
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text
}

/// A comment that is set off from the code keeps its column, since it is probably in line with others.
fn final_comment_column(comment: &Word, code_end: usize) -> usize {
    let is_set_off = comment.written.gap > 1 && comment.written.column < WIDTH;
    (code_end + 1).max(if is_set_off { comment.written.column } else { 0 })
}
