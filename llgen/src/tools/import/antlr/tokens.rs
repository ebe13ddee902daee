//! Translates each lexer rule into a token, a skip or a pattern.

use super::ast::{Grammar, Kind, MAIN, Rule};
use super::laziness;
use super::parse::mode_name;
use super::patterns::Patterns;
use super::regex::Regex;
use super::shadows;
use crate::support::diagnostic::{Problem, Report};
use crate::support::source::{Sources, Span};
use crate::tools::import::draft::{Comments, note, quoted, raw, source_text};
use rustc_hash::FxHashSet;

pub struct Lexer {
    /// One for each lexer rule, in the order of their priority.
    pub tokens: Vec<Token>,
    /// The literals of the rules that no lexer rule has. They go before all tokens.
    pub implicit: Vec<String>,
    pub patterns: Patterns,
    pub ignores_case: bool,
    /// Whether some rule differs from the grammar in that.
    has_mixed_cases: bool,
}

pub struct Token {
    pub name: String,
    pub is_fragment: bool,
    /// Whether another lexer rule has its name.
    pub is_referred_to: bool,
    pub mode: String,
    pub body: Body,
    /// The literal by which rules can name it.
    pub alias: Option<String>,
    pub ignores_case: bool,
    pub effect: Effect,
    pub change: Option<Change>,
    /// Why the lexer never gives it.
    pub absence: Option<String>,
    pub comments: Comments,
    pub is_multiline: bool,
    pub span: Span,
    /// Its rule as it is written.
    pub source: String,
}

#[derive(Clone)]
pub enum Body {
    Literal(String),
    Regex(Regex),
    Nested([String; 2]),
}

#[derive(Clone, PartialEq, Eq)]
pub enum Effect {
    Token,
    /// From `type(NAME)`.
    ReadAs(String),
    Skip,
    /// Its text becomes the start of the next token.
    More,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Change {
    Push(String),
    Pop,
    Switch(String),
}

pub fn translate(grammar: &mut Grammar, report: &mut Report, sources: &Sources) -> Result<Lexer, Problem> {
    let rules = &grammar.lexer_rules;
    let mut lexer = Lexer {
        tokens: Vec::new(),
        implicit: Vec::new(),
        patterns: Patterns::new(rules, report)?,
        ignores_case: grammar.ignores_case,
        has_mixed_cases: rules
            .iter()
            .any(|rule| rule.ignores_case.is_some_and(|own| own != grammar.ignores_case)),
    };
    let referred: FxHashSet<&str> = rules.iter().flat_map(Rule::other_used_names).collect();
    for rule in rules {
        let token = lexer.token(rule, report, sources);
        lexer.tokens.push(Token { is_referred_to: referred.contains(rule.name.text.as_str()), ..token });
    }
    let mut known: FxHashSet<&str> = lexer.tokens.iter().filter_map(|token| token.alias.as_deref()).collect();
    let literals = grammar.rules.iter().flat_map(Rule::elements).filter_map(|element| element.literal());
    lexer.implicit = literals.filter(|literal| known.insert(literal)).map(str::to_owned).collect();
    shadows::find_absent_tokens(&mut lexer, report);
    Ok(lexer)
}

impl Lexer {
    fn token(&self, rule: &Rule, report: &mut Report, sources: &Sources) -> Token {
        let definition = self.patterns.get(&rule.name.text);
        let mut comments = rule.comments.clone();
        let inner = rule.alternatives.iter().flat_map(|each| each.comments.all());
        comments.after.splice(..0, inner.chain(&definition.notes).cloned());
        let alias = match &rule.alternatives[..] {
            [only] if !rule.is_fragment && only.elements.len() == 1 => match &only.elements[0].kind {
                Kind::Literal(text) => Some(text.clone()),
                _ => None,
            },
            _ => None,
        };
        let mut token = Token {
            name: rule.name.text.clone(),
            is_fragment: rule.is_fragment,
            is_referred_to: false,
            mode: rule.mode.clone(),
            body: Body::Regex(definition.regex.clone()),
            alias,
            ignores_case: rule.ignores_case.unwrap_or(self.ignores_case),
            effect: Effect::Token,
            change: None,
            absence: None,
            comments,
            is_multiline: rule.is_multiline,
            span: rule.name.span,
            source: source_text(sources, rule.span).to_owned(),
        };
        if !rule.is_fragment {
            self.choose_body(&mut token, report);
            token.follow_commands(rule, report);
        }
        token
    }

