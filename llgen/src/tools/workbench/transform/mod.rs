//! The textbook transformations. Each keeps the language of every entry, except that two drop the empty word.

mod draft;
mod empty;
mod factor;
mod greibach;
mod left_recursion;
mod ll1;
mod print;
mod substitute;
#[cfg(test)]
mod tests;

pub use draft::Draft;
pub use print::print;

use crate::support::bnf::{RuleId, Shortest, Symbol};
use crate::support::diagnostic::closest;
use crate::tools::theory::Word;
use std::fmt;
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Reduce,
    RemoveEmpty,
    RemoveLeftRecursion,
    LeftFactor,
    Substitute(String),
    Absorb(String),
    Greibach,
    Ll1,
}

/// Why a step has no result.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The grammar would have more symbols than llgen loads.
    TooLarge,
    /// This entry would have no sentence, and a rule needs an alternative.
    NoSentence(String),
    /// With a name that is close.
    NoSuchRule(String, Option<String>),
    /// No other rule uses this one.
    NothingToSubstitute(String),
    /// No token stands right after this rule.
    NothingToAbsorb(String),
    /// The search tried so many grammars. The first of them has a conflict in this rule, on this lookahead.
    NotLl1 { tried: usize, conflict: Option<(String, Word)> },
}

/// A grammar on the way, after what was done to get it.
pub struct Stage {
    pub title: String,
    pub draft: Draft,
}

impl Step {
    const PLAIN: [Self; 6] = [
        Self::Reduce,
        Self::RemoveEmpty,
        Self::RemoveLeftRecursion,
        Self::LeftFactor,
        Self::Greibach,
        Self::Ll1,
    ];

    /// The stages that the step goes through, the last being its result. Only `ll1` has more than one.
    pub fn apply(&self, before: &Draft) -> Result<Vec<Stage>, Refusal> {
        let mut draft = before.clone();
        match self {
            Self::Reduce => draft.reduce(),
            Self::RemoveEmpty => empty::remove(&mut draft)?,
            Self::RemoveLeftRecursion => left_recursion::remove(&mut draft)?,
            Self::LeftFactor => factor::all(&mut draft, None)?,
            Self::Substitute(name) => substitute::everywhere(&mut draft, before.find(name)?)?,
            Self::Absorb(name) => substitute::absorb(&mut draft, before.find(name)?, None)?,
            Self::Greibach => greibach::convert(&mut draft)?,
            Self::Ll1 => return ll1::search(before),
        }
        // What only this step made useless goes; the rest is for `reduce`.
        let reachable = before.bnf.reachable();
        draft.keep_reachable(before.bnf.rules.ids().filter(|&rule| !reachable[rule]));
        draft.check_entries()?;
        Ok(vec![Stage { title: self.to_string(), draft }])
    }
}

/// The entries that had the empty word `before`, and have not `after`.
pub fn lost_empty_word(before: &Draft, after: &Draft) -> Vec<RuleId> {
    let had = Shortest::new(&before.bnf);
    let has = Shortest::new(&after.bnf);
    let is_lost =
        |&entry: &RuleId| had.is_nullable(Symbol::Rule(entry)) && !has.is_nullable(Symbol::Rule(entry));
    before.bnf.entries.iter().copied().filter(is_lost).collect()
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reduce => f.write_str("reduce"),
            Self::RemoveEmpty => f.write_str("remove-empty"),
            Self::RemoveLeftRecursion => f.write_str("remove-left-recursion"),
            Self::LeftFactor => f.write_str("left-factor"),
            Self::Substitute(rule) => write!(f, "substitute={rule}"),
            Self::Absorb(rule) => write!(f, "absorb={rule}"),
            Self::Greibach => f.write_str("greibach"),
            Self::Ll1 => f.write_str("ll1"),
        }
    }
}

impl FromStr for Step {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once('=').unwrap_or((text, "")) {
            (step @ ("substitute" | "absorb"), "") => Err(format!("name the rule: `{step}=RULE`")),
            ("substitute", rule) => Ok(Self::Substitute(rule.to_owned())),
            ("absorb", rule) => Ok(Self::Absorb(rule.to_owned())),
            _ => Self::PLAIN.into_iter().find(|step| step.to_string() == text).ok_or_else(|| {
                let names = Self::PLAIN.map(|step| step.to_string());
                match closest(text, names.iter().map(String::as_str)) {
                    Some(close) => format!("did you mean `{close}`?"),
                    None => format!("the steps are {}, substitute=RULE and absorb=RULE", names.join(", ")),
                }
            }),
        }
    }
}
