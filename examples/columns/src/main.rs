//! Checks what no context-free grammar can: that the header, the rule line and the row of a Markdown table have
//! the same number of columns. `cargo run -p columns -- examples/columns/sample.md`

mod column;

use column::Column;
use std::process::ExitCode;

mod columns {
    llgen_runtime::include_grammar!("columns");
}

/// A line for each column, and a blank one between tables.
fn describe(input: &str) -> Result<String, llgen_runtime::Error> {
    let tables = columns::parse_tables(input)?;
    let tables: Vec<String> =
        tables.iter().map(|table| table.iter().map(Column::to_string).collect()).collect();
    Ok(tables.join("\n"))
}

fn main() -> ExitCode {
    example_common::run("columns FILE", |input| input.report(describe(&input.text)))
}

#[cfg(test)]
mod tests {
    use super::describe;

    #[test]
    fn pairs_each_value_with_its_heading() {
        assert_eq!(
            describe(include_str!("../sample.md")).unwrap(),
            "planet (left): Mars\nmoons (right): 2\nnote (centre): the red planet\n\n\
             element (left): neon\nsymbol (left): Ne\n"
        );
        assert_eq!(describe("|a|b|\r\n|-|-|\r\n||-|").unwrap(), "a (left): (empty)\nb (left): -\n");
    }

    #[test]
    fn the_three_lines_have_to_agree() {
        for [header, rule, row] in (0..64).map(|n| [n % 4, n / 4 % 4, n / 16]) {
            let input = format!("|{}\n|{}\n|{}\n", "a|".repeat(header), "-|".repeat(rule), "1|".repeat(row));
            assert_eq!(describe(&input).is_ok(), header == rule && rule == row, "{input}");
        }
    }

    #[test]
    fn points_at_the_column_that_is_missing_or_extra() {
        for (input, message) in [
            ("|a|b|\n|-|\n|1|2|", "2:4: expected dashes, found a line break"),
            ("|a|b|\n|-|-|\n|1|", "3:4: expected `|`, dashes or text, found end of input"),
            ("|a|\n|-|\n|1|2|", "3:4: expected a line break or end of input, found `2`"),
        ] {
            assert_eq!(describe(input).unwrap_err().to_string(), message);
        }
    }
}
