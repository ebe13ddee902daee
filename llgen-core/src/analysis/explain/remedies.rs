//! Which edits are tried on a conflict or an attribute, and in which order.

use super::attributes::{self, Attribute, Target};
use super::disputes::Dispute;
use super::edits::{self, Edited};
use super::matched_else;
use super::trials::{Harm, Trial, Trials};
use crate::analysis::lookahead::{Arm, Lookahead, Question};
use crate::analysis::steps::{Choice, Origin};
use crate::front::grammar::{Expansion, LookaheadLimit, Options};
use crate::support::bnf::Shortest;
use crate::support::diagnostic::Remedy;
use crate::support::limits;
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use crate::support::work;

/// How often attributes are added to a remedy, for the conflicts that the earlier ones have left.
const ROUNDS: usize = 8;

/// Why no attribute is a remedy.
pub enum Obstacle {
    /// This edit settles the conflict, at a price.
    Harm(Remedy, Harm),
    /// Each one leaves a conflict, or makes another.
    Unsettled,
    /// Neither choice has a place for one.
    NoPlace,
    OutOfWork,
}

impl Trials<'_> {
    /// Whether the conflict stays once all others are settled, and it gets the work for one by itself.
    pub fn stands_alone(&mut self, dispute: &Dispute) -> bool {
        let unchanged = Edited::new(self.grammar.clone(), String::new(), Vec::new());
        self.run(unchanged, Some(dispute)).is_none_or(|trial| !trial.is_settled())
    }

    /// The options that decide the conflict. They keep the language and its trees.
    pub fn options(&mut self, dispute: &Dispute, lookahead: &mut Lookahead) -> Vec<Remedy> {
        let grammar = self.grammar;
        let options = &grammar.options;
        let mut remedies = Vec::new();
        if options.as_written {
            remedies.extend(self.first_settling(dispute, [edits::without_as_written(grammar)]));
        }
        if !options.any_lookahead {
            let deepest =
                Question { k: limits::LOOKAHEAD, work: work::DEEP_LOOKAHEAD, ..dispute.question.clone() };
            let needed = lookahead.decide(&deepest).ok().and_then(|arms| arms.iter().map(Arm::k).max());
            // Rewriting may succeed at a smaller k than lookahead alone, so each k up to the default is tried too.
            let ks = sorted_unique((2..=Options::LOOKAHEAD).chain(needed).filter(|&k| k > options.lookahead));
            let limits = ks.into_iter().map(LookaheadLimit::Tokens).chain([LookaheadLimit::Any]);
            remedies
                .extend(self.first_settling(dispute, limits.map(|limit| edits::lookahead(grammar, limit))));
        }
        remedies.into_iter().map(Remedy::neutral).collect()
    }

    /// One rule in place of an open and a closed statement.
    pub fn merged_statement(&mut self, dispute: &Dispute) -> Option<Remedy> {
        let owner = self.rewritten.program.routines[dispute.routine].owner;
        self.first_settling(dispute, matched_else::merge(self.grammar, owner))
    }

    /// Levels for operators, or one way less to match nothing.
    pub fn restructuring(&mut self, dispute: &Dispute) -> Option<Remedy> {
        let grammar = self.grammar;
        let choices = sorted_unique(dispute.pairs.iter().flatten().copied());
        let mut candidates = Vec::new();
        for skipped in choices.iter().filter(|origin| origin.choice == Choice::SkipOption) {
            let shortest = Shortest::new(&Expansion::new(grammar).bnf);
            candidates.extend(edits::without_empty_choice(grammar, skipped.span, &shortest));
        }
        self.first_settling(dispute, candidates).or_else(|| self.levels(dispute))
    }

    pub fn levels(&mut self, dispute: &Dispute) -> Option<Remedy> {
        if dispute.choices.iter().all(|origin| origin.choice != Choice::EndRule) {
            return None;
        }
        let owner = self.rewritten.program.routines[dispute.routine].owner;
        self.first_settling(dispute, edits::with_levels(self.grammar, owner))
    }

    fn first_settling(
        &mut self,
        dispute: &Dispute,
        edits: impl IntoIterator<Item = Edited>,
    ) -> Option<Remedy> {
        let mut trials = edits.into_iter().map_while(|edited| self.run(edited, Some(dispute)));
        trials.find(Trial::is_settled).map(|trial| trial.edited.remedy)
    }

    /// The first `#[prefer]` or `#[try]` that settles the conflict and does no harm.
    pub fn attributes(&mut self, dispute: &Dispute) -> Result<Remedy, Obstacle> {
        let mut obstacle = Obstacle::NoPlace;
        let mut mildest = 0;
        for candidate in if self.is_hasty() { vec![Candidate::InOrder] } else { candidates(dispute) } {
            if self.budget.is_spent() {
                return Err(Obstacle::OutOfWork);
            }
            let trial = match candidate {
                Candidate::One(attribute, target) => {
                    let Some(edited) = attributes::with(self.grammar, attribute, &[target]) else { continue };
                    self.run(edited, Some(dispute))
                }
                Candidate::WrittenOut(option) => {
                    let Some(edited) = attributes::with_option_written_out(self.grammar, option) else {
                        continue;
                    };
                    self.run(edited, Some(dispute))
                }
                Candidate::InOrder => {
                    let Some(trial) = self.in_order(dispute, Attribute::Try) else { continue };
                    Some(trial)
                }
            };
            let Some(trial) = trial else { return Err(Obstacle::OutOfWork) };
            if !trial.is_settled() {
                if matches!(obstacle, Obstacle::NoPlace) {
                    obstacle = Obstacle::Unsettled;
                }
                continue;
            }
            let Some(harm) = self.harm(&trial, true) else { return Ok(trial.edited.remedy) };
            // `#[try]` does less harm than `#[prefer]`, and least where it only leaves a choice unused.
            let mildness = match (candidate, &harm) {
                (Candidate::One(Attribute::Prefer, _), _) => 1,
                (_, Harm::Loses(_)) => 2,
                (_, Harm::Kills(_)) => 3,
            };
            if mildness > mildest {
                mildest = mildness;
                obstacle = Obstacle::Harm(trial.edited.remedy, harm);
            }
        }
        Err(obstacle)
    }

    /// Puts the attribute on the earlier choice of each pair, or on the repetition, until no pair is left or that
    /// makes no progress. `None` if there is no place for it, or no work left.
    pub fn in_order(&mut self, dispute: &Dispute, attribute: Attribute) -> Option<Trial> {
        let mut targets = winners(&dispute.pairs);
        let mut trial = self.run(attributes::with(self.grammar, attribute, &targets)?, Some(dispute))?;
        for _ in 1..ROUNDS {
            let left = trial.remaining.iter().flat_map(|remaining| winners(&remaining.pairs));
            let more = sorted_unique(targets.iter().copied().chain(left));
            if more.len() == targets.len() || attribute == Attribute::Prefer {
                break;
            }
            targets = more;
            trial = self.run(attributes::with(self.grammar, attribute, &targets)?, Some(dispute))?;
        }
        Some(trial)
    }

    /// For the `#[prefer]` or `#[try]` at `span`: no attribute at all, or else one that looks further.
    pub fn remedy_loss(&mut self, span: Span) -> Option<Remedy> {
        let grammar = self.grammar;
        let without = self.run(attributes::without(grammar, span), None)?;
        if without.decides_all() {
            return Some(Remedy { is_neutral: self.needs_no_guard(span, &without), ..without.edited.remedy });
        }
        let written_out = attributes::option_at(grammar, span)
            .and_then(|option| attributes::with_option_written_out(grammar, option));
        attributes::with_try_for_prefer(grammar, span).into_iter().chain(written_out).find_map(|edited| {
            let trial = self.run(edited, None)?;
            let works = trial.decides_all() && self.harm(&trial, false).is_none();
            works.then_some(trial.edited.remedy)
        })
    }
}

