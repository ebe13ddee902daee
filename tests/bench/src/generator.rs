//! How long llgen itself takes on a large grammar.

use crate::Rng;
use crate::race::{median, timed};
use llgen::{Backend, Generator};

const TOKENS: usize = 150;
const RUNS: usize = 21;

/// Rules with options and lists, all reachable and recursive. One in ten needs k = 2 or 3, in a
/// way that rewriting cannot remove: it ends with an option that starts like what follows its call of itself.
fn grammar(rules: usize, is_typed: bool) -> String {
    let (rng, mut text) = (&mut Rng(1), "skip \" \";\n".to_owned());
    for rule in 0..rules {
        let first = rng.below(TOKENS);
        let token = |offset: usize| format!("\"t{}\"", (first + offset) % TOKENS);
        let [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map(token);
        let (next, any) = ((rule + 1) % rules, if rule % 10 == 0 { rule } else { rng.below(rules) });
        let optional = match rule % 20 {
            0 => format!("({c} \"extra\")?"),
            10 => format!("({c} {c} \"extra\")?"),
            _ => format!("{d}? {e}"),
        };
        if !is_typed {
            text +=
                &format!("r{rule} = | {a} r{next} {b} | {b} r{any} ({f} r{next})* {c} | {c} {optional};\n");
            continue;
        }
        text += &format!(
            "r{rule}: usize =\n    | {a} inner:r{next} {b} {{ inner + 1 }}\n    | {b} first:r{any} rest:({f} r{next})* {c} {{ first + rest.len() }}\n    | {c} {optional} {{ {rule} }};\n"
        );
    }
    text
}

pub fn run() -> Result<(), String> {
    let ambiguous = grammar(600, true).replacen(
        "r300: usize =",
        "r300: usize = | \"if\" r300 | \"if\" a:r300 \"else\" r300 { a }",
        1,
    );
    println!("{:40}{:>10}{:>10}", "generator, ms", "best", "median");
    for (name, text, backend, refusal) in [
        ("60 rules", grammar(60, true), Backend::Descent, None),
        ("600 rules", grammar(600, true), Backend::Descent, None),
        ("600 rules, table back end", grammar(600, true), Backend::Table, None),
        ("600 rules without actions", grammar(600, false), Backend::Descent, None),
        ("600 rules without actions, table", grammar(600, false), Backend::Table, None),
        ("600 rules and an ambiguity, refused", ambiguous, Backend::Descent, Some("ambiguous")),
    ] {
        let generate = || Generator::new().backend(backend).generate_str(&text, "large.ll");
        match (generate(), refusal) {
            (Ok(generated), None)
                if generated.source().contains("Peek(") || generated.source().contains("peek_for") => {}
            (Err(errors), Some(reason)) if errors.to_string().contains(reason) => {}
            (outcome, _) => return Err(format!("{name} did not end as expected: {:?}", outcome.err())),
        }
        let times: Vec<f64> = (0..RUNS).map(|_| timed(generate) * 1e3).collect();
        println!("{name:40}{:>10.0}{:>10.0}", times.iter().copied().fold(f64::MAX, f64::min), median(times));
    }
    println!();
    Ok(())
}
