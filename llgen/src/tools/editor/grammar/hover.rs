//! What there is to know about a name.

use super::Markup;
use super::check::Checked;
use super::complete::attributes;
use super::files::{File, Files};
use super::index::Kind;
use super::navigate::{literal_at, name_at, occurrences};
use super::project::Project;
use crate::front::grammar::{Expansion, Grammar};
use crate::support::bnf::{Shortest, Symbol, TokenId, TokenSet};
use crate::support::printable::without_controls;
use crate::tools::workbench::rewrites::describe;
use std::ops::Range;
use std::sync::Arc;

/// The uses of a parameterised rule that are shown.
const MOST_INSTANCES: usize = 4;

/// The text, and the range of the name. What was rewritten is known only if `checked` has the grammar as it is now.
pub fn hover(
    file: &File,
    offset: usize,
    files: &mut Files,
    checked: &[Arc<Checked>],
    markup: Markup,
) -> Option<(String, Range<usize>)> {
    let Some(target) = name_at(file, offset) else {
        return attribute(file, offset, markup).or_else(|| {
            let (literal, tokens) = literal_at(file, offset, files)?;
            let token = tokens.first()?;
            Some((hover(&token.file, token.range.start, files, checked, markup)?.0, literal))
        });
    };
    let project = &Project::around(file, files)[0];
    let (its_file, definition) = occurrences(project, file, target)
        .find_map(|(file, mention)| Some((file, mention.definition.as_ref()?)))?;
    let mut parts = vec![markup.block("llgen", &its_file.text[definition.head.clone()])];
    parts.extend((!definition.doc.is_empty()).then(|| markup.doc(&definition.doc)));
    let current = checked.iter().find(|checked| checked.project == *project);
    match definition.kind {
        Kind::Rule => {
            parts.extend(project.read().1.iter().flat_map(|each| rule(each, &target.name, current, markup)))
        }
        Kind::Token => {
            parts.extend(project.read().1.and_then(|grammar| token(&grammar, &target.name, markup)))
        }
        Kind::Parameter => parts.push("A parameter of this rule.".to_owned()),
        Kind::Skip | Kind::Pattern | Kind::Mode | Kind::Namespace => {}
    }
    Some((without_controls(&parts.join("\n\n")).into_owned(), target.range.clone()))
}

fn attribute(file: &File, offset: usize, markup: Markup) -> Option<(String, Range<usize>)> {
    let mention = file.index().at(offset)?;
    let offer = attributes(mention.namespace).into_iter().find(|offer| offer.name == mention.name)?;
    let text = if markup == Markup::Plain { offer.detail.replace('`', "") } else { offer.detail };
    Some((text, mention.range.clone()))
}

fn token(grammar: &Grammar, name: &str, markup: Markup) -> Option<String> {
    let token = grammar.tokens.iter().find(|token| token.name.as_deref() == Some(name))?;
    Some(format!("- Type: {}", markup.code(&grammar.types.show(token.ty))))
}

/// A list of facts for the rule, or for each use of it if it has parameters.
fn rule(grammar: &Grammar, name: &str, checked: Option<&Arc<Checked>>, markup: Markup) -> Vec<String> {
    let mut bnf = Expansion::new(grammar).bnf;
    let shortest = Shortest::new(&bnf);
    // FIRST and FOLLOW are about sentences, so an alternative that has none adds nothing.
    bnf.rules.iter_mut().for_each(|each| each.retain(|symbols| shortest.length(symbols).is_some()));
    let first = bnf.first(&shortest);
    let follow = bnf.follow(&shortest, &first, &bnf.reachable());

    let instances = grammar.rules.entries().filter(|(_, rule)| rule.written_name() == name);
    let mut parts = Vec::new();
    for (id, rule) in instances.clone().take(MOST_INSTANCES) {
        parts.extend((rule.name != name).then(|| format!("As {}:", markup.code(&rule.name))));
        let mut lines = vec![
            format!("- Type: {}", markup.code(&grammar.types.show(rule.ty))),
            format!(
                "- FIRST: {}",
                tokens(grammar, &first[id], shortest.is_nullable(Symbol::Rule(id)), markup)
            ),
            format!("- FOLLOW: {}", tokens(grammar, &follow[id], false, markup)),
        ];
        let rewrites = checked.iter().flat_map(|checked| &checked.rewrites).filter(|(rule, _)| *rule == id);
        lines.extend(
            rewrites.map(|&(_, what)| {
                format!("- Rewritten: {}", describe(what, grammar, |name| markup.code(name)))
            }),
        );
        parts.push(lines.join("\n"));
    }
    let others = instances.skip(MOST_INSTANCES).count();
    parts.extend((others > 0).then(|| format!("Further uses: {others}")));
    parts
}

fn tokens(grammar: &Grammar, set: &TokenSet, is_nullable: bool, markup: Markup) -> String {
    let written = set.iter().filter(|&token| token != TokenId::END);
    let mut all: Vec<String> = written.map(|token| markup.code(&grammar.tokens[token].spelling())).collect();
    all.extend(set.contains(TokenId::END).then(|| "end of input".to_owned()));
    all.extend(is_nullable.then(|| "ε".to_owned()));
    if all.is_empty() { "nothing".to_owned() } else { all.join(", ") }
}
