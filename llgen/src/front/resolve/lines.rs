//! Reads and checks `#![lines]` and `#![indentation]`.

use super::attributes::Attributes;
use crate::front::grammar::{Grammar, Lines, Token};
use crate::support::diagnostic::{Code, Problem, Report};

pub fn read(attributes: &mut Attributes<'_>, report: &mut Report) -> Option<Lines> {
    let given = [("lines", false), ("indentation", true)].map(|(name, has_indentation)| {
        attributes.pairs(name).map(|(pairs, span)| ((has_indentation, pairs), span))
    });
    let ((has_indentation, written), span) = attributes.one_of(given)?;
    let mut taken: Vec<char> = Vec::new();
    let [brackets, blocks] = written.map(|list| {
        let mut pairs = Vec::new();
        for pair in list.split_whitespace() {
            match pair.chars().collect::<Vec<_>>()[..] {
                [open, close] if open != close && !taken.contains(&open) && !taken.contains(&close) => {
                    taken.extend([open, close]);
                    pairs.push((open, close));
                }
                _ => report.add(
                    Problem::new(Code::Option, span, format!("`{pair}` is not a new pair of brackets")).help(
                        "give pairs of two different characters, with spaces between: `brackets = \"() []\"`",
                    ),
                ),
            }
        }
        pairs
    });
    if written[0].trim().is_empty() && !blocks.is_empty() {
        report.add(
            Problem::new(Code::Option, span, "`blocks` has no effect, since line breaks count everywhere")
                .help(
                    "add the pairs within which they do not, as in `brackets = \"() []\"`; or drop `blocks`",
                ),
        );
    }
    Some(Lines { has_indentation, brackets, blocks, span })
}

/// Reports what would otherwise have no effect.
pub fn check(grammar: &Grammar, report: &mut Report) {
    let Some(lines) = &grammar.options.lines else {
        for token in grammar.tokens.iter().filter(|token| token.joins) {
            report.add(
                Problem::new(
                    Code::Attribute,
                    token.span,
                    "`joins` has no effect, since no line break counts",
                )
                .help("write `#![lines]` or `#![indentation]` at the top of the grammar"),
            );
        }
        return;
    };
    if let Some(ty) = &grammar.external {
        let message = format!("`{}` belongs to the built-in lexer", lines.option_name());
        return report.add(
            Problem::new(Code::Unsupported, lines.span, message)
                .also(ty.span, "which `extern` replaces")
                .help("drop the option, and let your own lexer give tokens for lines"),
        );
    }
    let is_pair = |token: &Token| lines.brackets_opened(token) != 0 || lines.blocks_opened(token) != 0;
    for (list, pairs) in [("brackets", &lines.brackets), ("blocks", &lines.blocks)] {
        for bracket in pairs.iter().flat_map(|&(open, close)| [open, close]) {
            let is_it = |token: &Token| token.text().is_some_and(|text| text.contains(bracket));
            if !grammar.tokens.iter().any(|token| is_it(token) && is_pair(token)) {
                report.add(
                    Problem::new(Code::Option, lines.span, format!("no token is the bracket `{bracket}`"))
                        .help(format!(
                            "use `{:?}` in a rule, or take the pair out of `{list}`",
                            bracket.to_string()
                        )),
                );
            }
        }
    }
}
