//! Collects the tokens: those declared, and those that rules declare by using them.

use super::attributes::Attributes;
use super::declared_type::read_type;
use super::duplicates::{duplicate, duplicate_name};
use super::{editor, patterns};
use crate::front::grammar::{Grammar, Lines, ModeChange, ModeId, Rust, Token, TypeId};
use crate::front::syntax::ast::{self, ExternName, Item, ItemKind, Literal, Name};
use crate::front::syntax::check_syntax;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// The key by which a literal is looked up: whether it is a regex, and its text, in lower case if case is ignored.
type Spelling = (bool, String);

#[derive(Default)]
pub struct TokenNames {
    pub named: FxHashMap<String, TokenId>,
    spelled: FxHashMap<Spelling, Vec<TokenId>>,
    /// The literals with `#[case_insensitive]` in a grammar that otherwise heeds case, in lower case.
    folded: FxHashMap<Spelling, Vec<TokenId>>,
    ignores_case: bool,
}

impl TokenNames {
    /// The tokens that a literal in a rule means.
    pub fn spelled(&self, literal: &Literal) -> Vec<TokenId> {
        let found = self.spellings(literal).into_iter().find_map(|spelling| self.spelled.get(&spelling));
        found.or_else(|| self.folded.get(&spelling(literal, true))).cloned().unwrap_or_default()
    }

    /// The keys to look a literal up by: its exact text, which finds a case-sensitive token, and then its text in lower
    /// case if the grammar ignores case.
    fn spellings(&self, literal: &Literal) -> [Spelling; 2] {
        [spelling(literal, false), spelling(literal, self.ignores_case)]
    }
}

fn spelling(literal: &Literal, ignores_case: bool) -> Spelling {
    let folds = ignores_case && !literal.is_regex;
    (literal.is_regex, if folds { literal.text.to_lowercase() } else { literal.text.clone() })
}

pub fn collect(items: &[Item], grammar: &mut Grammar, report: &mut Report) -> TokenNames {
    for description in ["end of input", "invalid text", "skipped text"] {
        grammar.tokens.push(Token { description: Some(description.to_owned()), ..Token::blank(Span::START) });
    }
    let names = TokenNames { ignores_case: grammar.options.case_insensitive, ..TokenNames::default() };
    let mut collector = Collector { grammar, report, names };
    collector.modes_and_extern(items);
    let lines = collector.grammar.options.lines.clone();
    lines.iter().flat_map(Lines::tokens).for_each(|token| collector.add(token));

    // Declarations are read first, since a literal may be used before its token is declared. But ids are given in
    // source order, because that order breaks ties in the lexer.
    let declared: Vec<Vec<Token>> = items.iter().map(|item| collector.declared(item, ModeId::MAIN)).collect();
    let named = declared.iter().flatten().filter(|token| !token.is_skip);
    let key = |token: &Token| Some(spelling(token.literal.as_ref()?, token.ignores_case));
    let folded: FxHashSet<Spelling> =
        named.clone().filter(|token| token.ignores_case).filter_map(key).collect();
    let mut known: FxHashSet<Spelling> = named.filter_map(key).collect();
    for (item, declared) in items.iter().zip(declared) {
        declared.into_iter().for_each(|token| collector.add(token));
        let ItemKind::Rule(rule) = &item.kind else { continue };
        for literal in rule.alternatives.iter().flat_map(|each| &each.elements).flat_map(literals) {
            let [exact, filed] = collector.names.spellings(literal);
            if !known.contains(&exact) && !folded.contains(&spelling(literal, true)) && known.insert(filed) {
                collector.used(literal);
            }
        }
    }
    collector.names
}

fn find_mode(grammar: &Grammar, name: &Name) -> Option<ModeId> {
    grammar.modes.ids().find(|&id| grammar.modes[id].text == name.text)
}

