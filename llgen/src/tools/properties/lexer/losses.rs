//! A grammar without a warning loses no sentence, whatever the texts of its tokens, but for the losses that people mean.

use super::model::{Model, Patterns};
use super::{LEXER_CODES, check, grammars};
use crate::front::grammar::{Expansion, Grammar, Lines, ModeChange, ModeId};
use crate::front::lexer::ModeStack;
use crate::pipeline::Compiled;
use crate::support::bnf::{Bnf, Shortest, Symbol, TokenId};
use crate::tools::properties::random::Rng;
use crate::tools::properties::{edited, interpreter, seeds};
use std::ops::Range;

const SENTENCES: usize = 60;
const LONGEST: usize = 7;

/// A token of a sentence, the mode before it, and its text.
type Word = (TokenId, ModeId, String);

#[test]
fn a_sentence_that_is_lost_has_a_warning() {
    let mut patterns = Patterns::default();
    let mut failures = Vec::new();
    let mut silent = 0;
    let mut kept = 0;
    let mut lost_with_warning = 0;
    let seeds = seeds(0..60);
    let count = seeds.clone().count();
    for seed in seeds {
        let mut text = grammars::random(seed);
        // Remedies make more grammars without a warning, and ones with more overlaps.
        for _ in 0..3 {
            let (compiled, problems) = check(&text);
            let mut warnings =
                problems.iter().filter(|problem| LEXER_CODES.contains(&problem.code)).peekable();
            let is_silent = warnings.peek().is_none();
            if let Some(compiled) = compiled {
                let (tried, lost) = first_loss(&compiled, &mut patterns, &mut Rng(seed));
                if let (Some(lost), true) = (&lost, is_silent) {
                    failures.push(format!("seed {seed} loses {lost:?}\n{text}"));
                }
                silent += usize::from(is_silent);
                kept += if is_silent { tried } else { 0 };
                lost_with_warning += usize::from(lost.is_some());
            }
            let Some(remedy) = warnings.find_map(|problem| problem.remedies.first()) else { break };
            text = edited(&text, remedy);
        }
    }
    println!(
        "{silent} grammars without a warning kept {kept} sentences; {lost_with_warning} with one lost some"
    );
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(silent > count / 8 && kept > 3 * count && lost_with_warning > count / 8);
}

/// How many sentences were tried, and the texts of the first that is lost.
fn first_loss(compiled: &Compiled, patterns: &mut Patterns, rng: &mut Rng) -> (usize, Option<Vec<String>>) {
    let grammar = &compiled.grammar;
    let model = Model::new(grammar, patterns);
    let bnf = Expansion::new(grammar).bnf;
    let parser = interpreter(compiled);
    let mut tried = 0;
    for _ in 0..SENTENCES {
        let Some(words) = sentence(grammar, &bnf, &model, rng) else { continue };
        let texts: Vec<&str> = words.iter().map(|word| word.2.as_str()).collect();
        let is_after_quote = |at: usize| {
            let is_quote = |word: &&Word| grammar.tokens[word.0].text() == Some("'");
            at > 0 && is_quote(&&words[at - 1]) && words[..at].iter().filter(is_quote).count() % 2 == 1
        };
        if (0..words.len())
            .any(|at| model.is_meant(words[at].0, words[at].1, &texts[at..], is_after_quote(at)))
        {
            continue;
        }
        let is_kept = |(input, spans): (String, Vec<Range<usize>>)| {
            let lexed = parser.scanner.tokens(&input);
            let is_read = |at: usize| lexed.iter().any(|(_, span)| span.range().contains(&at));
            let matters = |word: usize| is_after_quote(word) || !texts[word].trim().is_empty();
            parser.parse(&input).is_ok()
                && spans.iter().enumerate().all(|(word, span)| !matters(word) || span.clone().all(is_read))
        };
        let mut spellings = spellings(&model, &words).peekable();
        if spellings.peek().is_some() {
            tried += 1;
            if !spellings.any(is_kept) {
                return (tried, Some(texts.into_iter().map(str::to_owned).collect()));
            }
        }
    }
    (tried, None)
}

/// Each way to put skipped text between the words in which their own anchors and conditions hold, with their places.
fn spellings<'a>(
    model: &'a Model<'_>,
    words: &'a [Word],
) -> impl Iterator<Item = (String, Vec<Range<usize>>)> {
    let gaps: Vec<Vec<&str>> = words.iter().skip(1).map(|word| model.gaps(word.1)).collect();
    (0..gaps.iter().map(Vec::len).product()).filter_map(move |mut number: usize| {
        let mut input = String::new();
        let mut spans = Vec::new();
        for (at, (_, _, text)) in words.iter().enumerate() {
            spans.push(input.len()..input.len() + text.len());
            input += text;
            if let Some(choices) = gaps.get(at) {
                input += choices[number % choices.len()];
                number /= choices.len();
            }
        }
        let holds = |(word, span): (&Word, &Range<usize>)| {
            model
                .pattern(word.0)
                .is_none_or(|pattern| pattern.holds(&input[..span.start], &input[span.end..]))
        };
        words.iter().zip(&spans).all(holds).then_some((input, spans))
    })
}

/// `None` if it gets too long, or takes a choice that the rules have for another mode.
fn sentence(grammar: &Grammar, bnf: &Bnf, model: &Model<'_>, rng: &mut Rng) -> Option<Vec<Word>> {
    let first = bnf.first(&Shortest::new(bnf));
    let mut words = Vec::new();
    let mut modes = ModeStack::new(ModeId::MAIN);
    let mut pending = vec![Symbol::Rule(bnf.entries[0])];
    // The choices that have been entered since the last token, and the height of `pending` below each.
    let mut choices = Vec::new();
    while let Some(symbol) = pending.pop() {
        choices.retain(|&(_, height)| height <= pending.len());
        let id = match symbol {
            Symbol::Token(id) => id,
            Symbol::Rule(rule) => {
                choices.push((rule, pending.len()));
                pending.extend(bnf.rules[rule][rng.below(bnf.rules[rule].len())].iter().rev());
                continue;
            }
        };
        let token = &grammar.tokens[id];
        let mode = modes.current();
        let mut offered = choices.drain(..).flat_map(|(rule, _)| first[rule].iter().collect::<Vec<_>>());
        let is_for_this_mode = |other: TokenId| grammar.tokens[other].modes.contains(&mode);
        if words.len() == LONGEST || !token.modes.contains(&mode) && offered.any(is_for_this_mode) {
            return None;
        }
        let text = match (token.text(), model.pattern(id)) {
            (Some(text), _) => text.to_owned(),
            (None, Some(pattern)) => {
                let texts = pattern.texts.get(rng.below(pattern.texts.len().max(1)))?;
                texts[rng.below(texts.len())].clone()
            }
            (None, None) => (id == Lines::NEWLINE).then(|| "\n".to_owned())?,
        };
        words.push((id, mode, text));
        modes.apply(token.mode_change.filter(|&change| change != ModeChange::Pop || modes.can_pop()));
    }
    Some(words)
}
