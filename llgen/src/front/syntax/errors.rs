//! Syntax errors in a grammar, with llgen's spelling for the habits of other tools.

use super::token::{Kind, Token};
use super::tokens::Tokens;
use super::unsupported;
use crate::support::diagnostic::{Code, Problem, listed};
use crate::support::source::Span;
use lalrpop_util::ParseError;
use std::convert::Infallible;

pub fn explain(tokens: &Tokens<'_>, error: ParseError<usize, Kind, Infallible>) {
    let (at, expected) = match error {
        ParseError::UnrecognizedToken { token: (at, ..), expected } => (at, expected),
        ParseError::UnrecognizedEof { expected, .. } => (tokens.list.len(), expected),
        ParseError::ExtraToken { token: (at, ..) } | ParseError::InvalidToken { location: at } => {
            (at, Vec::new())
        }
    };
    let (before, rest) = tokens.list.split_at(at.min(tokens.list.len()));
    let item = current_item(before);
    let expected: Vec<&str> = expected.iter().map(|terminal| terminal.trim_matches('"')).collect();

    let found = rest.first().map_or("the end of the grammar".to_owned(), describe);
    let span = tokens.span(at, at + 1);
    let problem = |message: &str| Problem::new(Code::Syntax, span, message);
    let unexpected = |help: &str| problem(&format!("unexpected {found}")).help(help);
    let kinds: Vec<Kind> = rest.iter().take(2).map(|token| token.kind).collect();
    let in_body = unsupported::is_in_body(item);
    let colon = item.iter().position(|token| token.kind == Kind::Punct(':'));

    if let Some(block) = extern_block(before) {
        // After one error the parser reads the rest of the block as ordinary items, so further errors are spurious.
        if !tokens.report.borrow().has_within(block.to(span)) {
            tokens
                .complain(unsupported::attribute(item, rest).unwrap_or_else(|| unexpected(EXTERN_SPELLING)));
        }
        return;
    }
    if let Some(problem) = unsupported::explain(item, rest) {
        return tokens.complain(problem);
    }
    let last_kind = before.last().map(|token| token.kind);
    tokens.complain(match kinds.as_slice() {
        [Kind::Keyword("if"), Kind::Block] if in_body => {
            problem("a predicate stands before the elements").help("write `if { condition } a b { action }`")
        }
        [Kind::Punct('('), ..] if last_kind == Some(Kind::Keyword("pub")) => {
            unexpected("a plain `pub` makes a rule an entry point; to hide the parser, put it in a private module")
        }
        _ if matches!(item, [Token { kind: Kind::Keyword("pub"), .. }, Token { kind: Kind::Keyword("use"), .. }]) => {
            Problem::new(Code::Syntax, item[0].span, "a `use` line cannot be `pub`").help("drop `pub`")
        }
        _ if last_kind == Some(Kind::Punct('#')) => unexpected("`#` starts an attribute; a comment starts with `//`"),
        [Kind::Punct('#'), ..] if in_body && last_kind == Some(Kind::Punct(':')) => {
            problem("an attribute stands before the label").help("write `#[attribute] label:element`")
        }
        [Kind::Punct('|' | ';'), ..] if in_body && last_kind == Some(Kind::Punct(']')) => {
            match has_only_attributes(before) {
                true => problem("this alternative has only an attribute")
                    .help("only `#[recover]` can stand alone; write `()` for an alternative that matches nothing"),
                false => problem("an attribute stands before what it is for").help("move it to the start of the alternative"),
            }
        }
        [Kind::Arrow | Kind::PathSeparator | Kind::Punct('→' | '←'), ..] | [Kind::Punct('<'), Kind::Punct('-')]
            if !in_body =>
        {
            unexpected(RULE_SPELLING)
        }
        [Kind::Punct('-'), ..] if !in_body => unexpected(RULE_SPELLING),
        [Kind::Punct('='), Kind::Punct('>')] if in_body => {
            problem("an action follows its elements directly").help("drop the `=>`, and write the action as `{ ... }`")
        }
        [Kind::Punct('/'), ..] => unexpected("write a regex as `r\"regex\"`, and separate alternatives with `|`"),
        [Kind::Punct('['), ..] if in_body => unexpected("write an option as `x?`, and a character class as `r\"[a-z]\"`"),
        [Kind::Punct(','), ..] if in_body => unexpected("elements follow one another with only spaces between"),
        [Kind::Punct('~'), ..] if in_body => {
            unexpected("elements follow one another with only spaces between; for any token but `x`, write `~x` after a space")
        }
        [Kind::Punct('<'), ..] if in_body && rest.iter().take(4).any(|token| token.kind == Kind::Punct('@')) => unexpected(POSITION_HELP),
        [Kind::Punct('<'), ..] if in_body => unexpected("write a label as `name:element`, and a rule by its bare name"),
        [Kind::Punct('|' | ';' | ')'), ..] if expected.contains(&"TEXT") && before.last().is_some_and(starts_alternative) => {
            problem("this alternative is empty").help("write `()` for an alternative that matches nothing")
        }
        _ if !in_body && colon.is_some() && !item.first().is_some_and(is_keyword) => {
            let colon = item[colon.unwrap_or(0)].span;
            Problem::new(Code::Syntax, colon, "`:` gives a rule its type, and no `=` follows").help(RULE_SPELLING)
        }
        _ => match missing_semicolon(item, rest, expected.contains(&";")) {
            Some(last) => Problem::new(Code::Syntax, last.span, "expected `;` after this").help("every rule and token ends with `;`"),
            None => problem(&summarize(&expected).map_or(format!("unexpected {found}"), |all| format!("expected {all}, found {found}")))
                .help("a rule is `name: Type = elements { action } | ...;` and a token is `token NAME = r\"regex\";`"),
        },
    });
}

