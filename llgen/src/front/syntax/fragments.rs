//! Keeps the precedence of what `macro_rules!` puts into a type or a pattern.
//!
//! A fragment such as `$e` arrives as a group without delimiters. Once llgen has rebuilt the tokens around such a
//! group, rustc ignores it, so `$e * 2` with `1 + 2` would be 5. It gets real delimiters wherever that matters.

use super::rust::with_contents;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// The tokens without any undelimited group.
pub fn delimit(tokens: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let mut delimited = TokenStream::new();
    let mut angles = 0_usize;
    for (at, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else {
            angles = angles_after(angles, &trees, at);
            delimited.extend([tree.clone()]);
            continue;
        };
        let inner = delimit(group.stream());
        if group.delimiter() != Delimiter::None {
            delimited.extend([with_contents(group, inner)]);
            continue;
        }
        let fragment: Vec<TokenTree> = inner.clone().into_iter().collect();
        match delimiter(&fragment, trees[..at].last(), trees.get(at + 1), angles > 0) {
            Some(delimiter) => delimited.extend([TokenTree::Group(Group::new(delimiter, inner))]),
            None => delimited.extend(inner),
        }
    }
    delimited
}

/// What the fragment needs between these neighbours. Parentheses are not valid everywhere, so a path gets none.
fn delimiter(
    fragment: &[TokenTree],
    before: Option<&TokenTree>,
    after: Option<&TokenTree>,
    is_in_angles: bool,
) -> Option<Delimiter> {
    let is_one_of =
        |tree: Option<&TokenTree>, signs: &str| tree.and_then(sign).is_some_and(|c| signs.contains(c));
    if is_in_angles && is_one_of(before, "<,") && is_one_of(after, ">,") {
        // A const argument needs braces, and a type argument nothing.
        let is_constant = has_infix(fragment) && !starts_type(fragment)
            || matches!(fragment, [.., name, TokenTree::Group(_)] if is_call(name) && !starts_type(fragment));
        return is_constant.then_some(Delimiter::Brace);
    }
    let stands_alone = [before, after].into_iter().all(|tree| tree.is_none() || is_one_of(tree, ",;"));
    let is_item = is_one_of(fragment.last(), ";");
    let is_before_postfix = match after {
        Some(TokenTree::Punct(dot)) => dot.as_char() == '.' && dot.spacing() == proc_macro2::Spacing::Alone,
        Some(TokenTree::Group(index)) => index.delimiter() == Delimiter::Bracket,
        _ => false,
    };
    let is_loose = has_infix(fragment) || is_one_of(fragment.first(), "-!*&") && is_before_postfix;
    (is_loose && !stands_alone && !is_item).then_some(Delimiter::Parenthesis)
}

/// Whether a group after this token holds the arguments of a function, rather than those of a macro.
fn is_call(before: &TokenTree) -> bool {
    matches!(before, TokenTree::Ident(_))
}

fn starts_type(fragment: &[TokenTree]) -> bool {
    let first = fragment.first().map(ToString::to_string).unwrap_or_default();
    ["&", "*", "dyn", "extern", "fn", "for", "impl", "unsafe"].contains(&first.as_str())
}

/// Whether there is an operator between two operands, outside all brackets and generic arguments.
fn has_infix(fragment: &[TokenTree]) -> bool {
    let start = fragment.iter().take_while(|tree| sign(tree).is_some_and(|c| "-!*&".contains(c))).count();
    let mut angles = 0;
    for at in start..fragment.len() {
        let outer = angles;
        let next = fragment.get(at + 1);
        angles = angles_after(angles, fragment, at);
        let is_infix = match (&fragment[at], sign(&fragment[at])) {
            // Nothing but `::` follows generic arguments, so `A << 4 >> 2` has none.
            (_, Some('>')) if outer == 1 && angles == 0 => {
                matches!(next, Some(TokenTree::Ident(_) | TokenTree::Literal(_)))
            }
            _ if outer > 0 || angles > 0 => false,
            (TokenTree::Ident(word), _) => word == "as",
            (_, Some('!')) => !matches!(next, Some(TokenTree::Group(_))),
            (_, Some(c)) => !matches!(c, ':' | '\''),
            (_, None) => false,
        };
        if is_infix {
            return true;
        }
    }
    // An unclosed `<` is a comparison or a shift.
    angles > 0
}

/// How many `<` are open after the token at `at`, if `angles` were before it.
fn angles_after(angles: usize, trees: &[TokenTree], at: usize) -> usize {
    match sign(&trees[at]) {
        Some('<') => angles + 1,
        Some('>') if trees[..at].last().and_then(sign) != Some('-') => angles.saturating_sub(1),
        _ => angles,
    }
}

fn sign(tree: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(punct) = tree { Some(punct.as_char()) } else { None }
}
