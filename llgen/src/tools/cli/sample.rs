//! `llgen sample`: prints random sentences.

use super::load::{self, choose_entry};
use super::parse::needs_code;
use super::sets::note_ignored;
use super::{Console, Failure, Format, GrammarFile};
use crate::front::grammar::Overrides;
use crate::pipeline::Session;
use crate::tools::interpret::{Interpreter, Stop};
use crate::tools::workbench::Plain;
use crate::tools::workbench::sample::{Sampler, Wishes};
use clap::Args;
use serde_json::{Value, json};

/// The sentences to print if nobody chose, even when fewer cover the grammar.
const FEWEST: usize = 10;
const MAX_TOKENS: usize = 40;
/// The unused alternatives that a note lists.
const MOST_LISTED: usize = 10;

#[derive(Args, Default)]
pub struct Arguments {
    #[command(flatten)]
    pub file: GrammarFile,
    /// The number of sentences [default: enough to use every alternative, and at least 10]
    #[arg(short = 'n', long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub count: Option<u32>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// The fewest tokens in a sentence
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u32).range(0..=10_000))]
    pub min_tokens: u32,
    /// The most tokens in a sentence [default: 40, or twice the fewest]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(0..=10_000))]
    pub max_tokens: Option<u32>,
    /// Put no comments between the tokens
    #[arg(long)]
    pub no_comments: bool,
    /// Start from this rule [default: the first entry point]
    #[arg(long, value_name = "R")]
    pub rule: Option<String>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let min_tokens = arguments.min_tokens as usize;
    let max_tokens = arguments.max_tokens.map_or(MAX_TOKENS.max(2 * min_tokens), |most| most as usize);
    if min_tokens > max_tokens {
        return Err(Failure::unable("--min-tokens is more than --max-tokens"));
    }
    let mut session = Session::default();
    let mut grammar = arguments.file.context_free(&Overrides::default(), &mut session, console)?;
    if let Some(ty) = &grammar.external {
        return Err(needs_code(ty.span, "the `extern` lexer", &mut session, console));
    }
    let lexer = load::lexer(&grammar, &mut session, console)?;
    let (entry, number) = choose_entry(&mut grammar, arguments.rule.as_deref())?;
    let scanner = load::scanner(&grammar, &lexer, number, &mut session, console)?;

    // Levels and `#[prefer]` rule out some of what the rules derive, so the parser has the last word if there is one.
    let mut session = Session::default();
    let mut copy = arguments.file.context_free(&Overrides::default(), &mut session, console)?;
    copy.entries.clone_from(&grammar.entries);
    let compiled = session.verify_with(copy, |_, _, _, _| {});
    let parser = compiled
        .as_ref()
        .and_then(|compiled| Interpreter::new(&compiled.grammar, &lexer, &compiled.plan, number).ok());
    let accepts = |text: &str| {
        parser.as_ref().is_none_or(|parser| !matches!(parser.parse(text), Err(Stop::Rejected(_))))
    };

    let plain = Plain::new(&grammar);
    let wishes = Wishes {
        tokens: min_tokens..=max_tokens,
        has_comments: !arguments.no_comments,
        seed: arguments.seed,
    };
    let mut sampler = Sampler::new(&plain, &lexer, &scanner, entry, wishes);
    let name = &plain.names[entry];
    match sampler.least_length(None) {
        None => {
            return Err(console.reject(format_args!("`{name}` has no sentence{}", avoided(&plain))));
        }
        Some(least) if least > max_tokens => {
            return Err(console.reject(format_args!(
                "the shortest sentence of `{name}` has {least} tokens; raise --max-tokens"
            )));
        }
        Some(_) => {}
    }
    let count = arguments.count.map(|count| count as usize);
    let mut sentences: Vec<String> =
        std::iter::from_fn(|| sampler.covering(&accepts)).take(count.unwrap_or(usize::MAX)).collect();
    while sentences.len() < count.unwrap_or(FEWEST) {
        sentences.push(sampler.any(&accepts).ok_or_else(|| {
            let length = if min_tokens > 0 { format!(" with {min_tokens} to {max_tokens} tokens") } else { String::new() };
            console.reject(format_args!(
                "found too few sentences of `{name}`{length} that the lexer splits as meant and the parser accepts"
            ))
        })?);
    }

    if arguments.format == Format::Json {
        let unused = sampler.uncovered.iter().map(
            |&(rule, index)| json!({ "rule": plain.names[rule], "alternative": plain.number(rule, index) }),
        );
        console.json(&json!({ "sentences": sentences, "unused": unused.collect::<Value>() }));
    } else {
        sentences.iter().for_each(|sentence| console.verbatim(format!("{sentence}\n").as_bytes()));
        note_unused(&plain, &sampler, max_tokens, console);
    }
    if parser.is_none() {
        note_ignored(&plain, "llgen refuses this grammar, so sampling", console);
    }
    if grammar.has_failing_actions() || !grammar.predicates.is_empty() {
        console.say("note: Rust code is not run here, and an action with `?` or a predicate could still reject a sentence");
    }
    Ok(())
}

/// A qualifier for "no sentence", since sampling avoids `#[extend]` tokens.
fn avoided(plain: &Plain<'_>) -> &'static str {
    if plain.grammar.tokens.iter().any(|token| !token.is_skip && token.extend.is_some()) {
        " without an `#[extend]` token"
    } else {
        ""
    }
}

fn note_unused(plain: &Plain<'_>, sampler: &Sampler<'_>, max_tokens: usize, console: &mut Console) {
    if sampler.uncovered.is_empty() {
        return;
    }
    console.say("note: no sentence uses these alternatives:");
    for &(rule, index) in sampler.uncovered.iter().take(MOST_LISTED) {
        let reason = match sampler.least_length(Some((rule, index))) {
            None => format!("it is in no sentence{}", avoided(plain)),
            Some(least) if least > max_tokens => format!("it needs --max-tokens {least}"),
            Some(_) if sampler.was_aimed_at((rule, index)) => {
                "the lexer or the parser rejected each try".to_owned()
            }
            Some(_) => "it needs a larger -n".to_owned(),
        };
        console.say(format_args!("  {}: {reason}", plain.production(rule, index)));
    }
    if sampler.uncovered.len() > MOST_LISTED {
        console.say(format_args!("  and {} more", sampler.uncovered.len() - MOST_LISTED));
    }
}
