//! Walks through the items of a file, and notes each name.

use super::cursor::Cursor;
use super::lexemes::Class;
use super::{Definition, Index, Kind, Mention, Namespace, regex};
use crate::front::resolve::doc_lines;
use crate::front::syntax::doc_text;
use std::collections::HashSet;
use std::ops::Range;

pub fn read(text: &str) -> Index {
    let mut reader = Reader {
        text,
        cursor: Cursor::new(text),
        index: Index::default(),
        item: 0,
        docs: Vec::new(),
        parameters: HashSet::new(),
        block: None,
    };
    while let Some(class) = reader.cursor.peek(0) {
        reader.item = reader.cursor.range().start;
        reader.parameters.clear();
        match class {
            Class::Doc => reader.doc(),
            Class::Sign('#') => reader.attribute(),
            Class::Sign('}') => reader.close_block(),
            _ => reader.read_item(),
        }
    }
    Index { unclosed: reader.cursor.unclosed, ..reader.index }
}

struct Reader<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    index: Index,
    /// Where the current item starts.
    item: usize,
    /// The doc comments since the last element or item.
    docs: Vec<&'a str>,
    /// Those of the current rule.
    parameters: HashSet<&'a str>,
    block: Option<Block>,
}

/// The braces that the current item stands in.
#[derive(Clone, Copy, PartialEq)]
enum Block {
    /// With the number of the mention that defines the mode.
    Mode(usize),
    Extern,
}

impl<'a> Reader<'a> {
    fn read_item(&mut self) {
        if self.block == Some(Block::Extern) {
            return match self.cursor.peek(0) {
                Some(Class::Word) => self.named_item(Kind::Token),
                _ => self.skip_item(),
            };
        }
        if self.cursor.peek(0) != Some(Class::Word) {
            return self.skip_item();
        }
        if self.cursor.is_at_rule_name() {
            return self.named_item(Kind::Rule);
        }
        let keyword = self.cursor.written();
        self.note_word(Namespace::Keyword);
        match (keyword, self.cursor.peek(0)) {
            ("extern", _) => self.open_extern(),
            _ if self.cursor.is_at_new_item() && keyword != "pub" => {}
            ("pub", Some(Class::Word)) => self.named_item(Kind::Rule),
            ("token", Some(Class::Word)) => self.named_item(Kind::Token),
            ("skip", Some(Class::Word)) if !self.cursor.has_sign(1, '(') => self.named_item(Kind::Skip),
            ("pattern", Some(Class::Word)) => self.named_item(Kind::Pattern),
            ("namespace", Some(Class::Word)) => self.named_item(Kind::Namespace),
            ("mode", Some(Class::Word)) => self.open_mode(),
            ("import", Some(Class::Literal)) => self.import(),
            _ => self.skip_item(),
        }
    }

    fn named_item(&mut self, kind: Kind) {
        let mention = self.define(kind);
        if self.cursor.take_sign('<') {
            self.rule_parameters();
        }
        self.written_type();
        let mut head_end = self.cursor.end();
        if kind == Kind::Rule {
            self.elements();
        } else {
            if kind != Kind::Namespace
                && self.cursor.take_sign('=')
                && self.cursor.peek(0) == Some(Class::Literal)
            {
                head_end = self.cursor.range().end;
                if let Some(definition) = &mut self.index.mentions[mention].definition {
                    definition.literal = Some(self.cursor.range());
                }
            }
            self.rest_of_item();
        }
        self.extend(mention, Some(head_end));
    }

    fn rule_parameters(&mut self) {
        while self.cursor.peek(0) == Some(Class::Word) && !self.cursor.is_at_new_item() {
            self.parameters.insert(bare(self.cursor.written()));
            self.define(Kind::Parameter);
            self.cursor.take_sign(',');
        }
    }

    /// Passes all up to the `=` of a head. In a type, only the rule's parameters are names of the grammar.
    fn written_type(&mut self) {
        let start = self.cursor.end();
        let mut brackets = 0_usize;
        while !self.is_at_item_end() {
            let is_in_path = self.text[..self.cursor.end()].ends_with("::");
            match self.cursor.peek(0) {
                Some(Class::Sign('=')) if brackets == 0 => return,
                Some(Class::Sign('<' | '[')) => brackets += 1,
                Some(Class::Sign('>' | ']')) => brackets = brackets.saturating_sub(1),
                Some(Class::Word) if !is_in_path && self.parameters.contains(bare(self.cursor.written())) => {
                    self.note(self.cursor.range(), Namespace::Parameter);
                }
                _ => {}
            }
            self.pass();
            // The `;` of an array type ends no item.
            if brackets > 0 {
                self.cursor.take_sign(';');
            }
        }
        if brackets > 0 {
            self.cursor.note_unclosed(start);
        }
    }

    fn elements(&mut self) {
        while !self.is_at_item_end() {
            match self.cursor.peek(0) {
                Some(Class::Sign('#')) => self.attribute(),
                Some(Class::Doc) => self.doc(),
                Some(Class::Word) => self.element(),
                Some(Class::Literal) => {
                    self.index.literals.push(self.cursor.range());
                    self.pass();
                }
                Some(Class::Naming) => {
                    self.cursor.advance();
                    if self.cursor.peek(0) == Some(Class::Word) && !self.is_at_item_end() {
                        self.cursor.advance();
                    }
                }
                _ => self.pass(),
            }
        }
        self.end_item();
    }

