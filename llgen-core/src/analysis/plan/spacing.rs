//! The facts that tell the formatter where white space can stand.

use crate::front::grammar::{Grammar, Lines, ModeChange, Token};
use crate::front::lexer::regexes::Variant;
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools::Fact;
use regex_syntax::hir::{Class, Hir, HirKind};

pub fn add(grammar: &Grammar, regexes: &[(TokenId, Vec<Variant>)], facts: &mut Vec<Fact<'_>>) {
    let options = &grammar.options;
    facts.push(Fact::Style(options.style.indent, options.style.width));
    facts.push(Fact::StartMode(grammar.start_mode(0).0 as u16));
    for (id, token) in grammar.tokens.entries() {
        let kind = id.0 as u16;
        facts.extend(token.mode_change.map(|change| match change {
            ModeChange::Push(mode) => Fact::Pushes(kind, mode.0 as u16),
            ModeChange::Switch(mode) => Fact::Switches(kind, mode.0 as u16),
            ModeChange::Pop => Fact::Pops(kind),
        }));
        let Some(lines) = &options.lines else { continue };
        facts.extend(match id {
            Lines::NEWLINE => Some(Fact::Newline(kind)),
            Lines::INDENT if lines.has_indentation => Some(Fact::Indent(kind)),
            Lines::DEDENT if lines.has_indentation => Some(Fact::Dedent(kind)),
            _ if lines.brackets_opened(token) > 0 => Some(Fact::JoinsLines(kind)),
            _ if lines.blocks_opened(token) > 0 => Some(Fact::SplitsLines(kind)),
            _ => None,
        });
    }
    for (id, variants) in regexes {
        let token = &grammar.tokens[*id];
        let skips = |byte: u8| skips_byte(token, variants, byte);
        let modes = || token.modes.iter().map(|mode| mode.0 as u16);
        facts.extend(modes().filter(|_| skips(b' ')).map(Fact::SkipsSpaces));
        facts.extend(modes().filter(|_| skips(b'\n')).map(Fact::SkipsBreaks));
    }
}

/// Whether the token is a skip for just this ASCII character that keeps the mode. It leaves anchors, conditions and other
/// tokens aside.
pub fn skips_byte(token: &Token, variants: &[Variant], byte: u8) -> bool {
    token.is_skip
        && token.mode_change.is_none()
        && variants.iter().any(|variant| matches_byte(&variant.body, byte))
}

/// Whether the regex matches the text that is just this ASCII character.
pub fn matches_byte(regex: &Hir, byte: u8) -> bool {
    let can_be_empty = |part: &Hir| part.properties().minimum_len() == Some(0);
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => false,
        HirKind::Literal(literal) => *literal.0 == [byte],
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&byte.into()))
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&byte))
        }
        HirKind::Repetition(repetition) => repetition.min <= 1 && matches_byte(&repetition.sub, byte),
        HirKind::Capture(capture) => matches_byte(&capture.sub, byte),
        HirKind::Alternation(choices) => choices.iter().any(|choice| matches_byte(choice, byte)),
        HirKind::Concat(parts) => match Vec::from_iter(parts.iter().filter(|part| !can_be_empty(part)))[..] {
            [] => parts.iter().any(|part| matches_byte(part, byte)),
            [only] => matches_byte(only, byte),
            _ => false,
        },
    }
}
