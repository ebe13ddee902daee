//! The grammar as routines of steps: match a token, call a routine, or make a value.
//!
//! A *routine* is a rule, or a helper that llgen made, with parameters and a result. Its alternatives are *branches*.
//!
//! An action is a step like any other. It reads no input and names its arguments, so rewriting can move it, or delay it
//! until after later tokens. Each variable is assigned once, and is used once unless it holds a position or a token of
//! the built-in lexer.
//!
//! Afterwards routine `n` is the user's rule `n`, with its alternatives as branches; the helpers for groups and
//! repetitions follow.

mod edit;
mod lower;

pub use edit::Renaming;
pub use lower::lower;

use crate::front::grammar::{ActionId, CommentsId, PredicateId, TypeId};
use crate::support::bnf::{Bnf, RuleId, Symbol, TokenId, TokenSet};
use crate::support::graph::{self, Graph};
use crate::support::ids::{IdVec, define_id};
use crate::support::source::Span;

define_id!(Var);

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub routines: IdVec<RuleId, Routine>,
    /// The routine of each of the grammar's entries.
    pub entries: Vec<RuleId>,
    /// The type of each variable. No two branches set the same one.
    pub vars: IdVec<Var, TypeId>,
    pub nonassoc_levels: u8,
    /// The number of dummy tokens, numbered after the grammar's own. Each replaces a part that was reported as an
    /// error, so that analysis can go on.
    pub stand_ins: u32,
}

#[derive(Clone, Debug)]
pub struct Routine {
    /// The user's rule that this is, or is part of.
    pub owner: RuleId,
    /// The routine that this is a copy of, for another context; or else itself.
    pub original: RuleId,
    pub kind: RoutineKind,
    pub params: Vec<Var>,
    pub result: TypeId,
    pub branches: Vec<Branch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoutineKind {
    /// The user's rule, or a copy of it for one context.
    Rule,
    Helper,
    /// The loop of infix and postfix operators, with this many precedence levels.
    Operators(u8),
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub guard: Guard,
    pub steps: Vec<Step>,
    pub result: Var,
    pub origin: Origin,
    /// The span of `#[prefer]`. Rewriting replaces it by `Guard::unless` on the other branches.
    pub prefer: Option<Span>,
}

/// What has to hold, besides the lookahead, for a branch to be taken.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Guard {
    pub predicate: Option<PredicateId>,
    /// The span of `#[try]`. The scan covers the steps up to `Op::EndOfTried`.
    pub tried: Option<Span>,
    /// The operator's precedence level, which has to be at least the routine's current one.
    pub level: Option<u8>,
    /// The operator's non-associative level. It is refused right after the right operand of another of that level, as
    /// in `a < b < c`.
    pub nonassoc: Option<u8>,
    /// The next token must not be one of these, because `#[prefer]` gives them to another branch.
    pub unless: TokenSet,
}

