//! A TextMate grammar for the language, which cuts text as the lexer does.
//!
//! TextMate reads one line at a time, and remembers only a stack of *frames*: rules whose `begin` has matched and whose `end`
//! has not. `pieces` gives the regexes for one line, and three kinds of frame carry the lexer's state to the next:
//!
//! - A token that goes on after a line break opens a frame for the automaton's state. That reads the next line from its
//!   start, and may open the frame of another state. Once the token has ended, they all end.
//! - `#[push]` opens a frame with the patterns of the mode, which the tokens with `#[pop]` end.
//! - `#[switch]` opens one too, since a frame cannot be replaced. It ends just before a `#[pop]`, and so do those around it
//!   up to the frame of the `#[push]`. Those must take nothing else there, so a mode that can be switched from has its other
//!   patterns in an inner frame, which has ended by then.
//!
//! A `#[pop]` that spans lines needs the frame of its mode to end at its start. One more frame around that takes the token.

mod automaton;
mod delimited;
mod elimination;
mod oniguruma;
mod pieces;
mod scopes;

use crate::analysis::plan::classes;
use crate::front::grammar::{Grammar, ModeChange, ModeId};
use crate::front::lexer::regexes::{self, Tagging, Variant};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Report;
use crate::support::ids::IdVec;
use oniguruma::{choice, unless};
use pieces::{Piece, Pieces};
use serde_json::{Map, Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// Holds at the start of a line, unless a frame has just ended there.
const RESUMED: &str = r"^\G";
/// Holds anywhere but after the line break.
const WITHIN_LINE: &str = r"(?<!\n)";

struct Writer<'a> {
    grammar: &'a Grammar,
    captures: IdVec<TokenId, Value>,
    modes: IdVec<ModeId, Mode>,
    /// The rules of the tokens that have their own closer, by their names in the repository.
    delimited: Map<String, Value>,
    warnings: BTreeSet<String>,
}

#[derive(Default)]
struct Mode {
    /// The pieces that pop or switch. They come before the others.
    exits: Vec<Piece>,
    /// The first lines of tokens that go on, and are certain to pop.
    long_pops: Vec<Piece>,
    /// The states in which those go on.
    popping: BTreeSet<usize>,
    /// The names of its rules in `Writer::delimited`.
    delimited: Vec<String>,
    others: Vec<Piece>,
    later: BTreeMap<usize, Vec<Piece>>,
}

/// The TextMate grammar, and where it is known to differ from the lexer. `name` is the language's, such as `sql`.
pub fn write(grammar: &Grammar, name: &str) -> (Value, BTreeSet<String>) {
    let regexes = regexes::parse_all(grammar, &mut Report::default());
    let classes = classes::of_tokens(grammar, &regexes);
    let mut captures = grammar.tokens.map(|_| Value::Null);
    for (id, variants) in &regexes {
        captures[*id] = scopes::capture(&grammar.tokens[*id], variants, classes[*id], name);
    }
    let mut writer = Writer {
        grammar,
        captures,
        modes: IdVec::default(),
        delimited: Map::new(),
        warnings: BTreeSet::new(),
    };
    for id in grammar.modes.ids() {
        let pieces = writer.pieces(id, &regexes);
        let mut mode = writer.sort(id, pieces);
        writer.add_delimited(id, &regexes, &mut mode);
        writer.modes.push(mode);
    }
    let start = grammar.start_mode(0);
    let mut patterns = writer.switches(start);
    patterns.push(writer.include(start, ""));
    let mut repository: Map<_, _> = grammar.modes.ids().flat_map(|mode| writer.repository(mode)).collect();
    repository.append(&mut writer.delimited);
    let written = json!({ "name": name, "scopeName": format!("source.{name}"), "patterns": patterns, "repository": repository });
    (written, writer.warnings)
}

