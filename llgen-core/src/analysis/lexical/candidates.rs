//! The changes that may mend a loss, the least intrusive first.

use super::draft::{self, Change, Rewrite};
use super::layout::Mismatch;
use super::losses::{Cause, Loss};
use super::meant::QUOTES;
use super::plain_text::Owner;
use super::texts::{is_word_end, is_word_start};
use super::writing::Written;
use crate::front::grammar::{
    Alternative, Count, Element, ElementKind, Grammar, Lines, ModeChange, ModeId, Rule, Token, TypeId,
};
use crate::support::bnf::TokenId;
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;

/// The most places in the rules at which one kind of change is tried.
const MOST_PLACES: usize = 6;
const WHITE_SPACE: &str = r"\s+";

pub type Candidate = Vec<Change>;

/// `missing` has all tokens that are needed in a mode that lacks them.
pub fn of(grammar: &Grammar, loss: &Loss, missing: &[(TokenId, ModeId)]) -> Vec<Candidate> {
    if let Some(mend) = &loss.mend {
        let keeps_types = match mend.owner {
            Owner::Token(token) => grammar.tokens[token].text().is_none() || may_become_regex(grammar, token),
            Owner::Pattern(_) => true,
        };
        return if keeps_types { vec![vec![Change::PlainText(mend.clone())]] } else { Vec::new() };
    }
    let Some(written) = &loss.written else { return Vec::new() };
    let mut all = Candidates { grammar, loss, written, all: Vec::new() };
    match loss.cause {
        Cause::Mode => all.for_missing_token(missing),
        Cause::Pop => all.for_pop(),
        Cause::Tie => all.for_tie(),
        Cause::Skipped => all.for_skip(),
        Cause::RunTogether => all.for_run(),
        Cause::Place => all.for_place(),
        Cause::Layout(mismatch) => all.for_layout(mismatch),
        Cause::PlainText => {}
    }
    // No regex has all the texts of `nested(...)`.
    let is_nested = |token: TokenId| {
        grammar.tokens[token].literal.as_ref().is_some_and(|literal| literal.nested.is_some())
    };
    all.all.retain(|changes| {
        !changes.iter().any(|change| matches!(*change, Change::Regex(token, _) if is_nested(token)))
    });
    all.all
}

/// For a token that never wins.
pub fn for_shadowed(grammar: &Grammar, loser: TokenId, winner: TokenId) -> Vec<Candidate> {
    let mut all = Vec::from_iter(keyword(grammar, loser));
    all.extend(reorder(grammar, loser, winner));
    all.extend(contextual(grammar, &[loser]));
    all.extend(contextual(grammar, &[winner]));
    all.extend(contextual(grammar, &[loser, winner]));
    all
}

/// A skip for white space, if the loss is two words in a mode that has none. A change to the tokens can make `letx`
/// parse, but most likely `let x` is meant.
pub fn for_missing_space(loss: &Loss) -> Option<Candidate> {
    let written = loss.written.as_ref().filter(|_| loss.cause == Cause::RunTogether)?;
    let next = written.words.get(loss.misreading.at + 1)?;
    let (before, after) = written.text.split_at(next.span.start);
    (is_word_end(before) && is_word_start(after)).then(|| vec![Change::Skip(next.used.mode, WHITE_SPACE)])
}

struct Candidates<'a> {
    grammar: &'a Grammar,
    loss: &'a Loss,
    written: &'a Written,
    all: Vec<Candidate>,
}

impl<'a> Candidates<'a> {
    fn add(&mut self, change: Change) {
        self.all.push(vec![change]);
    }

    fn mode(&self) -> ModeId {
        self.written.words[self.loss.misreading.at].used.mode
    }

    /// The literals before the misreading that change no mode, the nearest first.
    fn earlier_literals(&self) -> Vec<TokenId> {
        let earlier = self.written.words[..self.loss.misreading.at].iter().rev().map(|word| word.used.token);
        let is_free = |token: &Token| token.text().is_some() && token.mode_change.is_none();
        earlier.filter(|&token| is_free(&self.grammar.tokens[token])).take(MOST_PLACES).collect()
    }

