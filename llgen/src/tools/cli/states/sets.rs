//! EMPTY, FIRST and FOLLOW for each state and rule, and PREDICT for each of its alternatives.

use super::{Listing, analyse, names};
use crate::analysis::states::{Analysis, Row};
use crate::front::grammar::Grammar;
use crate::pipeline::Session;
use crate::support::bnf::TokenSet;
use crate::tools::cli::columns::Columns;
use crate::tools::cli::{Console, Failure, Format};
use serde_json::{Value, json};

pub fn run(
    grammar: &Grammar,
    format: Format,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let analysis = analyse(grammar, session, console)?;
    let listing = Listing::new(grammar, &analysis.system);
    match format {
        Format::Text => print(&analysis, &listing, console),
        Format::Json => print_json(&analysis, &listing, console),
    }
    Ok(())
}

/// EMPTY and FIRST of the rule's own text, from the alternatives in the row that some sentence uses.
fn empty_and_first(analysis: &Analysis, row: &Row) -> (bool, TokenSet) {
    let mut is_empty = false;
    let mut first = TokenSet::default();
    for (production, predicted) in row.predictions.iter().filter(|(_, predicted)| !predicted.is_empty()) {
        let symbols = &analysis.system.productions[*production].symbols;
        is_empty |= analysis.text.shortest.all_nullable(symbols);
        let own = analysis.text.first_of(symbols);
        // At the top of the stack a rule's first token is the next one, which is known exactly.
        first.add_all(&if row.below.is_none() { own.intersection(predicted) } else { own });
    }
    (is_empty, first)
}

fn print(analysis: &Analysis, listing: &Listing<'_>, console: &mut Console) {
    let set = |tokens: &TokenSet| format!("{{{}}}", listing.tokens(tokens).join(", "));
    let mut rules = Columns::default();
    let mut alternatives = Columns::default();
    rules.push(["state", "rule", "EMPTY", "FIRST", "FOLLOW"].map(str::to_owned));
    alternatives.push(["state", "alternative", "PREDICT"].map(str::to_owned));
    for row in &analysis.rows {
        let (is_empty, first) = empty_and_first(analysis, row);
        let rule = listing.rule(row.routine).to_owned();
        let empty = if is_empty { "yes" } else { "no" }.to_owned();
        rules.push([
            listing.state_of(row),
            rule,
            empty,
            set(&first),
            set(&analysis.text.follow[row.routine]),
        ]);
        for (id, tokens) in &row.predictions {
            let alternative = format!("{}: {}", listing.number(*id), listing.production(*id));
            alternatives.push([listing.state_of(row), alternative, set(tokens)]);
        }
    }
    rules.print(console);
    console.line("");
    alternatives.print(console);
}

/// A token is a word of one, as in the sets of other grammars.
fn print_json(analysis: &Analysis, listing: &Listing<'_>, console: &mut Console) {
    let words =
        |tokens: &TokenSet| listing.tokens(tokens).into_iter().map(|token| json!([token])).collect::<Value>();
    console.write(format_args!(r#"{{"k":1,"states":{},"rules":"#, json!(names(listing.system))));
    console.json_array(analysis.rows.iter().map(|row| {
        let (is_empty, first) = empty_and_first(analysis, row);
        let predictions = row.predictions.iter();
        let predict = predictions
            .map(|(id, tokens)| json!({ "alternative": listing.number(*id), "lookahead": words(tokens) }));
        json!({
            "state": row.state.map(|state| listing.state(state)),
            "rule": listing.rule(row.routine),
            "part_of": listing.part_of(row.routine),
            "nullable": is_empty,
            "first": words(&first),
            "follow": words(&analysis.text.follow[row.routine]),
            "predict": predict.collect::<Value>(),
        })
    }));
    console.line("}");
}
