//! The syntax of one `.g4` file. Code in the target language is left out here, with a note.

use super::ast::{Alternative, Command, Element, Kind, MAIN, Name, Repeat, Rule, Set, is_token_name};
use super::literals;
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::source::FileId;
use crate::tools::import::draft::{Comment, excerpt, note_with_text};
use crate::tools::import::reader::{BlockComments, Reader};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Combined,
    Lexer,
    Parser,
}

pub struct File {
    pub kind: FileKind,
    pub name: Name,
    pub header: Vec<Comment>,
    pub imports: Vec<Name>,
    /// From `tokenVocab`.
    pub vocabulary: Option<Name>,
    pub ignores_case: Option<bool>,
    pub rules: Vec<Rule>,
    pub footer: Vec<Comment>,
}

#[derive(Default)]
struct Options {
    vocabulary: Option<Name>,
    ignores_case: Option<bool>,
}

struct Parser<'a> {
    reader: Reader<'a>,
    report: &'a mut Report,
    is_in_lexer_rule: bool,
}

pub fn parse(text: &str, file: FileId, report: &mut Report) -> Result<File, Problem> {
    Parser { reader: Reader::new(text, file, BlockComments::Flat), report, is_in_lexer_rule: false }.file()
}

/// `DEFAULT_MODE` is llgen's `main`, so a mode that has that name gets another.
pub fn mode_name(name: &str) -> String {
    match name {
        "DEFAULT_MODE" | "0" => MAIN.to_owned(),
        MAIN => format!("{MAIN}_"),
        _ => name.to_owned(),
    }
}

