//! The alternatives of one rule in llgen's syntax.
//!
//! `@L` and `@R` become `let`s at the start of the action. Between two symbols they need the span of a neighbour:
//!
//! ```text
//! <l:@L> "a" <x:X> <r:@R> ";" => f(l, x, r)      "a" x:@X ";" { let (l, r) = (span.start, x.span.end); let x = x.value; f(l, x, r) }
//! ```

use super::actions::{self, RUNTIME};
use super::ast::{Action, Alternative, Binding, Kind, Rule, Symbol, Terminal, selected};
use super::code;
use super::positions::Position;
use super::terminals::Terminals;
use super::values::{UNIT, Values, tuple};
use crate::support::case::snake_case;
use crate::support::diagnostic::{Code, Problem};
use crate::support::unique::Unique;
use crate::tools::import::draft::RESERVED_LABELS;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub struct Writer<'a, 'b> {
    pub rule: &'a Rule,
    pub values: &'a Values<'a>,
    pub terminals: &'b mut Terminals<'a>,
    /// The grammar's parameters, and what each is called now.
    pub parameters: &'a [(String, String)],
    /// Whole rules, for the groups that need an action.
    pub helpers: Vec<String>,
}

/// The variables of one action.
struct Scope {
    taken: Unique,
    /// The pattern for each symbol that is used, by its position.
    patterns: FxHashMap<usize, String>,
    /// The labels of the symbols whose span is needed.
    spanned: FxHashMap<usize, String>,
}

fn is_position(symbol: &Symbol) -> bool {
    matches!(symbol.kind, Kind::Start | Kind::End)
}

pub fn is_recovery(alternative: &Alternative) -> bool {
    alternative.symbols.iter().any(|symbol| matches!(symbol.kind, Kind::Error))
}

/// The name, if the pattern is one, with or without `mut`.
fn variable(pattern: &str) -> Option<&str> {
    Some(pattern.strip_prefix("mut ").unwrap_or(pattern))
        .filter(|name| name.chars().all(unicode_ident::is_xid_continue))
}

impl Writer<'_, '_> {
    pub fn alternative(&mut self, alternative: &Alternative) -> Result<String, Problem> {
        let used = self.values.used_positions(alternative, self.rule);
        let ty = self.values.type_of_rule(self.rule);
        match &alternative.action {
            None if ty == UNIT => self.sequence(&alternative.symbols, None),
            Some(action) if action.code == UNIT && !action.can_fail => {
                self.sequence(&alternative.symbols, None)
            }
            Some(action) if action.code != "<>" || action.can_fail => {
                self.with_action(&alternative.symbols, &used, action, ty)
            }
            _ => self.with_default_value(&alternative.symbols, ty),
        }
    }

    /// `#[recover]` and the action. `None` if that uses the value of another symbol than `!`.
    pub fn recovery(&mut self, alternative: &Alternative) -> Option<String> {
        let symbols = &alternative.symbols;
        let used = self.values.used_positions(alternative, self.rule);
        let ty = self.values.type_of_rule(self.rule);
        let default = Action { code: if ty == UNIT { UNIT } else { "(<>)" }.to_owned(), can_fail: false };
        let (mut scope, action) = self.scope(symbols, &used, alternative.action.as_ref().unwrap_or(&default));
        let mut attribute = "#[recover]".to_owned();
        let mut prelude = Vec::new();
        for at in used {
            let value = match symbols[at].kind {
                Kind::Start => "span.start".to_owned(),
                Kind::End => "span.end".to_owned(),
                Kind::Error => {
                    let error = scope.taken.fresh("mistake");
                    attribute = format!("#[recover({error})]");
                    format!(
                        "{RUNTIME}::ErrorRecovery::<usize, {}>::from({error})",
                        self.values.token_and_error()
                    )
                }
                _ => return None,
            };
            prelude.push(format!("let {} = {value};", scope.patterns[&at]));
        }
        self.add_parameters(&action, &mut prelude);
        Some(format!("{attribute} {}", actions::block(&action, &prelude, ty, self.values)))
    }

    fn with_default_value(&mut self, symbols: &[Symbol], ty: &str) -> Result<String, Problem> {
        let kept = selected(symbols);
        if self.needs_action(symbols, &kept) {
            let code = if kept.len() == 1 { "<>" } else { "(<>)" };
            self.with_action(symbols, &kept, &Action { code: code.to_owned(), can_fail: false }, ty)
        } else {
            self.sequence(symbols, Some(&kept))
        }
    }

    /// llgen has no element for a position, leaves `()` out of a tuple, and drops nothing else but literals.
    fn needs_action(&self, symbols: &[Symbol], kept: &[usize]) -> bool {
        let is_unit = |symbol: &Symbol| self.values.type_of(symbol, self.rule).is_some_and(|ty| ty == UNIT);
        symbols.iter().enumerate().any(|(at, symbol)| match (kept.contains(&at), &symbol.kind) {
            (true, _) => is_position(symbol) || kept.len() > 1 && is_unit(symbol),
            (false, Kind::Atom(terminal)) => {
                !is_unit(symbol) && self.terminals.without_value(terminal, self.rule).is_none()
            }
            (false, _) => !is_position(symbol),
        })
    }

