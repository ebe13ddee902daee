//! The grammar as written.
//!
//! Every name is resolved, parameterised rules are written out for each use, and every element has the type of its
//! value. An undefined name stands for a token that nothing matches, so that later stages can still report their own
//! problems.

mod code_blocks;
pub mod derived;
mod display;
mod expansion;
mod lines;
mod marks;
mod options;
mod rust;
mod types;

pub use expansion::Expansion;
pub use lines::Lines;
pub use marks::{Layout, Marks, Namespace, NamespaceId, Naming, Style};
pub use options::{Backend, LookaheadLimit, Options, Overrides};
pub use rust::{Rust, mentions};
pub use types::{Type, TypeId, Types};

use crate::support::bnf::{RuleId, Shortest, Symbol, TokenId};
use crate::support::ids::{IdVec, define_id};
use crate::support::source::Span;
use std::collections::BTreeMap;

define_id!(ModeId);
impl ModeId {
    pub const MAIN: Self = Self(0);
}

define_id!(ActionId);
define_id!(PredicateId);
define_id!(CommentsId);

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub options: Options,
    /// The end of input, invalid text and skipped text come first, and then any that `Options::lines` declares. The
    /// others are in source order.
    pub tokens: IdVec<TokenId, Token>,
    /// `main` comes first.
    pub modes: IdVec<ModeId, Name>,
    pub patterns: Vec<(Name, Literal)>,
    /// The doc comment of each of those.
    pub pattern_docs: Vec<Vec<String>>,
    /// The type of the user's own tokens, if `extern` replaces the built-in lexer.
    pub external: Option<Rust>,
    /// Whether that lexer's errors are the messages, by `#[errors]`.
    pub reports_lexer_errors: bool,
    /// In source order, followed by the uses of parameterised rules.
    pub rules: IdVec<RuleId, Rule>,
    pub entries: Vec<RuleId>,
    pub actions: IdVec<ActionId, Action>,
    pub predicates: IdVec<PredicateId, Rust>,
    /// The skips of each `DOC*` in the rules.
    pub comments: IdVec<CommentsId, Vec<TokenId>>,
    pub namespaces: IdVec<NamespaceId, Namespace>,
    pub parameters: Parameters,
    pub uses: Vec<Rust>,
    pub types: Types,
    /// The types that `#![ast]` gives the rules.
    pub derived: BTreeMap<RuleId, derived::Node>,
}

/// `grammar<...>(...);`: what entry points take and every action sees.
#[derive(Clone, Debug, Default)]
pub struct Parameters {
    /// What follows the word `grammar`.
    pub code: Option<Rust>,
    /// The names of the generic parameters, but for `'input`.
    pub generics: Vec<String>,
    /// The names of the values.
    pub values: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Name {
    /// Without any `r#`.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    pub text: String,
    /// Whether it was written as a raw string.
    pub is_regex: bool,
    /// The delimiters of `nested(...)`. `text` is then a regex for its texts that have no delimiter inside.
    pub nested: Option<[String; 2]>,
    pub span: Span,
}

impl Literal {
    pub fn new(text: &str, is_regex: bool, span: Span) -> Self {
        Self { text: text.to_owned(), is_regex, nested: None, span }
    }

