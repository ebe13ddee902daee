//! Text in aligned columns.

use super::Console;
use unicode_width::UnicodeWidthStr;

const GAP: usize = 2;

/// Rows of cells.
#[derive(Default)]
pub struct Columns {
    rows: Vec<Vec<String>>,
    widths: Vec<usize>,
}

impl Columns {
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        let row: Vec<String> = cells.into_iter().collect();
        self.widths.resize(self.widths.len().max(row.len()), 0);
        self.widths.iter_mut().zip(&row).for_each(|(width, cell)| *width = cell.width().max(*width));
        self.rows.push(row);
    }

    pub fn width(&self) -> usize {
        self.widths.iter().map(|width| width + GAP).sum()
    }

    pub fn print(&self, console: &mut Console) {
        for row in &self.rows {
            let mut line = String::new();
            let mut owed = 0;
            for (cell, width) in row.iter().zip(&self.widths) {
                line.extend(std::iter::repeat_n(' ', owed));
                line += cell;
                owed = width - cell.width() + GAP;
            }
            console.line(line.trim_end());
        }
    }
}
