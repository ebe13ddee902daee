//! Writes a macro with conditions out for each text that is passed to them. Its other parameters stay.

use super::ast::{Condition, Grammar, Item, Kind, Name, Rule, Symbol, Terminal};
use crate::support::case::{camel_case, snake_case, text_words};
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::unique::Unique;
use crate::tools::import::draft::Comments;
use crate::tools::import::fixpoint;
use rustc_hash::{FxHashMap, FxHashSet};

/// A macro's name, and the texts for its conditional parameters.
type Key = (String, Vec<String>);

struct Expander<'a> {
    macros: FxHashMap<String, Rule>,
    /// As `parameter_key` gives them.
    conditional: FxHashSet<String>,
    names: &'a mut Unique,
    known: FxHashMap<Key, String>,
    pending: Vec<(Key, String)>,
    failure: Option<Problem>,
}

pub fn parameter_key(rule: &str, index: usize) -> String {
    format!("{rule}<{index}>")
}

pub fn write_out(grammar: &mut Grammar) -> Result<(), Problem> {
    check_arguments(grammar)?;
    let conditional = conditional_parameters(grammar);
    let is_conditional = |rule: &&Rule| {
        (0..rule.parameters.len()).any(|at| conditional.contains(&parameter_key(&rule.name.text, at)))
    };
    let macros =
        grammar.rules().filter(is_conditional).map(|rule| (rule.name.text.clone(), rule.clone())).collect();
    let mut expander = Expander {
        macros,
        conditional,
        names: &mut grammar.names,
        known: FxHashMap::default(),
        pending: Vec::new(),
        failure: None,
    };
    for (item, _) in &mut grammar.items {
        if let Item::Rule(rule) = item
            && !expander.macros.contains_key(&rule.name.text)
        {
            expander.rule(rule, &FxHashMap::default())?;
        }
    }
    let mut instances: FxHashMap<String, Vec<Rule>> = FxHashMap::default();
    let mut size = 0;
    while let Some((key, name)) = expander.pending.pop() {
        let instance = expander.instance(&key, name)?;
        size += 1 + instance.symbols().count();
        if size > limits::ELEMENTS {
            return Err(Problem::limit(instance.name.span, limits::ELEMENTS, "elements in all rules"));
        }
        instances.entry(key.0).or_default().push(instance);
    }
    let mut orphans = Vec::new();
    for (item, mut comments) in std::mem::take(&mut grammar.items) {
        comments.before.splice(..0, orphans.drain(..));
        match &item {
            Item::Rule(rule) if expander.macros.contains_key(&rule.name.text) => {
                let mut own = instances.remove(&rule.name.text).unwrap_or_default();
                own.sort_by(|a, b| a.name.text.cmp(&b.name.text));
                for instance in own {
                    let next = Comments::apart();
                    grammar.items.push((Item::Rule(instance), std::mem::replace(&mut comments, next)));
                }
                orphans = comments.before;
            }
            _ => grammar.items.push((item, comments)),
        }
    }
    grammar.footer.splice(..0, orphans);
    Ok(())
}

fn check_arguments(grammar: &Grammar) -> Result<(), Problem> {
    let counts: FxHashMap<&str, usize> =
        grammar.rules().map(|rule| (rule.name.text.as_str(), rule.parameters.len())).collect();
    for rule in grammar.rules() {
        for symbol in rule.symbols() {
            let Some(name) = symbol.name() else { continue };
            let is_parameter = rule.parameters.iter().any(|parameter| parameter == name);
            let wanted = counts.get(name).filter(|_| !is_parameter).copied().unwrap_or(0);
            if wanted != symbol.children().len() || wanted == 0 && matches!(symbol.kind, Kind::Macro(..)) {
                return Err(Problem::new(
                    Code::Arguments,
                    symbol.span,
                    format!("the number of arguments of `{name}` has to be {wanted}"),
                ));
            }
        }
    }
    Ok(())
}

