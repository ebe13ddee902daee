//! Contextual tokens, conditions and lines against a naive model. The model tries every token at every length with the
//! `regex` crate, and asks Earley's parser which tokens could come next. The interpreter is compared with
//! it on every grammar, and the generated code on every other one.

use super::compiled::{generated, run};
use super::random::{self, LETTERS, Rng};
use crate::front::grammar::{Backend, Expansion, Grammar, Lines, LookaheadLimit};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::work;
use crate::tools::interpret::Stop;
use crate::tools::theory::{Budget, Earley, Outcome};
use regex::Regex;
use std::cmp::Reverse;
use std::fmt::Write;
use std::ops::Range;

/// A token as a grammar spells it; its text and what may follow, as plain regexes; and examples.
const POOL: [(&str, &str, &str, &[&str]); 16] = [
    (r#""a""#, "a", "", &["a"]),
    (r#""ab""#, "ab", "", &["ab"]),
    (r#""b""#, "b", "", &["b"]),
    (r#"">""#, ">", "", &[">"]),
    (r#"">>""#, ">>", "", &[">>"]),
    (r#""/""#, "/", "", &["/"]),
    (r#"";""#, ";", "", &[";"]),
    (r#"r"[a-c]+""#, "[a-c]+", "", &["a", "ab", "c", "cab"]),
    (r#"r"[a-c1]+""#, "[a-c1]+", "", &["a", "1", "b1"]),
    (r#"r"1+""#, "1+", "", &["1", "11"]),
    (r#"r"/[^/]+/""#, "/[^/]+/", "", &["/a/", "/ > /"]),
    (r#"r"[^;\s][^;\n]*""#, r"[^;\s][^;\n]*", "", &["a > b", "1", "/"]),
    (r#"r"1+;(?!;)""#, "1+;", r"[^;]|\z", &["1;"]),
    (r#"r"[a-c]+(?=/|>>)""#, "[a-c]+", "/|>>", &["a", "bc"]),
    (r#"r">+$""#, ">+", r"\n|\z", &[">", ">>"]),
    (r#"r"é[a-c]*""#, "é[a-c]*", "", &["é", "éa"]),
];

struct Model<'a> {
    grammar: &'a Grammar,
    earley: Earley<'a>,
    /// For each token, regexes for all of its text and for the start of what follows.
    patterns: Vec<(TokenId, &'a [Regex; 2])>,
}

impl Model<'_> {
    fn allows(&self, before: &[(TokenId, Range<usize>)], next: TokenId) -> bool {
        let tokens: Vec<TokenId> =
            before.iter().map(|token| token.0).chain((next != TokenId::END).then_some(next)).collect();
        match self.earley.parse(&tokens, &mut Budget::new(work::TEXTBOOK)).unwrap() {
            Outcome::Rejected { at, .. } => at > before.len(),
            _ => true,
        }
    }

    /// The tokens up to the first that the parser cannot take, and whether that is none.
    fn lex(&self, input: &str) -> (Vec<(TokenId, Range<usize>)>, bool) {
        let (mut tokens, mut end) = (Vec::<(TokenId, Range<usize>)>::new(), 0);
        loop {
            let start = input.len() - input[end..].trim_start().len();
            let is_in_line = self.grammar.options.lines.is_some()
                && tokens.last().is_some_and(|last| last.0 != Lines::NEWLINE);
            let (token, span) = match input[end..start].contains('\n') || start == input.len() {
                true if is_in_line => (Lines::NEWLINE, end..end),
                _ if start == input.len() => return (tokens.clone(), self.allows(&tokens, TokenId::END)),
                _ => self.token_at(input, start, &tokens),
            };
            if !self.allows(&tokens, token) {
                return (tokens, false);
            }
            end = span.end;
            tokens.push((token, span));
        }
    }

    fn token_at(
        &self,
        input: &str,
        start: usize,
        before: &[(TokenId, Range<usize>)],
    ) -> (TokenId, Range<usize>) {
        let longest = |is_contextual: bool| {
            let matches = self.patterns.iter().filter_map(|&(id, [text, follows])| {
                let token = &self.grammar.tokens[id];
                (token.is_contextual == is_contextual).then_some(())?;
                let fits = |&end: &usize| {
                    input
                        .get(start..end)
                        .is_some_and(|part| text.is_match(part) && follows.is_match(&input[end..]))
                };
                let end = (start + 1..=input.len()).rev().find(fits)?;
                (!is_contextual || self.allows(before, id)).then_some((
                    end,
                    token.text().is_some(),
                    Reverse(id),
                ))
            });
            matches.max()
        };
        let winner = match (longest(false), longest(true)) {
            (Some(ordinary), Some(contextual))
                if ordinary.0 == contextual.0 && !self.allows(before, ordinary.2.0) =>
            {
                Some(contextual)
            }
            (ordinary, contextual) => ordinary.max(contextual),
        };
        winner.map_or((TokenId::INVALID, start..start), |(end, _, Reverse(id))| (id, start..end))
    }
}

/// The grammar's rules over tokens from the pool, and the entry of the pool for each letter.
fn with_tokens(random: &random::Grammar, rng: &mut Rng, has_lines: bool) -> (String, Vec<usize>) {
    let plain = random.text(false);
    let mut rules = plain[plain.find("r0").unwrap()..].to_owned();
    let (mut text, mut chosen) =
        (format!("{}skip r\"\\s+\";\n", if has_lines { "#![lines] " } else { "" }), Vec::new());
    for letter in LETTERS.chars() {
        let (name, index) = (letter.to_ascii_uppercase().to_string(), rng.below(POOL.len()));
        let is_contextual = chosen.contains(&index) || !rng.one_in(3);
        text += &format!(
            "{}token {name} = {};\n",
            if is_contextual { "#[contextual] " } else { "" },
            POOL[index].0
        );
        rules = rules
            .replace(&format!("\"{letter}\""), if has_lines && letter == 'c' { "NEWLINE" } else { &name });
        chosen.push(index);
    }
    (format!("{text}{}{rules}", if has_lines { "lines = r0 NEWLINE?;\n" } else { "" }), chosen)
}

const HELPERS: &str = r#"
fn compare<K: Copy + std::fmt::Debug>(
    (error, tree): (Option<llgen_runtime::Error>, llgen_runtime::Tree<'_, K>),
    (expected, tokens): (Option<&str>, &[(&str, std::ops::Range<usize>)]),
) {
    assert_eq!(error.map(|error| error.to_string()).as_deref(), expected, "{tree}");
    let lexed = tree.tokens().map(|token| (format!("{:?}", token.kind()).to_uppercase(), token.span().range()));
    let lexed = Vec::from_iter(lexed.filter(|token| token.0 != "SKIPPED"));
    let lexed = Vec::from_iter(lexed.iter().map(|(name, span)| (name.as_str(), span.clone())));
    assert!(expected.is_some() || lexed == tokens, "{tree}{tokens:?}");
}
"#;

#[test]
fn contextual_lexing_agrees_with_a_naive_model() {
    let regexes = POOL.map(|(_, text, follows, _)| {
        [format!(r"\A(?:{text})\z"), format!(r"\A(?:{follows})")].map(|regex| Regex::new(&regex).unwrap())
    });
    let (mut accepted, mut peeking, mut scanning) = (0, 0, 0);
    let mut modules = Vec::new();
    let mut grammars = 0;
    for seed in super::seeds(0..150) {
        let (rng, has_lines) = (&mut Rng(seed), seed % 5 == 0);
        let random = super::random_or_confusable(seed);
        let (text, chosen) = with_tokens(&random, rng, has_lines);
        let (mut session, grammar) = super::read(&text, LookaheadLimit::Any, seed % 3 == 0);
        let Some(compiled) = session.verify_with(grammar, |_, _, _, _| {}) else { continue };
        let (grammar, bnf) = (&compiled.grammar, Expansion::new(&compiled.grammar).bnf);
        let interpreter = super::interpreter(&compiled);
        let named = grammar.tokens.entries().filter(|(_, token)| token.literal.is_some() && !token.is_skip);
        let patterns = named.zip(&chosen).map(|((id, _), &index)| (id, &regexes[index])).collect();
        let model = Model {
            grammar,
            earley: Earley::new(&bnf, RuleId(0), &mut Budget::new(work::TEXTBOOK)).unwrap(),
            patterns,
        };
        let entry = &grammar.rules[grammar.entries[0]].name;
        let mut checks = String::new();
        for round in 0..8 {
            let sentence = random.sentence(rng);
            let letters = if round % 4 == 0 { sentence.mutated(rng) } else { sentence.text };
            let mut input = String::new();
            for index in letters.split_whitespace().take(16).filter_map(|letter| LETTERS.find(letter)) {
                input += if has_lines && index == 2 { "\n" } else { rng.pick(POOL[chosen[index]].3) };
                input += rng.pick(&[" ", " ", "", if has_lines { " " } else { "\n" }]);
            }
            let (expected, is_sentence) = model.lex(&input);
            let lexed =
                interpreter.scanner.tokens(&input).into_iter().map(|(token, span)| (token, span.range()));
            assert_eq!(
                lexed.take(expected.len()).collect::<Vec<_>>(),
                expected,
                "seed {seed}, {input:?}\n{text}"
            );
            let (tree, errors, _) = interpreter.tree(&input);
            assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), input);
            let error = match interpreter.parse(&input) {
                Err(Stop::Rejected(error)) => Some(error.to_string()),
                _ => None,
            };
            assert_eq!(error.is_none(), is_sentence, "seed {seed}, {input:?}\n{text}");
            assert_eq!(errors.first().map(ToString::to_string), error, "seed {seed}, {input:?}\n{text}");
            let name = |token: TokenId| grammar.tokens[token].name.clone().unwrap_or_default();
            let tokens = Vec::from_iter(expected.iter().map(|(token, span)| (name(*token), span)));
            let outcome = format!("parse_{entry}({input:?}).err(), tree_{entry}({input:?}).0");
            writeln!(checks, "crate::compare(({outcome}), ({error:?}, &{tokens:?}));").unwrap();
            accepted += usize::from(is_sentence);
            peeking += usize::from(is_sentence && compiled.plan.k() > 1);
            scanning += usize::from(is_sentence && compiled.plan.scans());
        }
        grammars += 1;
        if grammars % 2 == 0 {
            let backend = if grammars % 4 == 0 { Backend::Table } else { Backend::Descent };
            let parser = generated(&format!("#![tree] {text}"), backend);
            modules.extend(parser.map(|(_, source)| format!("{source}pub fn check() {{ {checks} }}")));
        }
    }
    assert!(modules.len() > 15, "{}", modules.len());
    run("contextual", HELPERS, &modules);
    assert!(accepted > 100 && peeking > 5 && scanning > 5, "{accepted} {peeking} {scanning}");
}
