//! A file's text to the parser's flat tokens.
//!
//! `proc_macro2` could do this outside a macro, but inside one its tokens have no positions. Scanning here
//! also lets an unclosed bracket, string or comment be named as such.

use super::braces::Braces;
use super::token::{Kind, Token, joined};
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::piece::{Piece, piece};
use crate::support::source::{FileId, Span};

/// Scans a whole file. It stops at the first fault, after which brackets and quotes cannot be trusted.
pub fn scan(text: &str, file: FileId) -> Result<Vec<Token>, Problem> {
    let mut scanner = Scanner::default();
    scanner.run(text, file).map_err(|problem| {
        let is_on_its_line = |cut: &Span| {
            let between = problem.span().and_then(|span| text.get(cut.start as usize..span.start as usize));
            between.is_some_and(|between| !between.contains('\n'))
        };
        let Some(cut) = scanner.cut_regex.filter(is_on_its_line) else { return problem };
        Problem::new(
            Code::Syntax,
            cut,
            "this regex ends at its first quote, which a backslash does not escape",
        )
        .help("put a regex with quotes in `r#\"...\"#`, as in `r#\"\"[^\"]*\"\"#`")
    })?;
    Ok(scanner.tokens)
}

#[derive(Default)]
struct Scanner {
    tokens: Vec<Token>,
    braces: Braces,
    open: Vec<(char, Span)>,
    /// Inside Rust code: how many brackets were open before its `{`.
    block: Option<usize>,
    /// The first string that spans lines, which is where a quote probably went missing.
    long_string: Option<Span>,
    /// The first raw string that ends in a backslash, whose writer probably meant it to go on.
    cut_regex: Option<Span>,
}

impl Scanner {
    fn run(&mut self, text: &str, file: FileId) -> Result<(), Problem> {
        let mut at = 0;
        while at < text.len() {
            let (piece, mut len) = piece(&text[at..]);
            let longer = match (piece, text[at + len..].chars().next()) {
                (Piece::Punct(first), Some(second)) => joined(first, second),
                _ => None,
            };
            len += usize::from(longer.is_some());
            let written = &text[at..at + len];
            let span = Span::new(file, at, at + len);
            match longer {
                Some(kind) => self.push(Token::new(kind, written, span)),
                None => self
                    .piece(piece, written, span)
                    .map_err(|problem| self.prime(written, span).unwrap_or(problem))?,
            }
            at += len;
        }
        self.open.pop().map_or(Ok(()), |(bracket, span)| Err(unclosed_bracket(bracket, span)))
    }

    /// For a faulty piece that starts with the `'` of a name such as `E'`, which textbooks have.
    fn prime(&self, written: &str, span: Span) -> Option<Problem> {
        let name =
            self.tokens.last().filter(|token| token.kind == Kind::Name && token.span.end == span.start)?;
        let problem = Problem::new(
            Code::Syntax,
            name.span.to(Span { end: span.start + 1, ..span }),
            "a name cannot have a prime",
        );
        written
            .starts_with('\'')
            .then(|| problem.help("use a digit or an underscore, as in `E2` or `E_tail`"))
    }

    fn push(&mut self, token: Token) {
        if self.block.is_none() {
            self.tokens.push(token);
        }
    }

