//! A grammar's facts, sorted into tables.

use llgen_runtime::__private::tools::{Fact, Place};

pub type NamespaceId = u16;
pub type MarkId = u16;

#[derive(Default)]
pub struct Description {
    tokens: Table<Token>,
    alternatives: Table<Alternative>,
    /// The marks that each element is within.
    elements: Table<Vec<Membership>>,
    pub namespaces: Vec<Namespace>,
    pub marks: Vec<Mark>,
    modes: Table<Mode>,
    pub style: Style,
}

#[derive(Default)]
pub struct Mode {
    pub skips_spaces: bool,
    pub skips_breaks: bool,
}

#[derive(Default)]
pub struct Style {
    /// The text of one level.
    pub indent: String,
    pub width: usize,
    pub start_mode: u16,
    pub has_lines: bool,
    pub has_indentation: bool,
}

#[derive(Clone, Copy)]
pub enum ModeChange {
    Push(u16),
    Switch(u16),
    Pop,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineRole {
    Newline,
    Indent,
    Dedent,
    Joins,
    Splits,
}

#[derive(Default)]
pub struct Token {
    /// Empty unless it is fixed.
    pub text: String,
    pub is_skip: bool,
    pub is_before_definition: bool,
    pub mode_change: Option<ModeChange>,
    pub line_role: Option<LineRole>,
    pub class: Option<String>,
}

#[derive(Default)]
pub struct Alternative {
    pub is_hidden: bool,
    pub is_list: bool,
    pub is_scope: bool,
    pub is_defining: bool,
}

#[derive(Default)]
pub struct Namespace {
    pub name: String,
    /// What messages call one of its names, without an article.
    pub noun: String,
    pub built_in: Vec<String>,
    pub class: Option<String>,
    pub symbol: Option<String>,
    pub is_open: bool,
    pub is_repeatable: bool,
    pub is_workspace: bool,
    pub ignores_case: bool,
    /// Some definition in it gives a scope its name.
    pub names_scopes: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Meaning {
    #[default]
    Nothing,
    Defines,
    Binds,
    Refers,
    Imports,
    Scope,
}

#[derive(Default)]
pub struct Mark {
    pub meaning: Meaning,
    pub namespaces: Vec<NamespaceId>,
    pub is_path: bool,
    pub names_scope: bool,
    pub has_separators: bool,
    pub is_bare_list: bool,
    pub starts_line: bool,
    pub is_indented: bool,
    pub is_spaced: Option<bool>,
    pub class: Option<String>,
    pub symbol: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Membership {
    pub mark: MarkId,
    /// `None` for a separator.
    pub place: Option<Place>,
}

/// An entry that no fact mentions is the default.
#[derive(Default)]
struct Table<T> {
    entries: Vec<T>,
    default: T,
}

impl<T: Default> Table<T> {
    fn get(&self, number: u16) -> &T {
        self.entries.get(usize::from(number)).unwrap_or(&self.default)
    }

