//! What llgen needs to be told, and LALRPOP works out: the type of each rule, which symbols can be empty, and which values
//! are used.

use super::actions::with_runtime;
use super::ast::{Alternative, Binding, Count, ExternToken, Grammar, Kind, Rule, Symbol, Terminal, selected};
use super::code;
use super::conditions::parameter_key;
use super::positions::{Emptiness, Inlining};
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::tools::import::fixpoint;
use rustc_hash::{FxHashMap, FxHashSet};

pub const UNIT: &str = "()";
const TEXT: &str = "&'input str";
/// Bytes in a type that is worked out.
const LONGEST_TYPE: usize = 8 * limits::TYPE_TOKENS;

pub struct Values<'a> {
    rules: FxHashMap<&'a str, &'a Rule>,
    /// A macro's type has its parameters in it.
    types: FxHashMap<&'a str, String>,
    externs: FxHashMap<&'a Terminal, &'a ExternToken>,
    pub token_type: Option<&'a str>,
    pub error_type: &'a str,
    nullable: FxHashSet<String>,
    inlining: Inlining<'a>,
    /// As `parameter_key` gives them.
    used_parameters: FxHashSet<String>,
    /// The terminals whose value is used somewhere.
    pub used_terminals: FxHashSet<Terminal>,
}

impl<'a> Values<'a> {
    pub fn new(grammar: &'a Grammar) -> Result<Self, Problem> {
        let mut values = Self {
            rules: grammar.rules().map(|rule| (rule.name.text.as_str(), rule)).collect(),
            types: FxHashMap::default(),
            externs: grammar.extern_tokens().map(|token| (&token.terminal, token)).collect(),
            token_type: grammar.token_type(),
            error_type: grammar
                .externs()
                .find_map(|block| block.error_type.as_deref())
                .unwrap_or("&'static str"),
            nullable: FxHashSet::default(),
            inlining: Inlining::new(grammar),
            used_parameters: FxHashSet::default(),
            used_terminals: FxHashSet::default(),
        };
        let rules: Vec<&Rule> = grammar.rules().collect();
        let uses: Vec<_> = rules.iter().map(|rule| (rule.name.text.as_str(), rule.used_names())).collect();
        fixpoint::least(&uses, |index, _| values.infer(rules[index]));
        if let Some(Rule { name, .. }) =
            rules.iter().find(|rule| !values.types.contains_key(rule.name.text.as_str()))
        {
            let problem = Problem::new(
                Code::Value,
                name.span,
                format!("the type of `{}` cannot be worked out", name.text),
            );
            return Err(problem.help("write it after the name"));
        }
        fixpoint::least(&uses, |index, _| {
            let rule = rules[index];
            let is_empty =
                |each: &Alternative| each.symbols.iter().all(|symbol| values.can_be_empty(symbol, rule));
            rule.alternatives.iter().any(is_empty) && values.nullable.insert(rule.name.text.clone())
        });
        values.find_used(&rules);
        Ok(values)
    }

    /// Says whether the rule's type is known now.
    fn infer(&mut self, rule: &'a Rule) -> bool {
        let of_alternative = |each: &Alternative| match &each.action {
            Some(action) => (action.code == UNIT).then(|| UNIT.to_owned()),
            None => self.type_of_all(&each.symbols, rule),
        };
        let ty = rule.ty.clone().or_else(|| rule.alternatives.iter().find_map(of_alternative));
        let Some(ty) = ty.filter(|ty| rule.ty.is_some() || ty.len() <= LONGEST_TYPE) else { return false };
        self.types.insert(&rule.name.text, ty);
        true
    }

    pub fn type_of_rule(&self, rule: &Rule) -> &str {
        &self.types[rule.name.text.as_str()]
    }

    /// The type of the value that the symbols give without an action.
    pub fn type_of_all(&self, symbols: &[Symbol], rule: &Rule) -> Option<String> {
        let types = selected(symbols).into_iter().map(|at| self.type_of(&symbols[at], rule));
        Some(tuple(&types.collect::<Option<Vec<String>>>()?))
    }