    pub fn nested(opener: &str, closer: &str, span: Span) -> Self {
        let firsts = [opener, closer].into_iter().filter_map(|text| text.chars().next());
        let firsts: String = firsts.map(|first| format!("\\x{{{:x}}}", u32::from(first))).collect();
        let text = format!("{}[^{firsts}]*{}", regex_syntax::escape(opener), regex_syntax::escape(closer));
        Self { text, is_regex: true, nested: Some([opener, closer].map(str::to_owned)), span }
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub name: Option<String>,
    /// From `#[name]`.
    pub description: Option<String>,
    /// From `#[highlight]`.
    pub highlight: Option<&'static str>,
    /// For a regex without a name, a text that it matches. `lexer::add_examples` sets it.
    pub example: Option<String>,
    pub doc: Vec<String>,
    /// The text or regex; for an `extern` token, the literal that names it.
    pub literal: Option<Literal>,
    /// The pattern of an `extern` token.
    pub pattern: Option<Rust>,
    pub is_skip: bool,
    pub ignores_case: bool,
    pub is_contextual: bool,
    /// Where `#[contextual]` stands.
    pub contextual_span: Option<Span>,
    /// A line break within this skip does not count.
    pub joins: bool,
    /// Sorted, and never empty.
    pub modes: Vec<ModeId>,
    /// Where `#[modes]` stands.
    pub modes_span: Option<Span>,
    pub mode_change: Option<ModeChange>,
    pub extend: Option<Rust>,
    /// From `#[print]`.
    pub printer: Option<Rust>,
    pub ty: TypeId,
    pub action: Option<Rust>,
    pub span: Span,
    /// Its item, without the attributes. `None` if a rule declares it by using it.
    pub declaration: Option<Span>,
    /// Its item with the attributes, or else its first use.
    pub extent: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Push(ModeId),
    Pop,
    Switch(ModeId),
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// With its arguments, for a use of a parameterised rule: `list<expr>`.
    pub name: String,
    /// From `#[name]`.
    pub description: Option<String>,
    pub doc: Vec<String>,
    pub ty: TypeId,
    pub alternatives: Vec<Alternative>,
    pub recover: Option<ActionId>,
    /// The mode that the lexer starts in, if this is the entry.
    pub start_mode: ModeId,
    /// It has no node in a tree, other than the root.
    pub is_hidden: bool,
    /// Other derived types hold its value in a box, unless it is in a list.
    pub is_boxed: bool,
    /// From `#[print]`.
    pub printer: Option<Rust>,
    /// The number of the first alternative among all that are written, from 1.
    pub first_number: usize,
    /// The name in the rule's head.
    pub span: Span,
    /// The whole definition, with its attributes.
    pub extent: Span,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub doc: Vec<String>,
    pub elements: Vec<Element>,
    pub action: Option<ActionId>,
    pub predicate: Option<PredicateId>,
    pub operator: Option<Operator>,
    /// Where `#[prefer]` stands.
    pub prefer: Option<Span>,
    /// Where `#[try]` stands.
    pub tried: Option<Span>,
    /// `#[state(p -> q)]`
    pub transition: Option<(Name, Name)>,
    /// Where `#[scope]` stands, on it or on its rule.
    pub scope: Option<Span>,
    /// The type of the value that the elements give without an action.
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Operator {
    pub level: u32,
    /// `None` for `#[prec]`.
    pub associativity: Option<Associativity>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub doc: Vec<String>,
    /// The variable or the field that holds its value.
    pub label: Option<Label>,
    /// The label as it was written, which a tree has even if no action uses it.
    pub tree_label: Option<String>,
    /// Its value is left out of that of its alternative, whatever it is.
    pub is_dropped: bool,
    pub marks: Marks,
    pub kind: ElementKind,
    pub ty: TypeId,
    pub span: Span,
    /// The same, but for a parameter of a rule, where its argument is written.
    pub origin: Span,
    /// With the label as it was written.
    pub extent: Span,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub name: Name,
    pub is_mut: bool,
    /// With the `mut` and the colon.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// `x?`
    Optional,
    /// `x*` and `x ** sep`
    Any,
    /// `x+` and `x ++ sep`
    AtLeastOne,
}

impl Count {
    /// It is the same in llgen, ANTLR, LALRPOP and regexes.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Optional => "?",
            Self::Any => "*",
            Self::AtLeastOne => "+",
        }
    }
}

#[derive(Clone, Debug)]
pub enum ElementKind {
    /// A token by its name or its regex.
    Token(TokenId),
    /// A token by its text. Several modes may each have a token with that text.
    Literal(Vec<TokenId>),
    /// `~x`: any of `tokens`, which are all but `excluded`.
    AnyBut {
        excluded: Vec<TokenId>,
        tokens: Vec<TokenId>,
    },
    /// `DOC*` for a skip.
    Comments(CommentsId),
    Rule(RuleId),
    Empty,
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
    Text(Box<Element>),
    Spanned(Box<Element>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub item: Element,
    pub count: Count,
    pub separator: Option<Element>,
    /// Where `#[prefer]` and `#[try]` stand.
    pub prefer: Option<Span>,
    pub tried: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub code: Rust,
    pub rule: RuleId,
    pub labels: Vec<(Label, TypeId)>,
    /// What `#[recover(error)]` calls the mistake.
    pub error: Option<Name>,
    pub uses_span: bool,
    /// Whether its function returns a `Result`.
    pub can_fail: bool,
    /// The variant of its rule's derived type that it builds. Such an action has no code.
    pub builds: Option<usize>,
}

impl ModeChange {
    pub fn entered(self) -> Option<ModeId> {
        match self {
            Self::Push(mode) | Self::Switch(mode) => Some(mode),
            Self::Pop => None,
        }
    }

