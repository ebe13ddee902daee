//! Which `#[prefer]` or `#[try]` is to blame if the parser rejects a random sentence.

use crate::analysis::rewrite::{Preference, Rewritten};
use crate::analysis::steps::Origin;
use crate::support::bnf::{Derivation, RuleId, TokenId};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub struct Blame {
    /// Where the attribute stands.
    pub span: Span,
    pub is_tried: bool,
    /// The choice that the parser would have to take instead, if that is known.
    pub loser: Option<Origin>,
}

impl Blame {
    pub fn of(preference: &Preference, rewritten: &Rewritten) -> Self {
        let branches = &rewritten.unresolved.routines[preference.routine].branches;
        let is_tried = branches[preference.winner].guard.tried.is_some();
        Self { span: preference.span, is_tried, loser: Some(branches[preference.loser].origin) }
    }
}

pub struct Suspects<'a> {
    rewritten: &'a Rewritten,
    is_suspect: &'a dyn Fn(Span) -> bool,
    /// The branches that lose to a suspect, or that have one as their `#[try]`.
    pub branches: Vec<(RuleId, usize)>,
    /// All preferences, by the branch that loses.
    by_loser: FxHashMap<(RuleId, usize), Vec<&'a Preference>>,
    /// The rules that are written out where a `#[try]` is too, and so can lose to it.
    bystanders: FxHashMap<RuleId, Span>,
}

impl<'a> Suspects<'a> {
    /// `None` if there are none. Also if some `#[try]` is no suspect: once substituted, it could cause any loss.
    pub fn new(rewritten: &'a Rewritten, is_suspect: &'a dyn Fn(Span) -> bool) -> Option<Self> {
        let mut branches = Vec::new();
        let mut by_loser = FxHashMap::<_, Vec<_>>::default();
        for each in &rewritten.preferences.all {
            by_loser.entry((each.routine, each.loser)).or_default().push(each);
            branches.extend(is_suspect(each.span).then_some((each.routine, each.loser)));
        }
        for (id, routine) in rewritten.unresolved.routines.entries() {
            for (index, branch) in routine.branches.iter().enumerate() {
                if let Some(span) = branch.guard.tried {
                    branches.push(is_suspect(span).then_some((id, index))?);
                }
            }
        }
        let bystanders = bystanders(rewritten);
        for (id, routine) in rewritten.unresolved.routines.entries() {
            if bystanders.contains_key(&routine.owner) {
                branches.extend((0..routine.branches.len()).map(|index| (id, index)));
            }
        }
        (!branches.is_empty()).then_some(Self { rewritten, is_suspect, branches, by_loser, bystanders })
    }

    /// The first attribute that may keep the parser from the sample's derivation, or else a `#[try]` that it meets. `None`
    /// if a `#[prefer]` that is no suspect could be the cause.
    pub fn blame(&self, sample: &Derivation) -> Option<Blame> {
        let mut against = Vec::new();
        let mut tried = Vec::new();
        for &(routine, branch, at) in &sample.choices {
            let next = sample.tokens.get(at).copied().unwrap_or(TokenId::END);
            for preference in self.by_loser.get(&(routine, branch)).into_iter().flatten() {
                against
                    .extend(preference.tokens.contains(next).then(|| Blame::of(preference, self.rewritten)));
            }
            let routine = &self.rewritten.unresolved.routines[routine];
            let span = routine.branches[branch].guard.tried.or(self.bystanders.get(&routine.owner).copied());
            tried.extend(span.map(|span| Blame { span, is_tried: true, loser: None }));
        }
        let causes = if against.is_empty() { tried } else { against };
        causes.first().copied().filter(|_| causes.iter().all(|cause| (self.is_suspect)(cause.span)))
    }
}

fn bystanders(rewritten: &Rewritten) -> FxHashMap<RuleId, Span> {
    let mut tries = FxHashMap::default();
    for routine in rewritten.unresolved.routines.iter() {
        let span = routine.branches.iter().find_map(|branch| branch.guard.tried);
        tries.extend(span.map(|span| (routine.owner, span)));
    }
    let written_out =
        rewritten.changes.iter().filter_map(|&(outer, change)| Some((outer, change.written_out()?)));
    let mut bystanders = FxHashMap::default();
    for group in sorted_unique(written_out).chunk_by(|a, b| a.0 == b.0) {
        let rules = || group.iter().map(|&(_, inner)| inner);
        if let Some(&span) = rules().find_map(|rule| tries.get(&rule)) {
            bystanders.extend(rules().filter(|rule| !tries.contains_key(rule)).map(|rule| (rule, span)));
        }
    }
    bystanders
}