    fn element(&mut self) {
        let word = self.cursor.written();
        let is_name = match word {
            _ if self.cursor.has_sign(1, ':') => false,
            "if" => !self.cursor.has_sign(1, '{'),
            "mut" => !self.cursor.has_sign(2, ':'),
            _ => true,
        };
        if is_name {
            let is_parameter = self.parameters.contains(bare(word));
            self.note(
                self.cursor.range(),
                if is_parameter { Namespace::Parameter } else { Namespace::Element },
            );
        }
        self.pass();
    }

    fn attribute(&mut self) {
        let start = self.cursor.range().start;
        self.cursor.advance();
        let namespace = if self.cursor.take_sign('!') { Namespace::Option } else { Namespace::Attribute };
        if !self.cursor.take_sign('[') {
            return;
        }
        let arguments = match self.cursor.written() {
            "push" | "switch" | "modes" | "mode" => Namespace::Mode,
            "defines" | "binds" | "refers" => Namespace::Names,
            _ => Namespace::Argument,
        };
        if self.cursor.peek(0) == Some(Class::Word) && !self.cursor.is_past_open_attribute() {
            self.note_word(namespace);
        }
        while !self.cursor.is_past_open_attribute() && !self.cursor.has_sign(0, '#') {
            if self.cursor.take_sign(']') {
                return;
            }
            let (Range { start, end }, written) = (self.cursor.range(), self.cursor.written());
            if written.strip_prefix('"').is_some_and(|rest| rest.ends_with('"')) {
                self.note(start + 1..end - 1, Namespace::Argument);
            }
            match self.cursor.peek(0) {
                Some(Class::Word) => self.note_word(arguments),
                _ => self.cursor.advance(),
            }
        }
        self.cursor.note_unclosed(start);
    }

    fn import(&mut self) {
        if let Ok(path) = syn::parse_str::<syn::LitStr>(self.cursor.written()) {
            self.index.imports.push((path.value(), self.cursor.range()));
        }
        self.skip_item();
    }

    fn open_mode(&mut self) {
        let mention = self.define(Kind::Mode);
        self.block = self.cursor.take_sign('{').then_some(Block::Mode(mention));
    }

    fn open_extern(&mut self) {
        while !self.is_at_item_end() && !self.cursor.has_sign(0, '{') {
            self.cursor.advance();
        }
        self.block = self.cursor.take_sign('{').then_some(Block::Extern);
    }

    fn close_block(&mut self) {
        self.cursor.advance();
        if let Some(Block::Mode(mention)) = self.block.take() {
            self.extend(mention, None);
        }
    }

    /// Passes an item that names nothing but patterns. It always makes progress.
    fn skip_item(&mut self) {
        if self.cursor.range().start == self.item && !self.cursor.has_sign(0, ';') {
            self.pass();
        }
        self.rest_of_item();
    }

    fn rest_of_item(&mut self) {
        while !self.is_at_item_end() {
            match self.cursor.peek(0) {
                Some(Class::Sign('[')) => self.cursor.skip_brackets('[', ']'),
                _ => self.pass(),
            }
        }
        self.end_item();
    }

    fn is_at_item_end(&self) -> bool {
        matches!(self.cursor.peek(0), None | Some(Class::Sign(';' | '}'))) || self.cursor.is_at_new_item()
    }

    fn end_item(&mut self) {
        if self.cursor.take_sign(';') {
            self.docs.clear();
        }
    }

    /// Passes one lexeme, or a block of Rust code.
    fn pass(&mut self) {
        self.docs.clear();
        if self.cursor.has_sign(0, '{') {
            return self.cursor.skip_brackets('{', '}');
        }
        if self.cursor.peek(0) == Some(Class::Literal) {
            let start = self.cursor.range().start;
            for name in regex::pattern_names(self.cursor.written()) {
                self.note(start + name.start..start + name.end, Namespace::Pattern);
            }
        }
        self.cursor.advance();
    }

    fn doc(&mut self) {
        self.docs.extend(doc_text(self.cursor.written()));
        self.cursor.advance();
    }

    fn note(&mut self, range: Range<usize>, namespace: Namespace) {
        let name = bare(&self.text[range.clone()]).to_owned();
        self.index.mentions.push(Mention { name, range, namespace, item: self.item, definition: None });
    }

    fn note_word(&mut self, namespace: Namespace) {
        self.note(self.cursor.range(), namespace);
        self.cursor.advance();
    }

    /// Notes the next word as a definition, and gives the number of that mention.
    fn define(&mut self, kind: Kind) -> usize {
        let word = self.cursor.range();
        let number = self.index.mentions.len();
        self.note_word(match kind {
            Kind::Rule | Kind::Token | Kind::Skip => Namespace::Element,
            Kind::Pattern => Namespace::Pattern,
            Kind::Mode => Namespace::Mode,
            Kind::Namespace => Namespace::Names,
            Kind::Parameter => Namespace::Parameter,
        });
        let extent = if kind == Kind::Parameter { word } else { self.item..word.end };
        let doc = doc_lines(&std::mem::take(&mut self.docs));
        self.index.mentions[number].definition =
            Some(Definition { kind, head: extent.clone(), extent, doc, literal: None });
        number
    }

    /// Lets a definition reach up to the cursor.
    fn extend(&mut self, mention: usize, head_end: Option<usize>) {
        if let Some(definition) = &mut self.index.mentions[mention].definition {
            definition.extent.end = self.cursor.end();
            definition.head.end = head_end.unwrap_or(definition.head.end);
        }
    }
}

fn bare(word: &str) -> &str {
    word.strip_prefix("r#").unwrap_or(word)
}
