//! Finds where each token, comment or run of white space in Rust text ends.

/// A coarse class of Rust text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Space,
    Comment,
    Word,
    /// A string, character or number.
    Literal,
    Lifetime,
    Punct(char),
    Unclosed(&'static str),
}

/// The first piece of `text`, which is not empty, and its length.
pub fn piece(text: &str) -> (Piece, usize) {
    let end_of = |from: usize, stays: fn(char) -> bool| {
        text[from..].find(|c| !stays(c)).map_or(text.len(), |n| from + n)
    };
    let word_end = |from: usize| end_of(from, unicode_ident::is_xid_continue);
    let starts_word = |c: char| c == '_' || unicode_ident::is_xid_start(c);
    let literal =
        |end: Option<usize>| end.map_or((Piece::Unclosed("string"), 1), |end| (Piece::Literal, end));
    let mut chars = text.chars();
    match (chars.next().unwrap_or(' '), chars.next(), chars.next()) {
        (c, ..) if c.is_whitespace() => (Piece::Space, end_of(0, char::is_whitespace)),
        ('/', Some('/'), _) => (Piece::Comment, end_of(0, |c| c != '\n')),
        ('/', Some('*'), _) => {
            comment_end(text).map_or((Piece::Unclosed("comment"), 2), |end| (Piece::Comment, end))
        }
        ('"', ..) => literal(quoted_end(text, 1, b'"')),
        ('\'', Some(c), after) if starts_word(c) && after != Some('\'') => {
            let end = word_end(1);
            if text[end..].starts_with('\'') { (Piece::Literal, end + 1) } else { (Piece::Lifetime, end) }
        }
        ('\'', ..) => literal(quoted_end(text, 1, b'\'').filter(|&end| !text[..end].contains('\n'))),
        ('0'..='9', ..) => {
            let end = word_end(0);
            let has_signed_exponent = text[..end].ends_with(['e', 'E'])
                && text[..end - 1].bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
                && text[end..].starts_with(['+', '-']);
            (Piece::Literal, if has_signed_exponent { word_end(end + 1) } else { end })
        }
        (c, ..) if starts_word(c) => {
            let end = word_end(c.len_utf8());
            let hashes = end_of(end, |c| c == '#') - end;
            match (&text[..end], text[end + hashes..].chars().next()) {
                ("r" | "br" | "cr", Some('"')) => {
                    let body = end + hashes + 1;
                    let closer = format!("\"{}", "#".repeat(hashes));
                    literal(text[body..].find(&closer).map(|at| body + at + closer.len()))
                }
                ("r", Some(c)) if hashes == 1 && starts_word(c) => (Piece::Word, word_end(2)),
                ("b" | "c", Some(quote @ ('"' | '\''))) if hashes == 0 => {
                    literal(quoted_end(text, 2, quote as u8))
                }
                _ => (Piece::Word, end),
            }
        }
        (c, ..) => (Piece::Punct(c), c.len_utf8()),
    }
}

fn quoted_end(text: &str, mut at: usize, quote: u8) -> Option<usize> {
    loop {
        match *text.as_bytes().get(at)? {
            b'\\' => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn comment_end(text: &str) -> Option<usize> {
    let mut at = 2;
    let mut depth = 1_usize;
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}
