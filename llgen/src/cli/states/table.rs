//! The numbered alternatives, and the table with a row for each state and rule.

use super::{Listing, analyse, names};
use crate::bnf::{Symbol, TokenId, TokenSet};
use crate::cli::columns::Columns;
use crate::cli::table::{WIDEST, cell, verdict};
use crate::cli::{Console, Failure, Format};
use crate::grammar::Grammar;
use crate::pipeline::Session;
use crate::states::{ProductionId, Row};
use serde_json::json;
use std::collections::BTreeMap;

struct Table<'a> {
    listing: Listing<'a>,
    /// Each row with the numbers of the alternatives for each token.
    rows: Vec<(&'a Row, BTreeMap<TokenId, Vec<usize>>)>,
}

pub fn run(
    grammar: &Grammar,
    format: Format,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let analysis = analyse(grammar, session, console)?;
    let listing = Listing::new(grammar, &analysis.system);
    let rows = analysis.rows.iter().map(|row| {
        let mut cells: BTreeMap<TokenId, Vec<usize>> = BTreeMap::new();
        for (id, tokens) in &row.predictions {
            tokens.iter().for_each(|token| cells.entry(token).or_default().push(listing.number(*id)));
        }
        (row, cells)
    });
    let table = Table { rows: rows.collect(), listing };
    match format {
        Format::Text => table.print(console),
        Format::Json => table.print_json(console),
    }
    Ok(())
}

impl Table<'_> {
    fn conflicts(&self) -> usize {
        self.rows.iter().flat_map(|(_, cells)| cells.values()).filter(|numbers| numbers.len() > 1).count()
    }

    fn alternatives(&self) -> Vec<ProductionId> {
        let mut ids: Vec<ProductionId> = self.listing.system.productions.ids().collect();
        ids.sort_by_key(|&id| self.listing.number(id));
        ids
    }

    fn head(&self, row: &Row) -> String {
        format!("({}, {})", self.listing.state_of(row), self.listing.rule(row.routine))
    }

    fn print(&self, console: &mut Console) {
        let mut alternatives = Columns::default();
        for id in self.alternatives() {
            alternatives.push([self.listing.number(id).to_string(), self.listing.production(id)]);
        }
        alternatives.print(console);
        console.line("");
        self.grid().unwrap_or_else(|| self.list()).print(console);
        console.line(verdict(1, self.conflicts()));
    }

    /// A column for each token, if that fits.
    fn grid(&self) -> Option<Columns> {
        let tokens: TokenSet = self.rows.iter().flat_map(|(_, cells)| cells.keys().copied()).collect();
        let mut grid = Columns::default();
        grid.push([String::new()].into_iter().chain(self.listing.tokens(&tokens)));
        for (row, cells) in &self.rows {
            let cells = Listing::in_order(&tokens)
                .map(|token| cells.get(&token).map_or(".".to_owned(), |numbers| cell(numbers)));
            grid.push([self.head(row)].into_iter().chain(cells));
            if grid.width() > WIDEST {
                return None;
            }
        }
        Some(grid)
    }

    /// A line for each entry of a row, with all its tokens.
    fn list(&self) -> Columns {
        let mut list = Columns::default();
        for (row, cells) in &self.rows {
            let mut by_cell: BTreeMap<&[usize], TokenSet> = BTreeMap::new();
            cells.iter().for_each(|(&token, numbers)| by_cell.entry(numbers).or_default().insert(token));
            for (numbers, tokens) in by_cell {
                list.push([self.head(row), cell(numbers), self.listing.tokens(&tokens).join(", ")]);
            }
        }
        list
    }

    fn print_json(&self, console: &mut Console) {
        let (listing, conflicts) = (&self.listing, self.conflicts());
        let states = json!(names(listing.system));
        console.write(format_args!(r#"{{"k":1,"states":{states},"conflicts":{conflicts},"alternatives":"#));
        console.json_array(self.alternatives().into_iter().map(|id| {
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
        console.json_array(self.rows.iter().flat_map(|(row, cells)| {
            let tokens: Vec<TokenId> = Listing::in_order(&cells.keys().copied().collect()).collect();
            tokens.into_iter().map(move |token| {
                json!({
                    "state": row.state.map(|state| listing.state(state)),
                    "rule": listing.rule(row.routine),
                    "lookahead": [listing.symbol(Symbol::Token(token))],
                    "alternatives": cells[&token],
                })
            })
        }));
        console.line("}");
    }
}
