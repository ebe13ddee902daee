//! Finds on the automaton the texts that the lexer may misread: a token's text that is also another's, or a run of
//! neighbours that a longer match goes on into. Whether a sentence is lost by that is for a trial to show.

use super::automaton::{Automaton, Reading, State, variants_of};
use super::flow::{Fault, Flow, Use, UseId};
use super::meant;
use super::sentences::Sentences;
use super::texts::{Texts, is_anchored, is_word_end, is_word_start};
use crate::analysis::plan::Successors;
use crate::front::grammar::Lines;
use crate::support::bnf::{TokenId, TokenSet};
use llgen_runtime::__private::tools::{Anchor, Variant};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use std::rc::Rc;

/// The most tokens that a match is followed through.
const LONGEST_RUN: usize = 5;

pub struct Suspect<'a> {
    /// Uses that stand side by side.
    pub pieces: Vec<Piece<'a>>,
    pub doubt: Doubt,
    /// The token whose text is at stake, and the one that may take it.
    pub victim: TokenId,
    pub thief: TokenId,
}

#[derive(Clone)]
pub struct Piece<'a> {
    pub used: UseId,
    /// The gap before it and its text, where they matter.
    pub gap: Option<&'a str>,
    pub text: Option<String>,
}

impl Piece<'_> {
    pub fn any(used: UseId) -> Self {
        Self { used, gap: None, text: None }
    }

    pub fn with_text(used: UseId, text: &str) -> Self {
        Self { used, gap: None, text: Some(text.to_owned()) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Doubt {
    /// The first piece is in the wrong mode.
    Mode,
    /// Another token or a skip matches the same text.
    Tie,
    /// The same for every text and every place of a contextual token, which is a loss even if the other fits.
    Shadowed,
    /// A match goes on past the token, or past the gap before it.
    Overrun,
    /// The same where a space would prevent it, but people leave that out.
    Tight,
    /// The victim's anchor or condition cannot hold beside the other piece.
    Place,
    /// The lexer may put `NEWLINE`, `INDENT` and `DEDENT` elsewhere than the sentence has them.
    Layout,
}

pub struct Finder<'a, 'b> {
    pub texts: &'a Texts<'a>,
    pub flow: &'a Flow,
    /// Those that have no fault.
    pub sentences: &'a Sentences,
    pub successors: &'a Successors,
    pub automaton: &'b mut Automaton<'a>,
    pub suspects: Vec<Suspect<'a>>,
}

/// Neighbours with their texts, and the state of the match that started at the first.
struct Run<'a> {
    pieces: Vec<Piece<'a>>,
    state: State,
}

impl<'a> Finder<'a, '_> {
    /// The plainer mistakes come first, since they can cause the others.
    pub fn all(mut self) -> Vec<Suspect<'a>> {
        let uses = &self.flow.uses;
        for (id, used) in uses.entries().filter(|(_, used)| used.fault.is_some() && used.is_reached) {
            self.wrong_mode(id, *used);
        }
        let is_used = |&id: &UseId| !self.sentences.before[id].is_empty() && self.has_text(id);
        let used: Vec<UseId> = uses.ids().filter(is_used).collect();
        for find in [
            Self::overruns,
            Self::gap_overruns,
            Self::ties,
            Self::shadowed,
            Self::tight_overruns,
            Self::places,
        ] {
            for &id in &used {
                if !self.automaton.budget.is_spent() {
                    find(&mut self, id);
                }
            }
        }
        for (id, used) in uses.entries().filter(|&(id, _)| !self.sentences.before[id].is_empty()) {
            if used.token == Lines::NEWLINE && self.texts.grammar.is_layout(used.token) {
                self.line_break(id);
            }
        }
        self.suspects
    }

    fn token(&self, id: UseId) -> TokenId {
        self.flow.uses[id].token
    }

    /// A token with `#[extend]` has a text that only its function knows.
    fn has_text(&self, id: UseId) -> bool {
        let token = &self.texts.grammar.tokens[self.token(id)];
        token.literal.is_some() && token.extend.is_none()
    }

    fn add(&mut self, doubt: Doubt, pieces: Vec<Piece<'a>>, victim: TokenId, thief: TokenId) {
        self.automaton.budget.spend(pieces.len());
        self.suspects.push(Suspect { pieces, doubt, victim, thief });
    }

    /// Where the use starts, with the contextual tokens that can compete there.
    fn start(&mut self, id: UseId) -> State {
        let mut allowed = TokenSet::default();
        if !self.texts.lexer.variants.all.is_empty() {
            for before in self.sentences.before[id].iter() {
                allowed.add_all(&self.successors.possible[self.token(before)]);
            }
        }
        self.automaton.start(self.flow.uses[id].mode, &allowed)
    }

    fn readings(&mut self, id: UseId) -> Rc<[Reading]> {
        let texts = self.texts;
        let Use { token, mode, .. } = self.flow.uses[id];
        let start = self.start(id);
        let before: Vec<TokenId> =
            self.sentences.before[id].iter().map(|before| self.token(before)).collect();
        if before.iter().any(|&previous| texts.conditions_of(previous).is_empty()) {
            return self.automaton.readings(start, token);
        }
        // Only some texts may come after a condition, so those have to stand for the others.
        let conditions: Vec<_> = before.iter().flat_map(|&previous| texts.conditions_of(previous)).collect();
        let start = self.automaton.watching(start, &conditions);
        let mut readings = self.automaton.readings(start, token).to_vec();
        readings.sort_by_cached_key(|each| {
            !before.iter().any(|&previous| texts.may_follow(previous, mode, &each.text))
        });
        readings.into()
    }

    fn is_skipped_by_chance(&mut self, id: UseId, text: &str) -> bool {
        let Use { token, mode, .. } = self.flow.uses[id];
        self.automaton.budget.spend(self.automaton.letters.len());
        meant::is_skipped_by_chance(self.texts, token, text, "", mode, &self.automaton.letters)
    }

    /// The mode may have tokens of its own for some of the missing token's texts, so there is a suspect for each.
    fn wrong_mode(&mut self, id: UseId, used: Use) {
        self.add(Doubt::Mode, vec![Piece::any(id)], used.token, TokenId::INVALID);
        if used.fault == Some(Fault::Missing) && self.has_text(id) {
            let everything = self.texts.grammar.tokens.ids().collect();
            let start = self.automaton.start(used.mode, &everything);
            let mut seen = FxHashSet::default();
            for reading in self.automaton.readings(start, used.token).iter() {
                let thief = self.automaton.ends(reading.state).last().copied().unwrap_or(TokenId::INVALID);
                let is_reserved = thief != TokenId::INVALID
                    && meant::is_reserved(self.texts, thief, used.token, &reading.text, used.mode);
                if !is_reserved && seen.insert((thief, reading.verdict)) {
                    self.add(Doubt::Mode, vec![Piece::with_text(id, &reading.text)], used.token, thief);
                }
            }
        }
    }

    fn ties(&mut self, id: UseId) {
        let Use { token, mode, .. } = self.flow.uses[id];
        let tokens = &self.texts.grammar.tokens;
        let start = self.start(id);
        let plainest = self.texts.plainest[token].as_ref().map(|text| self.automaton.read(start, text));
        let mut seen = FxHashSet::default();
        for reading in plainest.iter().chain(self.readings(id).iter()) {
            let ends = self.automaton.ends(reading.state).to_vec();
            let skips = self.automaton.takers(reading.verdict).iter().filter(|&&taker| tokens[taker].is_skip);
            let skip = skips.copied().next().unwrap_or(TokenId::SKIPPED);
            // Skips come before contextual tokens, however little they take.
            let is_skipped = match tokens[token].is_contextual {
                true => reading.is_skipped,
                false => ends.contains(&skip) && self.texts.rank(skip) > self.texts.rank(token),
            };
            if is_skipped && !self.is_skipped_by_chance(id, &reading.text) {
                if seen.insert((skip, reading.verdict)) {
                    self.add(Doubt::Tie, vec![Piece::with_text(id, &reading.text)], token, skip);
                }
            } else if is_skipped && !reading.text.trim().is_empty() || ends.contains(&skip) {
                self.skipped_after_quote(id, &reading.text, skip, &mut seen);
            }
            let beats =
                |&other: &TokenId| !tokens[other].is_skip && self.texts.rank(other) > self.texts.rank(token);
            let winners: Vec<TokenId> = ends.iter().copied().filter(beats).collect();
            for &thief in &winners {
                let is_reserved = meant::is_reserved(self.texts, thief, token, &reading.text, mode);
                if !is_reserved && seen.insert((thief, reading.verdict)) {
                    self.add(Doubt::Tie, vec![Piece::with_text(id, &reading.text)], token, thief);
                }
            }
        }
    }

    /// An ordinary token that never wins is an error, but whether a contextual one does depends on the rules.
    fn shadowed(&mut self, id: UseId) {
        let token = self.token(id);
        let tokens = &self.texts.grammar.tokens;
        if !tokens[token].is_contextual
            || self.flow.uses.iter().filter(|used| used.token == token).count() > 1
        {
            return;
        }
        let before: Vec<TokenId> =
            self.sentences.before[id].iter().map(|before| self.token(before)).collect();
        let always_wins = |&other: &TokenId| {
            let is_plain = variants_of(self.texts.lexer, other)
                .all(|each| each.anchor.is_none() && self.texts.conditions(each).is_empty());
            let is_allowed = before.iter().all(|&before| self.successors.certain[before].contains(other));
            is_plain && is_allowed && self.texts.rank(other) > self.texts.rank(token)
        };
        let winners: TokenSet = tokens.ids().filter(always_wins).collect();
        let readings = self.readings(id);
        let winner = |reading: &Reading| {
            self.automaton.ends(reading.state).iter().copied().find(|&end| winners.contains(end))
        };
        if let Some(first) = readings.first()
            && readings.iter().all(|reading| winner(reading).is_some())
        {
            let thief = winner(first).unwrap_or(token);
            self.add(Doubt::Shadowed, vec![Piece::with_text(id, &first.text)], token, thief);
        }
    }

    /// Between quotes, white space and comments are text like any other.
    fn skipped_after_quote(
        &mut self,
        id: UseId,
        text: &str,
        skip: TokenId,
        seen: &mut FxHashSet<(TokenId, State)>,
    ) {
        let token = self.token(id);
        let longer = format!("{text}x");
        let is_contextual = self.texts.grammar.tokens[token].is_contextual;
        let text = if is_contextual && self.texts.matches(token, &longer) { &longer } else { text };
        for before in self.sentences.before[id].iter() {
            if meant::quote_of(self.texts, self.token(before)).is_some() && seen.insert((before, State::DEAD))
            {
                let pieces = vec![Piece::any(before), Piece { gap: Some(""), ..Piece::with_text(id, text) }];
                self.add(Doubt::Tie, pieces, token, skip);
            }
        }
    }

    /// The texts at whose end the use may be the best match so far.
    fn own_readings(&mut self, id: UseId) -> Vec<Reading> {
        let token = self.token(id);
        let is_contextual = self.texts.grammar.tokens[token].is_contextual;
        let mut readings = self.readings(id).to_vec();
        readings.retain(|reading| {
            let is_lost =
                reading.is_skipped && (is_contextual || self.is_skipped_by_chance(id, &reading.text));
            !is_lost && self.automaton.ends(reading.state).contains(&token)
        });
        // A text that is a keyword or another token has its own suspect, if any.
        readings.sort_by_key(|reading| self.automaton.ends(reading.state).len());
        readings
    }

    fn overruns(&mut self, id: UseId) {
        let mut readings = self.own_readings(id);
        // Only a text that ends a line can come right before an anchor.
        if self.sentences.after[id].iter().any(|next| self.texts.needs_anchor(self.token(next))) {
            let start = self.start(id);
            let mut lines: Vec<String> = readings.iter().map(|each| format!("{}\n", each.text)).collect();
            lines.retain(|line| self.texts.matches(self.token(id), line));
            readings.extend(lines.iter().map(|line| self.automaton.read(start, line)));
        }
        let runs = readings
            .into_iter()
            .map(|each| Run { pieces: vec![Piece::with_text(id, &each.text)], state: each.state });
        self.follow(self.token(id), runs.collect());
    }

    /// A token or a skip that starts in the gap before the use, and takes some of its text.
    fn gap_overruns(&mut self, id: UseId) {
        let Use { token, mode, .. } = self.flow.uses[id];
        let grammar = self.texts.grammar;
        let indented = self.sentences.before[id]
            .iter()
            .find(|&before| self.token(before) == Lines::INDENT && grammar.is_layout(Lines::INDENT));
        let usual = self.texts.gaps[mode].first().map(String::as_str);
        let Some(gap) = usual.filter(|_| indented.is_none()).or(indented.map(|_| "  ")) else { return };
        let start = self.start(id);
        let state = self.automaton.read(start, gap).state;
        if state == State::DEAD {
            return;
        }
        let mut runs = VecDeque::new();
        let mut seen = FxHashSet::default();
        for reading in self.automaton.readings(state, token).iter() {
            let is_read = reading.verdict != State::DEAD || reading.state != State::DEAD;
            if !is_read || self.is_skipped_by_chance(id, &reading.text) {
                continue;
            }
            let piece = Piece { gap: usual, ..Piece::with_text(id, &reading.text) };
            for thief in self.automaton.takers(reading.verdict).to_vec() {
                if thief == token && indented.is_none() || !seen.insert(thief) {
                    continue;
                }
                let before = indented.filter(|_| !grammar.tokens[thief].is_skip).map(Piece::any);
                self.add(Doubt::Overrun, before.into_iter().chain([piece.clone()]).collect(), token, thief);
            }
            runs.push_back(Run { pieces: vec![piece], state: reading.state });
        }
        self.follow(token, runs);
    }

    /// A line break gives `NEWLINE` only if no token takes it.
    fn line_break(&mut self, id: UseId) {
        let start = self.automaton.start(self.flow.uses[id].mode, &TokenSet::default());
        let reading = self.automaton.read(start, "\n");
        for thief in self.automaton.ends(reading.state).to_vec() {
            if !self.texts.grammar.tokens[thief].is_skip {
                self.add(Doubt::Tie, vec![Piece::any(id)], Lines::NEWLINE, thief);
            }
        }
    }

    /// Goes on with each run through the tokens that can come next, for as long as its match does.
    fn follow(&mut self, victim: TokenId, mut runs: VecDeque<Run<'a>>) {
        let mut tried = FxHashSet::default();
        let mut reached = FxHashSet::default();
        let mut found = FxHashSet::default();
        while let Some(Run { pieces, state }) = runs.pop_front() {
            let Some(Piece { used: last, text: Some(text), .. }) = pieces.last() else { continue };
            if state == State::DEAD || self.automaton.budget.is_spent() {
                continue;
            }
            let Use { token, next_mode, .. } = self.flow.uses[*last];
            let usual = self.texts.gap_after(token, text, next_mode);
            let is_parted = self.is_parted(state, usual) && self.is_parted(state, "\n");
            let has_via = self.sentences.after[*last].iter().any(|next| self.flow.uses[next].via.is_some());
            if is_parted
                && !has_via
                && variants_of(self.texts.lexer, token).all(|each| self.texts.conditions(each).is_empty())
            {
                continue;
            }
            for next in self.sentences.after[*last].iter() {
                let Some(gap) = self.gap_between(*last, text, usual, next) else { continue };
                let in_gap = self.automaton.read(state, gap);
                if !tried.insert((in_gap.state, in_gap.verdict, next)) {
                    continue;
                }
                let readings = match self.has_text(next) {
                    true if in_gap.state != State::DEAD => {
                        self.automaton.readings(in_gap.state, self.token(next))
                    }
                    _ => Rc::default(),
                };
                let with = |text: Option<&String>| {
                    let piece = Piece { used: next, gap: Some(gap), text: text.cloned() };
                    pieces.iter().cloned().chain([piece]).collect::<Vec<_>>()
                };
                for thief in self.automaton.takers(in_gap.verdict).to_vec() {
                    if found.insert((next, thief, pieces.len(), None)) {
                        self.add(Doubt::Overrun, with(None), victim, thief);
                    }
                }
                for reading in readings.iter() {
                    let is_whole = !self.automaton.takers(reading.state).is_empty();
                    for thief in self.automaton.takers(reading.verdict).to_vec() {
                        if found.insert((
                            next,
                            thief,
                            pieces.len(),
                            Some((is_whole, reading.verdict, reading.is_denied)),
                        )) {
                            self.add(Doubt::Overrun, with(Some(&reading.text)), victim, thief);
                        }
                    }
                    if pieces.len() + 1 < LONGEST_RUN && reached.insert((next, reading.state)) {
                        runs.push_back(Run { pieces: with(Some(&reading.text)), state: reading.state });
                    }
                }
            }
        }
    }

    fn is_parted(&mut self, state: State, gap: &str) -> bool {
        let reading = self.automaton.read(state, gap);
        reading.state == State::DEAD && reading.verdict == State::DEAD
    }

    /// The gap that people write between this text of `first` and `second`. `None` if none suits their anchors and
    /// conditions.
    fn gap_between(&mut self, first: UseId, text: &str, usual: &'a str, second: UseId) -> Option<&'a str> {
        let Use { token, mode, via, .. } = self.flow.uses[second];
        if let Some(skip) = via {
            return self.texts.plainest[skip].as_deref();
        }
        if !self.has_text(second) {
            return self.texts.grammar.is_layout(token).then_some("\n");
        }
        let skipped = self.texts.gaps[mode].iter().map(String::as_str);
        let needs_anchor = self.texts.needs_anchor(token);
        let mut gaps = [usual, ""].into_iter().chain(skipped);
        gaps.find(|gap| {
            let is_line_start = gap.chars().last().or(text.chars().last()) == Some('\n');
            (is_line_start || !needs_anchor)
                && self.may_end_before(self.token(first), Some(text), gap, second)
        })
    }

    /// Whether the token's conditions can hold, after this text or any, if the gap and some text of `next` follow.
    fn may_end_before(&mut self, token: TokenId, text: Option<&str>, gap: &str, next: UseId) -> bool {
        let texts = self.texts;
        let all = variants_of(texts.lexer, token);
        let mut own = all.clone().filter(|variant| text.is_none_or(|text| texts.is_text_of(variant, text)));
        all.count() == 0 || own.any(|variant| self.may_hold(variant, gap, next))
    }

    fn may_hold(&mut self, variant: &Variant, gap: &str, next: UseId) -> bool {
        let token = self.token(next);
        if token == TokenId::END {
            return self.texts.all_hold(variant, gap);
        }
        if self.texts.grammar.is_layout(token) {
            return ["", "\n", "\nx"]
                .iter()
                .any(|rest| self.texts.all_hold(variant, &format!("{gap}{rest}")));
        }
        self.texts.conditions(variant).iter().all(|condition| {
            let prefix = self.automaton.part(condition.prefix);
            let prefix = self.automaton.read(prefix, gap);
            if prefix.verdict != State::DEAD {
                return !condition.is_negated;
            }
            let readings = self.automaton.readings(prefix.state, token);
            if condition.is_negated {
                return readings.iter().any(|reading| reading.verdict == State::DEAD);
            }
            let whole = self.automaton.part(condition.whole);
            let whole = self.automaton.read(whole, gap).state;
            let wholes = self.automaton.readings(whole, token);
            readings.iter().chain(wholes.iter()).any(|reading| reading.state != State::DEAD)
                || readings.iter().any(|reading| reading.verdict != State::DEAD)
        })
    }

    /// People write `1..2`, `pair.1` and `x-1` without spaces, so the plainest texts have to be safe from a regex.
    fn tight_overruns(&mut self, id: UseId) {
        let texts = self.texts;
        let plainest = |id: UseId| texts.plainest[self.flow.uses[id].token].as_deref();
        let Use { token, next_mode, .. } = self.flow.uses[id];
        let Some(text) = plainest(id).filter(|text| texts.gap_after(token, text, next_mode) == " ") else {
            return;
        };
        let is_sign = |text: &str| !text.contains(unicode_ident::is_xid_continue);
        let goes_with = |next: &&str| {
            if is_word_end(text) { is_sign(next) } else { is_sign(text) && is_word_start(next) }
        };
        let tight = |used: UseId, text: &str| Piece { gap: Some(""), ..Piece::with_text(used, text) };
        let start = self.start(id);
        let state = self.automaton.read(start, text).state;
        if !self.automaton.ends(state).contains(&token) {
            return;
        }
        // A sign has spaces on both sides or on none.
        let first = if is_word_end(text) { Piece::with_text(id, text) } else { tight(id, text) };
        let mut seen = FxHashSet::default();
        for second in self.sentences.after[id].iter() {
            let Some(next) = plainest(second).filter(goes_with) else {
                continue;
            };
            let reading = self.automaton.read(state, next);
            let mut ways = vec![(reading.verdict, vec![first.clone(), tight(second, next)])];
            if is_word_end(text) && reading.state != State::DEAD || reading.verdict != State::DEAD {
                for third in self.sentences.after[second].iter() {
                    let Some(last) = plainest(third).filter(|last| is_word_start(last)) else { continue };
                    let verdict = self.automaton.read(reading.state, last).verdict;
                    let verdict = if verdict == State::DEAD { reading.verdict } else { verdict };
                    ways.insert(
                        ways.len() - 1,
                        (verdict, vec![first.clone(), tight(second, next), tight(third, last)]),
                    );
                }
            }
            for (verdict, pieces) in ways {
                for thief in self.automaton.takers(verdict).to_vec() {
                    let is_regex =
                        texts.grammar.tokens[thief].text().is_none() && !texts.grammar.tokens[thief].is_skip;
                    if is_regex
                        && (is_word_end(text) || pieces.len() == 2)
                        && seen.insert((second, thief, pieces.len()))
                    {
                        self.add(Doubt::Tight, pieces.clone(), token, thief);
                    }
                }
            }
        }
    }

    /// Neighbours beside which the token's own anchor or condition never holds.
    fn places(&mut self, id: UseId) {
        let Use { token, next_mode, .. } = self.flow.uses[id];
        let texts = self.texts;
        if variants_of(texts.lexer, token).next().is_none() {
            return;
        }
        for next in self.sentences.after[id].iter() {
            let mut gaps = texts.gaps[next_mode].iter().map(String::as_str).chain([""]);
            if !gaps.any(|gap| self.may_end_before(token, None, gap, next)) {
                self.add(Doubt::Place, vec![Piece::any(id), Piece::any(next)], token, token);
            }
        }
        if !texts.needs_anchor(token) {
            return;
        }
        // In a choice such as `(WORD | BREAK | HEADING)*`, it is left to the lexer where a heading can come.
        let before = &self.sentences.before[id];
        let unfit: Vec<UseId> = before.iter().filter(|&before| !self.may_be_anchored(before, id)).collect();
        let never_fits = unfit.len() == before.iter().count();
        for before in unfit {
            if never_fits || self.sentences.after[before].iter().count() == 1 {
                self.add(Doubt::Place, vec![Piece::any(before), Piece::any(id)], token, token);
            }
        }
    }

    fn may_be_anchored(&mut self, before: UseId, id: UseId) -> bool {
        let Use { token, mode, is_in_brackets, .. } = self.flow.uses[id];
        let Texts { grammar, lexer, .. } = *self.texts;
        if before == Flow::START {
            return true;
        }
        if !variants_of(lexer, token).any(|variant| variant.anchor == Some(Anchor::Line)) {
            return false;
        }
        let breaks = |text: &str| variants_of(lexer, token).any(|variant| is_anchored(variant, text));
        let skips_breaks = match grammar.options.lines {
            Some(_) => is_in_brackets,
            None => self.texts.gaps[mode].iter().any(|gap| breaks(gap)),
        };
        if skips_breaks || !self.has_text(before) {
            return true;
        }
        let previous = self.token(before);
        let ends_line = |text: &str| breaks(text) || self.texts.matches(previous, &format!("{text}\n"));
        let start = self.start(before);
        self.automaton.readings(start, previous).iter().any(|reading| ends_line(&reading.text))
    }
}