    fn choose_body(&self, token: &mut Token, report: &mut Report) {
        let definition = self.patterns.get(&token.name);
        let named = match &definition.regex {
            Regex::Pattern(other) => self.patterns.get(other),
            _ => definition,
        };
        let expanded = &definition.expanded;
        if let Some(delimiters) = &named.delimiters {
            token.note(
                report,
                format!("`{}` is now `nested`, so each opener in it needs its own closer", token.name),
            );
            token.body = Body::Nested(delimiters.clone());
        } else if let (Regex::Text(text), false) =
            (expanded, self.has_mixed_cases && definition.regex != *expanded)
        {
            token.body = Body::Literal(text.clone());
        } else if let Some(word) = word_in_any_case(expanded) {
            token.body = Body::Literal(word);
            token.ignores_case = true;
        } else if definition.untagged.is_nullable() {
            token.note(report, format!("`{}` no longer matches the empty text", token.name));
            self.set_regex(token, definition.untagged.without_empty(), report);
        } else {
            self.set_regex(token, definition.regex.clone(), report);
        }
    }

    /// Gives the token this regex, in an order in which llgen reads it as ANTLR does.
    pub fn set_regex(&self, token: &mut Token, regex: Regex, report: &mut Report) {
        let expand = |regex: &Regex| self.patterns.expand(regex);
        let original = expand(&regex);
        token.body = Body::Regex(regex.clone());
        if !laziness::is_lazy(&original) {
            return;
        }
        let Some(example) = laziness::difference(&original, &original) else { return };
        let mut candidates = [&regex, &original].into_iter().map(|each| laziness::reordered(each, &expand));
        match candidates.find(|candidate| laziness::difference(&original, &expand(candidate)).is_none()) {
            Some(reordered) => token.body = Body::Regex(reordered),
            None => token.note(
                report,
                format!("with its lazy loop, `{}` does not match {example:?} as it did", token.name),
            ),
        }
    }

    /// The token's item. With `names_mode` it has `#[modes]`, so it needs no block around it.
    pub fn declaration(&self, token: &Token, names_mode: bool) -> String {
        let mut attributes = match &token.change {
            Some(Change::Push(mode)) => format!("#[push({mode})] "),
            Some(Change::Switch(mode)) => format!("#[switch({mode})] "),
            Some(Change::Pop) => "#[pop] ".to_owned(),
            None => String::new(),
        };
        if names_mode {
            attributes += &format!("#[modes({})] ", token.mode);
        }
        if token.ignores_case != self.ignores_case {
            attributes += if token.ignores_case { "#[case_insensitive] " } else { "#[case_sensitive] " };
        }
        let body = match &token.body {
            Body::Literal(text) => quoted(text),
            Body::Regex(regex) if self.is_only_its_pattern(token, regex) => {
                raw(&format!("(?&{})", token.name))
            }
            Body::Regex(regex) => raw(&regex.show("")),
            Body::Nested([opener, closer]) => format!("nested({}, {})", quoted(opener), quoted(closer)),
        };
        let keyword = if token.effect == Effect::Skip { "skip" } else { "token" };
        format!("{attributes}{keyword} {} = {body};", token.name)
    }

    fn is_only_its_pattern(&self, token: &Token, regex: &Regex) -> bool {
        token.is_referred_to
            && !matches!(regex, Regex::Text(_))
            && *regex == self.patterns.get(&token.name).regex
    }

    pub fn pattern_declaration(&self, token: &Token) -> String {
        // A pattern would take the flag from its user, but a rule in ANTLR has its own.
        let flags = match token.ignores_case {
            _ if !self.has_mixed_cases => "",
            true => "i",
            false => "-i",
        };
        let literal = match &self.patterns.get(&token.name).regex {
            Regex::Text(text) if flags.is_empty() => quoted(text),
            regex => raw(&regex.show(flags)),
        };
        format!("pattern {} = {literal};", token.name)
    }

