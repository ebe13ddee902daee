//! Writes the words and comments with new gaps, and breaks the lists that are too long.

use super::guard::{Pin, Pins};
use super::indentation::{Indenter, Level};
use super::spacing::has_space;
use super::text::{BLANKS, Text};
use crate::description::{Description, Style};
use llgen_runtime::Span;

const LINE_ENDS: [char; 2] = ['\r', '\n'];
/// One blank line.
const MOST_BREAKS: usize = 2;
const TAB_WIDTH: usize = 4;

pub struct Printed {
    pub text: String,
    /// Where each word is in it.
    pub starts: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Plan {
    is_frozen: bool,
    has_space: bool,
    /// The author has a line break in the gap.
    is_broken: bool,
    /// If not, one is to be added.
    needs_break: bool,
    /// The width of all that comes before the gap, if that were one line.
    offset: usize,
    /// The first gap from this one on that has a line break, or follows a word with one.
    next_break: usize,
}

struct Printer<'a> {
    text: &'a Text,
    style: &'a Style,
    plans: Vec<Plan>,
    indenter: Indenter<'a>,
    printed: Printed,
    /// The file's first.
    line_end: &'a str,
    /// The width of the current line, up to the offset `measured`.
    column: usize,
    measured: usize,
}

pub fn print(text: &Text, description: &Description, pins: &Pins) -> Printed {
    let style = &description.style;
    let mut printer = Printer {
        text,
        style,
        plans: plans(text, description, pins),
        indenter: Indenter::new(text, style.has_indentation),
        printed: Printed {
            text: String::with_capacity(text.source.len()),
            starts: Vec::with_capacity(text.words.len()),
        },
        line_end: first_line_end(&text.source).unwrap_or("\n"),
        column: 0,
        measured: 0,
    };
    printer.printed.text += &text.source[..text.gap(0).start];
    let mut lists = text.list_breaks.chunk_by(|a, b| a.0 == b.0).peekable();
    for at in 0..text.words.len() {
        printer.word(at);
        if let Some(list) = lists.next_if(|list| list[0].0 == at)
            && printer.must_break(at)
        {
            list.iter().for_each(|&(_, start)| {
                printer.plans[start].needs_break |= text.words[start].gap.takes_break
            });
        }
    }
    printer.printed
}

fn plans(text: &Text, description: &Description, pins: &Pins) -> Vec<Plan> {
    let end = text.words.len() - 1;
    let mut plans = Vec::with_capacity(end + 2);
    let mut offset = 0;
    for (at, word) in text.words.iter().enumerate() {
        let pin = pins.of(text, at);
        let gap = &text.source[text.gap(at).range()];
        let is_frozen = !word.gap.takes_space || pin == Some(Pin::AsWritten);
        let has_space = at > 0 && at < end && (pin == Some(Pin::Spaced) || has_space(text, description, at));
        let is_broken = gap.contains(LINE_ENDS);
        let needs_break = (word.gap.starts_line || at == end) && word.gap.takes_break && !is_frozen;
        let ends_line =
            is_broken || needs_break || at == end || at > 0 && text.word(at - 1).contains(LINE_ENDS);
        plans.push(Plan {
            is_frozen,
            has_space,
            is_broken,
            needs_break,
            offset,
            next_break: if ends_line { at } else { usize::MAX },
        });
        let comments = text.comments_before(at).iter().map(|(_, span)| 1 + width(&text.source[span.range()]));
        let first_line = text.word(at).split(LINE_ENDS).next().unwrap_or_default();
        offset += if is_frozen { width(gap) } else { usize::from(has_space) + comments.sum::<usize>() }
            + width(first_line);
    }
    for at in (0..end).rev() {
        plans[at].next_break = plans[at].next_break.min(plans[at + 1].next_break);
    }
    plans
}

impl<'a> Printer<'a> {
    /// For the list whose opening bracket has just been written.
    fn must_break(&mut self, opener: usize) -> bool {
        let first = self.plans[opener + 1];
        let mut end = self.text.words[opener].partner.unwrap_or(opener) + 1;
        end += usize::from(self.text.is_separator(end) || self.text.word(end) == ":");
        let rest = self.plans[end.min(first.next_break)].offset - first.offset;
        first.is_broken
            || first.needs_break
            || self.text.words[opener + 1].gap.takes_break
                && !first.is_frozen
                && self.column() + rest > self.style.width
    }

    fn column(&mut self) -> usize {
        let new = &self.printed.text[self.measured..];
        self.column =
            new.rfind(LINE_ENDS).map_or_else(|| self.column + width(new), |end| width(&new[end + 1..]));
        self.measured = self.printed.text.len();
        self.column
    }

