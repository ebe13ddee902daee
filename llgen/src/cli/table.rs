//! `llgen table`: the numbered alternatives, and the LL(1) or SLL(k) table of the grammar as written.

use super::check::class;
use super::columns::Columns;
use super::sets::{Arguments, in_order, note_ignored, part_of, too_much_work, word_json, word_text};
use super::{Console, Failure, Format};
use crate::bnf::RuleId;
use crate::ids::IdVec;
use crate::pipeline::Session;
use crate::theory::{Budget, Exhausted, Sets, Word};
use crate::workbench::Plain;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};

/// A wider grid becomes a list.
pub const WIDEST: usize = 120;

struct Table<'a> {
    plain: &'a Plain<'a>,
    k: usize,
    rows: IdVec<RuleId, BTreeMap<Word, Vec<usize>>>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let mut session = Session::default();
    let grammar = arguments.file.any(arguments.k, &mut session, console)?;
    if grammar.options.states.is_some() {
        return super::states::table::run(&grammar, arguments.format, &mut session, console);
    }
    let (plain, k) = (Plain::new(&grammar), usize::from(arguments.k));
    let table = Table::new(&plain, k).map_err(|_| too_much_work(k, console))?;
    match arguments.format {
        Format::Text => table.print(console),
        Format::Json => table.print_json(console),
    }
    note_ignored(&plain, "the table", console);
    Ok(())
}

/// The numbers of a cell's alternatives.
pub fn cell(numbers: &[usize]) -> String {
    let shown: Vec<String> = numbers.iter().map(usize::to_string).collect();
    format!("{}{}", shown.join("/"), if numbers.len() > 1 { "!" } else { "" })
}

pub fn verdict(k: usize, conflicts: usize) -> String {
    match conflicts {
        0 => format!("\n{}: no cell has a conflict", class(k)),
        1 => format!("\nnot {}: 1 cell has a conflict, marked `!`", class(k)),
        cells => format!("\nnot {}: {cells} cells have a conflict, marked `!`", class(k)),
    }
}

impl<'a> Table<'a> {
    fn new(plain: &'a Plain<'a>, k: usize) -> Result<Self, Exhausted> {
        let (bnf, budget) = (&plain.bnf, &mut Budget::default());
        let sets = Sets::new(bnf, k, budget)?;
        let rows = bnf.rules.ids().map(|rule| sets.row(bnf, rule, &sets.follow[rule], budget));
        Ok(Self { plain, k, rows: rows.collect::<Result<_, _>>()? })
    }

    fn conflicts(&self) -> usize {
        self.rows.iter().flat_map(BTreeMap::values).filter(|cell| cell.len() > 1).count()
    }

    /// By their numbers.
    fn alternatives(&self) -> Vec<(usize, RuleId, usize)> {
        let rules = self.plain.bnf.rules.entries();
        let all = rules.flat_map(|(rule, all)| {
            (0..all.len()).map(move |index| (self.plain.number(rule, index), rule, index))
        });
        all.collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn cell(&self, rule: RuleId, indices: &[usize]) -> String {
        cell(&indices.iter().map(|&index| self.plain.number(rule, index)).collect::<Vec<usize>>())
    }

    fn print(&self, console: &mut Console) {
        let mut alternatives = Columns::default();
        for (number, rule, index) in self.alternatives() {
            alternatives.push([number.to_string(), self.plain.production(rule, index)]);
        }
        alternatives.print(console);
        console.line("");
        self.grid().unwrap_or_else(|| self.list()).print(console);
        console.line(verdict(self.k, self.conflicts()));
    }

    /// A row for each rule and a column for each lookahead, if that fits.
    fn grid(&self) -> Option<Columns> {
        let words = in_order(self.rows.iter().flat_map(BTreeMap::keys).collect::<BTreeSet<&Word>>());
        let mut grid = Columns::default();
        grid.push([String::new()].into_iter().chain(words.iter().map(|word| word_text(self.plain, word))));
        for (rule, row) in self.rows.entries() {
            let cells =
                words.iter().map(|&word| row.get(word).map_or(".".to_owned(), |cell| self.cell(rule, cell)));
            grid.push([self.plain.names[rule].clone()].into_iter().chain(cells));
            if grid.width() > WIDEST {
                return None;
            }
        }
        Some(grid)
    }

    /// A line for each entry of a row, with all its lookaheads.
    fn list(&self) -> Columns {
        let mut list = Columns::default();
        for (rule, row) in self.rows.entries() {
            let mut by_cell: BTreeMap<&[usize], Vec<String>> = BTreeMap::new();
            for word in in_order(row.keys()) {
                by_cell.entry(&row[word]).or_default().push(word_text(self.plain, word));
            }
            for (cell, words) in by_cell {
                list.push([self.plain.names[rule].clone(), self.cell(rule, cell), words.join(", ")]);
            }
        }
        list
    }

    fn print_json(&self, console: &mut Console) {
        let plain = self.plain;
        console.write(format_args!(r#"{{"k":{},"conflicts":{},"alternatives":"#, self.k, self.conflicts()));
        console.json_array(self.alternatives().into_iter().map(|(number, rule, index)| {
            let symbols: Vec<String> = plain.bnf.rules[rule][index].iter().map(|&symbol| plain.symbol(symbol)).collect();
            json!({ "number": number, "rule": plain.names[rule], "part_of": part_of(plain, rule), "symbols": symbols })
        }));
        console.write(r#","cells":"#);
        console.json_array(self.rows.entries().flat_map(|(rule, row)| {
            in_order(row.keys()).into_iter().map(move |word| {
                let numbers: Vec<usize> = row[word].iter().map(|&index| plain.number(rule, index)).collect();
                json!({ "rule": plain.names[rule], "lookahead": word_json(plain, word), "alternatives": numbers })
            })
        }));
        console.line("}");
    }
}
