//! Past each limit comes a refusal that names it.

use crate::said;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn refused(grammar: &str, limit: &str) {
    let said = said(grammar, "large.ll");
    assert!(
        said.contains("error[E005]") && said.contains(limit),
        "{}",
        said.chars().take(600).collect::<String>()
    );
}

#[test]
fn size() {
    refused(&" ".repeat(5 << 20), "bytes in one file");
    refused(&format!("a = {};", "() ".repeat(60_000)), "elements in the grammar");
    refused(&"use a;".repeat(20_001), "rules and other items");
    refused(&format!("a = {};", "| () ".repeat(4_001)), "alternatives in one rule");
    refused(&format!("a = {};", "() ".repeat(1_001)), "elements in one alternative");
    refused(&lines(4_100, |index| format!("r{index} = \"{index}\";")), "4000 tokens");
}

#[test]
fn nesting() {
    refused(
        &format!("a = {}\"x\"{};", "(".repeat(100_000), ")".repeat(100_000)),
        "brackets within one another",
    );
    refused(
        &format!("a = \"x\" {}{};", "{".repeat(100_000), "}".repeat(100_000)),
        "brackets within one another",
    );
    refused(&format!("a = \"x\"{};", "?".repeat(20_000)), "elements within one another");
    refused(&format!("a = {}\"x\";", "@".repeat(20_000)), "elements within one another");
    refused(
        &format!("a = {}\"x\"{};", "b<".repeat(10_000), ">".repeat(10_000)),
        "elements within one another",
    );
    refused(&format!("a: {}u8 = \"x\" {{ 1 }};", "& ".repeat(20_000)), "tokens in a type");
}

#[test]
fn a_long_action_is_passed_on() {
    assert_eq!(said(&format!("a: u64 = \"x\" {{ {}1 }};", "- 1 + ".repeat(20_000)), "long.ll"), "");
}

#[test]
fn instantiation() {
    refused("a = f<\"x\">; f<T> = T | \"y\" f<g<T>>; g<T> = T;", "uses of parameterised rules");
    refused("a = f<\"x\">; f<T> = T | \"y\" f<(T T)>;", "more than");
    refused(
        &format!("a = {}\"x\"{}; p<T>: (T, T) = T T;", "p<".repeat(20), ">".repeat(20)),
        "parts in the type",
    );
}

#[test]
fn automata() {
    refused("a = r\"[ab]*a[ab]{20}\";", "states in the lexer");
    refused("a = r\"((x{1000}){1000}){1000}\";", "steps in the tokens");
    let patterns = lines(30, |index| format!("pattern P{} = r\"(?&P{index})(?&P{index})\";", index + 1));
    refused(&format!("pattern P0 = r\"x\"; {patterns} a = r\"(?&P30)\";"), "bytes of regex");
}

#[test]
fn derivations_that_double_with_each_rule() {
    let rules = lines(40, |index| format!("r{index} = r{0} r{0};", index + 1));
    assert_eq!(said(&format!("{rules} r40 = \"x\";"), "long.ll"), "");
    refused(&format!("{rules} r40 = ();"), "matches nothing");
    refused(&format!("#![tree] {rules} r40 = \"x\";"), "tokens in the shortest input");
}

#[test]
fn a_long_chain_of_rules_takes_no_stack() {
    let rules = lines(1_000, |index| format!("r{index} = r{} \"x\";", index + 1));
    let generate = move || assert_eq!(said(&format!("{rules} r1000 = \"y\";"), "chain.ll"), "");
    std::thread::Builder::new().stack_size(64 << 10).spawn(generate).unwrap().join().unwrap();
}

#[test]
fn derived_types() {
    let chain = |count: usize, body: fn(usize) -> String| {
        format!(
            "#![ast] {} r{count} = x:'x';",
            lines(count, |index| format!("r{index} = {};", body(index + 1)))
        )
    };
    refused(&chain(200, |next| format!("'a' r{next}")), "types within one another");
    refused(&chain(70, |next| format!("a:r{next} b:r{next}")), "bytes in this rule's type");
    let transparent = lines(100, |index| format!("t{index}<T> = t{}<T>;", index + 1));
    refused(&format!("#![ast] pub s = t0<'x'>; {transparent} t100<T> = T;"), "without a type of their own");
}