    /// `modes` has the current one last.
    pub fn apply_to(self, modes: &mut Vec<ModeId>) {
        if matches!(self, Self::Pop | Self::Switch(_)) {
            modes.pop();
        }
        modes.extend(self.entered());
    }
}

impl Element {
    pub fn children(&self) -> Vec<&Element> {
        match &self.kind {
            ElementKind::Token(_)
            | ElementKind::Literal(_)
            | ElementKind::AnyBut { .. }
            | ElementKind::Comments(_)
            | ElementKind::Rule(_)
            | ElementKind::Empty => Vec::new(),
            ElementKind::Group(alternatives) => alternatives.iter().flat_map(|each| &each.elements).collect(),
            ElementKind::Repeat(repeat) => std::iter::once(&repeat.item).chain(&repeat.separator).collect(),
            ElementKind::Text(inner) | ElementKind::Spanned(inner) => vec![inner],
        }
    }

    /// This element and all within it.
    pub fn descendants(&self) -> Vec<&Element> {
        let mut all = vec![self];
        all.extend(self.children().into_iter().flat_map(Element::descendants));
        all
    }

    pub fn children_mut(&mut self) -> Vec<&mut Element> {
        match &mut self.kind {
            ElementKind::Group(alternatives) => {
                alternatives.iter_mut().flat_map(|each| &mut each.elements).collect()
            }
            ElementKind::Repeat(repeat) => {
                std::iter::once(&mut repeat.item).chain(&mut repeat.separator).collect()
            }
            ElementKind::Text(inner) | ElementKind::Spanned(inner) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// Calls `change` for this element and all within it.
    pub fn for_each_mut(&mut self, change: &mut impl FnMut(&mut Element)) {
        change(self);
        self.children_mut().into_iter().for_each(|child| child.for_each_mut(change));
    }

    /// Those of a group. Other elements have none.
    pub fn alternatives(&self) -> &[Alternative] {
        if let ElementKind::Group(alternatives) = &self.kind { alternatives } else { &[] }
    }

    /// Whether it is `x?`, `x*` or `x ** sep`.
    pub fn can_be_left_out(&self) -> bool {
        matches!(&self.kind, ElementKind::Repeat(repeat) if repeat.count != Count::AtLeastOne)
    }

    /// The repetition that it is, unless that is an option.
    pub fn list(&self) -> Option<&Repeat> {
        match &self.kind {
            ElementKind::Repeat(repeat) if repeat.count != Count::Optional => Some(repeat),
            ElementKind::Spanned(inner) => inner.list(),
            _ => None,
        }
    }

    /// Whether it has attributes for tools, or is a group with a scope.
    pub fn is_marked(&self) -> bool {
        !self.marks.is_empty() || self.alternatives().iter().any(|each| each.scope.is_some())
    }

    pub fn is_nullable(&self, shortest: &Shortest) -> bool {
        match &self.kind {
            ElementKind::Token(_) | ElementKind::Literal(_) | ElementKind::AnyBut { .. } => false,
            ElementKind::Rule(rule) => shortest.is_nullable(Symbol::Rule(*rule)),
            ElementKind::Empty | ElementKind::Comments(_) => true,
            ElementKind::Group(alternatives) => alternatives
                .iter()
                .any(|each| each.elements.iter().all(|element| element.is_nullable(shortest))),
            ElementKind::Repeat(repeat) => {
                repeat.count != Count::AtLeastOne || repeat.item.is_nullable(shortest)
            }
            ElementKind::Text(inner) | ElementKind::Spanned(inner) => inner.is_nullable(shortest),
        }
    }

    /// Whether it has only literals and parts without a value. It then makes no field, unless it has a label.
    pub fn is_punctuation(&self) -> bool {
        match &self.kind {
            _ if self.is_dropped => true,
            ElementKind::Literal(_) | ElementKind::Empty => true,
            ElementKind::Token(_) | ElementKind::Rule(_) => self.ty == TypeId::UNIT,
            ElementKind::Group(_) => self.children().into_iter().all(Self::is_punctuation),
            ElementKind::Repeat(repeat) => repeat.item.is_punctuation(),
            ElementKind::AnyBut { .. }
            | ElementKind::Comments(_)
            | ElementKind::Text(_)
            | ElementKind::Spanned(_) => false,
        }
    }
}

impl Alternative {
    /// The positions of the elements that make the value when there is no action.
    pub fn kept(&self) -> Vec<usize> {
        let is_kept = |element: &Element| match element.kind {
            _ if element.is_dropped => false,
            ElementKind::Literal(_) => self.elements.len() == 1,
            _ => element.ty != TypeId::UNIT,
        };
        (0..self.elements.len()).filter(|&at| is_kept(&self.elements[at])).collect()
    }
}

impl Rule {
    /// Without the arguments of a parameterised rule.
    pub fn written_name(&self) -> &str {
        self.name.split('<').next().unwrap_or_default()
    }

    /// Every element, at any depth.
    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.alternatives.iter().flat_map(|each| &each.elements).flat_map(Element::descendants)
    }
}

impl Token {
    /// A token that matches nothing yet.
    pub fn blank(span: Span) -> Self {
        Self {
            name: None,
            description: None,
            highlight: None,
            example: None,
            doc: Vec::new(),
            literal: None,
            pattern: None,
            is_skip: false,
            ignores_case: false,
            is_contextual: false,
            contextual_span: None,
            joins: false,
            modes: vec![ModeId::MAIN],
            modes_span: None,
            mode_change: None,
            extend: None,
            printer: None,
            ty: TypeId::TEXT,
            action: None,
            span,
            declaration: None,
            extent: span,
        }
    }

