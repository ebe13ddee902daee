//! The numbered alternatives, and the table with a row for each state and rule.

use super::{Listing, analyse, names};
use crate::analysis::states::{ProductionId, Row};
use crate::front::grammar::Grammar;
use crate::pipeline::Session;
use crate::support::bnf::{TokenId, TokenSet};
use crate::tools::cli::grid::{Cells, Grid};
use crate::tools::cli::{Console, Failure, Format};
use rustc_hash::FxHashMap;
use serde_json::json;

pub fn run(
    grammar: &Grammar,
    format: Format,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let analysis = analyse(grammar, session, console)?;
    let listing = &Listing::new(grammar, &analysis.system);
    let grid = grid(listing, &analysis.rows);
    match format {
        Format::Text => grid.print(
            alternatives(listing).map(|id| (listing.number(id), listing.production(id))),
            1,
            console,
        ),
        Format::Json => print_json(listing, &analysis.rows, &grid, console),
    }
    Ok(())
}

fn grid(listing: &Listing<'_>, rows: &[Row]) -> Grid {
    let mut used = TokenSet::default();
    rows.iter().flat_map(|row| &row.predictions).for_each(|(_, tokens)| used.add_all(tokens));
    let columns: FxHashMap<TokenId, usize> = Listing::in_order(&used).zip(0..).collect();
    let rows = rows.iter().map(|row| {
        let mut cells = Cells::new();
        for (id, tokens) in &row.predictions {
            tokens
                .iter()
                .for_each(|token| cells.entry(columns[&token]).or_default().push(listing.number(*id)));
        }
        (format!("({}, {})", listing.state_of(row), listing.rule(row.routine)), cells)
    });
    Grid { columns: listing.tokens(&used), rows: rows.collect() }
}

/// By their numbers.
fn alternatives(listing: &Listing<'_>) -> impl Iterator<Item = ProductionId> {
    let mut ids: Vec<ProductionId> = listing.system.productions.ids().collect();
    ids.sort_by_key(|&id| listing.number(id));
    ids.into_iter()
}

fn print_json(listing: &Listing<'_>, rows: &[Row], grid: &Grid, console: &mut Console) {
    let states = json!(names(listing.system));
    let conflicts = grid.conflicts();
    console.write(format_args!(r#"{{"k":1,"states":{states},"conflicts":{conflicts},"alternatives":"#));
    console.json_array(alternatives(listing).map(|id| {
        let production = &listing.system.productions[id];
        json!({
            "number": listing.number(id),
            "rule": listing.rule(production.routine),
            "part_of": listing.part_of(production.routine),
            "from": production.transition.map(|(from, _)| listing.state(from)),
            "to": production.transition.map(|(_, to)| listing.state(to)),
            "symbols": production.symbols.iter().map(|&symbol| listing.symbol(symbol)).collect::<Vec<String>>(),
        })
    }));
    console.write(r#","cells":"#);
    console.json_array(rows.iter().zip(&grid.rows).flat_map(|(row, (_, cells))| {
        cells.iter().map(move |(&column, numbers)| {
            json!({
                "state": row.state.map(|state| listing.state(state)),
                "rule": listing.rule(row.routine),
                "lookahead": [grid.columns[column]],
                "alternatives": numbers,
            })
        })
    }));
    console.line("}");
}
