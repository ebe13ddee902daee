//! The pieces of Rust in a grammar: where each ends, and which words it has.

use crate::support::diagnostic::{Code, Problem};
use crate::support::piece::{Piece, piece};
use crate::tools::import::reader::Reader;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Expression,
    /// In a type or a pattern, `<` and `>` are brackets.
    Type,
}

/// Each piece of the text with its start.
pub fn pieces(text: &str) -> impl Iterator<Item = (usize, Piece, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (kind, length) = (at < text.len()).then(|| piece(&text[at..]))?;
        at += length;
        Some((at - length, kind, &text[at - length..at]))
    })
}

/// Takes the code up to one of `ends` or a closing bracket, outside its own brackets. Comments after it are not taken.
pub fn read(reader: &mut Reader<'_>, syntax: Syntax, ends: &[char], what: &str) -> Result<String, Problem> {
    let text = reader.rest();
    let mut open: Vec<usize> = Vec::new();
    let mut length = 0;
    for (start, kind, written) in pieces(text) {
        let is_angle = syntax == Syntax::Type && !text[..start].ends_with('-');
        match kind {
            Piece::Space | Piece::Comment => continue,
            Piece::Unclosed(what) => {
                let span = reader.span(reader.at + start, reader.at + start + written.len());
                return Err(Problem::new(Code::Syntax, span, format!("this {what} is never closed")));
            }
            Piece::Punct(sign) if open.is_empty() && ends.contains(&sign) => break,
            Piece::Punct('(' | '[' | '{') => open.push(start),
            Piece::Punct('<') if syntax == Syntax::Type => open.push(start),
            Piece::Punct(sign @ (')' | ']' | '}' | '>'))
                if (sign != '>' || is_angle) && open.pop().is_none() =>
            {
                break;
            }
            _ => {}
        }
        length = start + written.len();
    }
    if let Some(&start) = open.last() {
        let span = reader.span(reader.at + start, reader.at + start + 1);
        return Err(Problem::new(
            Code::Syntax,
            span,
            format!("this `{}` is never closed", reader.source(span)),
        ));
    } else if length == 0 {
        return Err(reader.expected(what));
    }
    Ok(reader.advance(length).to_owned())
}

/// Whether the code has this word, also within a format string.
pub fn mentions(code: &str, word: &str) -> bool {
    words(code).any(|own| own == word)
}

pub fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c| !unicode_ident::is_xid_continue(c)).filter(|word| !word.is_empty())
}

/// The code with each identifier for which `replacement` gives another.
pub fn substitute(code: &str, replacement: impl Fn(&str) -> Option<String>) -> String {
    let one = |(_, kind, text): (usize, Piece, &str)| {
        (kind == Piece::Word).then(|| replacement(text)).flatten().unwrap_or_else(|| text.to_owned())
    };
    pieces(code).map(one).collect()
}

/// What is within the braces, if the code is one block.
pub fn block_content(code: &str) -> Option<&str> {
    let inner = code.strip_prefix('{')?.strip_suffix('}')?;
    let mut depth = 0_usize;
    for (_, kind, _) in pieces(inner) {
        match kind {
            Piece::Punct('{') => depth += 1,
            Piece::Punct('}') => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    Some(inner)
}
