//! A logos lexer, and the pass over its tokens that turns line breaks and indentation into tokens.

use logos::Logos;
use std::ops::Range;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum Token<'a> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a str),
    #[regex("[0-9]+")]
    Number(&'a str),
    #[token("if")]
    If,
    #[token("elif")]
    Elif,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("print")]
    Print,
    #[token(":")]
    Colon,
    #[token("=")]
    Assign,
    #[token("==")]
    Equal,
    #[token("<")]
    Less,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
}

type Spanned<'a> = (Result<Token<'a>, ()>, Range<usize>);

/// Blank lines give no tokens. Indentation that neither extends nor equals that of an open block is invalid.
pub fn tokens(source: &str) -> Vec<Spanned<'_>> {
    let (mut tokens, mut open_blocks) = (Vec::new(), Vec::new());
    // Where the line starts, until it has had a token.
    let mut line_start = Some(0);
    for (token, span) in Token::lexer(source).spanned() {
        if token == Ok(Token::Newline) {
            if line_start.replace(span.end).is_some() {
                continue;
            }
        } else if let Some(start) = line_start.take() {
            indent(source, start..span.start, &mut open_blocks, &mut tokens);
        }
        tokens.push((token, span));
    }
    let end = source.len()..source.len();
    tokens.extend(line_start.is_none().then(|| (Ok(Token::Newline), end.clone())));
    indent(source, end, &mut open_blocks, &mut tokens);
    tokens
}

fn indent<'a>(
    source: &'a str,
    margin: Range<usize>,
    open_blocks: &mut Vec<&'a str>,
    tokens: &mut Vec<Spanned<'a>>,
) {
    let text = &source[margin.clone()];
    let innermost = open_blocks.last().copied().unwrap_or("");
    if text.len() > innermost.len() && text.starts_with(innermost) {
        open_blocks.push(text);
        tokens.push((Ok(Token::Indent), margin));
    } else if text.is_empty() || open_blocks.contains(&text) {
        while open_blocks.pop_if(|block| *block != text).is_some() {
            tokens.push((Ok(Token::Dedent), margin.end..margin.end));
        }
    } else {
        tokens.push((Err(()), margin));
    }
}
