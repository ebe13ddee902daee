//! Writes a rule with `#[precedence]` out as a rule for each level, which is what the attribute means.
//!
//! llgen's own levels would take more: there, a prefix operator may follow a tighter one.

use super::ast::{Alternative, Binding, Grammar, Item, Kind, Name, Rule, Side, Symbol, Terminal};
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::sorted::sorted_unique;
use crate::support::unique::Unique;
use crate::tools::import::draft::Comments;

pub fn write_out(grammar: &mut Grammar) -> Result<(), Problem> {
    for (item, comments) in std::mem::take(&mut grammar.items) {
        match item {
            Item::Rule(rule) if rule.alternatives.iter().any(|each| each.level.is_some()) => {
                let mut comments = Some(comments);
                for level in levels(rule, &mut grammar.names)?.into_iter().rev() {
                    grammar.items.push((Item::Rule(level), comments.take().unwrap_or_else(Comments::apart)));
                }
            }
            item => grammar.items.push((item, comments)),
        }
    }
    Ok(())
}

/// The tightest comes first, and the loosest keeps the rule's name.
fn levels(mut rule: Rule, names: &mut Unique) -> Result<Vec<Rule>, Problem> {
    let mut alternatives = std::mem::take(&mut rule.alternatives);
    // Both attributes hold until the next level.
    let mut current = (0, Side::All);
    for alternative in &mut alternatives {
        current = alternative.level.map_or(current, |level| (level, Side::All));
        current.1 = alternative.side.unwrap_or(current.1);
        alternative.level = Some(current.0);
        alternative.side = Some(current.1);
    }
    let numbers = sorted_unique(alternatives.iter().filter_map(|each| each.level));
    if numbers.len() > limits::LEVELS {
        return Err(Problem::limit(rule.name.span, limits::LEVELS, "levels in one rule"));
    }
    let mut levels: Vec<Rule> = Vec::new();
    for (index, &number) in numbers.iter().enumerate() {
        let is_loosest = index + 1 == numbers.len();
        let name = if is_loosest {
            rule.name.text.clone()
        } else {
            names.fresh(&format!("{}{number}", rule.name.text))
        };
        let tighter = levels.last().map(|level| level.name.text.as_str());
        let mut own: Vec<Alternative> =
            alternatives.extract_if(.., |each| each.level == Some(number)).collect();
        for alternative in &mut own {
            rename_operands(alternative, &rule.name.text, &name, tighter)?;
        }
        if let Some(tighter) = tighter {
            let symbol = |kind| Symbol { binding: Binding::None, kind, span: rule.name.span };
            let arguments =
                rule.parameters.iter().map(|name| symbol(Kind::Atom(Terminal::Name(name.clone()))));
            let kind = match rule.parameters.is_empty() {
                true => Kind::Atom(Terminal::Name(tighter.to_owned())),
                false => Kind::Macro(tighter.to_owned(), arguments.collect()),
            };
            own.push(Alternative::new(vec![symbol(kind)], rule.name.span));
        }
        let name = Name { text: name, span: rule.name.span };
        levels.push(Rule { name, is_pub: rule.is_pub && is_loosest, alternatives: own, ..rule.clone() });
    }
    Ok(levels)
}

/// The operand on the associative side stays on the level `own`, and the others go to the tighter one.
fn rename_operands(
    alternative: &mut Alternative,
    rule: &str,
    own: &str,
    tighter: Option<&str>,
) -> Result<(), Problem> {
    let is_operand =
        |symbol: &Symbol| matches!(&symbol.kind, Kind::Atom(Terminal::Name(name)) if name == rule);
    let count =
        alternative.symbols.iter().flat_map(Symbol::descendants).filter(|symbol| is_operand(symbol)).count();
    let side = alternative.side.unwrap_or(Side::All);
    if tighter.is_none() && side != Side::All {
        return Err(Problem::new(
            Code::Operator,
            alternative.span,
            "the tightest level cannot have `#[assoc]`",
        ));
    }
    let mut seen = 0;
    for symbol in &mut alternative.symbols {
        symbol.visit_mut(&mut |symbol| {
            if is_operand(symbol) {
                seen += 1;
                let stays = side == Side::All
                    || side == Side::Left && seen == 1
                    || side == Side::Right && seen == count;
                symbol.kind =
                    Kind::Atom(Terminal::Name(tighter.filter(|_| !stays).unwrap_or(own).to_owned()));
            }
        });
    }
    Ok(())
}
