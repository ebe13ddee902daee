//! Reads attributes. The caller takes those that it knows, and the rest are reported, so that none is silently ignored.

use crate::front::grammar::Rust;
use crate::front::syntax::ast::{Argument, Attribute, AttributeValue, Name};
use crate::front::syntax::rust_attribute_help;
use crate::support::diagnostic::{Code, Problem, Report, listed};
use crate::support::source::Span;

/// Each attribute, its spelling, and where it may stand.
pub const KNOWN: [(&str, &str, &str); 55] = [
    ("left", "#[left(1)]", "on an alternative of a rule"),
    ("right", "#[right(1)]", "on an alternative of a rule"),
    ("nonassoc", "#[nonassoc(1)]", "on an alternative of a rule"),
    ("prec", "#[prec(1)]", "on an alternative of a rule"),
    ("prefer", "#[prefer]", "on an alternative, an option or a repetition"),
    ("try", "#[try]", "on an alternative, an option or a repetition"),
    ("allow", "#[allow(W304)]", "on an item, an alternative or an element"),
    ("recover", "#[recover] { action }` or `#[recover(error)] { action }", "as an alternative of a rule"),
    ("state", "#[state(p -> q)]", "on an alternative of a rule"),
    ("name", "#[name = \"a number\"]", "on a token, a rule or a namespace"),
    ("mode", "#[mode(name)]", "on an entry point"),
    ("hidden", "#[hidden]", "on a rule"),
    ("boxed", "#[boxed]", "on a rule"),
    ("print", "#[print(path::to_fn)]", "on a token or a rule that has a type"),
    ("push", "#[push(mode)]", "on a token or a skip of the built-in lexer"),
    ("pop", "#[pop]", "on a token or a skip of the built-in lexer"),
    ("switch", "#[switch(mode)]", "on a token or a skip of the built-in lexer"),
    ("extend", "#[extend(path::to_fn)]", "on a token or a skip of the built-in lexer"),
    ("case_sensitive", "#[case_sensitive]", "on a token or a skip of the built-in lexer"),
    (
        "case_insensitive",
        "#[case_insensitive]",
        "on a token, a skip or a namespace, or with `#!` at the top of the grammar",
    ),
    ("contextual", "#[contextual]", "on a token of the built-in lexer"),
    ("modes", "#[modes(main, other)]", "on a token or a skip of the built-in lexer"),
    ("joins", "#[joins]", "on a skip"),
    (
        "highlight",
        "#[highlight(string)]",
        "on a token or a skip of the built-in lexer, an element or a namespace",
    ),
    ("symbol", "#[symbol(function)]", "on an element of a rule, outside any group, or on a namespace"),
    ("defines", "#[defines(type)]", "on an element"),
    ("binds", "#[binds(variable)]", "on an element"),
    ("refers", "#[refers(type)]` or `#[refers(variable, constant)]", "on an element"),
    ("path", "#[path]", "on an element that is a list, beside `#[refers]` or `#[defines]`"),
    ("imports", "#[imports]", "on an element"),
    ("scope", "#[scope]` or `#[scope(label)]", "on a rule or an alternative"),
    ("line", "#[line]", "on an element"),
    ("indent", "#[indent]", "on an element"),
    ("tight", "#[tight]", "on an element"),
    ("spaced", "#[spaced]", "on an element"),
    ("open", "#[open]", "on a namespace"),
    ("repeatable", "#[repeatable]", "on a namespace"),
    ("workspace", "#[workspace]", "on a namespace"),
    ("errors", "#[errors]", "on an `extern` block"),
    ("backend", "#![backend = \"table\"]", AT_THE_TOP),
    ("lookahead", "#![lookahead = 4]` or `#![lookahead = \"any\"]", AT_THE_TOP),
    ("max_depth", "#![max_depth = 256]", AT_THE_TOP),
    ("as_written", "#![as_written]", AT_THE_TOP),
    ("case_insensitive", "#![case_insensitive]", AT_THE_TOP),
    ("lines", "#![lines]` or `#![lines(brackets = \"() []\", blocks = \"{}\")]", AT_THE_TOP),
    (
        "indentation",
        "#![indentation]` or `#![indentation(brackets = \"() []\", blocks = \"{}\")]",
        AT_THE_TOP,
    ),
    ("tree", "#![tree]", AT_THE_TOP),
    ("complete", "#![complete]", AT_THE_TOP),
    ("format", "#![format(indent = 4, width = 100)]", AT_THE_TOP),
    ("language", "#![language]", AT_THE_TOP),
    ("keep_repaired", "#![keep_repaired]", AT_THE_TOP),
    ("plain_errors", "#![plain_errors]", AT_THE_TOP),
    ("ast", "#![ast]` or `#![ast(owned, derive(Clone, PartialEq))]", AT_THE_TOP),
    ("states", "#![states(p, q)]", AT_THE_TOP),
    ("state_depth", "#![state_depth = 2]", AT_THE_TOP),
];
pub const AT_THE_TOP: &str = "at the top of the grammar";