    fn piece(&mut self, piece: Piece, written: &str, span: Span) -> Result<(), Problem> {
        if piece == Piece::Literal && written.contains('\n') {
            self.long_string.get_or_insert(Span { end: span.start + 1, ..span });
        }
        if written.starts_with("r\"") && written.ends_with("\\\"") && !written.ends_with("\\\\\"") {
            self.cut_regex.get_or_insert(span);
        }
        match piece {
            Piece::Unclosed(what) => {
                let (span, closer) = match what {
                    "comment" => (span, "`*/`"),
                    _ => (self.long_string.unwrap_or(span), "a matching quote"),
                };
                let problem = Problem::new(Code::Syntax, span, format!("this {what} is never closed"));
                return Err(problem.help(format!("end it with {closer}")));
            }
            Piece::Punct(c @ ('(' | '[' | '{')) => self.open(c, span)?,
            Piece::Punct(c @ (')' | ']' | '}')) => self.close(c, span)?,
            Piece::Punct('“' | '”' | '‘' | '’' | '„') => {
                let problem = Problem::new(Code::Syntax, span, format!("`{written}` is a curly quote"));
                return Err(problem.help("write tokens in straight quotes: `\"if\"`"));
            }
            _ if self.block.is_some() => {}
            Piece::Space => {}
            Piece::Comment => {
                self.tokens.extend(doc_text(written).map(|doc| Token::new(Kind::Doc, doc, span)))
            }
            Piece::Word => self.push(Token::word(written, span)),
            Piece::Lifetime => self.push(Token::new(Kind::Other, written, span)),
            Piece::Literal => self.push(literal(written, span)?),
            Piece::Punct(c) => self.push(Token::new(Kind::Punct(c), written, span)),
        }
        Ok(())
    }

    fn open(&mut self, bracket: char, span: Span) -> Result<(), Problem> {
        if self.open.len() == limits::BRACKET_DEPTH {
            return Err(Problem::limit(span, limits::BRACKET_DEPTH, "brackets within one another"));
        }
        if bracket == '{' && self.block.is_none() && !self.braces.opens_items(&self.tokens) {
            self.block = Some(self.open.len());
        }
        self.push(Token::new(Kind::Punct(bracket), &bracket.to_string(), span));
        self.open.push((bracket, span));
        Ok(())
    }

    fn close(&mut self, bracket: char, span: Span) -> Result<(), Problem> {
        let Some((opener, opened)) = self.open.pop() else {
            let problem = Problem::new(Code::Syntax, span, format!("this `{bracket}` closes nothing"));
            return Err(problem.help(format!("remove it, or write the token as `\"{bracket}\"`")));
        };
        if closer(opener) != bracket {
            return Err(unclosed_bracket(opener, opened).also(span, format!("`{bracket}` comes first")));
        }
        if self.block == Some(self.open.len()) {
            self.block = None;
            self.push(Token::new(Kind::Block, "{", opened.to(span)));
        } else {
            self.push(Token::new(Kind::Punct(bracket), &bracket.to_string(), span));
        }
        Ok(())
    }
}

fn closer(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

fn unclosed_bracket(opener: char, span: Span) -> Problem {
    Problem::new(Code::Syntax, span, format!("this `{opener}` is never closed"))
        .help(format!("add the `{}`, or write the token as `\"{opener}\"`", closer(opener)))
}

pub fn doc_text(comment: &str) -> Option<&str> {
    let line = comment.strip_prefix("///").filter(|rest| !rest.starts_with('/'));
    line.or_else(|| comment.strip_prefix("/**")?.strip_suffix("*/").filter(|rest| !rest.starts_with('*')))
}

fn literal(written: &str, span: Span) -> Result<Token, Problem> {
    // Most are strings without escapes, which need no parser.
    if written.starts_with('"') && !written.contains('\\') {
        return Ok(Token::new(Kind::Text, &written[1..written.len() - 1], span));
    }
    // Inside a macro, parsing a bad literal makes rustc print its own error, so the common mistake is caught first.
    let inner = written.trim_matches('\'');
    if written.starts_with('\'') && !inner.starts_with('\\') && inner.chars().count() != 1 {
        return Err(Problem::new(Code::Syntax, span, "single quotes hold exactly one character")
            .help(format!("write `{inner:?}`")));
    }
    written.parse().ok().and_then(|literal| Token::literal(literal, span)).ok_or_else(|| {
        let problem = Problem::new(Code::Syntax, span, "this is not a valid Rust literal");
        match written.starts_with('"') {
            true => problem
                .help(format!("a regex is a raw string, `r{written}`; in plain text, write `\\\\` for `\\`")),
            false => problem.help("write a token as `\"text\"` or `r\"regex\"`"),
        }
    })
}