    /// The names of the patterns that the result has. Fragments that nothing ever used stay, as their author's.
    pub fn needed_patterns(&self) -> FxHashSet<&str> {
        let mut pending: Vec<&str> = Vec::new();
        for token in &self.tokens {
            match &token.body {
                _ if token.is_fragment && !token.is_referred_to => pending.push(&token.name),
                _ if !token.is_read() => {}
                Body::Regex(regex) if self.is_only_its_pattern(token, regex) => pending.push(&token.name),
                Body::Regex(regex) => pending.extend(regex.used_patterns()),
                Body::Literal(_) | Body::Nested(_) => {}
            }
        }
        let mut needed = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if needed.insert(name) {
                pending.extend(self.patterns.get(name).regex.used_patterns());
            }
        }
        needed
    }
}

/// The word that `[Ss] [Ee] [Tt]` spells.
fn word_in_any_case(regex: &Regex) -> Option<String> {
    let letter = |part: Regex| match part {
        Regex::Text(text) if !text.contains(char::is_alphabetic) => Some(text),
        Regex::Class(class) if !class.is_negated && class.properties.is_empty() => match class.ranges[..] {
            [(a, a_end), (b, b_end)] if a == a_end && b == b_end && a != b && a.eq_ignore_ascii_case(&b) => {
                Some(a.to_ascii_lowercase().to_string())
            }
            _ => None,
        },
        _ => None,
    };
    regex
        .clone()
        .into_sequence()
        .into_iter()
        .map(letter)
        .collect::<Option<String>>()
        .filter(|word| !word.is_empty())
}

impl Token {
    /// Whether the lexer can match it.
    pub fn is_read(&self) -> bool {
        !self.is_fragment && self.absence.is_none()
    }

    pub fn note(&mut self, report: &mut Report, message: String) {
        self.comments.after.push(note(report, self.span, message));
    }

    pub fn entered_mode(&self) -> Option<&str> {
        match &self.change {
            Some(Change::Push(mode) | Change::Switch(mode)) => Some(mode),
            _ => None,
        }
    }

    fn follow_commands(&mut self, rule: &Rule, report: &mut Report) {
        let mut is_hidden = false;
        for command in &rule.commands {
            let mode = || command.argument.as_deref().map_or(MAIN.to_owned(), mode_name);
            let change = match (command.name.as_str(), &command.argument) {
                ("skip", _) => {
                    self.effect = Effect::Skip;
                    continue;
                }
                ("more", _) => {
                    self.effect = Effect::More;
                    continue;
                }
                ("type", Some(name)) => {
                    self.effect = Effect::ReadAs(name.clone());
                    continue;
                }
                ("channel", Some(channel)) => {
                    is_hidden = channel != "DEFAULT_TOKEN_CHANNEL" && channel != "0";
                    continue;
                }
                ("pushMode", _) => Some(Change::Push(mode())),
                ("mode", _) => Some(Change::Switch(mode())),
                ("popMode", _) => Some(Change::Pop),
                _ => None,
            };
            self.change = match (self.change.take(), change) {
                (None, Some(change)) => Some(change),
                (Some(Change::Push(_)), Some(Change::Pop)) => None,
                (Some(Change::Push(_)), Some(Change::Switch(mode))) => Some(Change::Push(mode)),
                (Some(Change::Switch(_)), Some(last @ (Change::Switch(_) | Change::Pop))) => Some(last),
                (Some(Change::Pop), Some(Change::Push(mode))) => Some(Change::Switch(mode)),
                (earlier, later) => {
                    let message = match later {
                        Some(_) => {
                            "a token changes the mode only once, so an earlier change is left out".to_owned()
                        }
                        None => format!("the command `{}` is left out", command.name),
                    };
                    self.comments.after.push(note(report, command.span, message));
                    later.or(earlier)
                }
            };
        }
        if is_hidden && self.effect != Effect::More {
            self.effect = Effect::Skip;
        }
    }
}