pub struct Attributes<'a> {
    rest: Vec<&'a Attribute>,
    code: Code,
    problems: Vec<Problem>,
}

impl<'a> Attributes<'a> {
    pub fn new(attributes: impl IntoIterator<Item = &'a Attribute>, code: Code) -> Self {
        Self { rest: attributes.into_iter().collect(), code, problems: Vec::new() }
    }

    /// Takes the attribute `name`; `read` gives `None` if its value has the wrong form.
    fn take<T>(&mut self, name: &str, read: impl Fn(&'a AttributeValue) -> Option<T>) -> Option<(T, Span)> {
        let found: Vec<&Attribute> =
            self.rest.extract_if(.., |attribute| attribute.name.text == name).collect();
        let first = found.first()?;
        if let Some(second) = found.get(1) {
            let problem = Problem::new(self.code, second.span, format!("`{name}` is given twice"));
            self.problems.push(problem.also(first.span, "first here").help("keep one"));
        }
        let value = read(&first.value);
        if value.is_none() {
            let known = KNOWN.into_iter().filter(|known| known.0 == name);
            let closest = known.max_by_key(|known| (known.2 == AT_THE_TOP) == (self.code == Code::Option));
            let spelling = closest.map_or("", |known| known.1);
            let problem = Problem::new(self.code, first.span, format!("`{name}` has the wrong form"));
            self.problems.push(problem.help(format!("write it like `{spelling}`")));
        }
        Some((value?, first.span))
    }

    /// Takes `#[name(argument)]`.
    fn take_call<T>(&mut self, name: &str, read: impl Fn(&'a Argument) -> Option<T>) -> Option<(T, Span)> {
        self.take(name, |value| match value {
            AttributeValue::List(arguments) if arguments.len() == 1 => read(&arguments[0]),
            _ => None,
        })
    }

    pub fn flag(&mut self, name: &str) -> Option<Span> {
        self.take(name, |value| matches!(value, AttributeValue::None).then_some(())).map(|((), span)| span)
    }

    pub fn text(&mut self, name: &str) -> Option<(String, Span)> {
        self.take(name, |value| match value {
            AttributeValue::Equals(Argument::Text(text)) if !text.is_empty() => Some(text.clone()),
            _ => None,
        })
    }

    /// `#[name = "a number"]`. It goes into messages, so invisible characters are escaped.
    pub fn display_name(&mut self) -> Option<String> {
        self.text("name").map(|(text, _)| llgen_runtime::__private::tools::escaped(&text))
    }

    /// `#![name = 4]`; a number too large for the type becomes the largest.
    pub fn number(&mut self, name: &str) -> Option<(u32, Span)> {
        self.take(name, |value| match value {
            AttributeValue::Equals(Argument::Integer(number)) => Some(number.unwrap_or(u32::MAX)),
            _ => None,
        })
    }

    /// `#![lookahead = 4]`, or `None` for `#![lookahead = "any"]`.
    pub fn lookahead(&mut self) -> Option<(Option<u32>, Span)> {
        self.take("lookahead", |value| match value {
            AttributeValue::Equals(Argument::Integer(number)) => Some(Some(number.unwrap_or(u32::MAX))),
            AttributeValue::Equals(Argument::Text(text)) if text == "any" => Some(None),
            _ => None,
        })
    }

    /// The texts of `#![name(brackets = "() []", blocks = "{}")]`. Each may be left out.
    pub fn pairs(&mut self, name: &str) -> Option<([&'a str; 2], Span)> {
        self.take(name, |value| {
            let mut texts = [None; 2];
            let arguments = match value {
                AttributeValue::None => &[],
                AttributeValue::List(arguments) => arguments.as_slice(),
                AttributeValue::Equals(_) => return None,
            };
            for argument in arguments {
                let Argument::Named(key, text) = argument else { return None };
                let at = ["brackets", "blocks"].iter().position(|known| key.text == *known)?;
                texts[at].replace(text.as_str()).is_none().then_some(())?;
            }
            Some(texts.map(Option::unwrap_or_default))
        })
    }

    /// `#[name(word)]`, or without the word `#[name]`.
    pub fn optional_name(&mut self, name: &str) -> Option<(Option<Name>, Span)> {
        self.take(name, |value| match value {
            AttributeValue::None => Some(None),
            AttributeValue::List(arguments) if arguments.len() == 1 => single_name(&arguments[0]).map(Some),
            _ => None,
        })
    }

    /// `#![name(a, b)]`, or with no arguments `#![name]`.
    pub fn arguments(&mut self, name: &str) -> Option<(&'a [Argument], Span)> {
        self.take(name, |value| match value {
            AttributeValue::None => Some([].as_slice()),
            AttributeValue::List(arguments) => Some(arguments.as_slice()),
            AttributeValue::Equals(_) => None,
        })
    }

    /// `#[prefer]` and `#[try]`, of which a choice has one at most.
    pub fn prefer_and_try(&mut self) -> (Option<Span>, Option<Span>) {
        let (prefer, tried) = (self.flag("prefer"), self.flag("try"));
        self.one_of([prefer, tried].map(|span| Some(((), span?))));
        (prefer, tried.filter(|_| prefer.is_none()))
    }

    pub fn level(&mut self, name: &str) -> Option<(u32, Span)> {
        self.take_call(name, |argument| if let Argument::Integer(level) = argument { *level } else { None })
    }

    pub fn path(&mut self, name: &str) -> Option<(Rust, Span)> {
        self.take_call(
            name,
            |argument| if let Argument::Path(_, path) = argument { Some(path.clone()) } else { None },
        )
    }

    pub fn name(&mut self, name: &str) -> Option<(Name, Span)> {
        self.take_call(name, single_name)
    }

    pub fn names(&mut self, name: &str) -> Option<(Vec<Name>, Span)> {
        self.take(name, |value| match value {
            AttributeValue::List(arguments) => arguments.iter().map(single_name).collect::<Option<Vec<_>>>(),
            _ => None,
        })
    }

    pub fn transition(&mut self, name: &str) -> Option<((Name, Name), Span)> {
        self.take_call(name, |argument| match argument {
            Argument::Transition(from, to) => Some((from.clone(), to.clone())),
            _ => None,
        })
    }

    /// The lines of the doc comment.
    pub fn doc(&self) -> Vec<String> {
        let texts = self.rest.iter().filter(|attribute| attribute.name.text == "doc").filter_map(|doc| {
            match &doc.value {
                AttributeValue::Equals(Argument::Text(text)) => Some(text.as_str()),
                _ => None,
            }
        });
        super::doc::lines(&texts.collect::<Vec<_>>())
    }

    /// Reports the attribute `name`, if it is there, with help that fits this place.
    pub fn refuse(&mut self, name: &str, message: &str, help: &str) {
        for attribute in self.rest.extract_if(.., |attribute| attribute.name.text == name) {
            self.problems.push(Problem::new(self.code, attribute.span, message).help(help));
        }
    }

    /// The attribute that is present, out of several that exclude one another. More than one is an error.
    pub fn one_of<T, const N: usize>(&mut self, found: [Option<(T, Span)>; N]) -> Option<(T, Span)> {
        let mut found = found.into_iter().flatten();
        let first = found.next()?;
        if let Some((_, second)) = found.next() {
            let problem = Problem::new(self.code, second, "these attributes exclude one another");
            self.problems.push(problem.also(first.1, "").help("keep one"));
        }
        Some(first)
    }

    /// Reports what is left. Doc comments and `#[allow]` may stand anywhere, and are read elsewhere.
    pub fn finish(self, report: &mut Report) {
        self.problems.into_iter().for_each(|problem| report.add(problem));
        let is_option = self.code == Code::Option;
        for attribute in self.rest.iter().filter(|each| !matches!(each.name.text.as_str(), "doc" | "allow")) {
            let name = &attribute.name.text;
            if let Some(help) = rust_attribute_help(name) {
                let message = format!("a grammar cannot have `#[{name}]`");
                report.add(Problem::new(self.code, attribute.name.span, message).help(help));
                continue;
            }
            report.add(match KNOWN.into_iter().find(|known| known.0 == name) {
                Some((_, spelling, place)) => {
                    Problem::new(self.code, attribute.span, format!("`{name}` cannot stand here"))
                        .help(format!("`{spelling}` goes {place}"))
                }
                None => {
                    let names: Vec<&str> =
                        KNOWN.into_iter().filter(|k| (k.2 == AT_THE_TOP) == is_option).map(|k| k.0).collect();
                    let what = if is_option { "option" } else { "attribute" };
                    Problem::new(self.code, attribute.name.span, format!("unknown {what} `{name}`")).suggest(
                        name,
                        names.iter().copied(),
                        &format!("the {what}s are {}", listed(&names, "and")),
                    )
                }
            });
        }
    }
}

fn single_name(argument: &Argument) -> Option<Name> {
    match argument {
        Argument::Path(names, _) if names.len() == 1 => Some(names[0].clone()),
        _ => None,
    }
}
