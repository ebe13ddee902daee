//! `remove-empty`: each alternative comes with and without each of its nullable rules, and none is empty.

use super::Refusal;
use super::draft::{Draft, distinct};
use crate::support::bnf::{Shortest, Symbol};

pub fn remove(draft: &mut Draft) -> Result<(), Refusal> {
    let shortest = Shortest::new(&draft.bnf);
    let choices = |symbol: Symbol| shortest.is_nullable(symbol).then(|| vec![vec![symbol], Vec::new()]);
    for rule in draft.bnf.rules.ids() {
        draft.replace_symbols(rule, choices)?;
        let useful = draft.bnf.rules[rule]
            .iter()
            .filter(|symbols| !symbols.is_empty() && **symbols != [Symbol::Rule(rule)]);
        draft.set(rule, distinct(useful.cloned())?)?;
    }
    // A rule that derived only the empty word now derives nothing.
    draft.keep_productive();
    Ok(())
}