    fn for_missing_token(&mut self, missing: &[(TokenId, ModeId)]) {
        let grammar = self.grammar;
        let mode = self.mode();
        let victim = self.loss.victim;
        let own = &grammar.tokens[victim];
        let entry = grammar.entries[self.written.entry];
        if self.loss.misreading.at == 0 && grammar.rules[entry].start_mode == ModeId::MAIN {
            self.add(Change::StartMode(entry, own.modes[0]));
        }
        let previous = self.loss.misreading.at.checked_sub(1).map(|at| self.written.words[at].used.token);
        let sign = previous.filter(|previous| self.earlier_literals().first() == Some(previous));
        let is_closer = |token: &TokenId| {
            grammar.tokens[*token].text().is_some_and(|text| text.ends_with([')', ']', '}', '>']))
        };
        self.all.extend(
            sign.filter(is_closer).map(|closer| vec![Change::SetModeEffect(closer, ModeChange::Pop)]),
        );
        let is_by_text =
            |element: &Element| matches!(&element.kind, ElementKind::Literal(all) if all.contains(&victim));
        let may_have_twin =
            own.text().is_some() && grammar.rules.iter().flat_map(Rule::elements).any(is_by_text);
        let twin = may_have_twin.then(|| vec![Change::Twin(victim, mode, None)]);
        // A token that changes the mode would do so here too.
        self.all.extend(twin.clone().filter(|_| own.mode_change.is_some()));

        let with_mode = |token: TokenId| {
            Change::Modes(token, sorted_unique(grammar.tokens[token].modes.iter().copied().chain([mode])))
        };
        self.add(with_mode(victim));
        let mut all: Candidate =
            missing.iter().filter(|each| each.1 == mode).map(|each| with_mode(each.0)).collect();
        if all.len() > 1 {
            self.all.push(all.clone());
        }
        let is_home_skip = |token: &Token| {
            token.is_skip && token.modes.contains(&own.modes[0]) && !token.modes.contains(&mode)
        };
        let skips: Vec<TokenId> =
            grammar.tokens.ids().filter(|&id| is_home_skip(&grammar.tokens[id])).collect();
        if !skips.is_empty() {
            all.extend(skips.into_iter().map(with_mode));
            self.all.push(all);
        }
        if let Some(sign) = sign {
            self.add(Change::SetModeEffect(sign, ModeChange::Push(own.modes[0])));
            self.add(Change::SetModeEffect(sign, ModeChange::Pop));
        }
        self.all.extend(twin.filter(|_| own.mode_change.is_none()));
    }

    fn for_pop(&mut self) {
        let mut openers = self.earlier_literals();
        let is_bracket = |token: TokenId| {
            self.grammar.tokens[token].text().is_some_and(|text| text.ends_with(['(', '[', '{', '<']))
        };
        openers.sort_by_key(|&token| !is_bracket(token));
        for opener in openers {
            self.add(Change::SetModeEffect(opener, ModeChange::Push(self.mode())));
        }
    }

    fn for_tie(&mut self) {
        let Loss { victim, thief, .. } = *self.loss;
        let grammar = self.grammar;
        self.all.extend(keyword(grammar, victim));
        self.all.extend(contextual(grammar, &[victim]));
        self.all.extend(contextual(grammar, &[thief]));
        self.all.extend(reorder(grammar, victim, thief));
        self.all.extend(contextual(grammar, &[victim, thief]));
        self.add_quoted(victim);
        self.add_either();
    }

    /// The rules take the winner too where they have the loser.
    fn add_either(&mut self) {
        let Loss { victim, thief, .. } = *self.loss;
        let grammar = self.grammar;
        let [loser, winner] = [victim, thief].map(|id| &grammar.tokens[id]);
        let are_alike = loser.ty == winner.ty && loser.mode_change == winner.mode_change;
        if !are_alike || loser.ty != TypeId::TEXT || grammar.options.ast.is_some() {
            return;
        }
        let text = format!("({} | {})", loser.spelling(), winner.spelling());
        let elements = grammar.rules.iter().flat_map(Rule::elements);
        let uses = elements.filter(|each| {
            matches!(each.kind, ElementKind::Token(used) if used == victim) && each.span == each.origin
        });
        let mut rewrites: Vec<Rewrite> = Vec::new();
        for used in uses {
            let alone = |token: TokenId| Alternative {
                doc: Vec::new(),
                elements: vec![draft::element(ElementKind::Token(token), used.ty, used)],
                action: None,
                predicate: None,
                operator: None,
                prefer: None,
                tried: None,
                transition: None,
                scope: None,
                ty: used.ty,
                span: used.span,
            };
            let group =
                Element { kind: ElementKind::Group(vec![alone(victim), alone(thief)]), ..used.clone() };
            let message = format!("write `{text}` for `{}`, so that both are taken there", loser.spelling());
            if rewrites.len() < MOST_PLACES && rewrites.iter().all(|known| known.span != used.extent) {
                rewrites.push(Rewrite {
                    span: used.extent,
                    elements: vec![group],
                    edit: (used.span, text.clone()),
                    message,
                });
            }
        }
        self.add_each_and_all(rewrites);
    }