impl Writer<'_> {
    fn pieces(&mut self, mode: ModeId, regexes: &[(TokenId, Vec<Variant>)]) -> Pieces {
        let mut loosened = Vec::new();
        for (id, variant) in self.variants(mode, regexes) {
            if self.is_written_whole(id, variant) {
                continue;
            }
            if variant.reads_tag() {
                let name = self.grammar.tokens[id].spelling();
                self.warnings.insert(format!("`{name}` does not pop its mode, so any tag counts for it"));
            }
            loosened.push((id, delimited::with_any_tag(variant)));
        }
        let variants: Vec<(TokenId, &Variant)> =
            loosened.iter().map(|(id, variant)| (*id, variant)).collect();
        let (pieces, intricate) = Pieces::new(self.grammar, &variants);
        for token in intricate {
            let name = self.grammar.tokens[token].spelling();
            self.warnings.insert(format!(
                "`{name}` is too intricate; it is found only within a line, and may be misread"
            ));
        }
        pieces
    }

    fn variants<'r>(
        &self,
        mode: ModeId,
        regexes: &'r [(TokenId, Vec<Variant>)],
    ) -> Vec<(TokenId, &'r Variant)> {
        let mut variants = Vec::new();
        for (id, own) in regexes {
            let token = &self.grammar.tokens[*id];
            // Only the parser knows where a contextual regex may stand. Elsewhere it would take the text of other tokens.
            if token.modes.contains(&mode) && (!token.is_contextual || token.text().is_some()) {
                variants.extend(own.iter().map(|variant| (*id, variant)));
            }
        }
        variants
    }

    /// Whether the variant is for `add_delimited`, and not cut into pieces.
    fn is_written_whole(&self, id: TokenId, variant: &Variant) -> bool {
        let token = &self.grammar.tokens[id];
        let pops =
            |tagging: &Tagging| token.mode_change == Some(ModeChange::Pop) && tagging.reference().is_some();
        token.literal.as_ref().is_some_and(|literal| literal.nested.is_some())
            || variant.tagging.as_ref().is_some_and(|tagging| tagging.group.is_some() || pops(tagging))
    }

    fn add_delimited(&mut self, id: ModeId, regexes: &[(TokenId, Vec<Variant>)], mode: &mut Mode) {
        for (index, (token, variant)) in self.variants(id, regexes).into_iter().enumerate() {
            let own = &self.grammar.tokens[token];
            let key = format!("{}.delimited.{index}", self.grammar.modes[id].text);
            if let Some(rule) = delimited::rule(own, variant, &self.captures[token], &key) {
                if own.mode_change.is_some() {
                    self.warnings.insert(format!(
                        "`{}` has a closer of its own, so its change of mode is left out",
                        own.spelling()
                    ));
                }
                self.delimited.insert(key.clone(), rule);
                mode.delimited.push(key);
            } else if let Some(tagging) =
                variant.tagging.as_ref().filter(|_| self.is_written_whole(token, variant))
            {
                let piece = Piece { regex: delimited::with_tag(variant, tagging), token, goes_on: None };
                let list = if self.is_exit(&piece) { &mut mode.exits } else { &mut mode.others };
                list.insert(0, piece);
            }
        }
    }

    fn change(&self, piece: &Piece) -> Option<ModeChange> {
        self.grammar.tokens[piece.token].mode_change.filter(|_| piece.goes_on.is_none())
    }

    fn is_exit(&self, piece: &Piece) -> bool {
        matches!(self.change(piece), Some(ModeChange::Pop | ModeChange::Switch(_)))
    }

    /// For one of a mode's `exits`.
    fn is_switch(&self, exit: &Piece) -> bool {
        self.change(exit) != Some(ModeChange::Pop)
    }

    fn sort(&mut self, id: ModeId, pieces: Pieces) -> Mode {
        let popping = self.popping(id, &pieces);
        let mut mode = Mode { popping, later: pieces.later, ..Mode::default() };
        let literals = self.merge(pieces.literals);
        let no_literal = unless(literals.iter().map(|literal| literal.regex.clone()));
        (mode.exits, mode.others) = literals.into_iter().partition(|piece| self.is_exit(piece));
        for piece in pieces.first {
            let list = match piece.goes_on {
                Some(state) if mode.popping.contains(&state) => &mut mode.long_pops,
                _ if self.is_exit(&piece) => &mut mode.exits,
                _ => {
                    mode.others.push(piece);
                    continue;
                }
            };
            list.push(Piece { regex: format!("{no_literal}{}", piece.regex), ..piece });
        }
        // Any other token's frame cannot end that of its mode. If the token always spans lines, its last line stands for it.
        let whole = BTreeSet::from_iter(mode.exits.iter().map(|exit| exit.token));
        let staying = mode.later.iter().filter(|(state, _)| !mode.popping.contains(state));
        for piece in staying.flat_map(|(_, pieces)| pieces) {
            if !self.is_exit(piece) {
                continue;
            }
            let name = self.grammar.tokens[piece.token].spelling();
            self.warnings
                .insert(format!("`{name}` leaves its mode and can span lines, so it may be misread"));
            if !whole.contains(&piece.token) {
                mode.exits.push(Piece { regex: format!("^{}", piece.regex), ..*piece });
            }
        }
        mode
    }

    /// The states that only those tokens go on in whose first line tells that they will pop.
    fn popping(&self, mode: ModeId, pieces: &Pieces) -> BTreeSet<usize> {
        let is_switched_to =
            self.grammar.tokens.iter().any(|token| token.mode_change == Some(ModeChange::Switch(mode)));
        let pops = |piece: &Piece| piece.goes_on.is_some() || self.change(piece) == Some(ModeChange::Pop);
        let mut popping = BTreeSet::from_iter(pieces.later.keys().copied());
        for state in pieces.first.iter().filter_map(|piece| piece.goes_on) {
            let reached = pieces.reached_from(state);
            if is_switched_to || !reached.iter().flat_map(|state| &pieces.later[state]).all(pops) {
                popping.retain(|state| !reached.contains(state));
            }
        }
        popping
    }

    /// One piece for all the literals that have the same guard, scope and effect.
    fn merge(&self, literals: Vec<pieces::Literal>) -> Vec<Piece> {
        let mut groups: Vec<(TokenId, String, Vec<String>)> = Vec::new();
        for pieces::Literal { token, text, guard } in literals {
            let effect = |id: TokenId| {
                let token = &self.grammar.tokens[id];
                (&self.captures[id], token.mode_change, token.is_skip && token.extend.is_some())
            };
            match groups.iter_mut().find(|(first, own, _)| *own == guard && effect(*first) == effect(token)) {
                Some((.., texts)) => texts.push(text),
                None => groups.push((token, guard, vec![text])),
            }
        }
        let piece = |(token, guard, texts): (TokenId, String, Vec<String>)| Piece {
            regex: choice(&texts) + &guard,
            token,
            goes_on: None,
        };
        groups.into_iter().map(piece).collect()
    }

    fn include(&self, mode: ModeId, suffix: &str) -> Value {
        json!({ "include": format!("#{}{suffix}", self.grammar.modes[mode].text) })
    }

    /// The lists of patterns for the mode's frames.
    fn repository(&self, id: ModeId) -> Vec<(String, Value)> {
        let mode = &self.modes[id];
        let entry = |suffix: &str, patterns: Vec<Value>| {
            (format!("{}{suffix}", self.grammar.modes[id].text), json!({ "patterns": patterns }))
        };
        let delimited = mode.delimited.iter().map(|key| json!({ "include": format!("#{key}") }));
        let mut entries = vec![entry(
            "",
            delimited.chain(mode.others.iter().map(|piece| self.rule(id, "", piece))).collect(),
        )];
        for (state, pieces) in &mode.later {
            let inner = pieces.iter().filter(|piece| !self.is_exit(piece) && !self.is_last(piece));
            let rules = inner.map(|piece| match piece.goes_on == Some(*state) {
                true => self.plain(RESUMED, piece),
                false => self.rule(id, RESUMED, piece),
            });
            entries.push(entry(&format!(".{state}"), rules.collect()));
        }
        let mut switches = self.switches(id);
        if !switches.is_empty() {
            let exit = choice(&Vec::from_iter(
                mode.exits.iter().chain(&mode.long_pops).map(|exit| exit.regex.clone()),
            ));
            let patterns = [self.include(id, "")];
            switches.push(json!({ "begin": format!(r"\G(?!{exit})"), "end": format!("(?={exit})"), "patterns": patterns }));
            entries.push(entry(".switches", switches));
        }
        entries
    }

    fn switches(&self, mode: ModeId) -> Vec<Value> {
        let switches = self.modes[mode].exits.iter().filter(|exit| self.is_switch(exit));
        switches.map(|exit| self.rule(mode, "", exit)).collect()
    }

    /// Whether the piece ends its token, and leaves the mode as it is.
    fn is_last(&self, piece: &Piece) -> bool {
        piece.goes_on.is_none() && self.change(piece).is_none()
    }

    fn plain(&self, anchor: &str, piece: &Piece) -> Value {
        let token = &self.grammar.tokens[piece.token];
        // A comment whose end only Rust code can find most often ends with its line.
        let rest = if token.is_skip && token.extend.is_some() { ".*" } else { "" };
        json!({ "match": format!("{anchor}{}{rest}", piece.regex), "captures": { "0": self.captures[piece.token] } })
    }

    fn rule(&self, mode: ModeId, anchor: &str, piece: &Piece) -> Value {
        let mut rule = match (piece.goes_on, self.change(piece)) {
            (Some(state), _) => self.token_frame(mode, state),
            (None, Some(ModeChange::Push(inner))) => self.pushed_frame(inner),
            (None, Some(ModeChange::Switch(other))) => self.mode_frame(other, false),
            (None, None | Some(ModeChange::Pop)) => return self.plain(anchor, piece),
        };
        rule["begin"] = format!("{anchor}{}", piece.regex).into();
        rule["beginCaptures"] = json!({ "0": self.captures[piece.token] });
        rule
    }

    fn token_frame(&self, mode: ModeId, state: usize) -> Value {
        let pieces = self.modes[mode].later[&state].iter();
        let is_popping = self.modes[mode].popping.contains(&state);
        let last = pieces.filter(|piece| self.is_last(piece) || is_popping && piece.goes_on.is_none());
        let (mut ends, captures) = self.ends(RESUMED, last);
        ends.push(WITHIN_LINE.to_owned());
        let patterns = [self.include(mode, &format!(".{state}"))];
        json!({ "end": choice(&ends), "endCaptures": captures, "patterns": patterns, "applyEndPatternLast": true })
    }

    fn pushed_frame(&self, mode: ModeId) -> Value {
        let mut frame = self.mode_frame(mode, true);
        let long_pops = &self.modes[mode].long_pops;
        if long_pops.is_empty() {
            return frame;
        }
        let start = choice(&Vec::from_iter(long_pops.iter().map(|piece| piece.regex.clone())));
        frame["begin"] = format!(r"\G(?!{start})").into();
        frame["end"] = format!("{}|(?={start})", frame["end"].as_str().unwrap_or_default()).into();
        let patterns: Value =
            long_pops.iter().map(|piece| self.rule(mode, "", piece)).chain([frame]).collect();
        json!({ "end": r"(?!\G)", "patterns": patterns, "applyEndPatternLast": true })
    }

    fn mode_frame(&self, mode: ModeId, takes_pop: bool) -> Value {
        let mut reached = vec![mode];
        let mut pops = Vec::new();
        for index in 0.. {
            let Some(&mode) = reached.get(index) else { break };
            for exit in &self.modes[mode].exits {
                match self.change(exit) {
                    Some(ModeChange::Switch(other)) if reached.contains(&other) => {}
                    Some(ModeChange::Switch(other)) => reached.push(other),
                    _ => pops.push(exit),
                }
            }
        }
        let has_switch = self.modes[mode].exits.iter().any(|exit| self.is_switch(exit));
        let patterns = [self.include(mode, if has_switch { ".switches" } else { "" })];
        let (ends, captures) = self.ends("", pops.into_iter());
        let mut frame =
            json!({ "end": choice(&ends), "patterns": patterns, "applyEndPatternLast": has_switch });
        if takes_pop {
            frame["endCaptures"] = captures;
        } else {
            frame["end"] = format!("(?={})", choice(&ends)).into();
        }
        frame
    }

    /// A group for each piece, and the scopes of the groups.
    fn ends<'a>(&self, anchor: &str, pieces: impl Iterator<Item = &'a Piece>) -> (Vec<String>, Value) {
        let mut ends = Vec::new();
        let mut captures = json!({});
        for piece in pieces {
            ends.push(format!("{anchor}({})", piece.regex));
            captures[ends.len().to_string()] = self.captures[piece.token].clone();
        }
        (ends, captures)
    }
}
