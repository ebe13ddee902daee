//! Checks the lexer against the rules: warns where a token cannot be had at a place that needs it.
//!
//! Cheap tests on the automaton find *suspects*. For each, a shortest sentence is written out, lexed and parsed, and
//! only if the parser really rejects it is there a warning. So a token that is read as another one which fits just as
//! well is no loss. What people mean, such as a reserved word or `==` for `=` `=`, never becomes a suspect.

mod doubts;
mod gaps;
mod layout;
mod remedies;
mod sentences;
mod trial;

use crate::analysis::plan::{Plan, Viability};
use crate::front::grammar::{ElementKind, Expansion, Grammar};
use crate::front::lexer::{Lexer, Tie};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Span;
use doubts::{Doubt, DoubtfulUse};
use gaps::Gaps;
use llgen_runtime::__private::tools::escaped;
use rustc_hash::FxHashSet;
use sentences::{Sentence, Sentences};
use trial::{Judge, Misreading, Written};

/// After this many, the rest would mostly have the same causes.
const MOST_WARNINGS: usize = 10;
/// The most places at which the loser of a tie is tried.
const MOST_PLACES: usize = 8;

struct Checker<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    viability: &'a Viability,
    judge: Judge<'a>,
    gaps: Gaps<'a>,
    sentences: Sentences<'a>,
    report: &'a mut Report,
    /// The tokens that a warning has blamed. One for each is enough.
    blamed: FxHashSet<TokenId>,
    /// The same for layout, where each cause has its own advice.
    given_advice: Vec<&'static str>,
}

pub fn check(grammar: &Grammar, lexer: &Lexer, plan: &Plan, report: &mut Report) {
    // Past a limit of the tables, the back end has its own error to give, if it needs them.
    let Ok(viability) = &Viability::new(grammar, plan) else { return };
    let Some(judge) = Judge::new(grammar, lexer, viability) else { return };
    let expansion = &Expansion::new(grammar);
    let gaps = Gaps::new(grammar, lexer);
    let sentences = Sentences::new(&expansion.bnf);
    let mut checker = Checker {
        grammar,
        lexer,
        viability,
        judge,
        gaps,
        sentences,
        report,
        blamed: FxHashSet::default(),
        given_advice: Vec::new(),
    };
    let has_state = grammar.tokens.iter().any(|token| token.mode_change.is_some() || token.is_contextual)
        || grammar.has_modes()
        || grammar.options.lines.is_some();
    let uses = if has_state { doubts::all(grammar, &checker.sentences) } else { Vec::new() };
    let (of_modes, others): (Vec<&DoubtfulUse>, Vec<&DoubtfulUse>) =
        uses.iter().partition(|used| matches!(used.doubt, Doubt::Mode | Doubt::Pop | Doubt::Unpopped(_)));
    of_modes.into_iter().for_each(|used| checker.check_use(used, expansion));
    checker.check_neighbours();
    lexer.overlaps.ties.iter().for_each(|tie| checker.check_tie(tie));
    others.into_iter().for_each(|used| checker.check_use(used, expansion));
}

