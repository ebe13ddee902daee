//! The tokens of a grammar to one minimal automaton, with a start state for each mode.
//!
//! Afterwards every token can win, and none matches the empty string. The automaton reads classes of
//! characters rather than bytes, which keeps `\w` or `\p{XID_Continue}` at one state. Tokens that depend on
//! their place have a second automaton, in `variants.rs`, and those that end at a matching delimiter a third, in
//! `delimiters.rs`.

mod alphabet;
mod apart;
mod conditions;
mod delimiters;
mod dfa;
mod examples;
mod keywords;
mod minimize;
mod multipart;
mod nfa;
mod patterns;
mod plainest;
mod references;
mod regex;
mod shadows;
mod supported;
mod tables;
mod variants;
mod writer;

pub use apart::Apart;
pub use delimiters::{Closer, DelimiterTables, Delimiters, Lent};
pub use dfa::{Dfa, StateId};
pub use examples::add_examples;
pub use multipart::Multipart;
pub use tables::Tables;
pub use variants::Variants;
pub use writer::{ModeStack, Writer, skip_towards};

use crate::front::grammar::{Grammar, ModeId, Token};
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::diagnostic::{Code, Problem, Report};
use conditions::Variant;
use regex::Regex;
use regex_syntax::hir::Hir;
use std::collections::BTreeMap;

#[derive(Debug)]
pub struct Lexer {
    pub dfa: Dfa,
    /// For a token such as an identifier, the keywords that are looked up after it has matched.
    pub keywords: BTreeMap<TokenId, Vec<TokenId>>,
    /// With one example of a tag in the place of each. If there are any, `exact_variants` is for the runtime.
    pub variants: Variants,
    exact_variants: Option<Variants>,
    pub delimiters: Delimiters,
    /// Each valid token without its anchors and conditions. For a delimited one, only some of its texts.
    pub bodies: Vec<Regex>,
    pub multipart: Multipart,
}

impl Lexer {
    /// Whether it needs the runtime's `Tokenizer`: some token depends on its place, or some skip has an effect.
    pub fn needs_tokenizer(&self, grammar: &Grammar) -> bool {
        !self.variants.all.is_empty()
            || grammar.options.lines.is_some()
            || !grammar.comments.is_empty()
            || grammar.has_skips_that_change_modes()
    }

    pub fn exact_variants(&self) -> &Variants {
        self.exact_variants.as_ref().unwrap_or(&self.variants)
    }

    /// Whether its texts are those of its body, and not those that an automaton of the lexer takes for it.
    pub fn has_delimiter(&self, token: TokenId) -> bool {
        let Delimiters { delimited, tag_givers, tag_readers, .. } = &self.delimiters;
        delimited.contains(token) || tag_givers.contains(token) || tag_readers.contains_key(&token)
    }

    pub fn body(&self, token: TokenId) -> Option<&Hir> {
        self.bodies.iter().find(|body| body.token == token).map(|body| &body.hir)
    }

    /// For a keyword, the regex token that would otherwise match its text.
    pub fn host_of(&self, grammar: &Grammar, keyword: TokenId) -> Option<TokenId> {
        let extracted = self.keywords.iter().find(|(_, all)| all.contains(&keyword)).map(|(&host, _)| host);
        extracted.or_else(|| {
            // It is still in an automaton, so its host is the token that takes it with one more letter.
            let token = &grammar.tokens[keyword];
            let text = token.text().filter(|text| !token.is_skip && text.starts_with(char::is_alphabetic))?;
            let longer = format!("{text}{}", text.chars().next()?);
            let host = self.dfa.accepts[self.dfa.walk(self.dfa.start(token.modes[0]), &longer)]?;
            (grammar.tokens[host].text().is_none() && !grammar.tokens[host].is_skip).then_some(host)
        })
    }

    /// The ordinary tokens that may match the same text as this contextual one, and would then win by the usual rules.
    pub fn tie_winners(&self, grammar: &Grammar, contextual: TokenId) -> TokenSet {
        let (dfa, starts) = self.automaton_of(grammar, contextual);
        let own = &grammar.tokens[contextual];
        let matches = |text: &str| starts.iter().any(|&start| dfa.accepts[dfa.walk(start, text)].is_some());
        let wins = |&(id, token): &(TokenId, &Token)| match (token.text(), own.text()) {
            _ if token.is_contextual || token.literal.is_none() => false,
            _ if self.variants.fixed.contains(id) => true,
            (Some(text), Some(own)) => {
                id < contextual && text.to_lowercase() == own.to_lowercase() || matches(text)
            }
            (Some(text), None) => token.ignores_case || matches(text),
            (None, own) => own.is_none() && id < contextual,
        };
        grammar.tokens.entries().filter(wins).map(|(id, _)| id).collect()
    }

    /// The automaton that matches the token, and its start states there.
    pub fn automaton_of(&self, grammar: &Grammar, token: TokenId) -> (&Dfa, Vec<StateId>) {
        let variants = self.variants.all.iter().filter(|variant| u32::from(variant.kind) == token.0);
        let starts: Vec<StateId> = variants.map(|variant| StateId(variant.state.into())).collect();
        match starts.is_empty() {
            true => {
                (&self.dfa, grammar.tokens[token].modes.iter().map(|&mode| self.dfa.start(mode)).collect())
            }
            false => (&self.variants.dfa, starts),
        }
    }