/// Reports a name that no mode has, and then gives `main`.
pub fn mode_named(grammar: &Grammar, name: &Name, report: &mut Report) -> ModeId {
    find_mode(grammar, name).unwrap_or_else(|| {
        let problem = Problem::new(Code::Undefined, name.span, format!("there is no mode `{}`", name.text));
        let modes = grammar.modes.iter().map(|mode| mode.text.as_str());
        report.add(problem.suggest(
            &name.text,
            modes,
            &format!("declare it: `mode {} {{ ... }}`", name.text),
        ));
        ModeId::MAIN
    })
}

fn literals(element: &ast::Element) -> Vec<&Literal> {
    match &element.kind {
        ast::ElementKind::Literal(literal) => vec![literal],
        kind => kind.children().into_iter().flat_map(literals).collect(),
    }
}

struct Collector<'a> {
    grammar: &'a mut Grammar,
    report: &'a mut Report,
    names: TokenNames,
}

impl Collector<'_> {
    fn modes_and_extern(&mut self, items: &[Item]) {
        self.grammar.modes.push(Name { text: "main".to_owned(), span: Span::START });
        for item in items {
            match &item.kind {
                ItemKind::Mode(name, _) if self.grammar.modes.len() == limits::MODES => {
                    return self.report.add(Problem::limit(name.span, limits::MODES, "modes"));
                }
                // A second block adds to the mode, which lets an importing file extend it.
                ItemKind::Mode(name, _) if find_mode(self.grammar, name).is_none() => {
                    _ = self.grammar.modes.push(name.clone())
                }
                ItemKind::Extern(ty, _) => {
                    read_type(ty, Vec::new(), self.grammar, self.report);
                    if let Some(first) = self.grammar.external.replace(ty.clone()) {
                        self.report.add(duplicate("`extern`", ty.span, first.span));
                    }
                }
                _ => {}
            }
        }
        if let (Some(ty), true) = (&self.grammar.external, self.names.ignores_case) {
            let problem = Problem::new(
                Code::Unsupported,
                ty.span,
                "`case_insensitive` has no effect on an `extern` lexer",
            );
            self.report.add(problem.help("drop the option, and ignore case in your own lexer"));
        }
    }

    fn declared(&mut self, item: &Item, mode: ModeId) -> Vec<Token> {
        let is_lexical = matches!(
            item.kind,
            ItemKind::Token(_) | ItemKind::Skip(..) | ItemKind::Pattern(..) | ItemKind::Mode(..)
        );
        if let (Some(ty), true) = (&self.grammar.external, is_lexical) {
            self.report.add(
                Problem::new(Code::Unsupported, item.span, "this belongs to the built-in lexer")
                    .also(ty.span, "which `extern` replaces")
                    .help("declare the token in the `extern` block, or drop the block"),
            );
        }
        match &item.kind {
            ItemKind::Token(token) => {
                let named = Token { name: Some(token.name.text.clone()), ..Token::blank(token.name.span) };
                let typed = self.typed(named, token.ty.as_ref(), token.action.as_ref());
                vec![self.built_in(typed, &token.literal, item, mode)]
            }
            ItemKind::Skip(name, literal) => {
                let blank = Token::blank(name.as_ref().map_or(literal.span, |name| name.span));
                let skip =
                    Token { is_skip: true, name: name.as_ref().map(|name| name.text.clone()), ..blank };
                vec![self.built_in(skip, literal, item, mode)]
            }
            ItemKind::Pattern(name, _) if self.grammar.patterns.len() == limits::TOKENS => {
                if !self.report.has(Code::Limit) {
                    self.report.add(Problem::limit(name.span, limits::TOKENS, "patterns"));
                }
                Vec::new()
            }
            ItemKind::Pattern(name, literal) => {
                match self.grammar.patterns.iter().find(|(other, _)| other.text == name.text) {
                    Some((first, _)) => self.report.add(duplicate_name(name, first.span)),
                    None => {
                        self.grammar.patterns.push((name.clone(), literal.clone()));
                        self.grammar
                            .pattern_docs
                            .push(Attributes::new(&item.attributes, Code::Attribute).doc());
                    }
                }
                Vec::new()
            }
            ItemKind::Mode(name, items) => {
                let mode = find_mode(self.grammar, name).unwrap_or(ModeId::MAIN);
                items.iter().flat_map(|item| self.declared_in_mode(item, mode)).collect()
            }
            ItemKind::Extern(_, tokens) => tokens.iter().map(|token| self.external(token)).collect(),
            _ => Vec::new(),
        }
    }

    fn declared_in_mode(&mut self, item: &Item, mode: ModeId) -> Vec<Token> {
        if matches!(item.kind, ItemKind::Token(_) | ItemKind::Skip(..)) {
            return self.declared(item, mode);
        }
        let problem = Problem::new(Code::Mode, item.span, "a mode holds only tokens and skips");
        self.report.add(problem.help("move this out of the mode"));
        Vec::new()
    }

    fn typed(&mut self, token: Token, ty: Option<&Rust>, action: Option<&Rust>) -> Token {
        let declared = ty.map_or(TypeId::TEXT, |ty| read_type(ty, Vec::new(), self.grammar, self.report));
        let (keyword, example) = match token.pattern {
            Some(_) => ("", "Tok::Number(n) { n }"),
            None => ("token ", "{ text.parse()? }"),
        };
        match (ty, action) {
            (None, Some(action)) => self.report.add(
                Problem::new(Code::Value, action.span, "a token with an action needs a type")
                    .help(format!("give the type of the action's value: `{keyword}NAME: Type = ...`")),
            ),
            (Some(ty), None) if declared != TypeId::TEXT => self.report.add(
                Problem::new(Code::Value, ty.span, "a token with a type needs an action")
                    .help(format!("add one that makes the value, such as `{example}`")),
            ),
            _ => {}
        }
        Token { ty: declared, action: action.cloned(), ..token }
    }

    fn built_in(&mut self, mut token: Token, literal: &Literal, item: &Item, mode: ModeId) -> Token {
        let mut attributes = Attributes::new(&item.attributes, Code::Attribute);
        token.literal = Some(literal.clone());
        token.declaration = Some(item.span);
        token.extent = item.extent();
        let modes = attributes.names("modes");
        token.modes_span = modes.as_ref().map(|&(_, span)| span);
        token.modes = modes.map_or(vec![mode], |(names, span)| self.modes(&names, span, mode));
        token.doc = attributes.doc();
        token.highlight = editor::read(&mut attributes, "highlight", &editor::TOKEN_TYPES, self.report);
        let cases = [("case_sensitive", false), ("case_insensitive", true)]
            .map(|(name, ignores)| attributes.flag(name).map(|span| (ignores, span)));
        token.ignores_case = attributes.one_of(cases).map_or(self.names.ignores_case, |(ignores, _)| ignores);
        token.extend = attributes.path("extend").map(|(path, _)| path);
        if let Some(path) = &token.extend
            && let Err(problem) = check_syntax(path, "a path", <syn::ExprPath as syn::parse::Parse>::parse)
        {
            self.report.add(problem);
        }
        if token.is_skip {
            let help =
                "a skip may stand before any token; to limit it to a part of the input, put it in a mode";
            attributes.refuse("contextual", "a skip cannot be contextual", help);
            token.joins = attributes.flag("joins").is_some();
        } else {
            token.contextual_span = attributes.flag("contextual");
            token.is_contextual = token.contextual_span.is_some();
            token.description = attributes.display_name();
            token.printer = super::derived::read_printer(
                &mut attributes,
                token.action.is_some(),
                self.grammar,
                self.report,
            );
        }
        let changes = [
            attributes.name("push").map(|(mode, span)| (ModeChange::Push(self.target(&mode)), span)),
            attributes.name("switch").map(|(mode, span)| (ModeChange::Switch(self.target(&mode)), span)),
            attributes.flag("pop").map(|span| (ModeChange::Pop, span)),
        ];
        token.mode_change = attributes.one_of(changes).map(|(change, _)| change);
        attributes.finish(self.report);
        token
    }

    /// The modes that `#[modes]` names, on a declaration that stands in the mode `around`.
    fn modes(&mut self, names: &[Name], span: Span, around: ModeId) -> Vec<ModeId> {
        let modes = sorted_unique(names.iter().map(|name| self.target(name)));
        if around != ModeId::MAIN && !modes.contains(&around) {
            let name = &self.grammar.modes[around].text;
            self.report.add(
                Problem::new(
                    Code::Mode,
                    span,
                    format!("this stands in the mode `{name}`, but leaves it out"),
                )
                .help(format!("add `{name}` to the list, or move the declaration out of the mode")),
            );
        }
        modes
    }

    fn target(&mut self, name: &Name) -> ModeId {
        mode_named(self.grammar, name, self.report)
    }

    fn external(&mut self, declared: &ast::ExternToken) -> Token {
        let token = match &declared.name {
            ExternName::Named(name) => Token { name: Some(name.text.clone()), ..Token::blank(name.span) },
            ExternName::Literal(literal) => {
                Token { literal: Some(literal.clone()), ..Token::blank(literal.span) }
            }
        };
        let pattern = &declared.pattern;
        if let Err(problem) = patterns::check(pattern) {
            self.report.add(problem);
        }
        let mut attributes = Attributes::new(&declared.attributes, Code::Attribute);
        let description = attributes.display_name();
        let doc = attributes.doc();
        attributes.finish(self.report);
        let token = Token { pattern: Some(pattern.clone()), description, doc, ..token };
        self.typed(token, declared.ty.as_ref(), declared.action.as_ref())
    }

    /// Declares a literal by its use.
    fn used(&mut self, literal: &Literal) {
        if let Some(ty) = &self.grammar.external {
            self.report.add(
                Problem::new(
                    Code::Undefined,
                    literal.span,
                    format!("the `extern` block has no token {:?}", literal.text),
                )
                .also(ty.span, "")
                .help(format!("map it to one of your tokens: `{:?} = pattern;`", literal.text)),
            );
        }
        let ignores_case = self.names.ignores_case;
        self.add(Token { literal: Some(literal.clone()), ignores_case, ..Token::blank(literal.span) });
    }

    fn add(&mut self, token: Token) {
        let id = self.grammar.tokens.next_id();
        if self.grammar.tokens.len() > limits::TOKENS {
            if !self.report.has(Code::Limit) {
                self.report.add(Problem::limit(token.span, limits::TOKENS, "tokens"));
            }
            return;
        }
        let spelling = token.literal.as_ref().map(|literal| spelling(literal, token.ignores_case));
        if token.is_skip {
            // Drop a skip that another file already has. A file that also works alone may repeat the importing file's
            // skips.
            let repeats = |other: &Token| {
                let text = |token: &Token| {
                    token.literal.as_ref().map(|literal| (literal.is_regex, literal.text.clone()))
                };
                other.is_skip
                    && other.modes == token.modes
                    && (other.name == token.name || token.name.is_none())
                    && (other.joins, other.mode_change) == (token.joins, token.mode_change)
                    && (other.ignores_case || !token.ignores_case || token.name.is_some())
                    && other.span.file != token.span.file
                    && text(other) == text(&token)
            };
            if self.grammar.tokens.iter().any(repeats) {
                return;
            }
        }
        if let Some(&first) = token.name.as_ref().and_then(|name| self.names.named.get(name)) {
            let name = Name { text: token.name.unwrap_or_default(), span: token.span };
            return self.report.add(duplicate_name(&name, self.grammar.tokens[first].span));
        }
        self.names.named.extend(token.name.clone().map(|name| (name, id)));
        if !token.is_skip {
            if let Some(spelling) =
                spelling.clone().filter(|_| token.ignores_case && !self.names.ignores_case)
            {
                self.names.folded.entry(spelling).or_default().push(id);
            }
            if let Some(same) = spelling.map(|spelling| self.names.spelled.entry(spelling).or_default()) {
                match (same.first(), &token.pattern) {
                    (Some(&first), Some(_)) => {
                        self.report.add(duplicate("this token", token.span, self.grammar.tokens[first].span))
                    }
                    _ => same.push(id),
                }
            }
        }
        self.grammar.tokens.push(token);
    }
}
