//! `llgen transform`: prints the grammar after textbook transformations.

use super::load::no_such_rule;
use super::sets::word_text;
use super::{Console, Failure, Format, GrammarFile};
use crate::front::grammar::{Overrides, TypeId};
use crate::pipeline::Session;
use crate::support::diagnostic::listed;
use crate::support::limits;
use crate::tools::workbench::Plain;
use crate::tools::workbench::transform::{Draft, Refusal, Stage, Step, lost_empty_word, print};
use clap::Args;
use serde_json::{Value, json};

pub const HELP: &str = "\
Steps:
  reduce                 Remove the unproductive rules, and then the unreachable ones
  remove-empty           Remove empty alternatives; the language loses the empty word
  remove-left-recursion  Remove direct, indirect and hidden left recursion
  left-factor            Merge alternatives that start with the same symbols
  substitute=RULE        Write RULE out in the other rules that use it
  absorb=RULE            Merge RULE with the token that follows it
  greibach               Convert to Greibach normal form; the language loses the empty word
  ll1                    Search for steps that make the grammar LL(1)

Example:
  llgen transform calc.ll remove-left-recursion left-factor --explain";

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub file: GrammarFile,
    /// The steps, in order
    #[arg(value_name = "STEP", required = true)]
    pub steps: Vec<Step>,
    /// Also show the rules after each step, as comments
    #[arg(long)]
    pub explain: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let grammar = arguments.file.context_free(&Overrides::default(), &mut Session::default(), console)?;
    let plain = Plain::new(&grammar);
    let mut draft = Draft::new(&plain);
    let mut notes = dropped(&plain);
    // Each stage's title and rules, with the grammar that the steps start from.
    let mut stages = vec![("as written".to_owned(), print(&grammar, &draft).1)];
    for step in &arguments.steps {
        let before = draft.clone();
        let outcome = step.apply(&before).map_err(|refusal| {
            // What led up to a failure explains it.
            if arguments.explain && arguments.format == Format::Text {
                explain(&stages, console);
            }
            refuse(step, refusal, &plain, console)
        });
        for Stage { title, draft: after } in outcome? {
            stages.extend(arguments.explain.then(|| (format!("after {title}"), print(&grammar, &after).1)));
            draft = after;
        }
        let lost = lost_empty_word(&before, &draft).into_iter();
        notes.extend(lost.map(|entry| {
            format!("after `{step}`, `{}` no longer matches the empty word", draft.names[entry])
        }));
    }

    let (lexer, rules) = print(&grammar, &draft);
    if arguments.format == Format::Json {
        let mut result = json!({ "grammar": lexer + &rules, "notes": notes });
        if arguments.explain {
            result["stages"] = stages
                .iter()
                .map(|(title, rules)| json!({ "title": title, "rules": rules }))
                .collect::<Value>();
        }
        console.json(&result);
        return Ok(());
    }
    if arguments.explain
        && let Some(((title, _), earlier)) = stages.split_last()
    {
        explain(earlier, console);
        console.line(format_args!("// {title}:"));
    }
    console.write(lexer + &rules);
    notes.iter().for_each(|note| console.say(format_args!("note: {note}")));
    Ok(())
}

fn explain(stages: &[(String, String)], console: &mut Console) {
    for (title, rules) in stages {
        console.line(format_args!("// {title}:"));
        rules.lines().for_each(|line| console.line(format_args!("//   {line}")));
        console.line("");
    }
}

/// Notes on what the conversion to plain BNF drops.
fn dropped(plain: &Plain<'_>) -> Vec<String> {
    let grammar = plain.grammar;
    let ignored = plain.ignored();
    let has_values = !grammar.actions.is_empty()
        || grammar.tokens.iter().any(|token| token.action.is_some())
        || grammar.rules.iter().any(|rule| rule.ty != TypeId::UNIT);
    let is_for_editors = grammar.tokens.iter().any(|token| token.highlight.is_some())
        || grammar
            .rules
            .iter()
            .flat_map(|rule| rule.elements())
            .any(|element| element.marks.symbol.or(element.marks.highlight).is_some());
    let has_layout = grammar
        .rules
        .iter()
        .flat_map(|rule| rule.elements())
        .any(|element| element.marks.layout != Default::default());
    let notes = [
        is_for_editors.then(|| "the result has no `#[highlight]` and no `#[symbol]`".to_owned()),
        grammar.has_names().then(|| "the result has no namespaces and no attributes for names".to_owned()),
        has_layout.then(|| "the result has no attributes for the formatter".to_owned()),
        has_values.then(|| "the result has no actions and no types".to_owned()),
        (!ignored.is_empty()).then(|| {
            format!(
                "the result leaves out the grammar's {}, so it may be ambiguous or match more",
                listed(&ignored, "and")
            )
        }),
    ];
    notes.into_iter().flatten().collect()
}

fn refuse(step: &Step, refusal: Refusal, plain: &Plain<'_>, console: &mut Console) -> Failure {
    let reason = match refusal {
        Refusal::NoSuchRule(name, close) => return no_such_rule(&name, close.as_deref()),
        Refusal::TooLarge => {
            format!("makes more than {} symbols, which is llgen's limit for a grammar", limits::ELEMENTS)
        }
        Refusal::NoSentence(entry) => {
            format!("leaves `{entry}` without alternatives: its language is then empty")
        }
        Refusal::NothingToSubstitute(rule) => format!("has nothing to do: no other rule uses `{rule}`"),
        Refusal::NothingToAbsorb(rule) => {
            format!(
                "has nothing to do: no token stands right after `{rule}`; substitute the rule that does, or one that ends in it"
            )
        }
        Refusal::NotLl1 { tried, conflict } => {
            let conflict = conflict.map(|(rule, word)| {
                format!(
                    "\nnote: without left recursion and factored, `{rule}` still has a conflict on {}",
                    word_text(plain, &word)
                )
            });
            format!(
                "found no LL(1) grammar among the {tried} that it tried{}\nnote: the search is bounded, so the language may still have one",
                conflict.unwrap_or_default()
            )
        }
    };
    console.reject(format_args!("`{step}` {reason}"))
}
