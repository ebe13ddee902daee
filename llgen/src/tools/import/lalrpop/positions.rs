//! `@L` and `@R` as expressions over the spans of the symbols beside them.
//!
//! They are the start of the next symbol and the end of the last. Where that symbol has matched nothing, LALRPOP's answer
//! depends on whether it has inlined the symbol, and whether it did so before the position: it goes by the order of their names.

use super::actions::RUNTIME;
use super::ast::{Count, Grammar, Kind, Rule, Symbol, Terminal};
use rustc_hash::{FxHashMap, FxHashSet};

/// Where a symbol stands if it has matched nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emptiness {
    Never,
    /// It was inlined first, so a position does not see it.
    Nowhere,
    /// From the end of the symbol before it to the start of the one after it.
    InTheGap,
    /// It is not inlined.
    AtTheNextToken,
}

pub struct Inlining<'a> {
    rules: FxHashMap<&'a str, &'a Rule>,
    /// The symbols that are inlined before the positions, as `spelling` gives them.
    early: FxHashSet<String>,
}

impl<'a> Inlining<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let rules = grammar
            .rules()
            .filter(|rule| rule.is_inline)
            .map(|rule| (rule.name.text.as_str(), rule))
            .collect();
        let mut inlining = Self { rules, early: FxHashSet::default() };
        // Brackets and quotes come before `@`, and so does all that such a symbol holds.
        let mut pending: Vec<&Symbol> = grammar.rules().flat_map(Rule::symbols).collect();
        pending.retain(|symbol| {
            matches!(first_part(symbol).kind, Kind::Group(_) | Kind::Atom(Terminal::Text(_)))
        });
        while let Some(symbol) = pending.pop() {
            if !inlining.is_inlined(symbol) || !inlining.early.insert(spelling(symbol)) {
                continue;
            }
            match (&symbol.kind, symbol.name().and_then(|name| inlining.rules.get(name))) {
                (_, Some(rule)) => pending.extend(rule.alternatives.iter().flat_map(|each| &each.symbols)),
                (Kind::Group(_) | Kind::Repeat(_, Count::Optional), _) => pending.extend(symbol.children()),
                _ => {}
            }
        }
        inlining
    }

    fn is_inlined(&self, symbol: &Symbol) -> bool {
        matches!(symbol.kind, Kind::Group(_) | Kind::Repeat(_, Count::Optional | Count::Any))
            || symbol.name().is_some_and(|name| self.rules.contains_key(name))
    }

    /// For a symbol that can be empty.
    pub fn emptiness(&self, symbol: &Symbol) -> Emptiness {
        match self.is_inlined(symbol) {
            false => Emptiness::AtTheNextToken,
            true if self.early.contains(&spelling(symbol)) => Emptiness::Nowhere,
            true => Emptiness::InTheGap,
        }
    }
}

fn first_part(symbol: &Symbol) -> &Symbol {
    if let Kind::Repeat(item, _) = &symbol.kind { first_part(item) } else { symbol }
}

/// A text that is the same for all uses of a symbol.
fn spelling(symbol: &Symbol) -> String {
    let children: Vec<String> = symbol.children().iter().map(spelling).collect();
    match &symbol.kind {
        Kind::Atom(terminal) => format!("{terminal:?}"),
        Kind::Repeat(_, count) => format!("{count:?}({})", children.concat()),
        _ => format!("{}({})", symbol.name().unwrap_or_default(), children.join(" ")),
    }
}

/// A symbol of an alternative, other than a position: its index, and what it does if it is empty.
pub type Neighbour = (usize, Emptiness);

pub struct Position<'a> {
    pub before: Vec<Neighbour>,
    pub after: Vec<Neighbour>,
    /// How many of those stand before the next `@R`, if there is one.
    pub until_end: Option<usize>,
    /// An expression for the span of the symbol with this index.
    pub span_of: &'a mut dyn FnMut(usize) -> String,
}

impl Position<'_> {
    /// `@L`
    pub fn start(&mut self) -> String {
        let Some(&(next, emptiness)) = self.after.first() else { return self.end() };
        // Where nothing else is left between them, it sees that `@R`, which is inlined later.
        let vanishing = self.until_end.map(|count| self.after[..count].to_vec());
        let vanishing =
            vanishing.filter(|all| all.iter().all(|(_, emptiness)| *emptiness == Emptiness::Nowhere));
        if let Some(all) = vanishing.filter(|_| !self.before.is_empty()) {
            let otherwise = self.end_of_first(self.before.len(), true);
            return all.iter().rev().fold(otherwise, |later, &(index, _)| {
                format!("{RUNTIME}::start_or({}, {later})", (self.span_of)(index))
            });
        }
        match emptiness {
            _ if self.before.is_empty() => "span.start".to_owned(),
            Emptiness::InTheGap => format!(
                "{RUNTIME}::start_or({}, {})",
                (self.span_of)(next),
                self.end_of_first(self.before.len(), true)
            ),
            Emptiness::Nowhere if self.may_be_last() => {
                format!("{}.start.min(span.end)", (self.span_of)(next))
            }
            _ => format!("{}.start", (self.span_of)(next)),
        }
    }

    /// `@R`
    pub fn end(&mut self) -> String {
        let mut nullable =
            self.before.iter().rev().take_while(|(_, emptiness)| *emptiness != Emptiness::Never);
        if !self.before.is_empty()
            && self.after.is_empty()
            && nullable.all(|(_, emptiness)| *emptiness != Emptiness::AtTheNextToken)
        {
            return "span.end".to_owned();
        }
        self.end_of_first(self.before.len(), self.after.is_empty())
    }

    fn may_be_last(&self) -> bool {
        self.after.iter().all(|(_, emptiness)| matches!(emptiness, Emptiness::Nowhere | Emptiness::InTheGap))
    }

    /// The end of the first `count` symbols. llgen's empty spans lie at the next token.
    fn end_of_first(&mut self, count: usize, ignores_gaps: bool) -> String {
        let Some(&(last, emptiness)) = self.before[..count].last() else { return "span.start".to_owned() };
        let span = (self.span_of)(last);
        match emptiness {
            Emptiness::Never | Emptiness::AtTheNextToken => format!("{span}.end"),
            Emptiness::InTheGap if !ignores_gaps && self.may_be_last() => format!("{span}.end.min(span.end)"),
            Emptiness::InTheGap if !ignores_gaps => format!("{span}.end"),
            _ => format!("{RUNTIME}::end_or({span}, {})", self.end_of_first(count - 1, ignores_gaps)),
        }
    }
}
