//! Puts a loss into words.

use super::losses::Cause;
use super::trial::Misreading;
use super::writing::Written;
use crate::front::grammar::{ElementKind, Grammar, ModeId};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::{Code, Problem};
use crate::support::source::Span;
use llgen_runtime::__private::tools::escaped;

pub fn describe(grammar: &Grammar, cause: Cause, written: &Written, misreading: &Misreading) -> Problem {
    let word = &written.words[misreading.at];
    let victim = &grammar.tokens[word.used.token];
    let thief = &grammar.tokens[misreading.thief];
    let name = victim.spelling();
    let problem = match cause {
        Cause::Mode | Cause::Pop => wrong_mode(grammar, cause, written, misreading.at),
        Cause::Skipped => {
            let label = if victim.is_contextual { "skips come before contextual tokens" } else { "" };
            let span = if thief.is_skip { thief.span } else { victim.span };
            let message = format!("this skip takes text that is meant as `{name}`");
            Problem::new(Code::TakenText, span, message).also(victim.span, label)
        }
        Cause::Tie => {
            let label = match thief.text() {
                _ if victim.is_contextual => "the parser can take this there too, and it wins the tie",
                _ if victim.literal.is_none() => "a line break that a token takes gives no `NEWLINE`",
                Some(_) => "a literal beats a regex that matches the same text",
                None if victim.text().is_some() => "with its anchor or condition, this beats a literal",
                None => "of two regexes that match the same text the earlier wins",
            };
            let message = format!("`{}` takes text that is meant as `{name}`", thief.spelling());
            Problem::new(Code::TakenText, victim.span, message).also(thief.span, label)
        }
        Cause::Place => {
            let message = format!("`{name}` is needed where its anchor or condition cannot hold");
            Problem::new(Code::WrongPlace, victim.span, message)
        }
        _ => run_together(grammar, written, misreading),
    };

    let text = escaped(&written.text[misreading.span.clone()]);
    let reading = match misreading.thief {
        TokenId::INVALID => format!("`{text}` is no token there"),
        _ if thief.is_skip || misreading.thief == TokenId::SKIPPED => format!("`{text}` is skipped"),
        _ if problem.code == Code::WrongMode => format!("`{text}` is another token there"),
        _ => format!("`{text}` is read as `{}`", thief.spelling()),
    };
    let input = escaped(&written.text);
    let problem = problem.note(match misreading.is_accepted {
        true => format!(
            "in `{input}`, `{}` is meant as `{name}`, but {reading}",
            escaped(written.text_of(misreading.at))
        ),
        false => format!("the rules allow `{input}`, but the parser rejects it: {reading}"),
    });
    match cause == Cause::Mode && misreading.at == 0 && word.used.mode == ModeId::MAIN {
        true => problem.note("an entry point starts in the mode `main`, unless it has `#[mode(name)]`"),
        false => problem,
    }
}

fn wrong_mode(grammar: &Grammar, cause: Cause, written: &Written, at: usize) -> Problem {
    let used = written.words[at].used;
    let token = &grammar.tokens[used.token];
    let name = token.spelling();
    let message = match cause {
        Cause::Pop => format!("`{name}` is needed where it has no mode to return to"),
        _ => format!(
            "`{name}` is needed in the mode `{}`, which does not have it",
            grammar.modes[used.mode].text
        ),
    };
    let span = used.rule.map_or(token.span, |rule| use_in(grammar, rule, used.token));
    let problem = Problem::new(Code::WrongMode, span, message);
    if token.declaration.is_some() { problem.also(token.span, "declared here") } else { problem }
}

/// Where the rule uses the token, or its name if it does so more than once.
fn use_in(grammar: &Grammar, rule: RuleId, token: TokenId) -> Span {
    let mut uses = grammar.rules[rule].elements().filter(|element| match &element.kind {
        ElementKind::Token(used) => *used == token,
        ElementKind::Literal(all) => all.contains(&token),
        _ => false,
    });
    uses.next().filter(|_| uses.next().is_none()).map_or(grammar.rules[rule].span, |only| only.span)
}

fn run_together(grammar: &Grammar, written: &Written, misreading: &Misreading) -> Problem {
    let word = &written.words[misreading.at];
    let first = grammar.tokens[word.used.token].spelling();
    let thief = &grammar.tokens[misreading.thief];
    let name = thief.spelling();
    let end = misreading.span.end;
    let next =
        written.words.get(misreading.at + 1).filter(|next| next.span.start < end || next.span.end == end);
    let message = match next {
        _ if misreading.span.start < word.span.start => {
            format!("`{name}` takes the skipped text before `{first}`")
        }
        None => format!("`{name}` takes the skipped text after `{first}`"),
        Some(next) => format!(
            "`{first}` and `{}` run together into `{name}`",
            grammar.tokens[next.used.token].spelling()
        ),
    };
    Problem::new(Code::RunTogether, thief.span, message).label("the longest match wins")
}