    fn add_each_and_all(&mut self, rewrites: Vec<Rewrite>) {
        let changes: Candidate = rewrites.into_iter().map(Change::Rewrite).collect();
        self.all.extend(changes.iter().take(MOST_PLACES).map(|change| vec![change.clone()]));
        if changes.len() > 1 {
            self.all.push(changes);
        }
    }

    fn for_skip(&mut self) {
        let Loss { victim, thief, ref misreading, .. } = *self.loss;
        let grammar = self.grammar;
        self.add_quoted(victim);
        if !grammar.tokens[thief].is_skip {
            return;
        }
        if grammar.tokens[victim].is_contextual {
            self.add(Change::Contextual(victim, false));
        }
        self.all.extend(reorder(grammar, victim, thief));
        let start = self.written.words[misreading.at].span.start;
        let Some(regex) = regex_of(grammar, thief) else { return };
        let first = self.character_at(start).unwrap_or_default();
        if let Some(class) = regex.strip_suffix('+').filter(|class| is_class(class)) {
            self.add(Change::Regex(thief, format!("[{class}--{first}]+")));
        }
        // A comment can be told from the token by what comes after its opener.
        let cut = |rest: &'static str| Some((regex.strip_suffix(rest)?, rest));
        if let Some((opener, rest)) = cut(".*").or_else(|| cut(r"[^\n]*")) {
            let length = opener.replace('\\', "").len();
            if self.written.text_of(misreading.at).len() > length
                && let Some(next) = self.character_at(start + length)
            {
                self.add(Change::Regex(thief, format!("{opener}(?:[^{next}\\n]{rest}|$)")));
            }
        }
        self.add_space();
    }

    fn for_run(&mut self) {
        let Loss { victim, thief, ref misreading, .. } = *self.loss;
        let grammar = self.grammar;
        self.all.extend(contextual(grammar, &[thief]));
        self.add_quoted(thief);
        if victim != thief {
            self.all.extend(contextual(grammar, &[victim]));
        }
        if let Some(regex) = regex_of(grammar, thief) {
            // A token for the rest of a line can stop before the sign that comes next.
            let next = self.written.words.get(misreading.at + 1).filter(|_| victim == thief);
            let next =
                next.and_then(|next| self.character_at(next.span.start - usize::from(next.span.is_empty())));
            let negated = regex
                .strip_prefix("[^")
                .and_then(|rest| rest.strip_suffix("]+"))
                .filter(|_| is_class(&regex[..regex.len() - 1]));
            if let (Some(class), Some(next)) = (negated, next) {
                self.add(Change::Regex(thief, format!("[^{class}{next}]+")));
            }
            // A condition on white space would hold for this one input only.
            let is_followed =
                self.written.text[misreading.span.end..].starts_with(|c: char| !c.is_whitespace());
            if let Some(next) = self.character_at(misreading.span.end).filter(|_| is_followed) {
                let body = if regex.contains('|') { format!("(?:{regex})") } else { regex.to_owned() };
                self.add(Change::Regex(thief, format!("{body}(?!{next})")));
            }
        }
        if victim != thief {
            self.all.extend(contextual(grammar, &[victim, thief]));
        }
        self.add_space();
    }

    /// A skip for white space, if the misreading goes on into a token that nothing parts from the one before.
    fn add_space(&mut self) {
        let words = &self.written.words[self.loss.misreading.at..];
        let mut pairs =
            words.windows(2).take_while(|pair| pair[1].span.start < self.loss.misreading.span.end);
        let tight = pairs.find(|pair| pair[0].span.end == pair[1].span.start);
        let has_skip = |mode: ModeId| {
            let skips =
                self.grammar.tokens.iter().filter(|token| token.is_skip && token.modes.contains(&mode));
            skips
                .filter_map(|skip| skip.literal.as_ref())
                .any(|literal| literal.text.contains(' ') || literal.text.contains(r"\s"))
        };
        if let Some(pair) = tight.filter(|pair| !has_skip(pair[1].used.mode)) {
            self.add(Change::Skip(pair[1].used.mode, WHITE_SPACE));
        }
    }

