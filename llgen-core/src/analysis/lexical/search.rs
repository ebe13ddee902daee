//! Puts each suspect into sentences, until one is lost.

use super::automaton::Automaton;
use super::flow::{Fault, Flow, UseId};
use super::losses::{self, Cause, Key, Loss};
use super::sentences::{Sentence, Sentences};
use super::suspects::{Doubt, Finder, Piece, Suspect};
use super::texts::Texts;
use super::trial::Judge;
use super::writing::{Speller, Written};
use super::{layout, messages, plain_text};
use crate::analysis::plan::Viability;
use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::{Apart, Lexer};
use crate::support::bnf::TokenId;
use crate::support::budget::Budget;
use crate::support::diagnostic::Report;
use crate::support::random::Random;
use crate::support::sorted::sorted_unique;
use rustc_hash::{FxHashMap, FxHashSet};

/// The steps that each of three parts may take: the data flow, finding suspects, and trying them.
const WORK: usize = 1_500_000;
/// The steps that take as long as writing, lexing and parsing one token.
const TOKEN_COST: usize = 40;
/// For one suspect: the most sites, the most neighbours on each side, and the sentences with random surroundings.
const SITES: usize = 24;
const NEIGHBOURS: usize = 12;
const RANDOM_SENTENCES: usize = 24;

#[derive(Default)]
pub struct Findings {
    /// One for each key.
    pub losses: Vec<Loss>,
    /// Each token that some place needs in a mode that does not have it.
    pub missing: Vec<(TokenId, ModeId)>,
    /// Whether some sentence has the token that was asked about, and is read as it is meant.
    pub reads_token: bool,
    /// The losses on texts that this token matches too.
    pub on_its_texts: Vec<Key>,
    pub work: usize,
}

/// Leaves out what `report` allows. `None` past a limit of the automata or the tables.
pub fn find(
    grammar: &Grammar,
    lexer: &Lexer,
    viability: &Viability,
    report: &Report,
    asked_about: Option<TokenId>,
) -> Option<Findings> {
    let judge = Judge::new(grammar, lexer, viability)?;
    let apart = Apart::new(grammar, lexer)?;
    let texts = &Texts::new(grammar, lexer, &apart);
    let successors = &viability.successors;
    let mut budget = Budget::new(WORK);
    let flow = &Flow::new(grammar, &mut budget);
    let sound = &Sentences::new(flow.without_faults(), flow.uses.len());
    let has_faults = flow.uses.iter().any(|used| used.fault.is_some());
    let faulty = has_faults.then(|| Sentences::new(flow.bnf.clone(), flow.uses.len()));

    let mut automaton = Automaton::new(grammar, lexer, &apart, Budget::new(WORK));
    let finder =
        Finder { texts, flow, sentences: sound, successors, automaton: &mut automaton, suspects: Vec::new() };
    let mut suspects = finder.all();
    suspects.extend(layout::suspects(texts, flow, sound));
    let work = budget.spent() + std::mem::replace(&mut automaton.budget, Budget::new(WORK)).spent();

    let mut search = Search {
        judge,
        speller: Speller { texts, flow, successors, words: FxHashMap::default() },
        automaton,
        sound,
        faulty: faulty.as_ref().unwrap_or(sound),
        report,
        losses: Vec::new(),
        keys: FxHashSet::default(),
        allowed: FxHashSet::default(),
    };
    for mut slip in plain_text::find(grammar, lexer, report) {
        let written = slip.text.take().and_then(|text| search.with_text(slip.token, &text));
        let written = written.filter(|written| search.judge.accepted(written.entry, &written.text).is_none());
        search.losses.push(slip.into_loss(written));
    }
    let reads_token = asked_about.is_some_and(|token| search.reads(token));
    // Every suspect gets its shortest sentence before any gets more.
    suspects.iter().for_each(|suspect| search.try_sites(suspect, &suspect.pieces, 0..1, 0));
    suspects.iter().for_each(|suspect| search.try_elsewhere(suspect));

    let is_on_its_text = |loss: &&Loss| {
        let text = loss.written.as_ref().and_then(|written| {
            written.words.get(loss.misreading.at).map(|word| &written.text[word.span.clone()])
        });
        asked_about.zip(text).is_some_and(|(token, text)| texts.matches(token, text))
    };
    let on_its_texts = search.losses.iter().filter(is_on_its_text).map(Loss::key).collect();
    let missing = flow.uses.iter().filter(|used| used.fault == Some(Fault::Missing));
    Some(Findings {
        losses: search.losses,
        missing: sorted_unique(missing.map(|used| (used.token, used.mode))),
        reads_token,
        on_its_texts,
        work: work + search.automaton.budget.spent(),
    })
}

