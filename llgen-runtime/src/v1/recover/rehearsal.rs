//! Runs the actions that `parse_*` would have run before the first syntax error, if the repair leaves them out.
//!
//! In `a = 1 / 0 )`, `parse_*` reports the division. A repair that inserts `(` breaks the rule before its action runs,
//! and that error would be lost. So those actions are *rehearsed* on the tokens as they are, only for their errors. The
//! rules that they ran in then give placeholders, and no action runs twice.

use crate::v1::cursor::{Input, Lexeme};
use crate::v1::machine::{NONE, Then};
use crate::v1::recover::dry_run::{Base, Config, DryRun, Performed};
use crate::v1::recover::feed::Edit;
use crate::v1::recover::parser::Parser;
use alloc::vec::Vec;

/// What a rehearsal has used up.
#[derive(Default)]
pub(super) struct Rehearsed {
    /// Scopes at this depth or deeper that begin before the token `until` run no actions.
    pub(super) depth: usize,
    pub(super) until: usize,
    /// The indices of the tokens that it has given to actions.
    pub(super) tokens: Vec<usize>,
}

pub(super) fn run<V: Default>(parser: &mut Parser<'_, '_, V>, edit: Edit, work: &mut usize) {
    let frames = parser.all_frames();
    let (grammar, mut trace) = (parser.grammar, |edit: Edit, until: usize| {
        let mut dry_run = DryRun::new(Base { frames: &frames, ..parser.base() }, edit, work);
        dry_run.trace = Some(Vec::new());
        dry_run.run(&mut Config { shared: frames.len(), ..parser.config() }, until);
        dry_run.trace.unwrap_or_default()
    });
    let can_fail = |each: &Performed| grammar.detail(each.step).can_fail;
    let unedited = trace(Edit::NONE, usize::MAX);
    let Some(last) = unedited.iter().rposition(can_fail) else { return };
    let edited = trace(edit, edit.at + 1);
    let alike =
        unedited.iter().zip(&edited).take_while(|(a, b)| a.step == b.step && a.position <= edit.at).count();
    // The last step that both take may be a decision that they make differently.
    let decides = |each: &Performed| {
        matches!(
            grammar.table.steps[usize::from(each.step)].then,
            Then::Predict(_) | Then::Peek(..) | Then::If(..)
        )
    };
    let common = alike - usize::from(unedited[..alike].last().is_some_and(decides));
    let Some(rest) = unedited.get(common..=last).filter(|rest| !rest.is_empty()) else { return };

    let outer = parser.scopes.open.len() - 1;
    let depth_of = |each: &Performed| outer.saturating_add_signed(each.scopes);
    let depth = rest.iter().filter(|each| can_fail(each)).map(depth_of).min().unwrap_or(0);
    parser.run_steps(common);
    let Parser { feed, scopes, act, rehearsed, .. } = parser;
    let (mut trial, place) = (scopes.clone(), (feed.position, feed.read_to));
    let (mut previous, errors) = (rest[0].step, feed.errors.len());
    for each in rest {
        while trial.open.len() > depth_of(each) + 1 {
            match trial.open.len() - 1 {
                level if level > depth => trial.end(feed, *act),
                level if level == depth => trial.discard(feed, *act),
                _ => _ = trial.open.pop(),
            }
        }
        if trial.open.len() <= depth_of(each) {
            trial.begin(grammar.detail(previous).target, feed.start(), feed, *act);
        }
        let step = grammar.table.steps[usize::from(each.step)];
        feed.move_to(each.position);
        if step.action != NONE && depth_of(each) >= depth && feed.errors.len() == errors {
            let index = (step.token != NONE).then(|| each.position - 1);
            let lexeme =
                index.map_or_else(Lexeme::default, |index| feed.lexeme(index, step.token, feed.span(index)));
            rehearsed.tokens.extend(index);
            trial.run(step.action, lexeme, feed, *act);
        }
        previous = each.step;
    }
    while trial.open.len() > depth.max(1) {
        trial.discard(feed, *act);
    }
    (rehearsed.depth, rehearsed.until) = (depth, feed.position);
    scopes.open.iter_mut().skip(depth).for_each(|scope| scope.is_broken = true);
    (feed.position, feed.read_to) = place;
}