    /// The symbols without an action. Their value is that of those at `kept`, if it is used.
    fn sequence(&mut self, symbols: &[Symbol], kept: Option<&[usize]>) -> Result<String, Problem> {
        let is_alone = symbols.iter().filter(|symbol| !is_position(symbol)).count() == 1;
        let mut parts = Vec::new();
        for (at, symbol) in symbols.iter().enumerate().filter(|(_, symbol)| !is_position(symbol)) {
            let is_kept = kept.is_some_and(|kept| kept.contains(&at));
            let text = self.symbol(symbol, is_kept)?;
            parts.push(match &symbol.kind {
                _ if is_kept && self.is_literal(symbol) && !is_alone => format!("$({text})"),
                Kind::Atom(terminal) if !is_kept && kept.is_some() => {
                    self.terminals.without_value(terminal, self.rule).unwrap_or(text)
                }
                _ => text,
            });
        }
        Ok(if parts.is_empty() { UNIT.to_owned() } else { parts.join(" ") })
    }

    fn is_literal(&self, symbol: &Symbol) -> bool {
        matches!(&symbol.kind, Kind::Atom(terminal) if self.terminals.is_literal(terminal))
    }

    fn symbol(&mut self, symbol: &Symbol, is_used: bool) -> Result<String, Problem> {
        Ok(match &symbol.kind {
            Kind::Atom(terminal) => self.terminals.spelling(terminal),
            Kind::Macro(name, arguments) => {
                let mut texts = Vec::new();
                for (index, argument) in arguments.iter().enumerate() {
                    let is_used = self.values.uses_parameter(name, index);
                    let text = self.symbol(argument, is_used)?;
                    texts.push(if is_used && self.is_literal(argument) {
                        format!("$({text})")
                    } else {
                        text
                    });
                }
                format!("{name}<{}>", texts.join(", "))
            }
            Kind::Repeat(item, count) => {
                let sign = count.sign();
                let text = self.symbol(item, is_used)?;
                if matches!(item.kind, Kind::Repeat(..)) {
                    format!("({text}){sign}")
                } else {
                    format!("{text}{sign}")
                }
            }
            Kind::Group(symbols) if symbols.iter().all(is_position) && (!is_used || symbols.is_empty()) => {
                UNIT.to_owned()
            }
            Kind::Group(symbols) if is_used && self.needs_action(symbols, &selected(symbols)) => {
                self.helper(symbols)?
            }
            Kind::Group(symbols) => {
                format!("({})", self.sequence(symbols, is_used.then(|| selected(symbols)).as_deref())?)
            }
            Kind::Start | Kind::End => self.helper(&[Symbol { binding: Binding::None, ..symbol.clone() }])?,
            Kind::Error => {
                return Err(Problem::new(
                    Code::Unsupported,
                    symbol.span,
                    "`!` can be translated only directly in an alternative",
                )
                .help("move it into a nonterminal of its own"));
            }
        })
    }

    /// Adds a rule for the symbols, and gives its use.
    fn helper(&mut self, symbols: &[Symbol]) -> Result<String, Problem> {
        let mut head = self.terminals.unique.fresh(&format!("{}Part", self.rule.name.text));
        let is_used = |parameter: &&str| {
            symbols.iter().flat_map(Symbol::descendants).any(|inner| inner.name() == Some(parameter))
        };
        let parameters: Vec<&str> = self.rule.parameters.iter().map(String::as_str).filter(is_used).collect();
        if !parameters.is_empty() {
            head += &format!("<{}>", parameters.join(", "));
        }
        let ty = self.values.type_of_all(symbols, self.rule).unwrap_or_else(|| "_".to_owned());
        let body = self.with_default_value(symbols, &ty)?;
        self.helpers.push(format!("{head}: {} = {body};", actions::with_runtime(&ty)));
        Ok(head)
    }

    /// Names the symbols at `used`, and gives the action without `<>`.
    fn scope(&self, symbols: &[Symbol], used: &[usize], action: &Action) -> (Scope, Action) {
        let mut scope = Scope {
            taken: Unique::new("", 2),
            patterns: FxHashMap::default(),
            spanned: FxHashMap::default(),
        };
        let written = symbols.iter().filter_map(|symbol| {
            if let Binding::Named(pattern) = &symbol.binding { Some(pattern) } else { None }
        });
        let parameters = self.parameters.iter().flat_map(|(old, new)| [old, new]);
        let texts = written.chain(parameters).chain([&action.code]);
        for word in texts.flat_map(|text| code::words(text)).chain(RESERVED_LABELS) {
            scope.taken.reserve(word);
        }
        let mut are_anonymous = true;
        for &at in used {
            let pattern = match &symbols[at].binding {
                Binding::Named(pattern) => {
                    are_anonymous = false;
                    pattern.clone()
                }
                _ => scope.taken.fresh(&self.name_for(&symbols[at])),
            };
            scope.patterns.insert(at, pattern);
        }
        let names: Vec<String> = used.iter().map(|at| scope.patterns[at].replace("mut ", "")).collect();
        let code = actions::with_names(&action.code, &names, are_anonymous);
        (scope, Action { code, can_fail: action.can_fail })
    }