impl Parser<'_> {
    fn file(&mut self) -> Result<File, Problem> {
        let kind = match () {
            () if self.reader.eat_word("lexer") => FileKind::Lexer,
            () if self.reader.eat_word("parser") => FileKind::Parser,
            () => FileKind::Combined,
        };
        if !self.reader.eat_word("grammar") {
            return Err(self
                .reader
                .expected("`grammar`")
                .help("an ANTLR 4 grammar starts with `grammar Name;`"));
        }
        let name = self.reader.name("the grammar's name")?;
        let header = self.reader.take_comments();
        self.reader.expect(";")?;
        let mut file = File {
            kind,
            name,
            header,
            imports: Vec::new(),
            vocabulary: None,
            ignores_case: None,
            rules: Vec::new(),
            footer: Vec::new(),
        };
        let mut mode = MAIN.to_owned();
        while !self.reader.rest().is_empty() {
            self.item(&mut file, &mut mode)?;
        }
        file.footer = self.reader.take_comments();
        Ok(file)
    }

    fn item(&mut self, file: &mut File, mode: &mut String) -> Result<(), Problem> {
        let start = self.reader.at;
        let opens_block = self.reader.after_word().starts_with('{');
        match self.reader.next_word() {
            "options" if opens_block => {
                let options = self.options()?;
                file.vocabulary = options.vocabulary.or(file.vocabulary.take());
                file.ignores_case = options.ignores_case.or(file.ignores_case);
            }
            // A name that no lexer rule defines needs no declaration, and all channels are skipped alike.
            word @ ("tokens" | "channels") if opens_block => {
                self.reader.eat(word);
                self.reader.expect("{")?;
                while !self.reader.eat("}") {
                    self.reader.name("a name or `}`")?;
                    self.reader.eat(",");
                }
            }
            "import" => {
                self.reader.eat("import");
                loop {
                    let mut name = self.reader.name("the name of a grammar")?;
                    if self.reader.eat("=") {
                        name = self.reader.name("the name of a grammar")?;
                    }
                    file.imports.push(name);
                    if !self.reader.eat(",") {
                        break self.reader.expect(";")?;
                    }
                }
            }
            "mode" => {
                self.reader.eat("mode");
                *mode = mode_name(&self.reader.name("the name of a mode")?.text);
                self.reader.expect(";")?;
            }
            _ if self.reader.sees("@") => self.named_action(start)?,
            _ if file.rules.len() == limits::ITEMS => {
                return Err(Problem::limit(
                    self.reader.span(start, start),
                    limits::ITEMS,
                    "rules and other items",
                ));
            }
            _ => file.rules.push(Rule { mode: mode.clone(), ..self.rule()? }),
        }
        Ok(())
    }

    fn options(&mut self) -> Result<Options, Problem> {
        self.reader.eat("options");
        self.reader.expect("{")?;
        let mut options = Options::default();
        while !self.reader.eat("}") {
            let start = self.reader.at;
            let key = self.reader.name("an option or `}`")?;
            self.reader.expect("=")?;
            let value = self.option_value()?;
            match key.text.as_str() {
                "tokenVocab" => options.vocabulary = Some(value),
                "caseInsensitive" => options.ignores_case = Some(value.text == "true"),
                "language" => {}
                _ => self.leave_out(start, "this option is left out"),
            }
            self.reader.expect(";")?;
        }
        Ok(options)
    }

    fn option_value(&mut self) -> Result<Name, Problem> {
        let start = self.reader.at;
        let rest = self.reader.rest();
        if self.reader.sees("'") {
            literals::literal(&mut self.reader)?;
        } else if self.reader.sees("{") {
            self.code('{', '}')?;
        } else {
            match rest.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '.').unwrap_or(rest.len()) {
                0 => return Err(self.reader.expected("a value")),
                length => drop(self.reader.advance(length)),
            }
        }
        let span = self.reader.since(start);
        Ok(Name { text: self.reader.source(span).trim_matches('\'').to_owned(), span })
    }

    /// `@header { ... }`
    fn named_action(&mut self, start: usize) -> Result<(), Problem> {
        self.reader.eat("@");
        self.reader.name("the name of an action")?;
        if self.reader.eat("::") {
            self.reader.name("the name of an action")?;
        }
        self.code('{', '}')?;
        self.leave_out(start, "this code is left out");
        Ok(())
    }

    /// Passes over code in brackets. Its language is not known, so a quote counts only if it is closed on its line.
    fn code(&mut self, opener: char, closer: char) -> Result<(), Problem> {
        let text = self.reader.rest();
        if !text.starts_with(opener) {
            return Err(self.reader.expected(&format!("`{opener}`")));
        }
        let mut depth = 0;
        let mut at = 0;
        let mut unclosed_until = 0;
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            at += match first {
                '"' | '\'' if at >= unclosed_until => {
                    quoted_length(rest, first).unwrap_or_else(|line_length| {
                        unclosed_until = at + line_length;
                        1
                    })
                }
                '\\' => 1 + rest[1..].chars().next().map_or(0, char::len_utf8),
                '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
                '/' if rest.starts_with("/*") => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
                _ => first.len_utf8(),
            };
            depth += i32::from(first == opener) - i32::from(first == closer);
            if depth == 0 {
                self.reader.advance(at);
                return Ok(());
            }
        }
        Err(self.reader.unclosed(&format!("`{opener}`")))
    }

    fn leave_out(&mut self, start: usize, message: &str) {
        let span = self.reader.since(start);
        let comment = note_with_text(self.report, span, message, self.reader.source(span));
        self.reader.add_comment(comment);
    }

    fn rule(&mut self) -> Result<Rule, Problem> {
        let start = self.reader.at;
        let mut comments = self.reader.leading_comments();
        let mut is_fragment = false;
        while let word @ ("fragment" | "public" | "private" | "protected") = self.reader.next_word() {
            is_fragment |= word == "fragment";
            self.reader.eat(word);
        }
        let mut rule = Rule { is_fragment, ..Rule::new(self.reader.name("a rule")?, Vec::new()) };
        self.is_in_lexer_rule = is_token_name(&rule.name.text);
        self.rule_head(&mut rule)?;
        self.reader.expect(":")?;
        loop {
            let before = self.reader.take_comments();
            let mut alternative = self.alternative()?;
            if self.reader.eat("->") {
                rule.commands = self.commands()?;
            } else if self.reader.eat("#") {
                alternative.name = Some(self.reader.name("a name for the alternative")?.text);
            }
            alternative.comments.before = before;
            alternative.comments.after = self.reader.trailing_comments();
            rule.alternatives.push(alternative);
            if !self.reader.eat("|") {
                break;
            }
        }
        if !self.reader.eat(";") {
            return Err(self.reader.expected("an element, `|` or `;`").also(rule.name.span, "in this rule"));
        }
        self.handlers()?;
        rule.span = self.reader.since(start);
        rule.is_multiline = self.reader.source(rule.span).contains('\n');
        comments.after = self.reader.trailing_comments();
        Ok(Rule { comments, ..rule })
    }

    /// What stands between a rule's name and its colon.
    fn rule_head(&mut self, rule: &mut Rule) -> Result<(), Problem> {
        loop {
            let start = self.reader.at;
            if self.reader.next_word() == "options" {
                rule.ignores_case = self.options()?.ignores_case;
            } else if self.reader.sees("@") {
                self.named_action(start)?;
            } else if self.reader.eat_word("throws") {
                while self.reader.name("an exception").is_ok()
                    && (self.reader.eat(",") || self.reader.eat("."))
                {}
                self.leave_out(start, "this code is left out");
            } else if self.reader.eat_word("returns")
                || self.reader.eat_word("locals")
                || self.reader.sees("[")
            {
                self.code('[', ']')?;
                self.leave_out(start, "these variables are left out");
            } else {
                return Ok(());
            }
        }
    }

    /// `catch [...] { ... }` and `finally { ... }`
    fn handlers(&mut self) -> Result<(), Problem> {
        loop {
            let start = self.reader.at;
            if self.reader.eat_word("catch") {
                self.code('[', ']')?;
            } else if !self.reader.eat_word("finally") {
                return Ok(());
            }
            self.code('{', '}')?;
            self.leave_out(start, "this code is left out");
        }
    }

    fn commands(&mut self) -> Result<Vec<Command>, Problem> {
        let mut commands = Vec::new();
        loop {
            let start = self.reader.at;
            let name = self.reader.name("a lexer command")?.text;
            let mut argument = None;
            if self.reader.eat("(") {
                argument = Some(self.option_value()?.text);
                self.reader.expect(")")?;
            }
            commands.push(Command { name, argument, span: self.reader.since(start) });
            if !self.reader.eat(",") {
                return Ok(commands);
            }
        }
    }

    fn alternative(&mut self) -> Result<Alternative, Problem> {
        let start = self.reader.at;
        let is_right_associative = self.element_options()?;
        let mut elements = Vec::new();
        loop {
            let start = self.reader.at;
            if self.reader.sees("{") {
                self.code('{', '}')?;
                let is_predicate = self.reader.eat("?");
                self.element_options()?;
                let message = match is_predicate {
                    true => "this predicate is left out, so it always holds",
                    false => "this action is left out",
                };
                self.leave_out(start, message);
            } else if self.reader.rest().starts_with(['\'', '(', '[', '.', '~'])
                || !self.reader.next_word().is_empty()
            {
                elements.push(self.element()?);
            } else {
                break;
            }
        }
        Ok(Alternative { is_right_associative, ..Alternative::new(elements, self.reader.since(start)) })
    }

    /// The text of `<assoc = right>`, if there is such a thing.
    /// Tells whether they have `assoc=right`. No other option matters.
    fn element_options(&mut self) -> Result<bool, Problem> {
        let mut is_right_associative = false;
        if self.reader.eat("<") {
            while !self.reader.eat(">") {
                let option = self.reader.name("an option or `>`")?;
                if self.reader.eat("=") {
                    is_right_associative |= option.text == "assoc" && self.reader.next_word() == "right";
                    self.option_value()?;
                }
                self.reader.eat(",");
            }
        }
        Ok(is_right_associative)
    }

    fn element(&mut self) -> Result<Element, Problem> {
        let start = self.reader.at;
        self.reader.enter()?;
        let mut label = None;
        let after = self.reader.after_word();
        if !self.reader.next_word().is_empty() && (after.starts_with('=') || after.starts_with("+=")) {
            label = Some(self.reader.name("a label")?.text);
            self.reader.eat("+");
            self.reader.expect("=")?;
        }
        let mut element = self.atom()?;
        if let Some(count) = self.reader.eat_count() {
            let repeat = Repeat {
                item: element,
                count,
                is_lazy: self.reader.eat("?"),
                separator: None,
                preference: None,
            };
            element = Element::new(Kind::Repeat(Box::new(repeat)), self.reader.since(start));
        }
        self.reader.leave(1);
        Ok(Element { label, ..element })
    }

    fn atom(&mut self) -> Result<Element, Problem> {
        let start = self.reader.at;
        let kind = if self.reader.sees("'") {
            self.literal_or_range()?
        } else if self.reader.sees("[") && self.is_in_lexer_rule {
            Kind::Set(literals::set(&mut self.reader)?)
        } else if self.reader.eat(".") {
            Kind::AnyBut(Vec::new())
        } else if self.reader.eat("~") {
            self.reader.enter()?;
            let operand = self.atom()?;
            self.reader.leave(1);
            Kind::AnyBut(members(operand)?)
        } else if self.reader.eat("(") {
            self.group(start)?
        } else {
            match self.reader.name("an element")?.text {
                name if name == "EOF" => Kind::End,
                name => Kind::Name(name),
            }
        };
        let span = self.reader.since(start);
        if self.reader.sees("[") && !self.is_in_lexer_rule {
            let start = self.reader.at;
            self.code('[', ']')?;
            self.leave_out(start, "these arguments are left out");
        }
        // On an element, ANTLR ignores them too.
        self.element_options()?;
        Ok(Element::new(kind, span))
    }

    fn literal_or_range(&mut self) -> Result<Kind, Problem> {
        let start = self.reader.at;
        let first = literals::literal(&mut self.reader)?;
        let refuse = |reader: &Reader<'_>, reason: &str| {
            let span = reader.since(start);
            Problem::new(Code::Syntax, span, format!("`{}` {reason}", excerpt(reader.source(span))))
        };
        if !self.reader.eat("..") {
            return match literals::as_kind(&first) {
                _ if first.is_empty() => Err(refuse(&self.reader, "is empty")),
                Kind::Set(_) if !self.is_in_lexer_rule => Err(refuse(&self.reader, "has a lone surrogate")),
                kind => Ok(kind),
            };
        } else if !self.reader.sees("'") {
            return Err(self.reader.expected("the end of the range"));
        }
        match (first.as_slice(), literals::literal(&mut self.reader)?.as_slice()) {
            _ if !self.is_in_lexer_rule => Err(refuse(&self.reader, "can stand only in a lexer rule")),
            (&[low], &[high]) if low <= high => {
                Ok(Kind::Set(Set { ranges: vec![(low, high)], properties: Vec::new() }))
            }
            _ => Err(refuse(&self.reader, "is no range of characters")),
        }
    }

    fn group(&mut self, start: usize) -> Result<Kind, Problem> {
        if self.reader.next_word() == "options" && self.reader.after_word().starts_with('{') {
            self.options()?;
        }
        self.reader.eat(":");
        let mut alternatives = vec![self.alternative()?];
        while self.reader.eat("|") {
            alternatives.push(self.alternative()?);
        }
        if !self.reader.eat(")") {
            let opener = self.reader.span(start, start + 1);
            return Err(self.reader.expected("an element, `|` or `)`").also(opener, "this is still open"));
        }
        Ok(Kind::Group(alternatives))
    }
}

/// The operand of `~`, as single characters, sets or tokens.
fn members(operand: Element) -> Result<Vec<Element>, Problem> {
    let refuse = |span| Problem::new(Code::Syntax, span, "`~` takes only single characters, sets and tokens");
    match operand.kind {
        Kind::Group(alternatives) => {
            let single = |each: Alternative| match <[Element; 1]>::try_from(each.elements) {
                Ok([only]) => members(only),
                Err(_) => Err(refuse(each.span)),
            };
            Ok(alternatives.into_iter().map(single).collect::<Result<Vec<_>, _>>()?.concat())
        }
        Kind::Repeat(_) | Kind::AnyBut(_) => Err(refuse(operand.span)),
        // `~` never takes the end of the input.
        Kind::End => Ok(Vec::new()),
        _ => Ok(vec![operand]),
    }
}

/// The length of the string that `text` starts with, or else of its line.
fn quoted_length(text: &str, quote: char) -> Result<usize, usize> {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '\n' => return Err(at),
            '\\' => drop(characters.next()),
            _ if character == quote => return Ok(at + 1),
            _ => {}
        }
    }
    Err(text.len())
}
