//! Reports the conflicts that remain, and the sentences that `#[prefer]` and `#[try]` lose.
//!
//! Each report speaks in the user's names and shows a real input. Each remedy that it names has been applied to a
//! copy of the grammar, which was then analysed again.

mod attributes;
mod conflicts;
mod difference;
mod disputes;
mod edits;
mod example;
mod fixes;
mod loss;
mod matched_else;
mod needless;
mod recogniser;
mod remedies;
mod sampler;
mod suspects;
mod text;
mod trees;
mod trials;

pub use fixes::{Policy, fixes};

use crate::analysis::lookahead::Lookahead;
use crate::analysis::rewrite::Rewritten;
use crate::analysis::steps::{Choice, Origin};
use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::support::diagnostic::{Code, Problem, Remedy, Report};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use crate::support::work;
use loss::{Lost, Reference};
use suspects::Blame;
use text::Texts;
use trials::Trials;

pub fn report(grammar: &Grammar, lexer: Option<&Lexer>, rewritten: &Rewritten, report: &mut Report) {
    let texts = Texts { grammar, lexer };
    let mut lookahead = Lookahead::new(&rewritten.program);
    let disputes = disputes::find(rewritten, &mut lookahead);
    let trials = &mut Trials::new(grammar, rewritten, &disputes);
    conflicts::report(texts, lookahead, &disputes, trials, report);
    needless::report(trials, report);
    report_never_chosen(rewritten, trials, report);
    report_losses(texts, rewritten, Some(trials), report);
}

/// Reports only the lost sentences, without remedies.
pub fn losses(grammar: &Grammar, lexer: Option<&Lexer>, rewritten: &Rewritten, report: &mut Report) {
    report_losses(Texts { grammar, lexer }, rewritten, None, report);
}

/// Reports only the conflicts, with an input for each.
pub fn preview(grammar: &Grammar, lexer: Option<&Lexer>, rewritten: &Rewritten, report: &mut Report) {
    let mut lookahead = Lookahead::new(&rewritten.program);
    let disputes = disputes::find(rewritten, &mut lookahead);
    conflicts::preview(Texts { grammar, lexer }, rewritten, lookahead, &disputes, report);
}

fn report_never_chosen(rewritten: &Rewritten, trials: &mut Trials<'_>, report: &mut Report) {
    for &(origin, preferred) in &rewritten.preferences.never_chosen {
        if report.is_allowed(Code::NeverChosen, origin.span) {
            continue;
        }
        let message = match origin.choice {
            Choice::SkipOption => "this is never left out",
            Choice::StopRepeating | Choice::EndRule => "this never ends",
            _ => "this alternative is never chosen",
        };
        let mut problem = Problem::new(Code::NeverChosen, origin.span, message)
            .also(preferred, "the preferred choice takes every token that could decide otherwise");
        problem.remedies.extend(trials.remedy_loss(preferred));
        report.add(problem);
    }
}

fn report_losses(
    texts: Texts<'_>,
    rewritten: &Rewritten,
    mut trials: Option<&mut Trials<'_>>,
    report: &mut Report,
) {
    let is_open = |span: Span| !report.is_allowed(Code::LostSentence, span);
    let spans = rewritten.preferences.all.iter().map(|preference| preference.span);
    let spans = sorted_unique(spans.filter(|&span| is_open(span)));
    let mut branches = rewritten.unresolved.routines.iter().flat_map(|routine| &routine.branches);
    if spans.is_empty() && branches.all(|branch| branch.guard.tried.is_none()) {
        return;
    }
    let mut finder = loss::Finder::new(texts.grammar, rewritten);
    let reference = &mut Reference::grammar(rewritten);
    let mut losses: Vec<Lost> = spans.into_iter().filter_map(|span| finder.find(span, reference)).collect();
    if rewritten.undecided.is_empty() && losses.is_empty() {
        losses.extend(finder.find_at_random(&is_open, reference));
    }
    for Lost { sentence, blame: Blame { span, is_tried, loser } } in losses {
        let name = if is_tried { "`#[try]`" } else { "`#[prefer]`" };
        let mut problem = Problem::new(
            Code::LostSentence,
            span,
            format!("{name} makes the parser reject a sentence of the grammar"),
        )
        .note(format!("the grammar derives {}, but the parser rejects it", texts.quoted(&sentence)));
        if let Some(Origin { span, choice, .. }) = loser {
            problem =
                problem.also(span, format!("in that sentence the parser has to {}", choice.described()));
        }
        if let Some(trials) = trials.as_mut().filter(|trials| trials.budget.spent() < work::THOROUGH_TRIALS) {
            problem.remedies.extend(trials.remedy_loss(span));
        }
        problem.remedies.push(Remedy::new(
            format!("if you mean that, write `#[allow(W304)]` before {name}"),
            vec![(span.before(), "#[allow(W304)] ".to_owned())],
        ));
        report.add(problem);
    }
}