    pub fn type_of(&self, symbol: &Symbol, rule: &Rule) -> Option<String> {
        let ty = match &symbol.kind {
            Kind::Atom(Terminal::Name(name)) if rule.parameters.contains(name) => name.clone(),
            Kind::Atom(Terminal::Name(name)) if self.rules.contains_key(name.as_str()) => {
                self.types.get(name.as_str())?.clone()
            }
            Kind::Atom(terminal) => self.type_of_terminal(terminal),
            Kind::Macro(name, arguments) => {
                let parameters = &self.rules[name.as_str()].parameters;
                let ty = self.types.get(name.as_str())?;
                let needed =
                    parameters.iter().zip(arguments).filter(|(parameter, _)| code::mentions(ty, parameter));
                let types: FxHashMap<&str, String> = needed
                    .map(|(parameter, argument)| Some((parameter.as_str(), self.type_of(argument, rule)?)))
                    .collect::<Option<_>>()?;
                code::substitute(ty, |word| types.get(word).cloned())
            }
            Kind::Group(symbols) => self.type_of_all(symbols, rule)?,
            Kind::Repeat(item, Count::Optional) => format!("Option<{}>", self.type_of(item, rule)?),
            Kind::Repeat(item, _) => format!("Vec<{}>", self.type_of(item, rule)?),
            Kind::Start | Kind::End => "usize".to_owned(),
            Kind::Error => format!("lalrpop::ErrorRecovery<usize, {}>", self.token_and_error()),
        };
        Some(ty).filter(|ty| ty.len() <= LONGEST_TYPE)
    }

    pub fn type_of_terminal(&self, terminal: &Terminal) -> String {
        match self.externs.get(terminal) {
            Some(token) if !token.types.is_empty() => tuple(&token.types),
            _ => self.token_type.unwrap_or(TEXT).to_owned(),
        }
    }

    /// The last two arguments of `ParseError`.
    pub fn token_and_error(&self) -> String {
        let token_type = self.token_type.unwrap_or("lalrpop::lexer::Token<'input>");
        with_runtime(&format!("{token_type}, {}", self.error_type))
    }

    pub fn is_rule(&self, name: &str) -> bool {
        self.rules.contains_key(name)
    }

    /// What a parameter stands for is not known, so it counts as a symbol that is never empty.
    pub fn emptiness(&self, symbol: &Symbol, rule: &Rule) -> Emptiness {
        if self.can_be_empty(symbol, rule) { self.inlining.emptiness(symbol) } else { Emptiness::Never }
    }

    fn can_be_empty(&self, symbol: &Symbol, rule: &Rule) -> bool {
        match &symbol.kind {
            Kind::Atom(Terminal::Name(name)) => {
                !rule.parameters.contains(name) && self.nullable.contains(name)
            }
            Kind::Macro(name, _) => self.nullable.contains(name),
            Kind::Atom(_) | Kind::Error => false,
            Kind::Repeat(_, Count::Optional | Count::Any) | Kind::Start | Kind::End => true,
            _ => symbol.children().iter().all(|inner| self.can_be_empty(inner, rule)),
        }
    }

    /// The positions of the symbols whose values the alternative uses.
    pub fn used_positions(&self, alternative: &Alternative, rule: &Rule) -> Vec<usize> {
        let mut positions = selected(&alternative.symbols);
        positions.retain(|&at| match (&alternative.action, &alternative.symbols[at].binding) {
            (None, _) => self.type_of_rule(rule) != UNIT,
            (Some(action), _) if action.code.contains("<>") => true,
            (Some(action), Binding::Named(pattern)) => {
                code::words(pattern).any(|name| code::mentions(&action.code, name))
            }
            _ => false,
        });
        positions
    }

    pub fn uses_parameter(&self, rule: &str, index: usize) -> bool {
        self.used_parameters.contains(&parameter_key(rule, index))
    }

    /// Each round can find one more parameter, which then makes the arguments for it used.
    fn find_used(&mut self, rules: &[&Rule]) {
        for _ in 0..limits::ELEMENT_DEPTH {
            let known = self.used_parameters.len();
            for rule in rules {
                for alternative in &rule.alternatives {
                    let used = self.used_positions(alternative, rule);
                    for (at, symbol) in alternative.symbols.iter().enumerate() {
                        self.mark(symbol, used.contains(&at), rule);
                    }
                }
            }
            if self.used_parameters.len() == known {
                return;
            }
        }
    }

    fn mark(&mut self, symbol: &Symbol, is_used: bool, rule: &Rule) {
        match &symbol.kind {
            Kind::Atom(terminal) if is_used => {
                match rule.parameters.iter().position(|name| symbol.name() == Some(name)) {
                    Some(index) => drop(self.used_parameters.insert(parameter_key(&rule.name.text, index))),
                    None => drop(self.used_terminals.insert(terminal.clone())),
                }
            }
            Kind::Macro(name, arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    self.mark(argument, self.uses_parameter(name, index), rule);
                }
            }
            Kind::Group(symbols) => {
                let kept = selected(symbols);
                for (at, inner) in symbols.iter().enumerate() {
                    self.mark(inner, is_used && kept.contains(&at), rule);
                }
            }
            Kind::Repeat(item, _) => self.mark(item, is_used, rule),
            _ => {}
        }
    }
}

pub fn tuple(members: &[String]) -> String {
    if let [only] = members { only.clone() } else { format!("({})", members.join(", ")) }
}
