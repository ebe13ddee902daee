//! Reads the files of a grammar, and joins them as ANTLR does: a rule overrides those of the grammars that it imports.

use super::ast::{Grammar, Name, Rule, is_token_name};
use super::parse::{File, FileKind, parse};
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::unique::Unique;
use crate::tools::import::Importer;
use crate::tools::import::draft::Comment;
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};

pub fn load(importer: &mut Importer<'_>) -> Result<Grammar, Problem> {
    let mut files = read_all(importer)?;
    let order = in_order(&files)?;
    let ignores_case =
        order.iter().filter(|&&at| files[at].kind != FileKind::Parser).find_map(|&at| files[at].ignores_case);
    let mut grammar = Grammar {
        header: std::mem::take(&mut files[order[0]].header),
        rules: Vec::new(),
        lexer_rules: Vec::new(),
        rules_footer: Vec::new(),
        lexer_footer: Vec::new(),
        ignores_case: ignores_case.unwrap_or(false),
        lookahead: None,
        names: Unique::new("_", 2),
    };
    for at in order {
        add(&mut grammar, &mut files[at])?;
    }
    for name in grammar.rules.iter().flat_map(Rule::used_names) {
        grammar.names.reserve(name);
    }
    Ok(grammar)
}

/// The files that were given, and those beside them that they name.
fn read_all(importer: &mut Importer<'_>) -> Result<Vec<File>, Problem> {
    let mut paths: Vec<PathBuf> = Vec::new();
    let mut files: Vec<File> = Vec::new();
    for path in importer.request.files {
        if !paths.contains(path) {
            files.push(read(importer, path)?);
            paths.push(path.clone());
        }
    }
    let mut next = 0;
    while let Some(file) = files.get(next) {
        let named: Vec<Name> = dependencies(file).cloned().collect();
        for name in named {
            if files.iter().any(|file| file.name.text == name.text) {
                continue;
            } else if files.len() > limits::FILES {
                return Err(Problem::limit(name.span, limits::FILES, "imported files"));
            }
            let file_name = format!("{}.g4", name.text);
            let path = paths[next].with_file_name(Path::new(&file_name).file_name().unwrap_or_default());
            let mut file = read(importer, &path).map_err(|problem| match problem.code {
                Code::Io => problem.also(name.span, "").help("import that file together with this one"),
                _ => problem,
            })?;
            file.name.text = name.text;
            files.push(file);
            paths.push(path);
        }
        next += 1;
    }
    Ok(files)
}

fn read(importer: &mut Importer<'_>, path: &Path) -> Result<File, Problem> {
    let (id, text) = importer.read(path)?;
    parse(&text.content, id, &mut importer.report)
}

fn dependencies(file: &File) -> impl DoubleEndedIterator<Item = &Name> {
    file.imports.iter().chain(&file.vocabulary)
}

/// The indices of the files, each before what it imports.
fn in_order(files: &[File]) -> Result<Vec<usize>, Problem> {
    let is_named = |file: &File| files.iter().flat_map(dependencies).any(|name| name.text == file.name.text);
    let mut roots: Vec<usize> = (0..files.len()).filter(|&at| !is_named(&files[at])).collect();
    roots.sort_by_key(|&at| files[at].kind == FileKind::Lexer);
    match roots[..] {
        [] => roots.push(0),
        [_] => {}
        [parser, lexer]
            if files[parser].kind == FileKind::Parser
                && files[parser].vocabulary.is_none()
                && files[lexer].kind == FileKind::Lexer => {}
        [first, second, ..] => {
            return Err(Problem::new(
                Code::Unsupported,
                files[second].name.span,
                "these files are separate grammars",
            )
            .also(files[first].name.span, "this one does not use it")
            .help("import each by itself; llgen finds the lexer and the imports beside it"));
        }
    }
    let mut order = Vec::new();
    roots.reverse();
    while let Some(at) = roots.pop() {
        if !order.contains(&at) {
            order.push(at);
            let position = |name: &Name| files.iter().position(|file| file.name.text == name.text);
            roots.extend(dependencies(&files[at]).rev().filter_map(position));
        }
    }
    Ok(order)
}

fn add(grammar: &mut Grammar, file: &mut File) -> Result<(), Problem> {
    let mut own = FxHashMap::default();
    for Rule { name, .. } in &file.rules {
        if let Some(first) = own.insert(&name.text, name.span) {
            let problem =
                Problem::new(Code::Duplicate, name.span, format!("`{}` is defined twice", name.text));
            return Err(problem.also(first, "first here"));
        }
    }
    // The same licence often stands in each file.
    let known: FxHashSet<&str> = grammar.header.iter().map(|comment| comment.text.as_str()).collect();
    let mut pending: Vec<Comment> =
        file.header.drain(..).filter(|each| !known.contains(each.text.as_str())).collect();
    if let Some(first) = pending.first_mut() {
        first.follows_blank_line = true;
    }
    let mut is_in_lexer = file.kind == FileKind::Lexer;
    for mut rule in file.rules.drain(..) {
        if grammar.names.has(&rule.name.text) {
            continue;
        }
        grammar.names.reserve(&rule.name.text);
        rule.comments.before.splice(..0, pending.drain(..));
        is_in_lexer = is_token_name(&rule.name.text);
        if is_in_lexer { grammar.lexer_rules.push(rule) } else { grammar.rules.push(rule) }
    }
    let footer = if is_in_lexer { &mut grammar.lexer_footer } else { &mut grammar.rules_footer };
    footer.extend(pending.into_iter().chain(file.footer.drain(..)));
    Ok(())
}
