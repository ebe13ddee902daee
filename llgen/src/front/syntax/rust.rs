//! Rust code inside a grammar, as tokens.

use crate::front::grammar::Rust;
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::piece::{Piece, piece};
use crate::support::source::Span;
use proc_macro2::{Group, TokenStream, TokenTree};
use syn::parse::Parser;

/// The code that consists of `tokens`.
pub fn code(tokens: &TokenStream, span: Span, text: Option<String>) -> Rust {
    let spelling = tokens.to_string();
    let can_fail = spelling.contains('?') && super::fallible::can_fail(tokens);
    Rust { span, spelling, text, can_fail }
}

/// The tokens of a spelling, without the user's spans.
pub fn lex(spelling: &str) -> TokenStream {
    spelling.parse().unwrap_or_default()
}

/// As `lex`. The `$crate` of `macro_rules!` is one name, which no text can spell, so `crate` stands in for it.
pub fn lex_for_syn(spelling: &str) -> TokenStream {
    lex(&spelling.replace("$crate", "crate"))
}

/// Whether `parser` takes the code. `what` is "a type" or the like.
pub fn check_syntax(code: &Rust, what: &str, parser: impl Parser) -> Result<(), Problem> {
    parse_code(code, lex_for_syn(&code.spelling), what, parser).map(drop)
}

/// Parses `tokens`, which are those of `code` or are built around them.
pub fn parse_code<T>(
    code: &Rust,
    tokens: TokenStream,
    what: &str,
    parser: impl Parser<Output = T>,
) -> Result<T, Problem> {
    // The limit on brackets is not enough: syn and prettyplease also recurse on prefixes such as `&&&&T`.
    if count(tokens.clone()) > limits::TYPE_TOKENS {
        return Err(Problem::limit(code.span, limits::TYPE_TOKENS, &format!("tokens in {what}")));
    }
    parser.parse2(tokens).map_err(|error| {
        Problem::new(Code::RustSyntax, code.span, format!("this is not {what}"))
            .label(error.to_string())
            .help("write it as you would in Rust")
    })
}

fn count(tokens: TokenStream) -> usize {
    let mut count = 0;
    any_token(tokens, &mut |_| {
        count += 1;
        false
    });
    count
}

pub fn any_token(tokens: TokenStream, test: &mut dyn FnMut(&TokenTree) -> bool) -> bool {
    tokens.into_iter().any(|tree| {
        test(&tree) || matches!(&tree, TokenTree::Group(group) if any_token(group.stream(), test))
    })
}

/// Replaces tokens at any depth. `replace` sees each with its neighbours, and returns `None` to look inside.
pub fn rewrite_tokens(
    tokens: TokenStream,
    replace: &impl Fn(Option<&TokenTree>, &TokenTree, Option<&TokenTree>) -> Option<TokenStream>,
) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let rewritten = trees.iter().enumerate().map(|(index, tree)| {
        let before = index.checked_sub(1).map(|index| &trees[index]);
        replace(before, tree, trees.get(index + 1)).unwrap_or_else(|| match tree {
            TokenTree::Group(group) => with_contents(group, rewrite_tokens(group.stream(), replace)).into(),
            _ => tree.clone().into(),
        })
    });
    rewritten.collect()
}

/// A group with the delimiters and the span of `group`, around other tokens.
pub fn with_contents(group: &Group, contents: TokenStream) -> TokenTree {
    let mut rebuilt = Group::new(group.delimiter(), contents);
    rebuilt.set_span(group.span());
    rebuilt.into()
}

/// The tokens, all with the compiler's span `span`.
pub fn respan(tokens: TokenStream, span: proc_macro2::Span) -> TokenStream {
    let respanned = tokens.into_iter().map(|mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = with_contents(group, respan(group.stream(), span));
        }
        tree.set_span(span);
        tree
    });
    respanned.collect()
}

/// Makes white space regular outside literals, so that tabs and alignment do not change the generated parser.
/// Lines are indented by bracket depth.
pub fn tidy(mut code: &str) -> String {
    let mut tidied = String::new();
    let mut open = Vec::<usize>::new();
    let mut indent = 0;
    while !code.is_empty() {
        let (piece, len) = piece(code);
        let (written, rest) = code.split_at(len);
        match piece {
            Piece::Space if written.contains('\n') => {
                let inside = open.last().map_or(0, |outer| outer + 1);
                indent = match rest.chars().next() {
                    Some(')' | ']' | '}') => inside.saturating_sub(1),
                    Some('.') => inside + 1,
                    _ => inside,
                };
                tidied += "\n";
                tidied += &"    ".repeat(indent);
            }
            Piece::Space => tidied.push(' '),
            Piece::Comment => tidied += written.replace('\t', " ").trim_end(),
            _ => tidied += written,
        }
        match piece {
            Piece::Punct('(' | '[' | '{') => open.push(indent),
            Piece::Punct(')' | ']' | '}') => _ = open.pop(),
            _ => {}
        }
        code = rest;
    }
    tidied
}

/// The code with `indent` added to each line that does not begin inside a literal.
pub fn indented(mut code: &str, indent: &str) -> String {
    let line_break = format!("\n{indent}");
    let mut indented = String::new();
    if !code.contains('"') {
        return code.replace('\n', &line_break);
    }
    while !code.is_empty() {
        let (piece, len) = piece(code);
        match piece {
            Piece::Space => indented += &code[..len].replace('\n', &line_break),
            _ => indented += &code[..len],
        }
        code = &code[len..];
    }
    indented
}