#[derive(Clone, Copy)]
enum Candidate {
    One(Attribute, Target),
    /// `#[try]` on an alternative of its own that has the option at this span.
    WrittenOut(Span),
    /// `#[try]` on the earlier choice of each pair.
    InOrder,
}

/// `#[prefer]` on each choice that all pairs have, then `#[try]`, and then several attributes.
fn candidates(dispute: &Dispute) -> Vec<Candidate> {
    let mut common = targets(dispute.pairs[0]);
    common.retain(|target| dispute.pairs.iter().all(|&pair| targets(pair).contains(target)));
    let mut all = Vec::new();
    for attribute in [Attribute::Prefer, Attribute::Try] {
        all.extend(common.iter().map(|&target| Candidate::One(attribute, target)));
    }
    if dispute.choices.len() > 2 {
        all.push(Candidate::InOrder);
    }
    all.extend(
        common.iter().filter(|target| target.is_repeat).map(|target| Candidate::WrittenOut(target.span)),
    );
    all
}

/// The places at which an attribute can settle the pair. The option or the repetition comes last.
fn targets(pair: [Origin; 2]) -> Vec<Target> {
    let is_exit = |origin: &Origin| matches!(origin.choice, Choice::SkipOption | Choice::StopRepeating);
    let alternatives = pair.into_iter().filter(|origin| origin.choice == Choice::Alternative);
    let exit = pair.into_iter().find(is_exit).map(|exit| Target { span: exit.span, is_repeat: true });
    alternatives.map(|origin| Target { span: origin.span, is_repeat: false }).chain(exit).collect()
}

/// For each pair, the option or the repetition, or else the alternative that is written first.
pub fn winners(pairs: &[[Origin; 2]]) -> Vec<Target> {
    let winner =
        |&pair: &[Origin; 2]| targets(pair).into_iter().min_by_key(|target| (!target.is_repeat, target.span));
    sorted_unique(pairs.iter().filter_map(winner))
}