    fn word(&mut self, at: usize) {
        self.indenter.reach(at);
        let plan = self.plans[at];
        let level = if plan.is_frozen {
            self.printed.text += &self.text.source[self.text.gap(at).range()];
            plan.is_broken.then(|| self.indenter.level(at))
        } else {
            self.gap(at, plan)
        };
        self.indenter.place(at, level);
        self.printed.starts.push(self.printed.text.len());
        self.printed.text += self.text.word(at);
    }

    /// Gives the word's level, if it is the first on its line.
    fn gap(&mut self, at: usize, plan: Plan) -> Option<Level> {
        let text = self.text;
        let source: &'a str = &text.source;
        let gap = text.gap(at);
        let is_end = text.is_end(at);
        // A token can be a line break too.
        let mut is_line_start = at == 0 || text.word(at - 1).ends_with(LINE_ENDS);
        let starts_line = is_line_start || plan.is_broken || plan.needs_break;
        let level = starts_line.then(|| self.indenter.level(at));
        let depth = level.map_or(0, |level| level.depth);
        // A comment after a separator is about the next item, so a new break goes before it.
        let adds_break = plan.needs_break && !plan.is_broken && !is_end;
        let mut start = gap.start;
        let comments = text.comments_before(at);
        for (index, &(_, span)) in comments.iter().enumerate() {
            let comment = &source[span.range()];
            let is_first = at == 0 && index == 0;
            let least = usize::from(index == 0 && adds_break && !is_line_start);
            is_line_start |= !is_first
                && self.breaks(&source[start..span.start], least, MOST_BREAKS - usize::from(is_line_start));
            let next = comments.get(index + 1).map_or(gap.end, |(_, next)| next.start);
            if is_line_start {
                let has_own_line = is_end || source[span.end..next].contains(LINE_ENDS) || next < gap.end;
                self.indent(if has_own_line { self.comment_depth(at, span, depth) } else { depth });
            } else if !matches!(comment, "," | ";")
                && (index > 0 || plan.is_broken || !matches!(text.word(at - 1), "(" | "["))
            {
                self.printed.text.push(' ');
            }
            self.printed.text += comment;
            is_line_start = false;
            start = span.end;
        }
        let least =
            usize::from(!is_line_start && (adds_break && comments.is_empty() || plan.needs_break && is_end));
        let most = if is_end { 1 } else { MOST_BREAKS } - usize::from(is_line_start);
        is_line_start |=
            (at > 0 || !comments.is_empty()) && self.breaks(&source[start..gap.end], least, most);
        if is_end || text.word(at).starts_with(BLANKS) && !plan.has_space {
            return level;
        } else if is_line_start {
            self.indent(depth);
        } else if plan.has_space || !comments.is_empty() && !matches!(text.word(at), "," | ";" | ")" | "]") {
            self.printed.text.push(' ');
        }
        level
    }

    /// Writes as many line breaks as `blank` has, within these bounds. Tells whether there were any.
    fn breaks(&mut self, blank: &'a str, least: usize, most: usize) -> bool {
        let line_end = first_line_end(blank);
        let written =
            line_end.map_or(0, |end| blank.matches(end.chars().next_back().unwrap_or('\n')).count());
        let count = written.max(least).min(most);
        (0..count).for_each(|_| self.printed.text += line_end.unwrap_or(self.line_end));
        count > 0
    }

    fn indent(&mut self, depth: usize) {
        (0..depth).for_each(|_| self.printed.text += &self.style.indent);
    }

    /// A comment goes with the next line, unless that closes something, or the author has kept it in the block before.
    fn comment_depth(&self, at: usize, comment: Span, depth: usize) -> usize {
        let indentation = |offset: usize| {
            let before = &self.text.source[..offset];
            width(&before[before.trim_end_matches([' ', '\t']).len()..])
        };
        let next = if self.text.is_end(at) { 0 } else { indentation(self.text.words[at].span.start) };
        match self.indenter.current.depth {
            _ if self.indenter.is_closer(at) => depth + 1,
            earlier if earlier > depth && indentation(comment.start) > next => earlier,
            _ => depth,
        }
    }
}

fn first_line_end(text: &str) -> Option<&str> {
    let rest = &text[text.find(LINE_ENDS)?..];
    Some(&rest[..if rest.starts_with("\r\n") { 2 } else { 1 }])
}

fn width(text: &str) -> usize {
    text.chars().map(|c| if c == '\t' { TAB_WIDTH } else { 1 }).sum()
}
