//! The syntax of a `.lalrpop` file.

use super::ast::{
    Action, Alternative, Binding, Condition, Extern, ExternToken, Grammar, Item, Kind, MatchEntry, Name,
    Rule, Side, Signature, Symbol, Terminal,
};
use super::code::{self, Syntax};
use crate::support::case::{camel_case, text_words};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::limits;
use crate::support::piece::{Piece, piece};
use crate::support::source::{FileId, Span};
use crate::support::unique::Unique;
use crate::tools::import::draft::{Comments, note, note_with_text};
use crate::tools::import::reader::{BlockComments, Reader};

/// `name`, `name = "text"` or `name(others)`.
struct Attribute {
    name: Name,
    text: Option<String>,
    arguments: Vec<Attribute>,
}

struct Parser<'a> {
    reader: Reader<'a>,
    report: &'a mut Report,
}

pub fn parse(text: &str, file: FileId, report: &mut Report) -> Result<Grammar, Problem> {
    let mut parser = Parser { reader: Reader::new(text, file, BlockComments::Nested), report };
    let mut header = parser.reader.take_comments();
    // What stands right before the first item is about that.
    if let Some(last) = header.iter().rposition(|comment| comment.precedes_blank_line) {
        parser.reader.put_back(header.split_off(last + 1));
    }
    let mut grammar = Grammar { header, items: Vec::new(), footer: Vec::new(), names: Unique::new("_", 2) };
    while !parser.reader.rest().is_empty() {
        let start = parser.reader.at;
        if grammar.items.len() == limits::ITEMS {
            return Err(Problem::limit(
                parser.reader.span(start, start),
                limits::ITEMS,
                "rules and other items",
            ));
        }
        let mut comments = parser.reader.leading_comments();
        match parser.item()? {
            Some(item) => {
                comments.after = parser.reader.trailing_comments();
                grammar.items.push((item, comments));
            }
            None => parser.reader.put_back(comments.before),
        }
    }
    grammar.footer = parser.reader.take_comments();
    if !grammar.items.iter().any(|(item, _)| matches!(item, Item::Signature(_))) {
        return Err(Problem::new(Code::Syntax, Span::new(file, 0, 0), "the line `grammar;` is missing"));
    }
    define_names(&mut grammar)?;
    Ok(grammar)
}

fn define_names(grammar: &mut Grammar) -> Result<(), Problem> {
    let mut names = Unique::new("_", 2);
    let mapped = grammar.match_entries().filter_map(|entry| entry.terminal.as_ref());
    for terminal in grammar.extern_tokens().map(|token| &token.terminal).chain(mapped) {
        if let Terminal::Name(name) = terminal {
            names.reserve(name);
        }
    }
    for Rule { name, .. } in grammar.rules() {
        if names.fresh(&name.text) != name.text {
            return Err(Problem::new(
                Code::Duplicate,
                name.span,
                format!("`{}` is defined twice", name.text),
            ));
        }
    }
    for rule in grammar.rules() {
        let is_known =
            |name: &str| names.has(name) || rule.parameters.iter().any(|parameter| parameter == name);
        if let Some((name, symbol)) =
            rule.symbols().find_map(|symbol| Some((symbol.name().filter(|name| !is_known(name))?, symbol)))
        {
            return Err(Problem::new(Code::Undefined, symbol.span, format!("`{name}` is not defined")));
        }
    }
    grammar.names = names;
    Ok(())
}

/// Whether a `#[cfg]` holds without any feature.
fn holds(condition: &Attribute) -> bool {
    match condition.name.text.as_str() {
        "not" => !condition.arguments.iter().all(holds),
        "cfg" | "all" => condition.arguments.iter().all(holds),
        "any" => condition.arguments.iter().any(holds),
        _ => false,
    }
}