    /// A variable for a symbol that has none.
    fn name_for(&self, symbol: &Symbol) -> String {
        let name = match &symbol.kind {
            Kind::Atom(terminal @ (Terminal::Text(_) | Terminal::Regex(_))) => {
                self.terminals.spelling(terminal)
            }
            Kind::Atom(Terminal::Name(name)) => name.clone(),
            Kind::Start => "start".to_owned(),
            Kind::End => "end".to_owned(),
            Kind::Error => "error".to_owned(),
            _ => {
                return symbol
                    .children()
                    .iter()
                    .find(|inner| !self.is_literal(inner) && !is_position(inner))
                    .map_or("value".to_owned(), |inner| self.name_for(inner));
            }
        };
        let name = Some(snake_case(&name)).filter(|_| !name.contains('"'));
        name.filter(|name| {
            syn::parse_str::<syn::Ident>(name).is_ok() && !["gen", "try"].contains(&name.as_str())
        })
        .unwrap_or_else(|| "value".to_owned())
    }

    fn with_action(
        &mut self,
        symbols: &[Symbol],
        used: &[usize],
        action: &Action,
        ty: &str,
    ) -> Result<String, Problem> {
        let (mut scope, action) = self.scope(symbols, used, action);
        let positions: Vec<usize> = used.iter().copied().filter(|&at| is_position(&symbols[at])).collect();
        let offsets: Vec<String> =
            positions.iter().map(|&at| self.position(symbols, at, &mut scope)).collect();
        let mut prelude = Vec::new();
        if !positions.is_empty() {
            let patterns: Vec<String> = positions.iter().map(|at| scope.patterns[at].clone()).collect();
            prelude.push(format!("let {} = {};", tuple(&patterns), tuple(&offsets)));
        }
        let mut parts = Vec::new();
        for (at, symbol) in symbols.iter().enumerate().filter(|(_, symbol)| !is_position(symbol)) {
            let pattern = scope.patterns.get(&at).cloned();
            let text = self.symbol(symbol, pattern.is_some())?;
            parts.push(match (scope.spanned.get(&at), pattern) {
                (Some(label), pattern) => {
                    prelude.extend(pattern.map(|pattern| format!("let {pattern} = {label}.value;")));
                    if matches!(symbol.kind, Kind::Repeat(..)) {
                        format!("{label}:@({text})")
                    } else {
                        format!("{label}:@{text}")
                    }
                }
                (None, Some(pattern)) if self.can_label(&pattern) => format!("{pattern}:{text}"),
                (None, Some(pattern)) => {
                    let label = scope.taken.fresh(&self.name_for(symbol));
                    prelude.push(format!("let {pattern} = {label};"));
                    format!("{label}:{text}")
                }
                (None, None) => text,
            });
        }
        self.add_parameters(&action, &mut prelude);
        parts.push(actions::block(&action, &prelude, ty, self.values));
        Ok(parts.join(" "))
    }

    fn can_label(&self, pattern: &str) -> bool {
        variable(pattern).is_some_and(|name| {
            !RESERVED_LABELS.contains(&name) && self.parameters.iter().all(|(_, new)| new != name)
        })
    }

    /// Gives the action the old names of the grammar's parameters, after all that needs llgen's own.
    fn add_parameters(&self, action: &Action, prelude: &mut Vec<String>) {
        let renamed =
            self.parameters.iter().filter(|(old, new)| old != new && code::mentions(&action.code, old));
        prelude.extend(renamed.map(|(old, new)| format!("let {old} = {new};")));
    }

    /// An expression for the `@L` or `@R` at `at`.
    fn position(&self, symbols: &[Symbol], at: usize, scope: &mut Scope) -> String {
        let neighbours = |indices: Range<usize>| {
            let real = indices.filter(|&index| !is_position(&symbols[index]));
            real.map(|index| (index, self.values.emptiness(&symbols[index], self.rule))).collect()
        };
        let mut span_of = |index: usize| {
            let own = scope
                .patterns
                .get(&index)
                .filter(|pattern| self.can_label(pattern))
                .and_then(|pattern| variable(pattern));
            let label = scope.spanned.entry(index).or_insert_with(|| {
                own.map_or_else(|| scope.taken.fresh(&self.name_for(&symbols[index])), str::to_owned)
            });
            format!("{label}.span")
        };
        let next_end = (at..symbols.len()).find(|&index| matches!(symbols[index].kind, Kind::End));
        let until_end =
            next_end.map(|end| symbols[at..end].iter().filter(|symbol| !is_position(symbol)).count());
        let mut position = Position {
            before: neighbours(0..at),
            after: neighbours(at..symbols.len()),
            until_end,
            span_of: &mut span_of,
        };
        if matches!(symbols[at].kind, Kind::Start) { position.start() } else { position.end() }
    }
}
