//! The blocks of Rust code in a grammar.

use super::{Grammar, Rust};

impl Grammar {
    /// The actions of rules and of tokens, and the predicates.
    pub fn code_blocks(&self) -> impl Iterator<Item = &Rust> {
        let token_actions = self.tokens.iter().filter_map(|token| token.action.as_ref());
        let written = self.actions.iter().filter(|action| action.builds.is_none());
        written.map(|action| &action.code).chain(token_actions).chain(self.predicates.iter())
    }

    /// Whether there is any such block but those of `#[recover]`.
    pub fn parse_runs_user_code(&self) -> bool {
        let placeholders = self.rules.iter().filter_map(|rule| rule.recover);
        self.code_blocks().count()
            > placeholders.filter(|&action| self.actions[action].builds.is_none()).count()
    }
}