    /// The keyword that `text` is, given that the automaton took it for `token`; or else `token`.
    pub fn keyword(&self, grammar: &Grammar, token: TokenId, text: &str) -> TokenId {
        let is_spelled = |&keyword: &TokenId| {
            let keyword = &grammar.tokens[keyword];
            let spelling = keyword.text().unwrap_or_default();
            spelling == text || keyword.ignores_case && spelling.eq_ignore_ascii_case(text)
        };
        self.keywords.get(&token).into_iter().flatten().copied().find(is_spelled).unwrap_or(token)
    }
}

/// The regexes of the valid tokens, for tools that write them in another syntax.
pub mod regexes {
    pub use super::conditions::{Condition, Variant};
    pub use super::patterns::references_in_classes;
    pub use super::plainest::{plainest, readable};
    pub use super::references::{Tagging, is_reference, with_tag};
    pub use super::regex::{Regex, parse_all};
    pub use super::variants::side_by_side;
    pub use llgen_runtime::__private::tools::Anchor;
}

/// `None` if the grammar has an `extern` lexer, or its tokens exceed a limit.
pub fn build(grammar: &Grammar, report: &mut Report) -> Option<Lexer> {
    if grammar.external.is_some() {
        return None;
    }
    let lexer = assemble(grammar, report).map_err(|problem| report.add(problem)).ok()?;
    if let Some(lines) = grammar.options.lines.as_ref().filter(|lines| lines.has_indentation)
        && !report.has_errors()
        && [" ", "\t"].iter().all(|blank| lexer.skip_of(grammar, ModeId::MAIN, blank).is_none())
    {
        report.add(
            Problem::new(Code::Option, lines.span, "no skip takes the white space that indents a line")
                .help("add `skip r\"\\s+\";`"),
        );
    }
    Some(lexer)
}

fn assemble(grammar: &Grammar, report: &mut Report) -> Result<Lexer, Problem> {
    let mut parsed = regex::parse_all(grammar, report);
    parsed.retain(|(token, variants)| {
        let outcome = variants.iter().try_for_each(|variant| supported::check(grammar, *token, variant));
        outcome.map_err(|problem| report.add(problem)).is_ok()
    });
    let delimiters = delimiters::build(grammar, &parsed)?;
    let mut regexes = Vec::new();
    let mut apart = Vec::new();
    let mut exact = Vec::new();
    let mut bodies = Vec::new();
    for (id, variants) in parsed {
        let token = &grammar.tokens[id];
        let either = |variants: &[Variant]| {
            Regex::new(id, Hir::alternation(variants.iter().map(|each| each.body.clone()).collect()))
        };
        bodies.push(either(&variants));
        let matched: Vec<Variant> = variants.iter().map(|variant| as_matched(token, variant)).collect();
        if matched.iter().all(Variant::is_plain) && !token.is_contextual {
            regexes.push(Regex { is_opener: delimiters.delimited.contains(id), ..either(&matched) });
        } else {
            let shown = if delimiters.delimited.contains(id) { matched.clone() } else { variants };
            apart.extend(shown.into_iter().map(|variant| (id, variant)));
            exact.extend(matched.into_iter().map(|variant| (id, variant)));
        }
    }
    shadows::drop_repeated_literals(grammar, &mut regexes, report);
    let keywords = keywords::find(grammar, &regexes)?;
    let extracted: TokenSet = keywords.values().flatten().copied().collect();
    let ordinary: Vec<&Regex> = regexes.iter().filter(|regex| !extracted.contains(regex.token)).collect();
    let (dfa, losses) = dfa::by_modes(grammar, &ordinary)?;
    ordinary.iter().for_each(|regex| shadows::check(grammar, regex.token, &dfa, &losses, report));
    let variants = variants::build(grammar, apart)?;
    let has_tags = !delimiters.tag_readers.is_empty();
    let exact_variants = has_tags.then(|| variants::build(grammar, exact)).transpose()?;
    let dfa = minimize::minimize(dfa);
    let mut lexer = Lexer {
        dfa,
        keywords,
        variants,
        exact_variants,
        delimiters,
        bodies,
        multipart: Multipart::default(),
    };
    let regular: Vec<&Regex> = lexer.bodies.iter().filter(|body| !lexer.has_delimiter(body.token)).collect();
    shadows::check_conditional(grammar, &ordinary, &regular, &lexer.variants, report);
    lexer.multipart = Multipart::new(grammar, &regular);
    lexer.delimiters.may_open = delimiters::may_open(grammar, &lexer)?;
    Ok(lexer)
}

/// What the automaton has for a variant: only its opener, if it has one, and else its tag as it is written.
fn as_matched(token: &Token, variant: &Variant) -> Variant {
    match (delimiters::opener(token, variant), &variant.tagging) {
        (Some(opener), _) => Variant { anchor: variant.anchor, ..Variant::plain(opener) },
        (None, Some(tagging)) => Variant {
            body: Hir::concat(tagging.items.clone()),
            conditions: tagging.conditions.clone(),
            ..variant.clone()
        },
        (None, None) => variant.clone(),
    }
}
