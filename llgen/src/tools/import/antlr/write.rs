//! Prints the translated rules, and then the tokens.

use super::ast::{Alternative, Count, Element, Grammar, Kind, MAIN, Preference, Rule};
use super::tokens::{Lexer, Token};
use crate::support::case::text_words;
use crate::support::diagnostic::Code;
use crate::tools::import::draft::{Comment, Comments, Draft, Lines, Written, quoted};
use rustc_hash::FxHashSet;

pub fn draft(grammar: &Grammar, lexer: &Lexer, entries: &[String]) -> Draft {
    let mut draft = Draft { tool: "ANTLR", options: vec!["#![tree]".to_owned()], ..Draft::default() };
    draft.expected_warnings =
        vec![Code::Unreachable, Code::UnusedLabel, Code::UnusedPattern, Code::UnusedToken];
    draft.is_ready_for_ast = true;
    draft.header.comments(&grammar.header);
    if grammar.ignores_case {
        draft.options.push("#![case_insensitive]".to_owned());
    }
    draft.lookahead.clone_from(&grammar.lookahead);
    if grammar.rules.is_empty() {
        draft.body.line(format_args!("pub {} = ~()*;", grammar.names.clone().fresh("tokens")));
    }
    for rule in &grammar.rules {
        draft.origins.insert(rule.name.text.clone(), rule.name.span);
        write_rule(rule, entries.contains(&rule.name.text), &mut draft.body);
    }
    draft.body.comments(&grammar.rules_footer);
    draft.body.blank_line();
    write_unused_literals(grammar, lexer, &mut draft.body);
    write_tokens(lexer, &mut draft.body);
    draft.body.comments(&grammar.lexer_footer);
    draft
}

fn write_rule(rule: &Rule, is_entry: bool, out: &mut Lines) {
    let visibility = match (is_entry, rule.is_helper) {
        (true, _) => "pub ",
        (_, true) => "#[hidden] ",
        _ => "",
    };
    let head = format!("{visibility}{}{}", rule.name.text, if rule.is_text { ": &str" } else { "" });
    let written = rule
        .alternatives
        .iter()
        .map(|each| Written { text: show_alternative(each), comments: &each.comments });
    out.rule(&head, &written.collect::<Vec<_>>(), &rule.comments, rule.is_multiline);
}

fn show_alternative(alternative: &Alternative) -> String {
    let mut parts = Vec::from_iter(alternative.level.clone());
    // Before a leading repetition, one attribute is for both.
    if alternative.elements.first().and_then(preference_of).is_none() {
        parts.extend(alternative.preference.map(|preference| attribute(preference).to_owned()));
    }
    for element in &alternative.elements {
        parts.extend(preference_of(element).map(|preference| attribute(preference).to_owned()));
        parts.push(show_element(element));
    }
    if alternative.elements.is_empty() {
        parts.push("()".to_owned());
    }
    parts.extend(alternative.name.as_ref().map(|name| format!("=> {name}")));
    parts.join(" ")
}

fn preference_of(element: &Element) -> Option<Preference> {
    if let Kind::Repeat(repeat) = &element.kind { repeat.preference } else { None }
}

fn attribute(preference: Preference) -> &'static str {
    match preference {
        Preference::Prefer => "#[prefer]",
        Preference::Try => "#[try]",
    }
}

pub fn show_element(element: &Element) -> String {
    let group = |alternatives: &[Alternative]| {
        format!("({})", alternatives.iter().map(show_alternative).collect::<Vec<_>>().join(" | "))
    };
    let text = match &element.kind {
        Kind::Name(name) => name.clone(),
        Kind::Literal(text) => quoted(text),
        Kind::Set(_) | Kind::End => "()".to_owned(),
        Kind::AnyBut(excluded) if excluded.len() == 1 => format!("~{}", show_element(&excluded[0])),
        Kind::AnyBut(excluded) => {
            format!("~({})", excluded.iter().map(show_element).collect::<Vec<_>>().join(" | "))
        }
        Kind::Group(alternatives) => group(alternatives),
        Kind::Text(alternatives) => format!("${}", group(alternatives)),
        Kind::Repeat(repeat) => {
            let mut item = show_element(&repeat.item);
            if matches!(repeat.item.kind, Kind::Repeat(_)) || repeat.item.label.is_some() {
                item = format!("({item})");
            }
            match (&repeat.separator, repeat.count) {
                (Some(separator), Count::AtLeastOne) => format!("{item} ++ {}", show_element(separator)),
                (Some(separator), _) => format!("{item} ** {}", show_element(separator)),
                (None, count) => format!("{item}{}", count.sign()),
            }
        }
    };
    element.label.as_ref().map_or(text.clone(), |label| format!("{label}:{text}"))
}

/// A literal whose only uses are left out is still a token.
fn write_unused_literals(grammar: &Grammar, lexer: &Lexer, out: &mut Lines) {
    let fold = |text: &str| if lexer.ignores_case { text.to_lowercase() } else { text.to_owned() };
    let used = grammar.rules.iter().flat_map(Rule::elements).filter_map(Element::literal);
    let mut known: FxHashSet<String> = used.map(fold).collect();
    let mut names = grammar.names.clone();
    for text in lexer.implicit.iter().filter(|text| known.insert(fold(text))) {
        let name = names.fresh(&format!("LITERAL_{}", text_words(text).to_uppercase()));
        out.line(format_args!("token {name} = {};", quoted(text)));
    }
}

fn write_tokens(lexer: &Lexer, out: &mut Lines) {
    let needed = lexer.needed_patterns();
    let mut empty_modes: Vec<&str> =
        lexer.tokens.iter().filter(|token| token.is_read()).filter_map(Token::entered_mode).collect();
    for tokens in lexer.tokens.chunk_by(|a, b| a.mode == b.mode) {
        let mode = tokens[0].mode.as_str();
        let is_block = mode != MAIN && tokens.iter().any(Token::is_read);
        if is_block {
            out.blank_line();
            out.line(format_args!("mode {mode} {{"));
            empty_modes.retain(|&other| other != mode);
        }
        // A mode holds no patterns.
        let mut after_block = Lines::default();
        let mut follows_long_rule = false;
        for token in tokens {
            // Rules of several lines were set apart, and their tokens have one.
            let has_comments = !token.comments.is_empty();
            let is_apart =
                token.comments.is_apart && (has_comments || !follows_long_rule && !token.is_multiline);
            let mut comments = Comments { is_apart, ..token.comments.clone() };
            follows_long_rule = token.is_multiline;
            if needed.contains(token.name.as_str()) {
                let own = if is_block && token.is_read() {
                    Comments::default()
                } else {
                    std::mem::take(&mut comments)
                };
                let lines = if is_block { &mut after_block } else { &mut *out };
                lines.item(lexer.pattern_declaration(token), &own);
            }
            if token.is_read() {
                out.item(lexer.declaration(token, false), &comments);
            } else {
                out.comments(&comments.before);
                let apart = |(index, comment): (usize, Comment)| Comment {
                    follows_blank_line: index == 0 && is_apart,
                    ..comment
                };
                out.comments(&comments.after.into_iter().enumerate().map(apart).collect::<Vec<_>>());
            }
        }
        if is_block {
            out.line("}");
            out.blank_line();
            out.0 += &after_block.0;
        }
    }
    let mut seen = FxHashSet::from_iter([MAIN]);
    for mode in empty_modes.into_iter().filter(|&mode| seen.insert(mode)) {
        out.line(format_args!("mode {mode} {{}}"));
    }
}
