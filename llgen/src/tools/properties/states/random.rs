//! Random state grammars against a search of all their derivations, which follows the definition and nothing else.

use super::{compile, interpreter, words};
use crate::tools::interpret::{Kind, Stop};
use crate::tools::properties::seeds;
use proptest::prelude::Rng as _;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::collections::BTreeSet;

const LETTERS: &str = "abc";
const LONGEST: usize = 5;
/// A search gives up a form with more rule symbols than this.
const WIDEST: usize = 8;

/// In a body, a capital is a rule, a small letter is a token, and these stand for groups of tokens.
const GROUPS: [(char, &str, [&str; 2]); 2] =
    [('?', r#""c"?"#, ["c", ""]), ('|', r#"("a" | "b" "c")"#, ["a", "bc"])];

/// Few grammars drawn from nothing ever step below the top, so samples are these with up to 15 random changes.
/// Each has its number of states, its depth, and its alternatives: a rule, two states and a body.
const SHAPES: [(usize, usize, &str); 5] = [
    (3, 2, "A00BC B01aBb B02 C10cC C22"),
    (4, 2, "A00BC B01aB B02bB B03c C10aC C20bC C33"),
    (4, 2, "A00BC B10aB B20bB B33c C01aC C02bC C03"),
    (4, 3, "A00BCD B01aB B03 C12bC C33 D20cD D33"),
    (2, 2, "A00BBC B01a B11bB B10c C00 C11a"),
];

#[derive(Clone)]
struct Alternative {
    rule: char,
    transition: Option<(usize, usize)>,
    body: String,
}

struct Sample {
    states: usize,
    depth: usize,
    /// By rule. `A` is the entry.
    alternatives: Vec<Alternative>,
}

impl Sample {
    fn new(seed: u64) -> Self {
        let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
        let mut below = |bound: usize| rng.next_u32() as usize % bound;
        let (states, depth, shape) = SHAPES[below(SHAPES.len())];
        let mut alternatives: Vec<Alternative> = shape.split(' ').map(Alternative::new).collect();
        let mut symbols: Vec<char> = format!("{LETTERS}?|").chars().collect();
        symbols.extend('B'..=alternatives[alternatives.len() - 1].rule);
        for _ in 0..1 + below(3) * below(8) {
            let (at, symbol) = (below(alternatives.len()), symbols[below(symbols.len())]);
            let (body, transition) = (alternatives[at].body.len(), Some((below(states), below(states))));
            match below(8) {
                0 => alternatives[at].transition = None,
                1 => alternatives[at].transition = transition,
                2 => alternatives.insert(at, Alternative { transition, ..alternatives[at].clone() }),
                3 | 4 if body > 0 => _ = alternatives[at].body.remove(below(body)),
                _ => alternatives[at].body.insert(below(body + 1), symbol),
            }
        }
        Self { states, depth: [depth, depth, depth + 1, depth - 1][below(4)], alternatives }
    }

    fn text(&self) -> String {
        let states: Vec<String> = (0..self.states).map(|state| format!("s{state}")).collect();
        let mut text = format!("#![states({})] #![state_depth = {}]\n", states.join(", "), self.depth);
        text.extend(LETTERS.chars().map(|letter| format!("token {letter} = \"{letter}\";\n")));
        for rule in self.alternatives.chunk_by(|left, right| left.rule == right.rule) {
            let alternatives: Vec<String> = rule.iter().map(Alternative::text).collect();
            text += &format!("{} = {};\n", rule[0].rule, alternatives.join(" | "));
        }
        text
    }

    /// The configurations that alternative `index` leads to, and whether its rule symbol is below another.
    fn apply(&self, state: usize, form: &str, index: usize) -> Vec<(usize, String, bool)> {
        let applies = |each: &Alternative, rule| {
            each.rule == rule && each.transition.is_none_or(|(from, _)| from == state)
        };
        let mut rules =
            form.char_indices().filter(|(_, symbol)| symbol.is_uppercase()).take(self.depth).enumerate();
        let chosen = rules.find(|&(_, (_, rule))| self.alternatives.iter().any(|each| applies(each, rule)));
        let alternative = &self.alternatives[index];
        let Some((above, (at, _))) = chosen.filter(|&(_, (_, rule))| applies(alternative, rule)) else {
            return Vec::new();
        };
        let state = alternative.transition.map_or(state, |(_, to)| to);
        let forms =
            alternative.bodies().into_iter().map(|body| format!("{}{body}{}", &form[..at], &form[at + 1..]));
        forms.map(|form| (state, form, above > 0)).collect()
    }

    /// The sentences of up to `LONGEST` letters.
    fn sentences(&self) -> BTreeSet<String> {
        let (mut seen, mut work) = (BTreeSet::new(), vec![(0, "A".to_owned())]);
        while let Some((state, form)) = work.pop() {
            for (state, form, _) in
                (0..self.alternatives.len()).flat_map(|index| self.apply(state, &form, index))
            {
                let rules = form.matches(char::is_uppercase).count();
                if rules <= WIDEST && form.len() - rules <= LONGEST && seen.insert((state, form.clone())) {
                    work.push((state, form));
                }
            }
        }
        seen.into_iter().map(|(_, form)| form).filter(|form| !form.contains(char::is_uppercase)).collect()
    }

    /// Checks that the steps derive `word`, and tells whether one of them is below the top.
    fn replay(&self, steps: &[Kind], word: &str) -> bool {
        let mut reached = vec![(0, "A".to_owned(), false)];
        for &step in steps {
            let Kind::Rule(rule, alternative) = step else { unreachable!() };
            let first =
                self.alternatives.partition_point(|each| u32::from(each.rule) < u32::from('A') + rule.0);
            let next = reached.iter().flat_map(|(state, form, was_deep)| {
                let next = self.apply(*state, form, first + alternative).into_iter();
                next.map(move |(state, form, is_deep)| (state, form, is_deep || *was_deep))
            });
            reached =
                next.filter(|(_, form, _)| form.matches(char::is_lowercase).count() <= word.len()).collect();
        }
        let found = reached.into_iter().find(|(_, form, _)| form == word);
        found.unwrap_or_else(|| panic!("{steps:?} do not derive {word:?} in\n{}", self.text())).2
    }
}

impl Alternative {
    fn new(shape: &str) -> Self {
        let state = |at: usize| usize::from(shape.as_bytes()[at] - b'0');
        Self {
            rule: char::from(shape.as_bytes()[0]),
            transition: Some((state(1), state(2))),
            body: shape[3..].to_owned(),
        }
    }

    fn text(&self) -> String {
        let transition = self.transition.map(|(from, to)| format!("#[state(s{from} -> s{to})]"));
        let symbols = self.body.chars().map(|symbol| {
            GROUPS
                .iter()
                .find(|group| group.0 == symbol)
                .map_or(symbol.to_string(), |group| group.1.to_owned())
        });
        let empty = self.body.is_empty().then(|| "()".to_owned());
        transition.into_iter().chain(symbols).chain(empty).collect::<Vec<String>>().join(" ")
    }

    /// The body with its groups written out in every way.
    fn bodies(&self) -> Vec<String> {
        self.body.chars().fold(vec![String::new()], |starts, symbol| {
            let group = GROUPS.iter().find(|group| group.0 == symbol);
            let ends = group.map_or(vec![symbol.to_string()], |group| group.2.map(str::to_owned).to_vec());
            starts.iter().flat_map(|start| ends.iter().map(move |end| format!("{start}{end}"))).collect()
        })
    }
}

#[test]
fn accepted_grammars_parse_exactly_their_sentences() {
    let seeds = seeds(0..600);
    let words = words(LETTERS, LONGEST);
    let (mut accepted, mut deep, mut barren) = (0, 0, 0);
    for seed in seeds.clone() {
        let sample = Sample::new(seed);
        let text = sample.text();
        let (compiled, diagnostics) = compile(&text);
        let Some(compiled) = compiled else {
            let is_barren = diagnostics.iter().any(|line| line.starts_with("E404"));
            assert!(!is_barren || sample.sentences().is_empty(), "seed {seed}:\n{text}");
            barren += usize::from(is_barren);
            continue;
        };
        let (parser, sentences) = (interpreter(&compiled), sample.sentences());
        let mut is_deep = false;
        for word in &words {
            match parser.parse(word) {
                // The steps are their own proof, even where the search gave up.
                Ok(derived) => is_deep |= sample.replay(&derived.steps, word),
                Err(Stop::Rejected(error)) => {
                    assert!(!sentences.contains(word), "seed {seed}, {word:?}: {error}\n{text}");
                    let read = &word[..error.span().start];
                    for rest in sentences.iter().filter_map(|sentence| sentence.strip_prefix(read)) {
                        let next =
                            rest.chars().next().map_or("end of input".to_owned(), |next| format!("`{next}`"));
                        assert!(
                            llgen_runtime::__private::tools::expected(&error).contains(&next),
                            "seed {seed}, {word:?}: {error}\n{text}"
                        );
                    }
                }
                Err(Stop::NeedsCode(_)) => unreachable!(),
            }
        }
        (accepted, deep) = (accepted + 1, deep + usize::from(is_deep));
    }
    println!(
        "seeds {seeds:?}: {accepted} accepted, {deep} of them with steps below the top; {barren} without a sentence"
    );
    assert!(accepted > 200 && deep > 100 && barren > 10);
}
