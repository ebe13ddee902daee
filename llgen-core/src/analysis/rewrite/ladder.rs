//! Iterative deepening on k: tries one k after another, and stops at the first that decides everything.
//!
//! What is done at one k does not depend on how far the ladder goes. So a larger limit accepts all that a smaller
//! one does, with the same parser, and no grammar gets more lookahead than it needs. The one exception is a k at which
//! many decisions have already failed: unless it is the last, the rest may wait for a larger k (see `Resolver::run`), and
//! in haste the ladder leaves out its middle rungs.

use super::Rewritten;
use super::resolver::Resolver;
use crate::analysis::steps::Program;
use crate::front::grammar::{Grammar, Options};
use crate::support::limits;

/// `written` is the program before its left recursion was removed.
pub fn resolve(grammar: &Grammar, start: Rewritten, written: &Program) -> Rewritten {
    let options = &grammar.options;
    if options.as_written {
        let mut resolver = Resolver::new(grammar, Rewritten { k: options.lookahead, ..start }, true);
        resolver.find_undecided();
        resolver.add_scans(written, options.any_lookahead, false);
        return resolver.state;
    }
    let first = climb(grammar, start.clone(), written, true);
    if first.undecided.is_empty() || !grammar.has_placeholders() {
        return first;
    }
    // The first climb inlined no rule with `#[recover]`, which would lose its recovery. Now allow that.
    climb(grammar, start, written, false)
}

/// Tries only the largest k, and in haste. That is quick, since most of a climb's time goes into rewriting that fails.
pub fn last_rung(grammar: &Grammar, start: Rewritten) -> Rewritten {
    let options = &grammar.options;
    let k = options.usual_lookahead();
    let mut resolver = Resolver::new(grammar, Rewritten { k, ..start.clone() }, false);
    resolver.is_preview = true;
    if options.as_written {
        resolver.find_undecided()
    } else {
        resolver.run(k)
    }
    // At a small k, much depends on which rule is factored first. At a larger one a second try only doubles the time.
    if !options.as_written && !resolver.state.undecided.is_empty() && k < Options::LOOKAHEAD {
        start_afresh(&mut resolver, &start, false);
    }
    let mut undecided = std::mem::take(&mut resolver.state.undecided);
    // Without the smaller ks the work can run out on a grammar that a climb decides.
    undecided.truncate(if resolver.state.is_exhausted() { 0 } else { limits::DIAGNOSTICS });
    // A scan may decide any conflict but an ambiguity.
    undecided.retain(|&routine| {
        !options.any_lookahead || resolver.is_plainly_ambiguous(routine) || resolver.is_ambiguous(routine)
    });
    Rewritten { undecided, ..resolver.state }
}

fn climb(grammar: &Grammar, start: Rewritten, written: &Program, keeps_recovery: bool) -> Rewritten {
    let options = &grammar.options;
    let mut resolver = Resolver::new(grammar, start.clone(), keeps_recovery);
    let mut scanning: Option<Rewritten> = None;
    for k in 1..=options.lookahead {
        let least = if resolver.is_refused() { 1 } else { 2 };
        if resolver.is_hasty() && least < k && k < options.usual_lookahead() {
            continue;
        }
        if k == options.lookahead && !options.any_lookahead {
            // This is the last chance, so earlier failures are not held against it.
            resolver.state.wasted = 0;
        }
        resolver.run(k);
        let is_open = !resolver.state.undecided.is_empty() && !resolver.is_refused();
        let has_time = !resolver.is_hasty() || k == options.lookahead;
        if k > 1 && is_open && has_time && resolver.state.changes != start.changes {
            start_afresh(&mut resolver, &start, keeps_recovery);
        }
        if resolver.state.undecided.is_empty() {
            scanning = None;
            break;
        }
        // Rewriting rarely gains from more than the default lookahead, and takes long to find that out.
        if options.any_lookahead && k == Options::LOOKAHEAD {
            let mut copy = resolver.clone();
            copy.add_scans(written, true, true);
            if copy.state.undecided.is_empty() || copy.is_trial() || copy.is_beyond_lookahead() {
                return copy.state;
            }
            scanning = Some(copy.state);
        }
    }
    if let Some(state) = scanning {
        return state;
    }
    resolver.add_scans(written, false, true);
    resolver.state
}

/// Rewriting that saved a token of lookahead in one place can cause a conflict in another. So this tries the current k
/// on the program as it was, and takes the result if that decides everything.
fn start_afresh<'a>(resolver: &mut Resolver<'a>, start: &Rewritten, keeps_recovery: bool) {
    let k = resolver.state.k;
    let mut afresh = Resolver::new(resolver.grammar, start.clone(), keeps_recovery);
    afresh.state.budget = resolver.state.budget.clone();
    afresh.state.wasted = resolver.state.wasted;
    // The rules that have just failed go first. They mostly fail again, and then the others need not be tried.
    let mut suspects = resolver.state.undecided.clone();
    suspects.sort_by_key(|&routine| !resolver.diverges(routine));
    let suspects = suspects.iter().map(|&routine| Some(resolver.state.program.routines[routine].owner));
    let is_decided = suspects.chain([None]).all(|rule| {
        afresh.only_rule = rule;
        afresh.run(k);
        afresh.state.undecided.is_empty()
    });
    resolver.state.budget = afresh.state.budget.clone();
    resolver.state.wasted = afresh.state.wasted;
    if is_decided {
        *resolver = afresh;
    }
}
