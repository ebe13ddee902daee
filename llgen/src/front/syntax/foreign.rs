//! Recognises a whole grammar that is written for another tool, which would otherwise get an error on every line.

use crate::support::diagnostic::{Code, Problem};
use crate::support::source::{FileId, Span};
use std::path::Path;

/// The error for the text if it has syntax errors. The file's extension tells the tool, or else its typical lines do.
pub fn explain(path: &Path, text: &str, file: FileId) -> Option<Problem> {
    let (tool, rule) = match path.extension().and_then(|extension| extension.to_str()) {
        Some("lalrpop") => LALRPOP,
        Some("g4") => ANTLR,
        Some("pest") => PEST,
        _ if text.lines().any(|line| antlr_heading(line).is_some()) && !text.contains(" = ") => ANTLR,
        _ if text.lines().any(is_lalrpop_heading) && text.contains("= {") && text.contains("=>") => LALRPOP,
        _ if text.lines().any(is_pest_rule) && !text.lines().any(|line| line.trim_end().ends_with(';')) => {
            PEST
        }
        _ => return None,
    };
    let first_line = Span::new(file, 0, text.find('\n').unwrap_or(text.len()));
    let problem = Problem::new(
        Code::Syntax,
        first_line,
        format!("this is a grammar for {tool}, and llgen has a syntax of its own"),
    );
    Some(problem.help(format!("{rule}; `docs/reference/migrating.md` in llgen's manual shows the rest")))
}

const LALRPOP: (&str, &str) = ("LALRPOP", "`llgen import` translates a `.lalrpop` file");
const ANTLR: (&str, &str) = ("ANTLR", "`llgen import` translates `.g4` files");
const PEST: (&str, &str) =
    ("pest", "write `a = { x ~ y | z }` as `a = x y | z;`, and names and numbers as regex tokens");

/// The name in `grammar Name;`, also after `lexer` or `parser`.
pub fn antlr_heading(line: &str) -> Option<&str> {
    let (heading, _) = line.split_once(';')?;
    match heading.split_whitespace().collect::<Vec<&str>>()[..] {
        ["grammar", name] | ["lexer" | "parser", "grammar", name] => Some(name).filter(|name| is_name(name)),
        _ => None,
    }
}

pub fn is_lalrpop_heading(line: &str) -> bool {
    line.trim_start()
        .strip_prefix("grammar")
        .is_some_and(|rest| rest.trim_start().starts_with([';', '(', '<']))
}

/// `name = {`, with any modifier before the brace.
fn is_pest_rule(line: &str) -> bool {
    line.split_once('=').is_some_and(|(name, body)| {
        is_name(name.trim()) && body.trim_start_matches([' ', '_', '@', '$', '!']).starts_with('{')
    })
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}
