//! Warns where a name in the grammar's Rust code means a generated item, though the user may have meant their own.

use super::names::entry_function;
use crate::front::grammar::{Grammar, Rust, Type};
use crate::front::syntax::{lex, lex_for_syn};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Span;
use proc_macro2::{TokenStream, TokenTree};
use rustc_hash::FxHashSet;
use syn::UseTree;

pub fn check_public_names(grammar: &Grammar, report: &mut Report) {
    let generated = public_names(grammar);
    for line in &grammar.uses {
        let mut imported = Vec::new();
        if let Ok(item) = syn::parse2::<syn::ItemUse>(lex_for_syn(&line.spelling)) {
            imported_names(&item.tree, &mut imported);
        }
        for name in imported.iter().filter(|&name| generated.contains(name)) {
            let message = format!("this imports `{name}`, a name that the parser defines too");
            let code = if name == "ast" { Code::Duplicate } else { Code::GeneratedName };
            report
                .add(Problem::new(code, line.span, message).help("import it under another name, with `as`"));
        }
    }
    if let Some(span) = grammar.options.has_kinds().then(|| first_use_of_kind(grammar)).flatten() {
        report.add(
            Problem::new(Code::GeneratedName, span, "`Kind` here is the enum that llgen generates for trees")
                .note("it hides any `Kind` of yours that comes from a glob import or an outer scope")
                .help("name yours by its path, such as `crate::ast::Kind`; for the generated one, write `self::Kind`"),
        );
    }
}

fn public_names(grammar: &Grammar) -> FxHashSet<String> {
    let options = &grammar.options;
    let verbs = [
        Some("parse"),
        grammar.recovers().then_some("recover"),
        options.tree.then_some("tree"),
        options.complete.map(|_| "complete"),
    ];
    let functions = grammar.entries.iter().flat_map(|&entry| {
        verbs.into_iter().flatten().map(move |verb| entry_function(verb, &grammar.rules[entry]))
    });
    let items = [
        options.has_kinds().then_some("Kind"),
        options.ast.as_ref().map(|_| "ast"),
        options.language.map(|_| "language"),
    ];
    functions.chain(items.into_iter().flatten().map(str::to_owned)).collect()
}

fn imported_names(tree: &UseTree, names: &mut Vec<String>) {
    match tree {
        UseTree::Path(path) => imported_names(&path.tree, names),
        UseTree::Group(group) => group.items.iter().for_each(|item| imported_names(item, names)),
        UseTree::Name(name) => names.push(name.ident.to_string()),
        UseTree::Rename(rename) => names.push(rename.rename.to_string()),
        UseTree::Glob(_) => {}
    }
}

fn first_use_of_kind(grammar: &Grammar) -> Option<Span> {
    let rules = grammar.rules.iter().map(|rule| (rule.ty, rule.span));
    let declared = rules.chain(grammar.tokens.iter().map(|token| (token.ty, token.span)));
    let in_types = declared.filter(|&(ty, _)| {
        matches!(grammar.types.get(ty), Type::Rust(text, _) if text.contains("Kind") && has_unqualified_kind(lex(text)))
    });
    let patterns = grammar.tokens.iter().filter_map(|token| token.pattern.as_ref());
    let code = grammar.code_blocks().chain(patterns).chain(&grammar.external);
    let in_code =
        code.filter(|code: &&Rust| code.mentions("Kind") && has_unqualified_kind(lex(&code.spelling)));
    in_types.map(|(_, span)| span).chain(in_code.map(|code| code.span)).min()
}

fn has_unqualified_kind(tokens: TokenStream) -> bool {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let is_colon = |tree: &TokenTree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ':');
    trees.iter().enumerate().any(|(at, tree)| match tree {
        TokenTree::Ident(name) => name == "Kind" && !(at >= 2 && trees[at - 2..at].iter().all(is_colon)),
        TokenTree::Group(group) => has_unqualified_kind(group.stream()),
        _ => false,
    })
}
