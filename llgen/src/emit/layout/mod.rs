//! A function's tokens as lines, without parsing them.
//!
//! The parser's functions are nearly all of a large grammar's file, and taking them through syn and prettyplease
//! costs more than all else together. They are plain statements, so the tokens tell enough. Only white space is
//! added: a wrong guess about the user's types can make a line look odd, but not change its meaning.

#[cfg(test)]
mod tests;

use crate::collect::CollectVec;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use std::fmt::Write;
use std::ops::Range;

const WIDTH: usize = 100;
/// The words after which an operator or a bracket starts something new.
const KEYWORDS: [&str; 12] =
    ["as", "break", "const", "dyn", "else", "if", "impl", "let", "match", "mut", "return", "where"];

/// Gives `line` each line of the function, with its depth of indentation.
pub fn function(tokens: TokenStream, depth: usize, line: &mut dyn FnMut(usize, &str)) {
    let mut writer = Writer {
        finish: line,
        depth,
        line: String::with_capacity(2 * WIDTH),
        lines: 0,
        previous: Previous::Opener,
        brackets: Vec::new(),
        commas: Vec::new(),
        bars: Vec::new(),
    };
    writer.sequence(tokens, Within::Header);
    writer.end_line();
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    /// What the next token follows without a space.
    Opener,
    /// An infix operator, a keyword or a lifetime.
    Connective,
    Operand,
    /// An operand that braces make a struct of.
    TypeName,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Header,
    Block,
    /// Brackets, whose content starts at this offset in the line.
    Brackets(usize),
}

struct Writer<'a> {
    finish: &'a mut dyn FnMut(usize, &str),
    depth: usize,
    line: String,
    lines: usize,
    previous: Previous,
    /// Where the line can be broken: the content of its brackets, after each comma with the start of the content
    /// that it is in, and before each `|` of a pattern and `where`.
    brackets: Vec<Range<usize>>,
    commas: Vec<(usize, usize)>,
    bars: Vec<usize>,
}

/// What is open in a sequence of tokens, besides the brackets around it.
#[derive(Default)]
struct Open {
    angles: usize,
    closure_parameters: bool,
}

