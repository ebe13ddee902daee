//! The Rust patterns of an `extern` block.

use crate::front::grammar::Rust;
use crate::front::syntax::{check_syntax, lex};
use crate::support::diagnostic::{Code, Problem};
use proc_macro2::{TokenStream, TokenTree};

pub fn check(pattern: &Rust) -> Result<(), Problem> {
    if lex(&pattern.spelling).into_iter().any(|tree| matches!(tree, TokenTree::Ident(word) if word == "if")) {
        return Err(Problem::new(Code::RustSyntax, pattern.span, "a token's pattern cannot have a guard")
            .help(
                "put the value into the pattern, as in `Tok::Word(\"if\")`, or use a predicate in the rule",
            ));
    }
    check_syntax(pattern, "a pattern", syn::Pat::parse_multi_with_leading_vert)
}

/// Whether `wide` surely matches all that `narrow` does: it is the same, but for names or `_` in place of some parts.
pub fn covers(wide: TokenStream, narrow: TokenStream) -> bool {
    let wide = wide.into_iter().collect::<Vec<_>>();
    let narrow = narrow.into_iter().collect::<Vec<_>>();
    let is_comma = |tree: &TokenTree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ',');
    let wide = wide.split(is_comma).collect::<Vec<_>>();
    let narrow = narrow.split(is_comma).collect::<Vec<_>>();
    wide.len() == narrow.len() && (0..wide.len()).all(|at| covers_part(wide[at], narrow[at]))
}

fn covers_part(wide: &[TokenTree], narrow: &[TokenTree]) -> bool {
    if let [TokenTree::Ident(name)] = wide
        && !matches!(name.to_string().as_str(), "true" | "false")
        && !name.to_string().starts_with(char::is_uppercase)
    {
        return true;
    }
    // A macro's arguments are not patterns, so `_` or a name in them is no wildcard.
    let is_macro = wide.iter().any(|tree| tree.to_string() == "!");
    wide.len() == narrow.len()
        && (0..wide.len()).all(|at| match (&wide[at], &narrow[at]) {
            (TokenTree::Group(wide), TokenTree::Group(narrow)) if !is_macro => {
                covers(wide.stream(), narrow.stream())
            }
            (wide, narrow) => wide.to_string() == narrow.to_string(),
        })
}
