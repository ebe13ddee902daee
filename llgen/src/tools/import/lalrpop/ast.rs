//! A LALRPOP grammar as written.

pub use crate::front::grammar::{Count, Name};

use crate::support::diagnostic::{Code, Problem};
use crate::support::source::Span;
use crate::support::unique::Unique;
use crate::tools::import::draft::{Comment, Comments};

pub struct Grammar {
    pub header: Vec<Comment>,
    pub items: Vec<(Item, Comments)>,
    pub footer: Vec<Comment>,
    /// Of all rules and tokens.
    pub names: Unique,
}

pub enum Item {
    /// The whole line.
    Use(String),
    Signature(Signature),
    Extern(Extern),
    /// The blocks of a `match`, highest priority first.
    Match(Vec<Vec<MatchEntry>>),
    Rule(Rule),
}

/// `grammar<...>(...) where ...;`
#[derive(Default)]
pub struct Signature {
    pub generics: Vec<String>,
    /// Each name with its type.
    pub parameters: Vec<(String, String)>,
    pub bounds: Option<String>,
}

#[derive(Default)]
pub struct Extern {
    pub error_type: Option<String>,
    pub token_type: Option<String>,
    pub tokens: Vec<ExternToken>,
}

pub struct ExternToken {
    pub terminal: Terminal,
    /// The text around each `<Type>`, so one more than there are `types`.
    pub pattern: Vec<String>,
    pub types: Vec<String>,
    pub comments: Comments,
}

pub struct MatchEntry {
    /// `None` for `_`.
    pub literal: Option<Terminal>,
    /// What rules call it. `None` for a skip.
    pub terminal: Option<Terminal>,
    pub comments: Comments,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    Name(String),
    Text(String),
    Regex(String),
}

#[derive(Clone)]
pub struct Rule {
    pub name: Name,
    pub is_pub: bool,
    pub is_inline: bool,
    pub parameters: Vec<String>,
    pub ty: Option<String>,
    pub alternatives: Vec<Alternative>,
    pub is_multiline: bool,
}

#[derive(Clone)]
pub struct Alternative {
    pub symbols: Vec<Symbol>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
    pub level: Option<u32>,
    pub side: Option<Side>,
    pub comments: Comments,
    pub span: Span,
}

/// From `#[assoc]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    None,
    All,
}

#[derive(Clone)]
pub struct Condition {
    pub parameter: Name,
    pub is_regex: bool,
    pub is_negated: bool,
    pub text: String,
}

#[derive(Clone)]
pub struct Action {
    pub code: String,
    pub can_fail: bool,
}

#[derive(Clone)]
pub struct Symbol {
    pub binding: Binding,
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Binding {
    None,
    /// `<X>`
    Chosen,
    /// `<name:X>`, `<mut name:X>` or `<(a, b):X>`, with that pattern.
    Named(String),
}

#[derive(Clone)]
pub enum Kind {
    /// A name can also be that of a rule or a parameter.
    Atom(Terminal),
    Macro(String, Vec<Symbol>),
    Group(Vec<Symbol>),
    Repeat(Box<Symbol>, Count),
    /// `@L`
    Start,
    /// `@R`
    End,
    /// `!`
    Error,
}

impl Grammar {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> + Clone {
        self.items.iter().filter_map(|(item, _)| if let Item::Rule(rule) = item { Some(rule) } else { None })
    }

    pub fn externs(&self) -> impl Iterator<Item = &Extern> {
        self.items
            .iter()
            .filter_map(|(item, _)| if let Item::Extern(block) = item { Some(block) } else { None })
    }

    pub fn extern_tokens(&self) -> impl Iterator<Item = &ExternToken> {
        self.externs().flat_map(|block| &block.tokens)
    }

    pub fn match_entries(&self) -> impl Iterator<Item = &MatchEntry> {
        let blocks = self
            .items
            .iter()
            .filter_map(|(item, _)| if let Item::Match(blocks) = item { Some(blocks) } else { None });
        blocks.flatten().flatten()
    }

    /// The type of the user's own tokens.
    pub fn token_type(&self) -> Option<&str> {
        self.externs().find_map(|block| block.token_type.as_deref())
    }

    /// With any `wanted`, only those rules are `pub`.
    pub fn choose_entries(&mut self, wanted: &[String]) -> Result<(), Problem> {
        let names = || self.rules().map(|rule| rule.name.text.as_str());
        if let Some(unknown) = wanted.iter().find(|name| names().all(|known| known != *name)) {
            let problem = Problem::unplaced(Code::Io, format!("there is no rule `{unknown}`"));
            return Err(problem.suggest(unknown, names(), "`--rule` takes the name of a nonterminal"));
        }
        for (item, _) in self.items.iter_mut().filter(|_| !wanted.is_empty()) {
            if let Item::Rule(rule) = item {
                rule.is_pub = wanted.contains(&rule.name.text);
            }
        }
        Ok(())
    }
}

impl Rule {
    /// Every symbol, at any depth.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.alternatives.iter().flat_map(|each| &each.symbols).flat_map(Symbol::descendants)
    }

    pub fn used_names(&self) -> Vec<&str> {
        self.symbols().filter_map(Symbol::name).collect()
    }
}

impl Alternative {
    pub fn new(symbols: Vec<Symbol>, span: Span) -> Self {
        Self {
            symbols,
            condition: None,
            action: None,
            level: None,
            side: None,
            comments: Comments::default(),
            span,
        }
    }
}

impl Symbol {
    /// That of a rule, a macro, a parameter or a token.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Atom(Terminal::Name(name)) | Kind::Macro(name, _) => Some(name),
            _ => None,
        }
    }

    pub fn children(&self) -> &[Self] {
        match &self.kind {
            Kind::Macro(_, all) | Kind::Group(all) => all,
            Kind::Repeat(item, _) => std::slice::from_ref(item),
            _ => &[],
        }
    }

    /// This symbol and all within it, in the order written.
    pub fn descendants(&self) -> Vec<&Self> {
        let mut all = vec![self];
        all.extend(self.children().iter().flat_map(Self::descendants));
        all
    }

    /// Visits what is within it first.
    pub fn visit_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        match &mut self.kind {
            Kind::Macro(_, all) | Kind::Group(all) => all.iter_mut().for_each(|each| each.visit_mut(visit)),
            Kind::Repeat(item, _) => item.visit_mut(visit),
            _ => {}
        }
        visit(self);
    }
}

/// The positions of the symbols that `<>` stands for: those in angle brackets, or else all.
pub fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let with = |wanted: fn(&Binding) -> bool| {
        Vec::from_iter((0..symbols.len()).filter(|&at| wanted(&symbols[at].binding)))
    };
    let choices =
        [with(|binding| matches!(binding, Binding::Named(_))), with(|binding| *binding == Binding::Chosen)];
    choices.into_iter().find(|positions| !positions.is_empty()).unwrap_or_else(|| with(|_| true))
}