/// For LALRPOP's `@L` and `@R`.
pub const POSITION_HELP: &str =
    "for positions, an action has `span.start` and `span.end`, and `x:@element` gives `x.span` and `x.value`";

const RULE_SPELLING: &str = "write a rule as `name = a b | c;`, or with a type as `name: Type = ...;`";

const EXTERN_SPELLING: &str = "write each line of the block as `\"+\" = Tok::Plus;`, or with a value as `N: f64 = Tok::Number(n) { n };`";

/// The tokens since the end of the last item. The `;` of an array type ends none.
fn current_item(before: &[Token]) -> &[Token] {
    let mut closed = 0_usize;
    let end = before.iter().rposition(|token| {
        match token.kind {
            Kind::Punct(']') => closed += 1,
            Kind::Punct('[') => closed = closed.saturating_sub(1),
            _ => {}
        }
        closed == 0 && matches!(token.kind, Kind::Punct(';' | '{' | '}'))
    });
    &before[end.map_or(0, |at| at + 1)..]
}

/// The opening brace of the `extern` block that these tokens end in, if they do. Braces around Rust code are not
/// punctuation, so any that is belongs to an `extern` block or a mode.
fn extern_block(before: &[Token]) -> Option<Span> {
    let brace = before.iter().rposition(|token| matches!(token.kind, Kind::Punct('{' | '}')))?;
    let is_mode = before[..brace].iter().nth_back(1).is_some_and(|token| token.kind == Kind::Keyword("mode"));
    (before[brace].kind == Kind::Punct('{') && !is_mode).then_some(before[brace].span)
}

fn is_equals(token: &Token) -> bool {
    token.kind == Kind::Punct('=')
}

fn is_keyword(token: &Token) -> bool {
    matches!(token.kind, Kind::Keyword(word) if word != "pub")
}

fn starts_alternative(token: &Token) -> bool {
    matches!(token.kind, Kind::Punct('=' | '|'))
}

/// Whether the alternative that the tokens end in has nothing else.
fn has_only_attributes(mut tokens: &[Token]) -> bool {
    while tokens.last().is_some_and(|last| last.kind == Kind::Punct(']')) {
        tokens = &tokens[..tokens.iter().rposition(|token| token.kind == Kind::Punct('#')).unwrap_or(0)];
    }
    tokens.last().is_some_and(starts_alternative)
}

/// The token after which a `;` was forgotten, if that explains the error.
fn missing_semicolon<'a>(item: &'a [Token], rest: &[Token], could_end: bool) -> Option<&'a Token> {
    let Some(found) = rest.first() else { return item.last().filter(|_| could_end) };
    if could_end && (found.is_word() || matches!(found.kind, Kind::Doc | Kind::Punct('#'))) {
        return item.last();
    }
    // The parser took the next item's name for one more element, and only failed at its `=` or its type.
    let body = item.iter().rposition(is_equals)? + 1;
    let ahead = rest
        .iter()
        .take_while(|token| !matches!(token.kind, Kind::Punct(';' | '|') | Kind::Block | Kind::Text));
    if !ahead.take(32).any(is_equals) {
        return None;
    }
    let typed = item[body..].iter().rposition(|token| token.kind == Kind::Punct(':')).filter(|colon| {
        item[body + colon..].iter().all(|token| !matches!(token.kind, Kind::Text | Kind::Regex))
            && (!is_equals(found)
                || !item[body + colon + 1..].windows(2).any(|pair| pair.iter().all(Token::is_word)))
    });
    let mut head = typed.map_or(item.len(), |colon| body + colon).checked_sub(1)?;
    while head > body && matches!(item[head - 1].kind, Kind::Keyword("pub" | "token" | "pattern") | Kind::Doc)
    {
        head -= 1;
    }
    item.get(head.checked_sub(1).filter(|&last| last >= body)?)
}

fn describe(token: &Token) -> String {
    match token.kind {
        Kind::Text => "a string".to_owned(),
        Kind::Regex => "a regex".to_owned(),
        Kind::Doc => "a doc comment".to_owned(),
        _ => format!("`{}`", token.text.chars().take(40).collect::<String>()),
    }
}

fn summarize(expected: &[&str]) -> Option<String> {
    if expected.contains(&"OTHER") {
        return Some("more Rust code or its end".to_owned());
    }
    if expected.contains(&"skip") {
        return Some("a rule or another item".to_owned());
    }
    let starts_element = expected.contains(&"$");
    let mut names: Vec<String> = Vec::from_iter(starts_element.then(|| "an element".to_owned()));
    for &terminal in expected {
        let name = match terminal {
            "BLOCK" => "an action".to_owned(),
            "|" | ";" | ")" | ">" | "," => format!("`{terminal}`"),
            _ if starts_element => continue,
            "NAME" | "LABEL" => "a name".to_owned(),
            "TEXT" => "a string".to_owned(),
            "REGEX" => "a regex".to_owned(),
            "INTEGER" => "a number".to_owned(),
            "NESTED" => "`nested`".to_owned(),
            "DOC" | "NAMING" | "RECOVER" => continue,
            _ => format!("`{terminal}`"),
        };
        if !names.contains(&name) {
            names.push(name);
        }
    }
    (!names.is_empty()).then(|| listed(&names, "or"))
}