    /// For a token between two quotes in a rule: one token for the whole string, or else a mode for its inside.
    fn add_quoted(&mut self, inner: TokenId) {
        let grammar = self.grammar;
        let quote_of = |element: &Element| match &element.kind {
            ElementKind::Literal(all) if all.len() == 1 => {
                let token = &grammar.tokens[all[0]];
                let is_quote = token.text().is_some_and(|text| text.chars().all(|c| QUOTES.contains(&c)));
                (is_quote && token.mode_change.is_none()).then_some(all[0])
            }
            _ => None,
        };
        let is_inner = |element: &Element| matches!(element.kind, ElementKind::Token(used) if used == inner);
        let found = sequences(grammar).find_map(|(rule, elements)| {
            let at = elements.iter().position(|element| element.descendants().into_iter().any(is_inner))?;
            let first = elements[..at].iter().rposition(|element| quote_of(element).is_some())?;
            let quote = quote_of(&elements[first])?;
            let last = at + elements[at..].iter().position(|element| quote_of(element) == Some(quote))?;
            Some((rule, quote, &elements[first..=last]))
        });
        let Some((rule, quote, elements)) = found else { return };
        self.all.extend(one_token(grammar, rule, quote, inner, elements));

        let mode = grammar.modes.next_id();
        let within = elements[1..elements.len() - 1].iter().flat_map(Element::descendants);
        let mut changes = vec![Change::Mode, Change::SetModeEffect(quote, ModeChange::Push(mode))];
        changes.push(Change::Twin(quote, mode, Some(ModeChange::Pop)));
        changes.push(Change::Purpose("give the text between the quotes a mode of its own"));
        for token in sorted_unique(within.flat_map(tokens_of)) {
            let outside = grammar.tokens[token]
                .modes
                .iter()
                .copied()
                .filter(|_| token != inner && use_count(grammar, token) > 1);
            changes.push(Change::Modes(token, outside.chain([mode]).collect()));
        }
        self.all.push(changes);
    }

    fn for_place(&mut self) {
        let victim = self.loss.victim;
        let Some(regex) = regex_of(self.grammar, victim) else { return };
        let unanchored = regex.strip_prefix('^').or(regex.strip_prefix(r"\A"));
        let condition = regex.rfind("(?=").max(regex.rfind("(?!")).filter(|_| regex.ends_with(')'));
        let unconditional =
            regex.strip_suffix('$').or(regex.strip_suffix(r"\z")).or(condition.map(|at| &regex[..at]));
        for shorter in unanchored.into_iter().chain(unconditional) {
            self.add(Change::Regex(victim, shorter.to_owned()));
        }
        self.add(Change::Skip(self.mode(), WHITE_SPACE));
    }