    fn entry(&mut self, number: u16) -> &mut T {
        entry(&mut self.entries, number)
    }
}

fn entry<T: Default>(entries: &mut Vec<T>, number: u16) -> &mut T {
    let index = usize::from(number);
    entries.resize_with(entries.len().max(index + 1), T::default);
    &mut entries[index]
}

impl Description {
    pub fn new(facts: &[Fact<'_>]) -> Self {
        let mut description = Self::default();
        facts.iter().for_each(|&fact| description.learn(fact));
        for mark in description.marks.iter().filter(|mark| mark.names_scope) {
            entry(&mut description.namespaces, mark.namespaces[0]).names_scopes = true;
        }
        description
    }

    fn learn(&mut self, fact: Fact<'_>) {
        let Self { tokens, alternatives, elements, namespaces, marks, modes, style } = self;
        let mut mean = |mark: MarkId, meaning: Meaning, namespace: Option<NamespaceId>| {
            entry(marks, mark).meaning = meaning;
            entry(marks, mark).namespaces.extend(namespace);
        };
        match fact {
            Fact::Text(token, text) => tokens.entry(token).text = text.to_owned(),
            Fact::Skip(token) => tokens.entry(token).is_skip = true,
            Fact::Class(token, class) => tokens.entry(token).class = Some(class.to_owned()),
            Fact::BeforeDefinition(token) => tokens.entry(token).is_before_definition = true,
            Fact::Pushes(token, mode) => tokens.entry(token).mode_change = Some(ModeChange::Push(mode)),
            Fact::Switches(token, mode) => tokens.entry(token).mode_change = Some(ModeChange::Switch(mode)),
            Fact::Pops(token) => tokens.entry(token).mode_change = Some(ModeChange::Pop),
            Fact::Newline(token) => {
                tokens.entry(token).line_role = Some(LineRole::Newline);
                style.has_lines = true;
            }
            Fact::Indent(token) => {
                tokens.entry(token).line_role = Some(LineRole::Indent);
                style.has_indentation = true;
            }
            Fact::Dedent(token) => tokens.entry(token).line_role = Some(LineRole::Dedent),
            Fact::JoinsLines(token) => tokens.entry(token).line_role = Some(LineRole::Joins),
            Fact::SplitsLines(token) => tokens.entry(token).line_role = Some(LineRole::Splits),
            Fact::StartMode(mode) => style.start_mode = mode,
            Fact::SkipsSpaces(mode) => modes.entry(mode).skips_spaces = true,
            Fact::SkipsBreaks(mode) => modes.entry(mode).skips_breaks = true,
            Fact::Style(spaces, width) => {
                style.indent = if spaces == 0 { "\t".to_owned() } else { " ".repeat(spaces.into()) };
                style.width = width.into();
            }
            Fact::Hidden(tag) => alternatives.entry(tag).is_hidden = true,
            Fact::List(tag) => alternatives.entry(tag).is_list = true,
            Fact::Scope(tag) => alternatives.entry(tag).is_scope = true,
            Fact::Defining(tag) => alternatives.entry(tag).is_defining = true,
            Fact::Namespace(id, name, noun) => {
                let bare = ["a ", "an ", "the "].into_iter().find_map(|article| noun.strip_prefix(article));
                entry(namespaces, id).name = name.to_owned();
                entry(namespaces, id).noun = bare.unwrap_or(noun).to_owned();
            }
            Fact::BuiltIn(id, name) => entry(namespaces, id).built_in.push(name.to_owned()),
            Fact::NameClass(id, class) => entry(namespaces, id).class = Some(class.to_owned()),
            Fact::NameSymbol(id, kind) => entry(namespaces, id).symbol = Some(kind.to_owned()),
            Fact::Open(id) => entry(namespaces, id).is_open = true,
            Fact::Repeatable(id) => entry(namespaces, id).is_repeatable = true,
            Fact::Workspace(id) => entry(namespaces, id).is_workspace = true,
            Fact::IgnoresCase(id) => entry(namespaces, id).ignores_case = true,
            Fact::Part(mark, element, place) => {
                entry(marks, mark);
                elements.entry(element).push(Membership { mark, place: Some(place) });
            }
            Fact::Separator(mark, element) => {
                entry(marks, mark).has_separators = true;
                elements.entry(element).push(Membership { mark, place: None });
            }
            Fact::Defines(mark, namespace) => mean(mark, Meaning::Defines, Some(namespace)),
            Fact::Binds(mark, namespace) => mean(mark, Meaning::Binds, Some(namespace)),
            Fact::Refers(mark, namespace) => mean(mark, Meaning::Refers, Some(namespace)),
            Fact::Imports(mark) => mean(mark, Meaning::Imports, None),
            Fact::GroupScope(mark) => mean(mark, Meaning::Scope, None),
            Fact::Path(mark) => entry(marks, mark).is_path = true,
            Fact::NamesScope(mark) => entry(marks, mark).names_scope = true,
            Fact::Items(mark) => entry(marks, mark).is_bare_list = true,
            Fact::StartsLine(mark) => entry(marks, mark).starts_line = true,
            Fact::Indented(mark) => entry(marks, mark).is_indented = true,
            Fact::Spaced(mark, is_spaced) => entry(marks, mark).is_spaced = Some(is_spaced),
            Fact::Highlight(mark, class) => entry(marks, mark).class = Some(class.to_owned()),
            Fact::Symbol(mark, kind) => entry(marks, mark).symbol = Some(kind.to_owned()),
        }
    }

    pub fn token(&self, kind: u16) -> &Token {
        self.tokens.get(kind)
    }

    pub fn tokens(&self) -> &[Token] {
        &self.tokens.entries
    }

    pub fn alternative(&self, tag: u16) -> &Alternative {
        self.alternatives.get(tag)
    }

    pub fn memberships(&self, element: u16) -> &[Membership] {
        self.elements.get(element)
    }

    pub fn mode(&self, number: u16) -> &Mode {
        self.modes.get(number)
    }

    pub fn mark(&self, id: MarkId) -> &Mark {
        &self.marks[usize::from(id)]
    }

    pub fn namespace(&self, id: NamespaceId) -> &Namespace {
        &self.namespaces[usize::from(id)]
    }

    pub fn has_imports(&self) -> bool {
        self.marks.iter().any(|mark| mark.meaning == Meaning::Imports)
    }

    pub fn has_workspace_names(&self) -> bool {
        self.namespaces.iter().any(|namespace| namespace.is_workspace)
    }

    /// Whether one file can make another right or wrong.
    pub fn crosses_files(&self) -> bool {
        self.has_imports() || self.has_workspace_names()
    }

    pub fn has_names(&self) -> bool {
        !self.namespaces.is_empty() || self.has_imports()
    }
}
