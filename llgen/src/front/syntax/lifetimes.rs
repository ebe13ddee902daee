//! Fills in the elided lifetimes of a declared type, so that `&str` and `Expr<'_>` borrow from the input.

use super::rust::with_contents;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote_spanned};

/// The type with `'input` for each elided lifetime, except in function types, where Rust's elision rules apply.
pub fn with_input_lifetime(ty: TokenStream) -> TokenStream {
    let trees = ty.into_iter().collect::<Vec<_>>();
    let mut rewritten = TokenStream::new();
    let is =
        |at: usize, c: char| matches!(trees.get(at), Some(TokenTree::Punct(punct)) if punct.as_char() == c);
    // Tokens before this position stay as they are.
    let mut kept_until = 0;
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            _ if at < kept_until => rewritten.append(tree.clone()),
            // The length of an array is an expression.
            TokenTree::Punct(_) if is(at, ';') => {
                kept_until = trees.len();
                rewritten.append(tree.clone());
            }
            TokenTree::Punct(_) if is(at, '&') && !is(at + 1, '\'') => {
                rewritten.extend(quote_spanned!(tree.span()=> &'input));
            }
            TokenTree::Ident(name) if name == "_" && at > 0 && is(at - 1, '\'') => {
                rewritten.append(Ident::new("input", name.span()));
            }
            // In `fn(&str) -> &str` the argument's lifetime is late-bound, and the result borrows from it.
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Parenthesis && is_function(&trees[..at]) =>
            {
                let lends = with_input_lifetime(group.stream()).to_string() != group.stream().to_string();
                if is(at + 1, '-') && lends {
                    kept_until = at + 3 + type_length(trees.get(at + 3..).unwrap_or_default());
                }
                rewritten.append(tree.clone());
            }
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                rewritten.append(with_contents(group, with_input_lifetime(group.stream())));
            }
            _ => rewritten.append(tree.clone()),
        }
    }
    rewritten
}

/// Whether parentheses after these tokens hold a function's arguments, rather than a tuple.
fn is_function(before: &[TokenTree]) -> bool {
    match before {
        [.., TokenTree::Punct(quote), TokenTree::Ident(_)] if quote.as_char() == '\'' => false,
        [.., TokenTree::Ident(name)] => name != "mut" && name != "const",
        _ => false,
    }
}

/// How many of the tokens make the first type.
fn type_length(trees: &[TokenTree]) -> usize {
    let mut angles = 0_usize;
    let mut previous = ' ';
    for (at, tree) in trees.iter().enumerate() {
        let c = if let TokenTree::Punct(punct) = tree { punct.as_char() } else { ' ' };
        match c {
            '>' if previous == '-' => {}
            '>' | ',' | '+' | ';' if angles == 0 => return at,
            '<' => angles += 1,
            '>' => angles -= 1,
            _ => {}
        }
        previous = c;
    }
    trees.len()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_rust_would_refuse_is_filled_in() {
        for (written, meant) in [
            ("(&str, &mut [&'a Expr<'_>])", "(&'input str, &'input mut [&'a Expr<'input>])"),
            ("&'a (&str,)", "&'a (&'input str,)"),
            ("fn(u8) -> &str", "fn(u8) -> &'input str"),
            ("fn(&'static str) -> &str", "fn(&'static str) -> &'input str"),
            ("(fn(&str) -> Map<&str, &str>, &str)", "(fn(&str) -> Map<&str, &str>, &'input str)"),
            ("Box<dyn Fn(Expr<'_>) -> &str + '_>", "Box<dyn Fn(Expr<'_>) -> &str + 'input>"),
            ("Bits<[&str; N & 8], { N & 8 }>", "Bits<[&'input str; N & 8], { N & 8 }>"),
        ] {
            let filled = super::with_input_lifetime(written.parse().unwrap()).to_string();
            assert_eq!(filled.replace(' ', ""), meant.replace(' ', ""));
        }
    }
}
