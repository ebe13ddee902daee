//! Shows two trees of one input. Of large ones, it shows only the part in which they differ.

use super::text::Texts;
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::TreeNode;
use std::ops::Range;

/// Trees that fit in this many characters are shown whole.
const WIDTH: usize = 70;
/// A part that both trees have is shown by its tokens, and with more than this by only the first and the last.
const MOST_TOKENS: usize = 4;

/// In a list in post-order: the rule and its alternative, its tokens, and its first descendant.
pub type Node = ((RuleId, usize), Range<usize>, usize);

#[derive(PartialEq, Eq)]
pub struct Tree {
    /// The position of its first token.
    start: usize,
    kind: Kind,
    children: Vec<Tree>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Token(TokenId),
    Alternative(RuleId, usize),
}

pub struct Difference {
    pub trees: [String; 2],
    pub is_whole: bool,
}

impl Tree {
    pub fn new(nodes: &[Node], input: &[TokenId]) -> Option<Self> {
        let leaves = |range: Range<usize>| {
            range.map(|start| Self { start, kind: Kind::Token(input[start]), children: Vec::new() })
        };
        // Each with its number and the end of its tokens.
        let mut finished: Vec<(usize, usize, Self)> = Vec::new();
        for (index, &((rule, alternative), ref tokens, first)) in nodes.iter().enumerate() {
            let mut children = Vec::new();
            let mut at = tokens.start;
            for (_, end, child) in finished.split_off(finished.partition_point(|child| child.0 < first)) {
                children.extend(leaves(at..child.start));
                children.push(child);
                at = end;
            }
            children.extend(leaves(at..tokens.end));
            finished.push((
                index,
                tokens.end,
                Self { start: tokens.start, kind: Kind::Alternative(rule, alternative), children },
            ));
        }
        finished.pop().map(|(.., root)| root)
    }

    /// In pre-order, each node with its depth.
    pub fn flattened(&self, texts: Texts<'_>) -> Vec<(usize, TreeNode)> {
        let mut nodes = Vec::new();
        let mut waiting = vec![(0, self)];
        while let Some((depth, tree)) = waiting.pop() {
            let node = match tree.kind {
                Kind::Token(token) => TreeNode::Token(token, texts.of(&[token]).unwrap_or_default()),
                Kind::Alternative(rule, alternative) => TreeNode::Rule(rule, alternative),
            };
            nodes.push((depth, node));
            waiting.extend(tree.children.iter().rev().map(|child| (depth + 1, child)));
        }
        nodes
    }

    fn contains(&self, part: &Self) -> bool {
        self == part || self.children.iter().any(|child| child.contains(part))
    }

    fn tokens(&self) -> Vec<TokenId> {
        match self.kind {
            Kind::Token(token) => vec![token],
            Kind::Alternative(..) => self.children.iter().flat_map(Self::tokens).collect(),
        }
    }
}

pub fn show(grammar: &Grammar, [first, second]: &[Tree; 2]) -> Difference {
    let whole = show_pair(grammar, [first, second], false);
    if whole.iter().all(|text| text.chars().count() <= WIDTH) {
        return Difference { trees: whole, is_whole: true };
    }
    let mut pair = [first, second];
    while let Some(children) = only_differing_children(pair) {
        pair = children;
    }
    Difference { trees: show_pair(grammar, pair, true), is_whole: false }
}

/// The two children in which the trees differ, if they differ in nothing else.
fn only_differing_children([a, b]: [&Tree; 2]) -> Option<[&Tree; 2]> {
    if a.kind != b.kind || a.children.len() != b.children.len() {
        return None;
    }
    let mut differing = a.children.iter().zip(&b.children).filter(|(a, b)| a != b);
    let (a, b) = differing.next()?;
    let has_same_rule =
        matches!((a.kind, b.kind), (Kind::Alternative(a, _), Kind::Alternative(b, _)) if a == b);
    (has_same_rule && differing.next().is_none()).then_some([a, b])
}

/// Alternatives get their numbers if only those tell the trees apart.
fn show_pair(grammar: &Grammar, [a, b]: [&Tree; 2], is_short: bool) -> [String; 2] {
    let shown = |is_numbered: bool| {
        [(a, b), (b, a)].map(|(tree, other)| {
            Printer { grammar, other: is_short.then_some(other), is_numbered }.show(tree)
        })
    };
    let plain = shown(false);
    if a != b && plain[0] == plain[1] { shown(true) } else { plain }
}

struct Printer<'a> {
    grammar: &'a Grammar,
    /// If given, what this tree has too is shortened.
    other: Option<&'a Tree>,
    is_numbered: bool,
}

impl Printer<'_> {
    /// `expr[expr[NUM] "+" expr[NUM]]`
    fn show(&self, tree: &Tree) -> String {
        let spelling = |token: TokenId| self.grammar.tokens[token].spelling();
        let (rule, alternative) = match tree.kind {
            Kind::Token(token) => return spelling(token),
            Kind::Alternative(rule, alternative) => (rule, alternative),
        };
        let mut parts: Vec<String> = Vec::new();
        if self.other.is_some_and(|other| other.contains(tree)) {
            parts.extend(tree.tokens().into_iter().map(spelling));
            if parts.len() > MOST_TOKENS {
                parts.splice(1..parts.len() - 1, ["...".to_owned()]);
            }
        } else if let Some(end) = self.end_of_chain(tree) {
            parts.extend(["...".to_owned(), self.show(end)]);
        } else {
            parts.extend(tree.children.iter().map(|child| self.show(child)));
        }
        let number =
            if self.is_numbered { format!("(alternative {})", alternative + 1) } else { String::new() };
        format!("{}{number}[{}]", self.grammar.rules[rule].name, parts.join(" "))
    }

    /// The last of a long chain of only children, which is how a rule for each level of precedence looks.
    fn end_of_chain<'t>(&self, tree: &'t Tree) -> Option<&'t Tree> {
        let other = self.other.filter(|_| !self.is_numbered)?;
        let chain = std::iter::successors(Some(tree), |&tree| match tree.children.as_slice() {
            [only] if matches!(only.kind, Kind::Alternative(..)) && !other.contains(tree) => Some(only),
            _ => None,
        });
        chain.skip(4).last()
    }
}
