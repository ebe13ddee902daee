//! The automaton in the form that the runtime's table scanner reads.

use super::dfa::Dfa;
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools as runtime;

#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub ascii_classes: Vec<u16>,
    pub starts: Vec<u32>,
    pub classes: Vec<u16>,
    pub class_count: usize,
    pub next: Vec<u16>,
    pub accepts: Vec<u16>,
}

impl Tables {
    pub fn automaton(&self) -> runtime::Dfa<'_> {
        let Self { ascii_classes, starts, classes, class_count, next, accepts } = self;
        runtime::Dfa { ascii_classes, starts, classes, class_count: *class_count, next, accepts }
    }
}

impl Dfa {
    pub fn tables(&self) -> Tables {
        let (starts, classes) = self.alphabet.beyond_ascii();
        Tables {
            ascii_classes: ('\0'..='\x7f').map(|c| self.alphabet.class(c) as u16).collect(),
            starts,
            classes: classes.iter().map(|&class| class as u16).collect(),
            class_count: self.alphabet.count,
            next: self.next.iter().flatten().map(|state| state.0 as u16).collect(),
            accepts: self.accepts.iter().map(|token| token.unwrap_or(TokenId::INVALID).0 as u16).collect(),
        }
    }
}
