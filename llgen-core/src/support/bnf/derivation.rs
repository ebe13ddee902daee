//! A leftmost derivation that goes through given calls. Its user chooses all other alternatives, as it goes.

use super::{Bnf, RuleId, Site, Symbol, TokenId};

pub struct Derivation {
    pub entry: RuleId,
    pub tokens: Vec<TokenId>,
    /// Each rule that was expanded, its alternative, and the number of tokens before it.
    pub choices: Vec<(RuleId, usize, usize)>,
    /// The calls that it still has to go through, innermost first.
    path: Vec<Site>,
    /// What is left to derive. With each symbol, whether the path goes through it.
    stack: Vec<(Symbol, bool)>,
    /// The call that the path prescribes in the rule that is about to be expanded.
    call: Option<Site>,
}

impl Derivation {
    /// `path` is innermost first. It ends in `entry`, unless it is empty.
    pub fn new(entry: RuleId, path: Vec<Site>) -> Self {
        let stack = vec![(Symbol::Rule(entry), true)];
        Self { entry, tokens: Vec::new(), choices: Vec::new(), path, stack, call: None }
    }

    /// Takes off the leftmost rule, and gives it with the alternative that the path prescribes. A rule that is not then
    /// expanded derives nothing.
    pub fn next_rule(&mut self) -> Option<(RuleId, Option<usize>)> {
        loop {
            match self.stack.pop()? {
                (Symbol::Token(token), _) => self.tokens.push(token),
                (Symbol::Rule(rule), is_on_path) => {
                    self.call = self.path.pop_if(|_| is_on_path);
                    return Some((rule, self.call.map(|call| call.alternative)));
                }
            }
        }
    }

    pub fn expand(&mut self, bnf: &Bnf, rule: RuleId, alternative: usize) {
        self.choices.push((rule, alternative, self.tokens.len()));
        for (at, &symbol) in bnf.rules[rule][alternative].iter().enumerate().rev() {
            self.stack.push((symbol, self.call.is_some_and(|call| call.position == at)));
        }
    }
}
