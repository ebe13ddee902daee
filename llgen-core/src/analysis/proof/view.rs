//! The grammar that a proof works on. Rewriting keeps each routine's language, so there are two to choose from.
//!
//! The *rewritten* view is the parser itself. It is deterministic, so two sides that make the same call read the
//! same text, whatever `#[prefer]`, `#[try]` or lookahead did inside.
//!
//! The view *as written* has the user's own rules, left recursion included. Rewriting can lose the LR(1) property,
//! and this view keeps it.

use crate::analysis::steps::{Branch, Op, Program, RoutineKind};
use crate::support::bnf::{Bnf, RuleId, Shortest, Symbol, TokenId, TokenSet};
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Element {
    pub symbol: Symbol,
    /// The text that it reads depends only on where it starts. An operand's also depends on its level.
    pub is_deterministic: bool,
}

impl From<Element> for Symbol {
    fn from(element: Element) -> Self {
        element.symbol
    }
}

pub struct Alternative {
    pub elements: Vec<Element>,
    pub unless: TokenSet,
}

pub struct View {
    pub rules: IdVec<RuleId, Vec<Alternative>>,
    pub first: IdVec<RuleId, TokenSet>,
    pub shortest: Shortest,
    /// Every token, and the end of input.
    pub tokens: TokenSet,
    /// Copies of one routine have the same language.
    pub originals: IdVec<RuleId, RuleId>,
    /// Indexed by the original rule. A rule ranks above all that it can start with; rules that start with one another rank the same.
    ranks: IdVec<RuleId, usize>,
    /// The groups, loops and other helpers that can be inlined.
    pub helpers: IdVec<RuleId, bool>,
    is_as_written: bool,
}

impl View {
    pub fn rewritten(program: &Program) -> Self {
        Self::new(program, None)
    }

    pub fn as_written(program: &Program, written: &Program) -> Self {
        Self::new(program, Some(written))
    }

    fn new(program: &Program, written: Option<&Program>) -> Self {
        let originals = program.routines.map(|routine| routine.original);
        let is_as_written = written.is_some();
        let rules: IdVec<RuleId, Vec<Alternative>> = (program.routines.entries())
            .map(|(id, routine)| {
                let routine =
                    written.and_then(|written| written.routines.get(id.0 as usize)).unwrap_or(routine);
                let alternative = |branch: &Branch| Alternative {
                    elements: elements(branch, is_as_written.then_some(&originals)),
                    unless: if is_as_written { TokenSet::default() } else { branch.guard.unless.clone() },
                };
                routine.branches.iter().map(alternative).collect()
            })
            .collect();
        let symbols = |each: &Alternative| each.elements.iter().map(|element| element.symbol).collect();
        let bnf = Bnf { rules: rules.map(|all| all.iter().map(symbols).collect()), entries: Vec::new() };
        let shortest = Shortest::new(&bnf);

        let mut starts_with: Graph<RuleId> = rules.map(|_| Vec::new());
        for (rule, callees) in bnf.left_calls(&shortest).entries() {
            starts_with[originals[rule]].extend(callees.iter().map(|&callee| originals[callee]));
        }
        let mut ranks = rules.map(|_| 0);
        for (rank, component) in graph::components(&starts_with).iter().rev().enumerate() {
            component.iter().for_each(|&rule| ranks[rule] = rank + 1);
        }

        let all = bnf.rules.iter().flatten().flatten();
        let tokens = all.filter_map(|symbol| symbol.token()).chain([TokenId::END]).collect();
        let first = bnf.first(&shortest);
        let mut helpers = rules.map(|_| false);
        let view = Self {
            rules,
            first,
            shortest,
            tokens,
            originals,
            ranks,
            helpers: IdVec::default(),
            is_as_written,
        };
        for (id, _) in program.routines.entries().filter(|(_, routine)| routine.kind != RoutineKind::Rule) {
            view.try_to_inline(id, &mut helpers);
        }
        Self { helpers, ..view }
    }

    /// A branch of the rewritten program, in this view's terms.
    pub fn elements(&self, branch: &Branch) -> Vec<Element> {
        elements(branch, self.is_as_written.then_some(&self.originals))
    }

    pub fn rank(&self, symbol: Symbol) -> usize {
        symbol.rule().map_or(0, |rule| self.ranks[self.originals[rule]])
    }

    pub fn original(&self, symbol: Symbol) -> Symbol {
        symbol.rule().map_or(symbol, |rule| Symbol::Rule(self.originals[rule]))
    }

    /// Adds `rule` to `inlined`, unless inlining would then never end. Tail recursion is a loop, and does no harm.
    pub fn try_to_inline(&self, rule: RuleId, inlined: &mut IdVec<RuleId, bool>) -> bool {
        let mut seen = FxHashSet::default();
        let mut open = vec![(rule, false)];
        while let Some((caller, is_nested)) = open.pop() {
            for alternative in &self.rules[caller] {
                for (at, element) in alternative.elements.iter().enumerate() {
                    let Symbol::Rule(callee) = element.symbol else { continue };
                    let is_nested = is_nested || at + 1 < alternative.elements.len();
                    if callee == rule && is_nested {
                        return false;
                    } else if (inlined[callee] || callee == rule) && seen.insert((callee, is_nested)) {
                        open.push((callee, is_nested));
                    }
                }
            }
        }
        !std::mem::replace(&mut inlined[rule], true)
    }
}

/// With `originals`, those stand in place of their copies, and no call is taken to be deterministic.
fn elements(branch: &Branch, originals: Option<&IdVec<RuleId, RuleId>>) -> Vec<Element> {
    let element = |op: Op| match (op, op.symbol()?, originals) {
        (Op::Call(call), _, Some(originals)) => {
            Some(Element { symbol: Symbol::Rule(originals[call.routine]), is_deterministic: false })
        }
        (Op::Call(call), symbol, None) => Some(Element { symbol, is_deterministic: call.level == Some(0) }),
        (_, symbol, _) => Some(Element { symbol, is_deterministic: true }),
    };
    branch.steps.iter().filter_map(|step| element(step.op)).collect()
}