    /// Whether it is known only by its fixed text.
    pub fn is_bare_literal(&self) -> bool {
        self.name.is_none() && self.text().is_some()
    }

    /// The fixed text that it matches, if any.
    pub fn text(&self) -> Option<&str> {
        self.literal.as_ref().filter(|literal| !literal.is_regex).map(|literal| literal.text.as_str())
    }
}

impl Grammar {
    /// The code of the actions of rules and of tokens.
    pub fn action_code(&self) -> impl Iterator<Item = &Rust> {
        let of_tokens = self.tokens.iter().filter_map(|token| token.action.as_ref());
        self.actions.iter().map(|action| &action.code).chain(of_tokens)
    }

    /// A parameter of the grammar that both the predicate and an action use, so that the action can change its answer.
    pub fn shared_parameter(&self, predicate: PredicateId) -> Option<String> {
        // Format strings name variables too, so this looks at words and not at tokens.
        let uses = |code: &Rust, name: &str| {
            code.spelling.split(|c| !unicode_ident::is_xid_continue(c)).any(|word| word == name)
        };
        self.parameters.values.iter().map(|name| name.trim_start_matches("r#").to_owned()).find(|name| {
            uses(&self.predicates[predicate], name) && self.action_code().any(|action| uses(action, name))
        })
    }

    /// Whether all these are its own tokens. Analysis adds others, as stand-ins for what has been reported.
    pub fn has_tokens(&self, tokens: &[TokenId]) -> bool {
        tokens.iter().all(|token| (token.0 as usize) < self.tokens.len())
    }

    pub fn has_contextual_tokens(&self) -> bool {
        self.tokens.iter().any(|token| token.is_contextual)
    }

    pub fn has_modes(&self) -> bool {
        self.modes.len() > 1 || self.tokens.iter().any(|token| token.mode_change.is_some())
    }

    pub fn has_skips_that_change_modes(&self) -> bool {
        self.tokens.iter().any(|token| token.is_skip && token.mode_change.is_some())
    }

    /// Whether a rule takes the texts of this skip.
    pub fn keeps(&self, skip: TokenId) -> bool {
        self.comments.iter().any(|skips| skips.contains(&skip))
    }

    /// The mode that entry number `entry` starts in.
    pub fn start_mode(&self, entry: usize) -> ModeId {
        self.rules[self.entries[entry]].start_mode
    }

    /// Whether the parser has `recover_*` functions.
    pub fn recovers(&self) -> bool {
        self.options.keep_repaired.is_some() || self.has_placeholders()
    }

    /// Whether the language has names or imports to resolve.
    pub fn has_names(&self) -> bool {
        self.rules.iter().flat_map(Rule::elements).any(|element| element.marks.naming.is_some())
    }

    /// Whether an action with `?` can reject an input.
    pub fn has_failing_actions(&self) -> bool {
        self.action_code().any(|code| code.can_fail)
    }

    /// Whether some `#[recover]` action takes the error.
    pub fn shows_errors(&self) -> bool {
        self.actions.iter().any(|action| action.error.is_some())
    }

    pub fn has_placeholders(&self) -> bool {
        self.rules.iter().any(|rule| rule.recover.is_some())
    }
}
