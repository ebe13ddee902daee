//! The same AST from LALRPOP, which needs no scans: the grammar is LR(1).

use super::ast::Block;
use logos::Logos;

lalrpop_util::lalrpop_mod!(logos_lexer, "/clauses/logos_lexer.rs");

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+", skip(r"#[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token<'a> {
    #[token("let")] Let, #[token("_", priority = 3)] Underscore, #[token("||")] Or, #[token("&&")] And,
    #[token("==")] EqEq, #[token("<")] Less, #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star,
    #[token("/")] Slash, #[token("!")] Bang, #[token("=")] Eq, #[token(";")] Semi, #[token(",")] Comma,
    #[token(".")] Dot, #[token("(")] Open, #[token(")")] Close, #[token("[")] OpenBracket,
    #[token("]")] CloseBracket, #[token("{")] OpenBrace, #[token("}")] CloseBrace,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name(&'a str),
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number(&'a str),
    #[regex(r#""([^"\\\n]|\\.)*""#)] String(&'a str),
}

pub fn with_lalrpop_and_logos(input: &str) -> Option<Block<'_>> {
    let tokens = Token::lexer(input).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    logos_lexer::BlockParser::new().parse(tokens).ok()
}