    fn for_layout(&mut self, mismatch: Mismatch) {
        let grammar = self.grammar;
        let word = self.written.words.get(self.loss.misreading.at);
        let rule = &grammar.rules
            [word.and_then(|word| word.used.rule).unwrap_or(grammar.entries[self.written.entry])];
        let is = |element: &Element, token: TokenId| matches!(element.kind, ElementKind::Token(used) if used == token);
        let own_sequences =
            || sequences(grammar).filter(|(owner, _)| owner.span == rule.span).map(|(_, elements)| elements);
        // Alone, a literal is the value of its alternative.
        let may_grow = |elements: &&[Element]| {
            rule.ty == TypeId::UNIT || !matches!(elements, [Element { kind: ElementKind::Literal(_), .. }])
        };
        let mut rewrites = Vec::new();
        match mismatch {
            Mismatch::AtEnd => {
                let alternatives =
                    rule.alternatives.iter().map(|each| each.elements.as_slice()).filter(may_grow);
                let last =
                    alternatives.filter_map(<[Element]>::last).filter(|last| !is(last, Lines::NEWLINE));
                rewrites.extend(last.map(|last| {
                    append(grammar, last, Lines::NEWLINE, format!("end `{}` with `NEWLINE`", rule.name))
                }));
            }
            Mismatch::WithinInput => {
                for pair in own_sequences().flat_map(|elements| elements.windows(2)) {
                    if let Some(next) = word
                        .map(|word| word.used.token)
                        .filter(|&next| is(&pair[1], next) && !is(&pair[0], Lines::NEWLINE))
                    {
                        let message = format!("put `NEWLINE` before `{}`", grammar.tokens[next].spelling());
                        rewrites.push(append(grammar, &pair[0], Lines::NEWLINE, message));
                    }
                }
            }
            Mismatch::InBrackets => {
                let pairs = grammar.options.lines.iter().flat_map(|lines| &lines.brackets);
                let open = pairs.filter(|(open, _)| self.written.text.contains(*open));
                self.all.extend(open.map(|&(open, close)| vec![Change::Unbracket(open, close)]));
            }
            Mismatch::NotSkipped => self.add(Change::Skip(self.mode(), r"\r?\n")),
            Mismatch::OnEmptyLine => {
                for elements in own_sequences()
                    .filter(|elements| elements.len() > 2 || rule.ty == TypeId::UNIT && elements.len() == 2)
                {
                    for newline in elements
                        .iter()
                        .rev()
                        .filter(|element| is(element, Lines::NEWLINE) && element.label.is_none())
                    {
                        let message = "remove this `NEWLINE`".to_owned();
                        let edit = (newline.extent, String::new());
                        rewrites.push(Rewrite { span: newline.extent, elements: Vec::new(), edit, message });
                    }
                }
            }
            Mismatch::Block => {
                let has =
                    |elements: &[Element], token: TokenId| elements.iter().any(|element| is(element, token));
                for (_, elements) in
                    sequences(grammar).filter(|(_, all)| has(all, Lines::INDENT) && !has(all, Lines::DEDENT))
                {
                    let message = "close the block with `DEDENT`".to_owned();
                    rewrites.push(append(grammar, &elements[elements.len() - 1], Lines::DEDENT, message));
                }
            }
        }
        self.add_each_and_all(rewrites);
    }

    /// The character of the input at this offset, as a regex has it.
    fn character_at(&self, offset: usize) -> Option<String> {
        let c = self.written.text.get(offset..)?.chars().next()?;
        Some(if c.is_control() {
            c.escape_default().to_string()
        } else {
            regex_syntax::escape(&c.to_string())
        })
    }
}

fn append(grammar: &Grammar, last: &Element, token: TokenId, message: String) -> Rewrite {
    let end = Span { start: last.extent.end, ..last.extent };
    let added = draft::element(ElementKind::Token(token), TypeId::UNIT, last);
    let edit = (end, format!(" {}", grammar.tokens[token].spelling()));
    Rewrite { span: last.extent, elements: vec![last.clone(), added], edit, message }
}

/// `elements` are a quote, the inner token and the quote again. The string's value changes, so nothing may use it.
fn one_token(
    grammar: &Grammar,
    rule: &Rule,
    quote: TokenId,
    inner: TokenId,
    elements: &[Element],
) -> Option<Candidate> {
    let [first, middle, last] = elements else { return None };
    let is_unused = rule.ty == TypeId::UNIT && rule.elements().all(|element| element.extent == element.span);
    let is_alone = grammar.tokens[quote].declaration.is_none()
        && use_count(grammar, quote) == 2
        && use_count(grammar, inner) == 1;
    let name = grammar.tokens[inner]
        .name
        .as_ref()
        .filter(|_| is_unused && is_alone && grammar.tokens[inner].action.is_none())?;
    let regex = regex_of(grammar, inner)?;
    let body = match &middle.kind {
        ElementKind::Token(_) if !regex.contains('|') => regex.to_owned(),
        ElementKind::Token(_) => format!("(?:{regex})"),
        ElementKind::Repeat(repeat)
            if repeat.separator.is_none() && matches!(repeat.item.kind, ElementKind::Token(_)) =>
        {
            match (regex.strip_suffix('+').filter(|class| is_class(class)), repeat.count) {
                (Some(_), Count::AtLeastOne) => regex.to_owned(),
                (Some(class), _) => format!("{class}*"),
                (None, Count::Optional) => format!("(?:{regex})?"),
                (None, Count::Any) => format!("(?:{regex})*"),
                (None, Count::AtLeastOne) => format!("(?:{regex})+"),
            }
        }
        _ => return None,
    };
    let sign = grammar.tokens[quote].text()?;
    let span = first.extent.to(last.extent);
    let rewrite = Rewrite {
        span,
        elements: vec![draft::element(ElementKind::Token(inner), TypeId::TEXT, first)],
        edit: (span, name.clone()),
        message: format!("leave the quotes out of `{}`", rule.name),
    };
    Some(vec![
        Change::Purpose("make one token of the whole string"),
        Change::Rewrite(rewrite),
        Change::Regex(inner, format!("{sign}{body}{sign}")),
        Change::Contextual(inner, false),
        Change::Drop(quote),
    ])
}

