//! What the grammar gives for each column of a table.

use std::fmt;

#[derive(Debug)]
pub enum Alignment {
    Left,
    Centre,
    Right,
}

impl Alignment {
    pub fn of(dashes: &str) -> Self {
        match (dashes.starts_with(':'), dashes.ends_with(':')) {
            (true, true) => Self::Centre,
            (false, true) => Self::Right,
            (_, false) => Self::Left,
        }
    }
}

#[derive(Debug)]
pub struct Column<'a> {
    pub heading: &'a str,
    pub alignment: Alignment,
    pub value: Option<&'a str>,
}

impl fmt::Display for Column<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let alignment = match self.alignment {
            Alignment::Left => "left",
            Alignment::Centre => "centre",
            Alignment::Right => "right",
        };
        writeln!(f, "{} ({alignment}): {}", self.heading, self.value.unwrap_or("(empty)"))
    }
}