/// The choice that a branch stands for in the user's grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin {
    pub span: Span,
    pub choice: Choice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Choice {
    Alternative,
    TakeOption,
    SkipOption,
    Repeat,
    StopRepeating,
    /// The end of a left-recursive rule.
    EndRule,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub op: Op,
    pub args: Vec<Var>,
    pub out: Var,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    Match(TokenId),
    Call(Call),
    /// Ends the right operand of a non-associative level.
    Close(u8),
    /// Marks the end of what `#[try]` scans, wherever rewriting moves it. It does nothing.
    EndOfTried,
    /// Where the next token starts.
    Start,
    /// Where the last token ended.
    End,
    /// Adjusts the position from an earlier `Start`, as if it had been taken after this many more tree nodes were
    /// finished.
    Shift(u16),
    /// Finishes the tree's node for an alternative of a rule. Takes its start and end.
    Node(RuleId, usize),
    /// Moves the last node, which is empty, in front of its siblings.
    Front,
    /// Takes the labelled values, and then the start and end if the action needs them.
    Action(ActionId),
    TokenAction(TokenId),
    /// The text of a token.
    Text,
    /// The text between two positions.
    Slice,
    /// The texts of these skips that stand before the token at a position.
    Comments(CommentsId),
    Spanned,
    Tuple,
    Some,
    None,
    NewList,
    Push,
    /// Passes on a value whose type is spelt differently but should be the same. If it is not, rustc's error points at
    /// the given rule and alternative.
    Convert(Option<(RuleId, usize)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Call {
    pub routine: RuleId,
    /// The lowest precedence level that the callee may take; `None` for the caller's own.
    pub level: Option<u8>,
    pub role: CallRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum CallRole {
    Plain,
    /// An operand in the middle of an alternative, where the token after it could also start an operator. Its `level`
    /// excludes that operator, so the token ends the operand.
    Bounded,
    /// Goes back to the operator loop after a right operand. Lookahead ignores this call: if levels are disregarded,
    /// the operand alone derives the same text, and counting both would make the grammar look ambiguous.
    Resume,
}

impl Guard {
    /// Whether it has a test that settles conflicts: a predicate or `#[try]`.
    pub fn settles_conflicts(&self) -> bool {
        self.predicate.is_some() || self.tried.is_some()
    }

    /// Whether it has such a test, or loses tokens to `#[prefer]`.
    pub fn restricts(&self) -> bool {
        self.settles_conflicts() || !self.unless.is_empty()
    }

    /// Whether precedence allows its operator at `level`. `closed` has a bit for each non-associative level that was
    /// closed since the last token.
    pub fn allows_operator(&self, level: u8, closed: u64) -> bool {
        self.level.is_none_or(|own| own >= level) && self.nonassoc.is_none_or(|own| closed >> own & 1 == 0)
    }
}

impl Choice {
    /// What "the parser could" do, in a report.
    pub fn described(self) -> &'static str {
        match self {
            Self::Alternative => "take this alternative",
            Self::TakeOption => "take this",
            Self::SkipOption => "leave this out",
            Self::Repeat => "repeat this",
            Self::StopRepeating => "stop repeating",
            Self::EndRule => "end this rule",
        }
    }
}

impl Op {
    pub fn call(routine: RuleId) -> Self {
        Self::Call(Call { routine, level: Some(0), role: CallRole::Plain })
    }

    pub fn callee(self) -> Option<RuleId> {
        if let Self::Call(call) = self { Some(call.routine) } else { None }
    }

    /// Whether it is a parsing step, which is tied to its place in the input. Other steps only compute, and can be
    /// delayed.
    pub fn parses(self) -> bool {
        matches!(self, Self::Match(_) | Self::Call(_) | Self::Close(_))
    }

    /// True also for the actions that `#![ast]` derives, though they have no code.
    pub fn runs_user_code(self) -> bool {
        matches!(self, Self::Action(_) | Self::TokenAction(_))
    }

    /// Whether reordering it with other such steps would be observable.
    pub fn is_ordered(self) -> bool {
        self.runs_user_code() || matches!(self, Self::Node(..) | Self::Front)
    }

    pub fn is_resume(self) -> bool {
        matches!(self, Self::Call(Call { role: CallRole::Resume, .. }))
    }

    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Match(token) => Some(Symbol::Token(token)),
            Self::Call(call) if call.role != CallRole::Resume => Some(Symbol::Rule(call.routine)),
            _ => None,
        }
    }
}

pub fn symbols(steps: &[Step]) -> Vec<Symbol> {
    steps.iter().filter_map(|step| step.op.symbol()).collect()
}

impl Branch {
    pub fn symbols(&self) -> Vec<Symbol> {
        symbols(&self.steps)
    }

    /// The steps up to and including symbol number `length`, counted from 1.
    pub fn prefix(&self, length: usize) -> &[Step] {
        let ends = (1..).zip(&self.steps).filter(|(_, step)| step.op.symbol().is_some());
        &self.steps[..ends.take(length).last().map_or(0, |(end, _)| end)]
    }

    /// The span and the name of its `#[prefer]` or `#[try]`.
    pub fn attribute(&self) -> Option<(Span, &'static str)> {
        self.prefer.zip(Some("`#[prefer]`")).or(self.guard.tried.zip(Some("`#[try]`")))
    }

    /// How many symbols `#[try]` scans, if the branch has it.
    pub fn tried_length(&self) -> Option<usize> {
        let end = self.guard.tried.and(self.steps.iter().rposition(|step| step.op == Op::EndOfTried))?;
        Some(symbols(&self.steps[..end]).len())
    }

    /// The position of the first step that parses.
    pub fn head(&self) -> Option<usize> {
        self.steps.iter().position(|step| step.op.parses())
    }

    pub fn head_callee(&self) -> Option<RuleId> {
        self.steps[self.head()?].op.callee()
    }

    /// The position of the last step that parses.
    pub fn last(&self) -> Option<usize> {
        self.steps.iter().rposition(|step| step.op.parses())
    }

    /// The callee, if the branch ends in a tail call.
    pub fn jump(&self) -> Option<RuleId> {
        self.steps.last().filter(|step| step.out == self.result)?.op.callee()
    }

    pub fn callees(&self) -> impl Iterator<Item = RuleId> {
        self.steps.iter().filter_map(|step| step.op.callee())
    }
}

impl Program {
    pub fn bnf(&self) -> Bnf {
        let rules = self.routines.map(|routine| routine.branches.iter().map(Branch::symbols).collect());
        Bnf { rules, entries: self.entries.clone() }
    }

    pub fn calls(&self) -> Graph<RuleId> {
        self.routines.map(|routine| routine.branches.iter().flat_map(Branch::callees).collect())
    }

    /// The routines that an entry reaches, in order.
    pub fn reachable(&self) -> Vec<RuleId> {
        let reachable = graph::reachable(&self.calls(), self.entries.iter().copied());
        self.routines.ids().filter(|&id| reachable[id]).collect()
    }
}
