// Markdown tables whose header, rule line and row have the same number of columns.
// Each heading that is read puts one more column into the two lines that are still to come.
#![states(header, rule, row, closing)]
#![state_depth = 3]

use crate::column::{Alignment, Column};

#[name = "a line break"]
token NEWLINE = r"\r?\n";
#[name = "dashes"]
token DASHES = r":?-+:?";
#[name = "text"]
token TEXT = r"[^| \t\r\n]([^|\r\n]*[^| \t\r\n])?";
skip r"[ \t]+";

/// The columns of each table. Blank lines may stand between tables.
pub tables: Vec<Vec<Column<'input>>> = lines:(table? ++ NEWLINE) { lines.into_iter().flatten().collect() };

table: Vec<Column<'input>> =
    "|" headings:headings NEWLINE
    "|" alignments:alignments NEWLINE
    "|" values:values
    {
        // Actions run from the innermost rule outwards, so each list has its last column first.
        let columns = headings.into_iter().zip(alignments).zip(values).rev();
        columns.map(|((heading, alignment), value)| Column { heading, alignment, value }).collect()
    };

headings: Vec<&'input str> =
    | #[state(header -> rule)]    heading:(TEXT | DASHES) "|" mut rest:headings { rest.push(heading); rest }
    | #[state(header -> closing)] () { Vec::new() };

alignments: Vec<Alignment> =
    | #[state(rule -> row)]        dashes:DASHES "|" mut rest:alignments { rest.push(Alignment::of(dashes)); rest }
    | #[state(closing -> closing)] ()                                    { Vec::new() };

values: Vec<Option<&'input str>> =
    | #[state(row -> header)]     value:(TEXT | DASHES)? "|" mut rest:values { rest.push(value); rest }
    | #[state(closing -> header)] () { Vec::new() };