impl Writer<'_> {
    fn sequence(&mut self, tokens: TokenStream, within: Within) {
        let (mut open, mut operator, mut is_after_block) = (Open::default(), String::new(), false);
        for tree in tokens {
            if std::mem::take(&mut is_after_block) && !continues_block(&tree) {
                self.end_line();
            }
            // What touches a character literal counts as joint too.
            if !operator.is_empty() && !matches!(tree, TokenTree::Punct(_)) {
                self.operator(&std::mem::take(&mut operator), within, &mut open);
            }
            match tree {
                TokenTree::Punct(punct) => {
                    operator.push(punct.as_char());
                    if punct.spacing() == Spacing::Alone || punct.as_char() == '\'' {
                        self.operator(&operator, within, &mut open);
                        operator.clear();
                    }
                }
                TokenTree::Ident(word) => self.word(&word),
                TokenTree::Literal(literal) => self.word(&literal),
                TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => self.bracketed(group),
                TokenTree::Group(group)
                    if open.angles > 0 || self.previous == Previous::TypeName && within != Within::Header =>
                {
                    self.bracketed(group);
                }
                TokenTree::Group(group) => {
                    self.block(group);
                    is_after_block = within == Within::Block;
                }
            }
        }
        if !operator.is_empty() {
            self.operator(&operator, within, &mut open);
        }
    }

    fn space(&mut self) {
        if self.previous != Previous::Opener {
            self.line.push(' ');
        }
    }

    fn is_after_operand(&self) -> bool {
        matches!(self.previous, Previous::Operand | Previous::TypeName)
    }

    fn word(&mut self, word: &dyn std::fmt::Display) {
        self.space();
        let start = self.line.len();
        let _ = write!(self.line, "{word}");
        let (before, word) = self.line.split_at(start);
        self.bars.extend((word == "where").then_some(start));
        self.previous = match word {
            _ if before.ends_with('\'') || KEYWORDS.contains(&word) => Previous::Connective,
            _ if word.starts_with(|c: char| c.is_ascii_uppercase()) => Previous::TypeName,
            _ => Previous::Operand,
        };
    }

    /// Writes punctuation characters that touch. A lone `<` or `>` is taken for a bracket.
    fn operator(&mut self, operator: &str, within: Within, open: &mut Open) {
        let (is_infix, bytes) = (self.is_after_operand(), operator.as_bytes());
        let is_closure_bar = operator == "|" && (open.closure_parameters || !is_infix);
        match bytes {
            [first, ..] if would_join(self.line.as_bytes().last(), *first) => self.line.push(' '),
            [b'<' | b'>', b'=', ..] => self.space(),
            [b'<' | b'.' | b'?', ..] | [b':', b':', ..] | [b'!'] if is_infix => {}
            [b':', b':', ..] => self.space(),
            [b',' | b';' | b':' | b'>', ..] => {}
            [b'|'] if open.closure_parameters => {}
            [b'|'] if is_infix && within == Within::Block => {
                self.line.push(' ');
                self.bars.push(self.line.len());
            }
            _ => self.space(),
        }
        self.line.push_str(operator);
        open.closure_parameters ^= is_closure_bar;
        if !matches!(bytes, [.., b'-' | b'=', b'>'] | [b'<' | b'>', b'=']) {
            let count = |angle: u8| bytes.iter().filter(|&&byte| byte == angle).count();
            open.angles = (open.angles + count(b'<')).saturating_sub(count(b'>'));
        }
        self.previous = match bytes {
            b".." => Previous::Connective,
            [.., b'\'' | b'.' | b'<' | b'#' | b'!'] | [.., b':', b':'] | b"..=" => Previous::Opener,
            [b'&', b'&'] | [b'&' | b'*' | b'-'] if is_infix => Previous::Connective,
            [b'?'] if is_infix => Previous::Operand,
            [.., b'&' | b'*' | b'-' | b'?'] => Previous::Opener,
            [b'|'] if open.closure_parameters => Previous::Opener,
            [.., b'-' | b'=', b'>'] => Previous::Connective,
            [.., b'>'] => Previous::Operand,
            _ => Previous::Connective,
        };
        let separates = operator.ends_with(',') && open.angles == 0 && !open.closure_parameters;
        match within {
            Within::Block if separates || operator.ends_with(';') => self.end_line(),
            Within::Brackets(start) if separates => self.commas.push((start, self.line.len())),
            _ => {}
        }
    }

    fn bracketed(&mut self, group: Group) {
        let is_attribute = self.line == "#";
        let (opener, closer) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{ ", " }"),
            Delimiter::None => ("", ""),
        };
        if !self.is_after_operand() || !matches!(opener, "(" | "[") {
            self.space();
        }
        self.line.push_str(opener);
        let (start, lines) = (self.line.len(), self.lines);
        self.previous = Previous::Opener;
        self.sequence(content(group), Within::Brackets(start));
        if lines == self.lines && self.line.len() > start {
            self.brackets.push(start..self.line.len());
        }
        self.line.push_str(closer);
        self.previous = Previous::Operand;
        if is_attribute {
            self.end_line();
        }
    }

    fn block(&mut self, group: Group) {
        self.space();
        self.line.push('{');
        let tokens = content(group);
        if !tokens.is_empty() {
            self.end_line();
            self.depth += 1;
            self.sequence(tokens, Within::Block);
            self.end_line();
            self.depth -= 1;
        }
        self.line.push('}');
        self.previous = Previous::Operand;
    }

    fn end_line(&mut self) {
        if !self.line.is_empty() {
            self.wrap(0..self.line.len(), self.depth);
        }
        self.line.clear();
        self.brackets.clear();
        self.commas.clear();
        self.bars.clear();
        self.lines += 1;
        self.previous = Previous::Opener;
    }

    /// Finishes a part of the line. If that is too long, it is broken at its bars, or else in its widest brackets.
    fn wrap(&mut self, part: Range<usize>, depth: usize) {
        let text = self.line[part.clone()].trim_matches(' ');
        if 4 * depth + text.len() <= WIDTH {
            return (self.finish)(depth, text);
        }
        let bars = self.bars.iter().filter(|&&bar| part.start < bar && bar < part.end);
        let bars: Vec<usize> = bars.copied().collect_vec();
        if !bars.is_empty() {
            return self.wrap_pieces(part, bars, depth);
        }
        let inner = self.brackets.iter().filter(|inner| part.start < inner.start && inner.end < part.end);
        let Some(widest) = inner.max_by_key(|inner| inner.len()).cloned() else {
            return (self.finish)(depth, text);
        };
        let commas =
            self.commas.iter().filter(|&&(start, comma)| start == widest.start && comma < widest.end);
        let commas = commas.map(|&(_, comma)| comma).collect_vec();
        self.wrap(part.start..widest.start, depth);
        self.wrap_pieces(widest.clone(), commas, depth + 1);
        self.wrap(widest.end..part.end, depth);
    }

    fn wrap_pieces(&mut self, Range { mut start, end }: Range<usize>, cuts: Vec<usize>, depth: usize) {
        for cut in cuts {
            self.wrap(start..cut, depth);
            start = cut;
        }
        self.wrap(start..end, depth);
    }
}

/// Drops the group first: tokens that it still shares would be copied.
fn content(group: Group) -> TokenStream {
    group.stream()
}

/// Whether two characters that were apart would make one operator if they touched. `>>` closes two brackets too.
fn would_join(last: Option<&u8>, next: u8) -> bool {
    last.is_some_and(|&last| {
        next == b'=' || last == next && b".:<&|".contains(&next) || matches!(&[last, next], b"->" | b"=>")
    })
}

fn continues_block(next: &TokenTree) -> bool {
    match next {
        TokenTree::Punct(punct) => ",;.?=".contains(punct.as_char()),
        TokenTree::Ident(word) => word == "else",
        _ => false,
    }
}
