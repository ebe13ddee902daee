//! `llgen table`: the numbered alternatives, and the LL(1) or SLL(k) table of the grammar as written.

use super::grid::Grid;
use super::sets::{Arguments, in_order, note_ignored, part_of, too_much_work, word_json, word_text};
use super::{Console, Failure, Format};
use crate::pipeline::Session;
use crate::support::bnf::RuleId;
use crate::support::sorted::sorted_unique;
use crate::support::work;
use crate::tools::theory::{self, Budget, Word};
use crate::tools::workbench::Plain;
use rustc_hash::FxHashMap;
use serde_json::json;

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let mut session = Session::default();
    let grammar = arguments.file.any(arguments.k, &mut session, console)?;
    if grammar.options.states.is_some() {
        return super::states::table::run(&grammar, arguments.format, &mut session, console);
    }
    let plain = &Plain::new(&grammar);
    let k = usize::from(arguments.k);
    let table = theory::table(&plain.bnf, k, &mut Budget::new(work::TEXTBOOK))
        .map_err(|_| too_much_work(k, console))?;
    let words = in_order(sorted_unique(table.iter().flat_map(|row| row.keys())));
    let grid = grid(plain, &table, &words);
    match arguments.format {
        Format::Text => {
            let alternatives =
                alternatives(plain).map(|(number, rule, index)| (number, plain.production(rule, index)));
            grid.print(alternatives, k, console);
        }
        Format::Json => print_json(plain, k, &grid, &words, console),
    }
    note_ignored(plain, "the table", console);
    Ok(())
}

fn grid(plain: &Plain<'_>, table: &theory::Table, words: &[&Word]) -> Grid {
    let columns: FxHashMap<&Word, usize> = words.iter().copied().zip(0..).collect();
    let rows = table.entries().map(|(rule, row)| {
        let numbers = |indices: &[usize]| indices.iter().map(|&index| plain.number(rule, index)).collect();
        (
            plain.names[rule].clone(),
            row.iter().map(|(word, indices)| (columns[word], numbers(indices))).collect(),
        )
    });
    Grid { columns: words.iter().map(|word| word_text(plain, word)).collect(), rows: rows.collect() }
}

/// By their numbers.
fn alternatives(plain: &Plain<'_>) -> impl Iterator<Item = (usize, RuleId, usize)> {
    let rules = plain.bnf.rules.entries();
    let all = rules
        .flat_map(|(rule, all)| (0..all.len()).map(move |index| (plain.number(rule, index), rule, index)));
    sorted_unique(all).into_iter()
}

fn print_json(plain: &Plain<'_>, k: usize, grid: &Grid, words: &[&Word], console: &mut Console) {
    console.write(format_args!(r#"{{"k":{k},"conflicts":{},"alternatives":"#, grid.conflicts()));
    console.json_array(alternatives(plain).map(|(number, rule, index)| {
        let symbols: Vec<String> = plain.bnf.rules[rule][index].iter().map(|&symbol| plain.symbol(symbol)).collect();
        json!({ "number": number, "rule": plain.names[rule], "part_of": part_of(plain, rule), "symbols": symbols })
    }));
    console.write(r#","cells":"#);
    console.json_array(grid.rows.iter().flat_map(|(rule, cells)| {
        cells.iter().map(move |(&column, numbers)| {
            json!({ "rule": rule, "lookahead": word_json(plain, words[column]), "alternatives": numbers })
        })
    }));
    console.line("}");
}
