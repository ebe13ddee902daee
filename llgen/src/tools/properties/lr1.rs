//! Knuth's canonical LR(1) test, on a random grammar written out as LALRPOP would. It shares no code with llgen.

use super::random::{Element, Grammar, LETTERS};
use std::collections::{BTreeMap, BTreeSet};

/// Symbols below this are tokens, and this one is the end of input. Rule `n` is `END + 1 + n`.
const END: usize = LETTERS.len();
const MOST_STATES: usize = 3_000;

type Rules = Vec<Vec<Vec<usize>>>;
/// A rule, an alternative, the position of the dot, and the lookahead.
type Item = (usize, usize, usize, usize);

/// `false` also if the automaton is too large to build.
pub fn is_lr1(grammar: &Grammar) -> bool {
    let mut rules: Rules = vec![Vec::new(); grammar.rules.len()];
    for (rule, alternatives) in grammar.rules.iter().enumerate() {
        rules[rule] = alternatives.iter().flat_map(|elements| sequence(elements, &mut rules)).collect();
    }
    rules.push(vec![vec![END + 1]]);
    let first = first_sets(&rules);
    let (mut seen, mut open) = (BTreeSet::new(), vec![BTreeSet::from([(rules.len() - 1, 0, 0, END)])]);
    while let Some(kernel) = open.pop() {
        if !seen.insert(kernel.clone()) {
            continue;
        }
        let (mut moves, mut reductions) = (BTreeMap::<usize, BTreeSet<Item>>::new(), Vec::new());
        for (rule, alternative, dot, ahead) in closure(kernel, &rules, &first) {
            match rules[rule][alternative].get(dot) {
                Some(&symbol) => {
                    _ = moves.entry(symbol).or_default().insert((rule, alternative, dot + 1, ahead))
                }
                None => reductions.push(ahead),
            }
        }
        let has_conflict =
            |(at, ahead): (usize, &usize)| moves.contains_key(ahead) || reductions[..at].contains(ahead);
        if reductions.iter().enumerate().any(has_conflict) || seen.len() > MOST_STATES {
            return false;
        }
        open.extend(moves.into_values());
    }
    true
}

/// All the plain sequences that the elements stand for. Options and groups are inlined, and lists recurse on the left.
fn sequence(elements: &[Element], rules: &mut Rules) -> Vec<Vec<usize>> {
    elements.iter().fold(vec![Vec::new()], |starts, element| {
        let ends = expand(element, rules);
        starts.iter().flat_map(|start| ends.iter().map(move |end| [start.as_slice(), end].concat())).collect()
    })
}

fn expand(element: &Element, rules: &mut Rules) -> Vec<Vec<usize>> {
    match element {
        Element::Token(token) => vec![vec![*token]],
        Element::Rule(rule) => vec![vec![END + 1 + rule]],
        Element::Spanned(inner) => expand(inner, rules),
        Element::Group(alternatives) => alternatives.iter().flat_map(|each| sequence(each, rules)).collect(),
        Element::Repeat(item, '?', _) => [expand(item, rules), vec![Vec::new()]].concat(),
        Element::Repeat(item, sign, separator) => {
            let items = expand(item, rules);
            let list = END + 1 + rules.len();
            let longer = items.iter().map(|item| [&[list], separator.as_slice(), item].concat());
            let all: Vec<Vec<usize>> = longer.chain(items.clone()).collect();
            // Equal lists are one rule.
            let same = |(rule, known): &(usize, &Vec<Vec<usize>>)| {
                let renamed = |each: &Vec<usize>| {
                    each.iter().map(|&symbol| if symbol == list { END + 1 + rule } else { symbol }).collect()
                };
                **known == all.iter().map(renamed).collect::<Vec<Vec<usize>>>()
            };
            let rule = rules.iter().enumerate().find(same).map_or(rules.len(), |(rule, _)| rule);
            rules.extend((rule == rules.len()).then_some(all));
            [vec![END + 1 + rule]].into_iter().chain((*sign == '*').then(Vec::new)).collect()
        }
    }
}

/// `None` stands for the empty word.
type First = BTreeSet<Option<usize>>;

fn first_sets(rules: &Rules) -> Vec<First> {
    let mut first = vec![First::new(); rules.len()];
    loop {
        let next: Vec<First> =
            rules.iter().map(|all| all.iter().flat_map(|each| first_of(each, &first)).collect()).collect();
        if next == first {
            return first;
        }
        first = next;
    }
}

fn first_of(symbols: &[usize], first: &[First]) -> First {
    let mut all = First::from([None]);
    for &symbol in symbols {
        if all.remove(&None) {
            all.extend(
                symbol.checked_sub(END + 1).map_or(First::from([Some(symbol)]), |rule| first[rule].clone()),
            );
        }
    }
    all
}

fn closure(mut items: BTreeSet<Item>, rules: &Rules, first: &[First]) -> BTreeSet<Item> {
    let mut open: Vec<Item> = items.iter().copied().collect();
    while let Some((rule, alternative, dot, ahead)) = open.pop() {
        let Some((&symbol, rest)) = rules[rule][alternative][dot..].split_first() else { continue };
        let Some(callee) = symbol.checked_sub(END + 1) else { continue };
        for token in first_of(rest, first) {
            let new = (0..rules[callee].len()).map(|index| (callee, index, 0, token.unwrap_or(ahead)));
            open.extend(new.filter(|&item| items.insert(item)));
        }
    }
    items
}
