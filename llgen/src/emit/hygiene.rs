//! Keeps the user's names from capturing the variables of generated code.
//!
//! If a constant, a unit struct or an imported variant named `start` is in scope, then `let start = ...` is a pattern
//! that matches it, and declares no variable. Macro hygiene does not help, since it ignores items. But a variable may
//! have the name of a function, so a block imports a dummy function under each such name, which hides the user's item.

use crate::support::sorted::sorted_unique;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote};
use rustc_hash::FxHashSet;

/// The dummy function, for the module `__`.
pub fn dummy() -> TokenStream {
    let doc = " Imported under a variable's name, this hides any constant or unit struct of that name.";
    quote!(#[doc = #doc] pub fn local() {})
}

/// A `use` line that leaves these names free for variables.
pub fn reserve(names: &[impl AsRef<str>]) -> Option<TokenStream> {
    let aliases = names.iter().map(|name| format_ident!("{}", name.as_ref()));
    (!names.is_empty()).then(|| quote!(use __::{#(local as #aliases),*};))
}

/// The names of the variables that generated code declares. A name too many does no harm.
pub fn variables(code: TokenStream) -> Vec<String> {
    let mut names = FxHashSet::default();
    collect_variables(code, false, &mut names);
    let is_variable = |name: &String| {
        name.starts_with(|c: char| c.is_ascii_lowercase())
            && !name.starts_with("r#")
            && !["gen", "str"].contains(&name.as_str())
            && syn::parse_str::<syn::Ident>(name).is_ok()
    };
    sorted_unique(names.into_iter().filter(is_variable))
}

fn collect_variables(code: TokenStream, is_pattern: bool, names: &mut FxHashSet<String>) {
    let trees: Vec<TokenTree> = code.into_iter().collect();
    let sign = |at: usize| match trees.get(at) {
        Some(TokenTree::Punct(punct)) => Some((punct.as_char(), punct.spacing())),
        _ => None,
    };
    let mut previous_word = String::new();
    for (at, tree) in trees.iter().enumerate() {
        let (before, after) = (sign(at.wrapping_sub(1)).map(|(c, _)| c), sign(at + 1));
        let follows_keyword = matches!(std::mem::take(&mut previous_word).as_str(), "let" | "mut" | "for");
        let ends_pattern = match after {
            Some(('=', Spacing::Joint)) => matches!(sign(at + 2), Some(('>', _))),
            Some((c, _)) => matches!(c, '=' | '@' | '|'),
            None => matches!(trees.get(at + 1), Some(TokenTree::Ident(word)) if word == "if"),
        };
        let is_bound = is_pattern || follows_keyword || ends_pattern || before == Some('|');
        match tree {
            TokenTree::Group(_) if before == Some('#') => {}
            TokenTree::Group(group) => {
                collect_variables(group.stream(), is_bound && group.delimiter() != Delimiter::Brace, names);
            }
            TokenTree::Ident(word) => {
                previous_word = word.to_string();
                let has_type = after == Some((':', Spacing::Alone));
                if (is_bound || has_type) && !matches!(before, Some('.' | '\'' | ':')) {
                    names.insert(previous_word.clone());
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_way_to_declare_a_variable_is_found() {
        let code = quote::quote! {
            #[cfg_attr(not(test), inline)]
            fn function(a: [u8; length]) {
                let (b, mut c) = call(|d| d.field);
                'label: for e in 0..1 {
                    match module::constant { Some(f) => {} g @ 1 => {} h if test() => {} i => {} }
                }
            }
        };
        assert_eq!(super::variables(code).concat(), "abcdefghi");
    }
}