impl Parser<'_> {
    /// `None` for one that is left out.
    fn item(&mut self) -> Result<Option<Item>, Problem> {
        let start = self.reader.at;
        if self.reader.eat("#!") {
            self.reader.expect("[")?;
            code::read(&mut self.reader, Syntax::Expression, &[], "an attribute")?;
            self.reader.expect("]")?;
            self.leave_out(
                start,
                "this attribute is left out; it can stand on the module that includes the parser",
            );
            return Ok(None);
        }
        let attributes = self.attributes()?;
        let item = match self.reader.next_word() {
            "use" => {
                let line = code::read(&mut self.reader, Syntax::Expression, &[';'], "a path")?;
                self.reader.expect(";")?;
                Item::Use(format!("{line};"))
            }
            "grammar" => Item::Signature(self.signature()?),
            "extern" => Item::Extern(self.extern_block()?),
            "match" => Item::Match(self.match_blocks()?),
            _ => Item::Rule(Rule {
                is_inline: attributes.iter().any(|each| each.name.text == "inline"),
                ..self.rule()?
            }),
        };
        Ok(self.is_configured(&attributes, start).then_some(item))
    }

    fn leave_out(&mut self, start: usize, message: &str) {
        let span = self.reader.since(start);
        let comment = note_with_text(self.report, span, message, self.reader.source(span));
        self.reader.add_comment(comment);
    }

    /// Whether what started at `start` is there without any Cargo feature.
    fn is_configured(&mut self, attributes: &[Attribute], start: usize) -> bool {
        let conditions: Vec<&Attribute> =
            attributes.iter().filter(|attribute| attribute.name.text == "cfg").collect();
        let is_there = conditions.iter().all(|condition| holds(condition));
        if !is_there {
            self.leave_out(
                start,
                "this is left out, since a grammar has no `#[cfg]` and no feature counts as set",
            );
        } else if let Some(first) = conditions.first() {
            let message =
                "this is always there, since a grammar has no `#[cfg]` and no feature counts as set";
            let comment = note(self.report, first.name.span, message);
            self.reader.add_comment(comment);
        }
        is_there
    }

    fn attributes(&mut self) -> Result<Vec<Attribute>, Problem> {
        let mut attributes = Vec::new();
        while self.reader.eat("#") {
            self.reader.expect("[")?;
            attributes.push(self.attribute()?);
            self.reader.expect("]")?;
        }
        Ok(attributes)
    }

    fn attribute(&mut self) -> Result<Attribute, Problem> {
        self.reader.enter()?;
        let mut attribute =
            Attribute { name: self.reader.name("an attribute")?, text: None, arguments: Vec::new() };
        if self.reader.eat("=") {
            attribute.text = Some(self.string()?);
        } else if self.reader.eat("(") {
            attribute.arguments = self.list(")", Self::attribute)?;
        }
        self.reader.leave(1);
        Ok(attribute)
    }

    /// Items with commas between them, and the closer.
    fn list<T>(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, Problem>,
    ) -> Result<Vec<T>, Problem> {
        let mut items = Vec::new();
        while !self.reader.eat(closer) {
            items.push(item(self)?);
            self.comma_before(closer)?;
        }
        Ok(items)
    }

    fn comma_before(&mut self, closer: &str) -> Result<(), Problem> {
        if self.reader.eat(",") || self.reader.sees(closer) {
            Ok(())
        } else {
            Err(self.reader.expected(&format!("`,` or `{closer}`")))
        }
    }

    /// A list in braces, whose items have comments and can have `#[cfg]`.
    fn block<T>(
        &mut self,
        mut item: impl FnMut(&mut Self, &[Attribute]) -> Result<T, Problem>,
        comments_of: impl Fn(&mut T) -> &mut Comments,
    ) -> Result<Vec<T>, Problem> {
        self.reader.expect("{")?;
        let mut items = Vec::new();
        while !self.reader.eat("}") {
            let start = self.reader.at;
            let mut comments = self.reader.leading_comments();
            let attributes = self.attributes()?;
            let mut parsed = item(self, &attributes)?;
            let is_there = self.is_configured(&attributes, start);
            self.comma_before("}")?;
            if is_there {
                comments.after = self.reader.trailing_comments();
                *comments_of(&mut parsed) = comments;
                items.push(parsed);
            } else {
                self.reader.put_back(comments.before);
            }
        }
        Ok(items)
    }

    fn ty(&mut self, ends: &[char]) -> Result<String, Problem> {
        code::read(&mut self.reader, Syntax::Type, ends, "a type")
    }

    fn signature(&mut self) -> Result<Signature, Problem> {
        self.reader.eat("grammar");
        let mut signature = Signature::default();
        if self.reader.eat("<") {
            signature.generics = self.list(">", |this| this.ty(&[',']))?;
        }
        if self.reader.eat("(") {
            signature.parameters = self.list(")", |this| {
                let name = this.reader.name("a parameter")?.text;
                this.reader.expect(":")?;
                Ok((name, this.ty(&[','])?))
            })?;
        }
        if self.reader.eat_word("where") && !self.reader.sees(";") {
            signature.bounds = Some(self.ty(&[';'])?);
        }
        self.reader.expect(";")?;
        Ok(signature)
    }

    fn extern_block(&mut self) -> Result<Extern, Problem> {
        self.reader.eat("extern");
        self.reader.expect("{")?;
        let mut block = Extern::default();
        while !self.reader.eat("}") {
            let start = self.reader.at;
            if self.reader.eat_word("enum") {
                block.token_type = Some(self.ty(&['{'])?);
                block.tokens = self.block(|this, _| this.extern_token(), |token| &mut token.comments)?;
                continue;
            } else if !self.reader.eat_word("type") {
                return Err(self.reader.expected("`type`, `enum` or `}`"));
            }
            let name = self.reader.name("`Location` or `Error`")?;
            self.reader.expect("=")?;
            let ty = self.ty(&[';'])?;
            self.reader.expect(";")?;
            if name.text == "Error" {
                block.error_type = Some(ty);
            } else if ty != "usize" {
                self.leave_out(start, "locations are now byte offsets, of the type `usize`");
            }
        }
        Ok(block)
    }

    fn extern_token(&mut self) -> Result<ExternToken, Problem> {
        let terminal = self.terminal()?;
        self.reader.expect("=>")?;
        let written = code::read(&mut self.reader, Syntax::Type, &[','], "a pattern")?;
        let mut token = ExternToken {
            terminal,
            pattern: vec![String::new()],
            types: Vec::new(),
            comments: Comments::default(),
        };
        let mut depth = 0;
        for (start, kind, text) in code::pieces(&written) {
            let closes = kind == Piece::Punct('>') && !written[..start].ends_with('-');
            depth -= usize::from(closes && depth > 0);
            match (kind, depth) {
                (Piece::Punct('<'), 0) => token.types.push(String::new()),
                (_, 0) if closes => token.pattern.push(String::new()),
                (_, 0) => token.pattern.last_mut().into_iter().for_each(|last| *last += text),
                _ => token.types.last_mut().into_iter().for_each(|last| *last += text),
            }
            depth += usize::from(kind == Piece::Punct('<'));
        }
        Ok(token)
    }

    fn match_blocks(&mut self) -> Result<Vec<Vec<MatchEntry>>, Problem> {
        let mut blocks = Vec::new();
        while self.reader.eat_word(if blocks.is_empty() { "match" } else { "else" }) {
            blocks.push(self.block(|this, _| this.match_entry(), |entry| &mut entry.comments)?);
        }
        Ok(blocks)
    }

    fn match_entry(&mut self) -> Result<MatchEntry, Problem> {
        let start = self.reader.at;
        let literal = match self.reader.eat_word("_") {
            true => None,
            false => Some(self.literal()?.ok_or_else(|| self.reader.expected("a string, a regex or `_`"))?),
        };
        let terminal = match literal.is_some() && self.reader.eat("=>") {
            true if self.reader.eat("{") => self.reader.expect("}").map(|()| None)?,
            true => Some(self.terminal()?),
            false => literal.clone(),
        };
        Ok(MatchEntry { literal, terminal, comments: Comments::default(), span: self.reader.since(start) })
    }

    /// The string or the regex that comes next, if any.
    fn literal(&mut self) -> Result<Option<Terminal>, Problem> {
        let rest = self.reader.rest();
        if !["\"", "r\"", "r#\"", "r##"].iter().any(|start| rest.starts_with(start)) {
            return Ok(None);
        }
        let (Piece::Literal, length) = piece(rest) else { return Err(self.reader.unclosed("string")) };
        let start = self.reader.at;
        let written = self.reader.advance(length);
        let text = syn::parse_str::<syn::LitStr>(written)
            .map_err(|_| {
                Problem::new(Code::Syntax, self.reader.since(start), "this is not a valid Rust literal")
            })?
            .value();
        Ok(Some(if written.starts_with('r') { Terminal::Regex(text) } else { Terminal::Text(text) }))
    }

    fn string(&mut self) -> Result<String, Problem> {
        match self.literal()? {
            Some(Terminal::Text(text) | Terminal::Regex(text)) => Ok(text),
            _ => Err(self.reader.expected("a string")),
        }
    }

    fn terminal(&mut self) -> Result<Terminal, Problem> {
        match self.literal()? {
            Some(literal) => Ok(literal),
            None => Ok(Terminal::Name(self.name("a terminal")?.text)),
        }
    }

    /// Any text can be a name in backticks.
    fn name(&mut self, what: &str) -> Result<Name, Problem> {
        let Some(rest) = self.reader.rest().strip_prefix('`') else { return self.reader.name(what) };
        let length = rest.find('`').ok_or_else(|| self.reader.unclosed("name"))?;
        let start = self.reader.at;
        self.reader.advance(length + 2);
        Ok(Name {
            text: format!("_{}", camel_case(&text_words(&rest[..length]))),
            span: self.reader.since(start),
        })
    }

    /// A macro's `<` comes right after its name.
    fn eat_macro_bracket(&mut self) -> bool {
        self.reader.at == self.reader.last_end && self.reader.eat("<")
    }

    fn rule(&mut self) -> Result<Rule, Problem> {
        let start = self.reader.at;
        let is_pub = self.reader.eat_word("pub");
        if is_pub && self.reader.eat("(") {
            code::read(&mut self.reader, Syntax::Expression, &[], "a path")?;
            self.reader.expect(")")?;
        }
        let name = self.name("a nonterminal")?;
        let mut parameters = Vec::new();
        if self.eat_macro_bracket() {
            parameters = self.list(">", |this| Ok(this.reader.name("a parameter")?.text))?;
        }
        let ty = if self.reader.eat(":") { Some(self.ty(&['='])?) } else { None };
        self.reader.expect("=")?;
        let alternatives = if self.reader.sees("{") {
            let alternatives = self.block(Self::alternative, |alternative| &mut alternative.comments)?;
            self.reader.eat(";");
            alternatives
        } else {
            let attributes = self.attributes()?;
            let only = self.alternative(&attributes)?;
            self.reader.expect(";")?;
            vec![only]
        };
        let is_multiline = self.reader.source(self.reader.since(start)).contains('\n');
        Ok(Rule { name, is_pub, is_inline: false, parameters, ty, alternatives, is_multiline })
    }

    fn alternative(&mut self, attributes: &[Attribute]) -> Result<Alternative, Problem> {
        let start = self.reader.at;
        let mut alternative = Alternative::new(self.symbols()?, self.reader.since(start));
        if self.reader.eat_word("if") {
            alternative.condition = Some(self.condition()?);
        }
        if let Some((_, kind)) =
            [("=>@L", Kind::Start), ("=>@R", Kind::End)].into_iter().find(|(sign, _)| self.reader.eat(sign))
        {
            alternative.symbols.iter_mut().for_each(|symbol| symbol.binding = Binding::None);
            alternative.symbols.push(Symbol {
                binding: Binding::Chosen,
                kind,
                span: self.reader.since(start),
            });
        } else if self.reader.sees("=>") {
            let can_fail = self.reader.sees("=>?");
            self.reader.eat(if can_fail { "=>?" } else { "=>" });
            let code = code::read(&mut self.reader, Syntax::Expression, &[',', ';'], "an action")?;
            alternative.action = Some(Action { code, can_fail });
        } else if alternative.symbols.is_empty() {
            return Err(self.reader.expected("a symbol or `=>`"));
        }
        alternative.span = self.reader.since(start);
        for attribute in attributes {
            let value =
                attribute.arguments.first().and_then(|argument| argument.text.as_deref()).unwrap_or_default();
            let refuse = |form: &str| {
                Problem::new(
                    Code::Syntax,
                    attribute.name.span,
                    format!("this attribute has to be like `{form}`"),
                )
            };
            let sides =
                [("left", Side::Left), ("right", Side::Right), ("none", Side::None), ("all", Side::All)];
            match attribute.name.text.as_str() {
                "precedence" => {
                    alternative.level =
                        Some(value.parse().map_err(|_| refuse("#[precedence(level = \"1\")]"))?)
                }
                "assoc" => {
                    let side = sides
                        .iter()
                        .find(|(name, _)| *name == value)
                        .ok_or_else(|| refuse("#[assoc(side = \"left\")]"))?;
                    alternative.side = Some(side.1);
                }
                _ => {}
            }
        }
        Ok(alternative)
    }

    fn condition(&mut self) -> Result<Condition, Problem> {
        let parameter = self.reader.name("a parameter of the macro")?;
        let operator = ["==", "!=", "~~", "!~"].into_iter().find(|operator| self.reader.eat(operator));
        let operator = operator.ok_or_else(|| self.reader.expected("`==`, `!=`, `~~` or `!~`"))?;
        Ok(Condition {
            parameter,
            is_regex: operator.ends_with('~'),
            is_negated: operator.starts_with('!'),
            text: self.string()?,
        })
    }

    fn symbols(&mut self) -> Result<Vec<Symbol>, Problem> {
        let mut symbols = Vec::new();
        while self.reader.rest().starts_with(['<', '(', '"', '@', '!', '`'])
            || !matches!(self.reader.next_word(), "" | "if")
        {
            if symbols.len() == limits::SEQUENCE {
                return Err(Problem::limit(
                    self.reader.since(self.reader.at),
                    limits::SEQUENCE,
                    "elements in one alternative",
                ));
            }
            symbols.push(self.symbol()?);
        }
        Ok(symbols)
    }

    fn symbol(&mut self) -> Result<Symbol, Problem> {
        if !self.reader.eat("<") {
            return self.repeated();
        }
        let binding = self.pattern().map_or(Binding::Chosen, Binding::Named);
        let symbol = Symbol { binding, ..self.repeated()? };
        self.reader.expect(">")?;
        Ok(symbol)
    }

    /// Takes `name:`, `mut name:` or `(a, b):`, if that comes next.
    fn pattern(&mut self) -> Option<String> {
        let rest = self.reader.rest();
        let end = rest
            .find(|c: char| !unicode_ident::is_xid_continue(c) && !c.is_whitespace() && !"(),".contains(c))?;
        let pattern = rest[..end].split_whitespace().collect::<Vec<_>>().join(" ");
        if pattern.is_empty() || !rest[end..].starts_with(':') {
            return None;
        }
        self.reader.advance(end + 1);
        Some(pattern)
    }

    fn repeated(&mut self) -> Result<Symbol, Problem> {
        let start = self.reader.at;
        self.reader.enter()?;
        let mut levels = 1;
        let mut kind = self.atom()?;
        loop {
            let symbol = Symbol { binding: Binding::None, kind, span: self.reader.since(start) };
            let Some(count) = self.reader.eat_count() else {
                self.reader.leave(levels);
                return Ok(symbol);
            };
            self.reader.enter()?;
            levels += 1;
            kind = Kind::Repeat(Box::new(symbol), count);
        }
    }

    fn atom(&mut self) -> Result<Kind, Problem> {
        if self.reader.eat("@L") {
            Ok(Kind::Start)
        } else if self.reader.eat("@R") {
            Ok(Kind::End)
        } else if self.reader.eat("!") {
            Ok(Kind::Error)
        } else if self.reader.eat("(") {
            let symbols = self.symbols()?;
            self.reader.expect(")")?;
            Ok(Kind::Group(symbols))
        } else if let Some(literal) = self.literal()? {
            Ok(Kind::Atom(literal))
        } else {
            let name = self.name("a symbol")?.text;
            Ok(if self.eat_macro_bracket() {
                Kind::Macro(name, self.list(">", Self::symbol)?)
            } else {
                Kind::Atom(Terminal::Name(name))
            })
        }
    }
}