impl Checker<'_> {
    fn may_blame(&self, token: TokenId) -> bool {
        self.blamed.len() < MOST_WARNINGS && !self.blamed.contains(&token)
    }

    fn check_use(&mut self, DoubtfulUse { sentence, rule, doubt }: &DoubtfulUse, expansion: &Expansion) {
        let victim = sentence.tokens[sentence.at];
        let rule = expansion.owners[*rule];
        let Some(written) = self.gaps.write(sentence, None, None) else { return };
        if self.grammar.options.lines.is_some() {
            self.check_layout(&written, rule);
        }
        let misreading = match doubt {
            _ if !self.may_blame(victim) => None,
            Doubt::Layout => None,
            Doubt::Mode | Doubt::Unpopped(_) => self.judge.wrong_mode(&written),
            Doubt::Pop | Doubt::Contextual => self.judge.misreading(&written),
        };
        let Some(misreading) = misreading.filter(|found| found.at == sentence.at) else { return };
        let token = &self.grammar.tokens[victim];
        let thief = &self.grammar.tokens[misreading.thief];
        let name = token.spelling();
        let mode = &self.grammar.modes[written.modes[sentence.at]].text;
        let in_rule = |message: String| {
            let problem = Problem::new(Code::WrongMode, self.use_in(rule, victim), message);
            if token.declaration.is_some() { problem.also(token.span, "declared here") } else { problem }
        };
        let problem = match doubt {
            Doubt::Mode => {
                in_rule(format!("`{name}` is needed in the mode `{mode}`, which does not have it"))
            }
            Doubt::Pop => {
                let mut problem = in_rule(format!("`{name}` is needed where it has no mode to return to"))
                    .help("each `#[pop]` needs an earlier `#[push]`, on every way to it; `#[switch]` leaves nothing to pop");
                if matches!(token.text(), Some(")" | "]" | "}")) {
                    problem = problem.help(format!("if `{name}` also closes a bracket that pushes no mode, put `#[push({mode})]` on that bracket"));
                }
                problem
            }
            Doubt::Unpopped(opener) => {
                let last = sentence.tokens[sentence.at - 1];
                Problem::new(
                    Code::WrongMode,
                    self.use_in(rule, last),
                    format!("this does not leave the mode `{mode}`, so `{name}` cannot come next"),
                )
                .also(self.grammar.tokens[*opener].span, "the mode is entered here")
                .help(format!("put `#[pop]` on a token for `{}`", self.grammar.tokens[last].spelling()))
            }
            _ if thief.is_skip => Problem::new(
                Code::TakenText,
                thief.span,
                format!("this skip takes text that is meant as `{name}`"),
            )
            .also(token.span, "skips come before contextual tokens"),
            _ if misreading.span == written.spans[sentence.at] => {
                let message = format!("`{}` takes text that is meant as `{name}`", thief.spelling());
                Problem::new(Code::TakenText, token.span, message)
                    .also(thief.span, "the parser can take this there too, and it wins the tie")
            }
            _ => return,
        };
        self.warn(problem, victim, &written, &misreading);
    }

    /// Where the rule uses the token, or its name if it does so more than once.
    fn use_in(&self, rule: RuleId, token: TokenId) -> Span {
        let mut uses = self.grammar.rules[rule].elements().filter(|element| match &element.kind {
            ElementKind::Token(used) => *used == token,
            ElementKind::Literal(all) => all.contains(&token),
            _ => false,
        });
        uses.next().filter(|_| uses.next().is_none()).map_or(self.grammar.rules[rule].span, |only| only.span)
    }

    fn check_neighbours(&mut self) {
        // A sentence with one of these is lost whatever its neighbours do.
        let in_wrong_mode = self.blamed.clone();
        for (first, successors) in self.viability.successors.possible.entries() {
            for second in successors.iter() {
                if let Some((gap, thief)) = self
                    .gaps
                    .suspect(first, second)
                    .filter(|&(_, thief)| thief.is_none_or(|thief| self.may_blame(thief)))
                    && let Some(sentence) = self.sentences.with_pair(first, second)
                    && !sentence.tokens.iter().any(|token| in_wrong_mode.contains(token))
                    && let Some(written) = self.gaps.write(&sentence, Some(gap), None)
                    && let Some(misreading) = self.judge.misreading(&written)
                    && (sentence.at - 1..=sentence.at).contains(&misreading.at)
                    && self.may_blame(misreading.thief)
                    && (thief.is_some() || self.gaps.is_unintended(&written, &misreading))
                {
                    self.warn_of_neighbours(&sentence, &written, &misreading);
                }
                self.check_opener(first, second);
            }
        }
    }

    /// A sign that also opens a longer token is misread once it comes twice, as `/` is for a regex in `a / b / c`.
    fn check_opener(&mut self, first: TokenId, second: TokenId) {
        if self.gaps.opens_longer_token(first, second)
            && let Some(mut sentence) = self.sentences.with_pair(first, second)
        {
            sentence.tokens.splice(sentence.at..sentence.at, [second, first]);
            if let Some(written) = self.gaps.write(&sentence, Some(" "), None)
                && let Some(misreading) = self.judge.misreading(&written)
                && misreading.at + 1 == sentence.at
                && misreading.thief != TokenId::INVALID
                && self.may_blame(misreading.thief)
            {
                self.warn_of_neighbours(&sentence, &written, &misreading);
            }
        }
    }

    fn warn_of_neighbours(&mut self, sentence: &Sentence, written: &Written, misreading: &Misreading) {
        let [first, second, thief] =
            [sentence.tokens[sentence.at - 1], sentence.tokens[sentence.at], misreading.thief]
                .map(|id| &self.grammar.tokens[id]);
        let problem = if thief.is_skip {
            let victim = &self.grammar.tokens[sentence.tokens[misreading.at]];
            Problem::new(
                Code::TakenText,
                thief.span,
                format!("this skip takes text that is meant as `{}`", victim.spelling()),
            )
            .also(victim.span, "")
        } else {
            let message = format!(
                "`{}` and `{}` run together into `{}`",
                first.spelling(),
                second.spelling(),
                thief.spelling()
            );
            Problem::new(Code::RunTogether, thief.span, message).label("the longest match wins")
        };
        self.warn(problem, misreading.thief, written, misreading);
    }

    fn check_tie(&mut self, Tie { winner, loser, text }: &Tie) {
        let overlaps = &self.lexer.overlaps;
        let successors = &self.viability.successors;
        // A list of words reserves them, and so does a class of names such as those in capitals.
        let is_reserved = overlaps.bounded.contains(winner)
            && !overlaps.bounded.contains(loser)
            && !text.starts_with(char::is_numeric);
        if is_reserved || overlaps.plainest.get(loser).is_none_or(|plainest| !looks_like(text, plainest)) {
            return;
        }
        let is_place = |&before: &TokenId| {
            successors.possible[before].contains(*loser) && !successors.certain[before].contains(*winner)
        };
        let mut places: Vec<TokenId> = self.grammar.tokens.ids().filter(is_place).collect();
        places.sort_by_key(|&before| successors.possible[before].contains(*winner));
        for before in places.into_iter().take(MOST_PLACES) {
            if self.may_blame(*loser)
                && let Some(sentence) = self.sentences.with_pair(before, *loser)
                && let Some(written) = self.gaps.write(&sentence, None, Some(text))
                && let Some(misreading) = self.judge.misreading(&written)
                && (misreading.at, misreading.thief) == (sentence.at, *winner)
            {
                let (victim, thief) = (&self.grammar.tokens[*loser], &self.grammar.tokens[*winner]);
                let message =
                    format!("`{}` takes text that is meant as `{}`", thief.spelling(), victim.spelling());
                let problem = Problem::new(Code::TakenText, victim.span, message)
                    .also(thief.span, "of two regexes that match the same text the earlier wins");
                self.warn(problem, *loser, &written, &misreading);
            }
        }
    }

    /// An `#[allow]` at any place that the warning shows silences it.
    fn warn(&mut self, problem: Problem, blamed: TokenId, written: &Written, misreading: &Misreading) {
        if problem.labels.iter().any(|&(span, _)| self.report.is_allowed(problem.code, span)) {
            return;
        }
        self.blamed.insert(blamed);
        let text = escaped(&written.text[misreading.span.clone()]);
        let thief = &self.grammar.tokens[misreading.thief];
        let reading = match misreading.thief {
            TokenId::INVALID => format!("`{text}` is no token there"),
            _ if thief.is_skip => format!("`{text}` is skipped"),
            _ if problem.code == Code::WrongMode => format!("`{text}` is another token there"),
            _ => format!("`{text}` is read as `{}`", thief.spelling()),
        };
        let note =
            format!("the rules allow `{}`, but the parser rejects it: {reading}", escaped(&written.text));
        let problem = remedies::add(self, problem.note(note), written, misreading);
        self.report.add(problem);
    }
}

/// Whether `text` has only the sorts of character that `model` has: small letters, capitals, digits and others.
fn looks_like(text: &str, model: &str) -> bool {
    let sort = |c: char| (c.is_lowercase(), c.is_uppercase(), c.is_numeric());
    text.chars().all(|c| model.chars().any(|other| sort(other) == sort(c)))
}