/// The parameters that stand in a condition, or that are passed on to one that does.
fn conditional_parameters(grammar: &Grammar) -> FxHashSet<String> {
    let mut parameters: Vec<(String, bool, Vec<String>)> = Vec::new();
    for rule in grammar.rules() {
        for (index, name) in rule.parameters.iter().enumerate() {
            let mut conditions = rule.alternatives.iter().filter_map(|each| each.condition.as_ref());
            let is_tested = conditions.any(|condition| condition.parameter.text == *name);
            let mut receivers = Vec::new();
            for symbol in rule.symbols() {
                if let Kind::Macro(callee, arguments) = &symbol.kind {
                    let positions = (0..arguments.len()).filter(|&at| arguments[at].name() == Some(name));
                    receivers.extend(positions.map(|at| parameter_key(callee, at)));
                }
            }
            parameters.push((parameter_key(&rule.name.text, index), is_tested, receivers));
        }
    }
    let uses: Vec<_> = parameters
        .iter()
        .map(|(key, _, all)| (key.as_str(), all.iter().map(String::as_str).collect()))
        .collect();
    fixpoint::least(&uses, |index, known| {
        parameters[index].1 || parameters[index].2.iter().any(|key| known.contains(key))
    })
}

impl Expander<'_> {
    fn instance(&mut self, (original, texts): &Key, name: String) -> Result<Rule, Problem> {
        let mut rule = self.macros[original].clone();
        let mut index = 0;
        let conditional = rule.parameters.extract_if(.., |_| {
            index += 1;
            self.conditional.contains(&parameter_key(original, index - 1))
        });
        let values = conditional.zip(texts.iter().cloned()).collect();
        self.rule(&mut rule, &values)?;
        Ok(Rule { name: Name { text: name, span: rule.name.span }, ..rule })
    }

    /// `values` has the text of each conditional parameter.
    fn rule(&mut self, rule: &mut Rule, values: &FxHashMap<String, String>) -> Result<(), Problem> {
        for mut alternative in std::mem::take(&mut rule.alternatives) {
            if alternative.condition.take().map_or(Ok(true), |condition| holds(&condition, values))? {
                alternative
                    .symbols
                    .iter_mut()
                    .for_each(|symbol| symbol.visit_mut(&mut |symbol| self.symbol(symbol, values)));
                rule.alternatives.push(alternative);
            }
        }
        self.failure.take().map_or(Ok(()), Err)
    }

    fn symbol(&mut self, symbol: &mut Symbol, values: &FxHashMap<String, String>) {
        match &mut symbol.kind {
            Kind::Atom(Terminal::Name(name)) if values.contains_key(name) => {
                symbol.kind = Kind::Atom(Terminal::Text(values[name].clone()));
            }
            Kind::Macro(name, arguments) if self.macros.contains_key(name) => {
                let mut texts = Vec::new();
                for (index, argument) in std::mem::take(arguments).into_iter().enumerate() {
                    match argument.kind {
                        _ if !self.conditional.contains(&parameter_key(name, index)) => {
                            arguments.push(argument)
                        }
                        Kind::Atom(Terminal::Text(text)) => texts.push(text),
                        _ => {
                            self.failure = Some(Problem::new(
                                Code::Arguments,
                                argument.span,
                                "a condition needs a string here",
                            ))
                        }
                    }
                }
                *name = self.name_of((name.clone(), texts));
                if arguments.is_empty() {
                    symbol.kind = Kind::Atom(Terminal::Name(name.clone()));
                }
            }
            _ => {}
        }
    }

    fn name_of(&mut self, key: Key) -> String {
        if let Some(name) = self.known.get(&key) {
            return name.clone();
        }
        let words: String = key.1.iter().map(|text| camel_case(&text_words(&snake_case(text)))).collect();
        let name = self.names.fresh(&format!("{}{}", key.0, if words.is_empty() { "Plain" } else { &words }));
        self.known.insert(key.clone(), name.clone());
        self.pending.push((key, name.clone()));
        name
    }
}

fn holds(condition: &Condition, values: &FxHashMap<String, String>) -> Result<bool, Problem> {
    let refuse = |message: String| Problem::new(Code::Syntax, condition.parameter.span, message);
    let name = &condition.parameter.text;
    let value = values.get(name).ok_or_else(|| refuse(format!("`{name}` is no parameter of this macro")))?;
    let matches = match condition.is_regex {
        true => regex_lite::Regex::new(&condition.text)
            .map_err(|error| refuse(format!("invalid regex: {error}")))?
            .is_match(value),
        false => *value == condition.text,
    };
    Ok(matches != condition.is_negated)
}