fn contextual(grammar: &Grammar, tokens: &[TokenId]) -> Option<Candidate> {
    let may_be = |token: &Token| !token.is_skip && !token.is_contextual && token.literal.is_some();
    let changes = tokens.iter().map(|&token| Change::Contextual(token, true));
    tokens.iter().all(|&token| may_be(&grammar.tokens[token])).then(|| changes.collect())
}

fn keyword(grammar: &Grammar, token: TokenId) -> Option<Candidate> {
    let word = regex_of(grammar, token)?.strip_prefix("(?i)")?;
    let is_word = word.chars().all(unicode_ident::is_xid_continue) && !grammar.tokens[token].is_skip;
    is_word.then(|| vec![Change::Keyword(token, word.to_owned())])
}

/// Puts the loser before the winner. Only a declaration without attributes and action can be written anew elsewhere.
fn reorder(grammar: &Grammar, loser: TokenId, winner: TokenId) -> Option<Candidate> {
    let [late, early] = [loser, winner].map(|id| &grammar.tokens[id]);
    let is_bare = |token: &Token| {
        token.action.is_none()
            && token.ty == TypeId::TEXT
            && token.declaration.is_none_or(|item| item == token.extent)
    };
    let is_in_block = |token: &Token| {
        token.modes_span.is_none() && token.modes == late.modes && token.span.file == late.span.file
    };
    regex_of(grammar, loser).and(regex_of(grammar, winner))?;
    if loser < winner || !is_in_block(late) || !is_in_block(early) {
        return None;
    }
    if is_bare(late) {
        let place = early
            .declaration
            .map_or_else(|| draft::before_rule(grammar, early.span), |_| early.extent.before());
        return Some(vec![Change::Move(loser, place, winner)]);
    }
    let after = late.declaration.map(|item| Span { start: item.end, ..item })?;
    is_bare(early).then(|| vec![Change::Move(winner, after, loser)])
}

fn regex_of(grammar: &Grammar, token: TokenId) -> Option<&str> {
    grammar.tokens[token]
        .literal
        .as_ref()
        .filter(|literal| literal.is_regex)
        .map(|literal| literal.text.as_str())
}

fn is_class(regex: &str) -> bool {
    use regex_syntax::ast::{Ast, parse::Parser};
    matches!(
        &Parser::new().parse(regex),
        Ok(Ast::ClassBracketed(_) | Ast::ClassPerl(_) | Ast::ClassUnicode(_))
    )
}

/// A literal drops out of the value of its sequence, and a regex does not.
fn may_become_regex(grammar: &Grammar, token: TokenId) -> bool {
    let is_literal =
        |element: &Element| matches!(&element.kind, ElementKind::Literal(all) if all.contains(&token));
    sequences(grammar).all(|(rule, elements)| {
        let has_action = rule
            .alternatives
            .iter()
            .any(|each| each.action.is_some() && std::ptr::eq(each.elements.as_slice(), elements));
        let is_untyped =
            rule.ty == TypeId::UNIT && rule.alternatives.iter().all(|each| each.action.is_none());
        !elements.iter().any(is_literal)
            || grammar.options.ast.is_none() && (elements.len() == 1 || has_action || is_untyped)
    })
}

/// The elements of each alternative, those of groups too.
fn sequences(grammar: &Grammar) -> impl Iterator<Item = (&Rule, &[Element])> {
    grammar.rules.iter().flat_map(|rule| {
        let in_groups = rule.elements().flat_map(Element::alternatives);
        rule.alternatives.iter().chain(in_groups).map(move |each| (rule, each.elements.as_slice()))
    })
}

fn tokens_of(element: &Element) -> Vec<TokenId> {
    match &element.kind {
        ElementKind::Token(token) => vec![*token],
        ElementKind::Literal(all) => all.clone(),
        _ => Vec::new(),
    }
}

fn use_count(grammar: &Grammar, token: TokenId) -> usize {
    grammar
        .rules
        .iter()
        .flat_map(Rule::elements)
        .filter(|element| tokens_of(element).contains(&token))
        .count()
}