struct Search<'a> {
    judge: Judge<'a>,
    speller: Speller<'a>,
    automaton: Automaton<'a>,
    /// The sentences without a fault, and all of them.
    sound: &'a Sentences,
    faulty: &'a Sentences,
    report: &'a Report,
    losses: Vec<Loss>,
    keys: FxHashSet<Key>,
    /// The victims and thieves of the losses that `#[allow]` silences.
    allowed: FxHashSet<(TokenId, TokenId)>,
}

impl<'a> Search<'a> {
    fn sentences(&self, doubt: Doubt) -> &'a Sentences {
        if doubt == Doubt::Mode { self.faulty } else { self.sound }
    }

    fn is_settled(&self, suspect: &Suspect<'_>) -> bool {
        let &Suspect { doubt, victim, thief, .. } = suspect;
        let has = |cause: Cause, token: TokenId| self.keys.contains(&(cause, token));
        let is_found = match doubt {
            Doubt::Mode => has(Cause::Mode, victim) || has(Cause::Pop, victim),
            Doubt::Place => has(Cause::Place, victim),
            Doubt::Layout => return self.automaton.budget.is_spent(),
            _ if thief == TokenId::SKIPPED || self.speller.texts.grammar.tokens[thief].is_skip => {
                has(Cause::Skipped, victim)
            }
            Doubt::Tie | Doubt::Shadowed => has(Cause::Tie, victim),
            Doubt::Overrun | Doubt::Tight => has(Cause::RunTogether, thief),
        };
        is_found || self.allowed.contains(&(victim, thief)) || self.automaton.budget.is_spent()
    }

    /// Whether a misreading does harm depends on what the parser could take there, and on what comes after it.
    fn try_elsewhere(&mut self, suspect: &Suspect<'a>) {
        let pieces = &suspect.pieces;
        self.try_sites(suspect, pieces, 1..SITES, 0);
        if suspect.doubt == Doubt::Layout || self.is_settled(suspect) {
            return;
        }
        let Speller { texts, flow, successors, .. } = self.speller;
        let sentences = self.sentences(suspect.doubt);
        let follows = |first: TokenId, second: TokenId| successors.possible[first].contains(second);
        // An ordinary token does most harm where the parser cannot take it, and a contextual one only where it can.
        let needs_place = texts.grammar.tokens[suspect.thief].is_contextual
            || texts.grammar.tokens[suspect.victim].is_contextual && suspect.doubt == Doubt::Tie;
        let mut before: Vec<UseId> = sentences.before[pieces[0].used].iter().collect();
        before.sort_by_key(|&id| follows(flow.uses[id].token, suspect.thief) != needs_place);
        let mut after: Vec<UseId> = sentences.after[pieces[pieces.len() - 1].used].iter().collect();
        after.sort_by_key(|&id| follows(suspect.thief, flow.uses[id].token));
        for &id in before.iter().take(NEIGHBOURS) {
            self.try_sites(suspect, &[&[Piece::any(id)], pieces.as_slice()].concat(), 0..2, 0);
        }
        for &id in after.iter().take(NEIGHBOURS) {
            self.try_sites(suspect, &[pieces.as_slice(), &[Piece::any(id)]].concat(), 0..2, 0);
        }
        self.try_sites(suspect, pieces, 0..0, RANDOM_SENTENCES);
    }

    /// Tries the shortest sentence of each of `sites`, and then this many random ones.
    fn try_sites(
        &mut self,
        suspect: &Suspect<'_>,
        pieces: &[Piece<'_>],
        sites: std::ops::Range<usize>,
        random_count: usize,
    ) {
        if self.is_settled(suspect) {
            return;
        }
        let infix: Vec<UseId> = pieces.iter().map(|piece| piece.used).collect();
        let chart = self.sentences(suspect.doubt).with_infix(&infix, &mut self.automaton.budget);
        let count = chart.site_count();
        if count == 0 {
            return;
        }
        // The seed leaves out the numbers of tokens, so that a change elsewhere in the grammar has less effect.
        let mut random = Random::new(count as u64);
        let shortest = sites.take_while(|&site| site < count).map(|site| (site, false));
        for (site, is_random) in shortest.chain((0..random_count).map(|round| (round % count, true))) {
            let Some(sentence) = chart.sentence(site, is_random.then_some(&mut random)) else { continue };
            if let Some(written) = self.write(&sentence, pieces, is_random.then_some(&mut random)) {
                self.try_sentence(suspect, written);
            }
            if self.is_settled(suspect) {
                return;
            }
        }
    }

    fn write(
        &mut self,
        sentence: &Sentence,
        pieces: &[Piece<'_>],
        random: Option<&mut Random>,
    ) -> Option<Written> {
        self.automaton.budget.spend(sentence.terminals.len() * TOKEN_COST);
        self.speller.write(&mut self.automaton, sentence, pieces, random)
    }

    fn try_sentence(&mut self, suspect: &Suspect<'_>, written: Written) {
        let texts = self.speller.texts;
        let loss = match suspect.doubt {
            Doubt::Layout => layout::loss(texts.grammar, &self.judge, written),
            _ => self.judge.misreading(&written).and_then(|misreading| {
                let cause = losses::cause(texts, &self.automaton.letters, suspect, &written, &misreading)?;
                let problem = messages::describe(texts.grammar, cause, &written, &misreading);
                Some(Loss::new(cause, problem, written, misreading))
            }),
        };
        let Some(loss) = loss else { return };
        // An `#[allow]` at any place that the warning shows silences it.
        if loss.problem.labels.iter().any(|&(span, _)| self.report.is_allowed(loss.problem.code, span)) {
            self.allowed
                .insert((loss.victim, if suspect.doubt == Doubt::Mode { suspect.thief } else { loss.thief }));
        } else if self.keys.insert(loss.key()) {
            self.losses.push(loss);
        }
    }

    fn uses_of(&self, token: TokenId) -> Vec<UseId> {
        let uses = self.speller.flow.uses.entries();
        uses.filter(|&(id, used)| used.token == token && !self.sound.before[id].is_empty())
            .map(|(id, _)| id)
            .collect()
    }

    /// A shortest sentence in which the token has this text. For a skip, the text comes first.
    fn with_text(&mut self, token: TokenId, text: &str) -> Option<Written> {
        let is_skip = self.speller.texts.grammar.tokens[token].is_skip;
        let piece = if is_skip {
            Piece::any(Flow::START)
        } else {
            Piece::with_text(*self.uses_of(token).first()?, text)
        };
        let sentence = self.sound.with_infix(&[piece.used], &mut self.automaton.budget).sentence(0, None)?;
        let written = self.write(&sentence, &[piece], None)?;
        let is_in_main = self.speller.texts.grammar.tokens[token].modes.contains(&ModeId::MAIN);
        if is_skip { is_in_main.then(|| written.after(text)) } else { Some(written) }
    }

    fn reads(&mut self, token: TokenId) -> bool {
        self.uses_of(token).into_iter().any(|id| {
            let chart = self.sound.with_infix(&[id], &mut self.automaton.budget);
            (0..SITES).filter_map(|site| chart.sentence(site, None)).any(|sentence| {
                let written = self.write(&sentence, &[], None);
                let lexed = written.and_then(|written| self.judge.accepted(written.entry, &written.text));
                lexed.is_some_and(|lexed| lexed.iter().any(|&(read, _)| read == token))
            })
        })
    }
}
