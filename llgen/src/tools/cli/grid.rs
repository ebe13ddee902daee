//! A parse table as text: a grid if that fits, and else a list.

use super::Console;
use super::columns::Columns;
use crate::tools::workbench::verdict::class;
use std::collections::BTreeMap;

/// A wider grid becomes a list.
const WIDEST: usize = 120;

/// The numbers of the alternatives in each of a row's columns that has any.
pub type Cells = BTreeMap<usize, Vec<usize>>;

pub struct Grid {
    /// The lookahead of each column.
    pub columns: Vec<String>,
    pub rows: Vec<(String, Cells)>,
}

impl Grid {
    /// Prints the numbered alternatives, the table, and whether it is one for this `k`.
    pub fn print(
        &self,
        alternatives: impl Iterator<Item = (usize, String)>,
        k: usize,
        console: &mut Console,
    ) {
        let mut numbered = Columns::default();
        alternatives.for_each(|(number, text)| numbered.push([number.to_string(), text]));
        numbered.print(console);
        console.line("");
        self.grid().unwrap_or_else(|| self.list()).print(console);
        console.line(match self.conflicts() {
            0 => format!("\n{}: no cell has a conflict", class(k)),
            1 => format!("\nnot {}: 1 cell has a conflict, marked `!`", class(k)),
            cells => format!("\nnot {}: {cells} cells have a conflict, marked `!`", class(k)),
        });
    }

    pub fn conflicts(&self) -> usize {
        self.rows.iter().flat_map(|(_, cells)| cells.values()).filter(|numbers| numbers.len() > 1).count()
    }

    fn grid(&self) -> Option<Columns> {
        let mut grid = Columns::default();
        grid.push([String::new()].into_iter().chain(self.columns.iter().cloned()));
        for (head, cells) in &self.rows {
            let shown = |column: usize| cells.get(&column).map_or(".".to_owned(), |numbers| cell(numbers));
            grid.push([head.clone()].into_iter().chain((0..self.columns.len()).map(shown)));
            if grid.width() > WIDEST {
                return None;
            }
        }
        Some(grid)
    }

    /// A line for each entry of a row, with all its lookaheads.
    fn list(&self) -> Columns {
        let mut list = Columns::default();
        for (head, cells) in &self.rows {
            let mut by_cell: BTreeMap<&[usize], Vec<&str>> = BTreeMap::new();
            for (&column, numbers) in cells {
                by_cell.entry(numbers).or_default().push(&self.columns[column]);
            }
            for (numbers, lookaheads) in by_cell {
                list.push([head.clone(), cell(numbers), lookaheads.join(", ")]);
            }
        }
        list
    }
}

fn cell(numbers: &[usize]) -> String {
    let shown: Vec<String> = numbers.iter().map(usize::to_string).collect();
    format!("{}{}", shown.join("/"), if numbers.len() > 1 { "!" } else { "" })
}
