//! The same tree from the other tools.

use super::Value;
use logos::Logos;
use std::sync::LazyLock;

lalrpop_util::lalrpop_mod!(own_lexer, "/json/own_lexer.rs");
lalrpop_util::lalrpop_mod!(logos_lexer, "/json/logos_lexer.rs");

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[rustfmt::skip]
pub enum Token<'a> {
    #[token("{")] OpenBrace, #[token("}")] CloseBrace, #[token("[")] OpenBracket, #[token("]")] CloseBracket,
    #[token(",")] Comma, #[token(":")] Colon, #[token("true")] True, #[token("false")] False, #[token("null")] Null,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] String(&'a str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")] Number(&'a str),
}

pub fn with_lalrpop(input: &str) -> Option<Value<'_>> {
    // Making the parser compiles its regexes, which is not what is being timed.
    static SHARED: LazyLock<own_lexer::ValueParser> = LazyLock::new(own_lexer::ValueParser::new);
    SHARED.parse(input).ok()
}

pub fn with_lalrpop_and_logos(input: &str) -> Option<Value<'_>> {
    let tokens =
        Token::lexer(input).spanned().map(|(token, span)| token.map(|token| (span.start, token, span.end)));
    logos_lexer::ValueParser::new().parse(tokens).ok()
}

pub fn with_logos(input: &str) -> Option<Value<'_>> {
    let mut reader = Reader(Token::lexer(input));
    let first = reader.token()?;
    reader.value(first).filter(|_| reader.0.next().is_none())
}

struct Reader<'a>(logos::Lexer<'a, Token<'a>>);

impl<'a> Reader<'a> {
    fn token(&mut self) -> Option<Token<'a>> {
        self.0.next()?.ok()
    }

    fn value(&mut self, first: Token<'a>) -> Option<Value<'a>> {
        match first {
            Token::OpenBrace => {
                self.commas(|token| matches!(token, Token::CloseBrace), Self::member).map(Value::Object)
            }
            Token::OpenBracket => {
                self.commas(|token| matches!(token, Token::CloseBracket), Self::value).map(Value::Array)
            }
            Token::String(text) => Some(Value::String(text)),
            Token::Number(text) => Some(Value::Number(text)),
            Token::True | Token::False => Some(Value::Bool(matches!(first, Token::True))),
            Token::Null => Some(Value::Null),
            _ => None,
        }
    }

    fn member(&mut self, first: Token<'a>) -> Option<(&'a str, Value<'a>)> {
        let (Token::String(name), Token::Colon, next) = (first, self.token()?, self.token()?) else {
            return None;
        };
        Some((name, self.value(next)?))
    }

    fn commas<T>(
        &mut self,
        closes: impl Fn(Token<'a>) -> bool,
        item: impl Fn(&mut Self, Token<'a>) -> Option<T>,
    ) -> Option<Vec<T>> {
        let (mut items, mut first) = (Vec::new(), self.token()?);
        if closes(first) {
            return Some(items);
        }
        loop {
            items.push(item(self, first)?);
            first = match self.token()? {
                Token::Comma => self.token()?,
                other => return closes(other).then_some(items),
            };
        }
    }
}

peg::parser! {
    pub grammar with_peg() for str {
        pub rule document() -> Value<'input> = _ value:value() _ { value }

        rule value() -> Value<'input>
            = string:string() { Value::String(string) }
            / number:$(quiet! { "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())? }) { Value::Number(number) }
            / "{" _ members:(name:string() _ ":" _ value:value() _ { (name, value) }) ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:(item:value() _ { item }) ** ("," _) "]" { Value::Array(items) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }

        rule string() -> &'input str = $(quiet! { "\"" ([^ '"' | '\\' | '\0'..='\x1f'] / "\\" escape())* "\"" })
        rule escape() = ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
        rule digits() = ['0'..='9']+
        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
