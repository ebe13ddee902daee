//! The formatter of grammar files.
//!
//! A file is read as a list of *words*: tokens, comments, and whole pieces of Rust code. The passes change only the
//! white space before each word, and add the leading `|` of a rule, so nothing can get lost. Most of the author's line
//! breaks are kept, and more are added where a line is too wide.

mod align;
mod guard;
mod item;
mod landmarks;
mod print;
#[cfg(test)]
mod properties;
mod read;
mod rule;
mod spacing;
#[cfg(test)]
mod tests;
mod word;
mod wrap;

use crate::front::syntax::load_alone;
use crate::support::diagnostic::Problem;
use crate::support::source::Text;

/// The columns of a line.
const WIDTH: usize = 120;
const INDENT: usize = 4;

/// Formats the text of one file, without reading its imports. A byte order mark is kept, and every line ends as the
/// first one does.
///
/// The spans of the problems are in `FileId(0)`, and count bytes in the [`Text::content`] of `text`.
pub fn format(text: &str) -> Result<String, Vec<Problem>> {
    let items = load_alone(text)?;
    let content = Text::unnamed(text).content;
    let words = read::words(&content, &items).map_err(|problem| vec![problem])?;
    let formatted = print::print(&item::lay_out(words));
    let mark = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    let result = format!("{mark}{}", formatted.replace('\n', line_end(text)));
    guard::check_size(&result)
        .and_then(|()| guard::check_same(&content, &formatted))
        .map_err(|problem| vec![problem])?;
    Ok(result)
}

pub fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}
