//! Small random grammars whose tokens overlap, with skips, modes, contextual tokens, anchors and conditions.

use crate::tools::properties::random::Rng;
use std::fmt::Write;

const TOKENS: [&str; 34] = [
    r#""a""#,
    r#""ab""#,
    r#""1""#,
    r#"".""#,
    r#""..""#,
    r#""=""#,
    r#""==""#,
    r#""=.=""#,
    r#""/""#,
    r##""#""##,
    r#"";""#,
    r#""\n""#,
    r#""a b""#,
    r#"r"[a-c]+""#,
    r#"r"[a-cA]+""#,
    r#"r"[a-c01]+""#,
    r#"r"A[a-c]*""#,
    r#"r"[a-c][a-c01]*""#,
    r#"r"[01]+""#,
    r#"r"[01]""#,
    r#"r"[01]+\.[01]*""#,
    r#"r"\.[01]+|A""#,
    r#"r"[=./]+""#,
    r#"r"/[^/]+/""#,
    r#"r"///.*""#,
    r##"r"#[01]+|c""##,
    r#"r"[^;\n]+""#,
    r#"r"[^']+""#,
    r#"r"'[^']*'""#,
    r#"r"[a-c]+(?==)""#,
    r#"r"[01]+(?![a-c])""#,
    r#"r"=(?!=)""#,
    r#"r"^[a-c]+""#,
    r#"r"[01.]+$""#,
];

const SKIPS: [&[&str]; 9] = [
    &[],
    &[],
    &[r#"" ""#],
    &[r#"" ""#],
    &[r#"r"\s+""#],
    &[r#"r"\s+""#],
    &[r#"r"\s+""#, r#"r"//.*""#],
    &[r#"r" +""#, r##"r"#.*""##],
    &[r#""\n""#],
];

pub fn random(seed: u64) -> String {
    let rng = &mut Rng(seed);
    let mut text = String::new();
    let mut main = declare(rng, "T", &mut text);
    let mut inner = Vec::new();
    let mut nested = Vec::new();
    if rng.one_in(3) {
        let (enter, leave) = if rng.one_in(4) { ("switch(m)", "switch(main)") } else { ("push(m)", "pop") };
        writeln!(text, "#[{enter}] token OPEN = \"<\";\nmode m {{\n#[{leave}] token CLOSE = \">\";").unwrap();
        inner = declare(rng, "M", &mut text);
        let recurs = enter == "push(m)" && rng.one_in(3);
        text +=
            if recurs { "#[push(main)] token INTO = \"{\";\n}\n#[pop] token OUT = \"}\";\n" } else { "}\n" };
        nested.push("(OPEN inner CLOSE)".to_owned());
        // Now and then a token is used in the wrong mode.
        if rng.one_in(4) {
            inner.push(main[rng.below(main.len())].clone());
        }
        if rng.one_in(4) {
            main.push(if rng.one_in(2) { "\">\"".to_owned() } else { inner[0].clone() });
        }
        if recurs {
            inner.push("(INTO part OUT)".to_owned());
        }
    } else if rng.one_in(5) {
        nested.push(format!("(\"'\" {}{} \"'\")", main[0], rng.pick(&["", "?"])));
    }
    let part = choice(rng, &main);
    main.extend(nested.iter().cloned());
    main.push("part".to_owned());
    let start = format!("{} | {} part", choice(rng, &main), nested.first().map_or("\"!\"", String::as_str));
    if rng.one_in(8) {
        text = format!("#![lines]\n{text}pub lines = (start NEWLINE)*;\n");
    }
    writeln!(text, "start = {start};\npart = {part};").unwrap();
    if !inner.is_empty() {
        writeln!(text, "inner = {};", choice(rng, &inner)).unwrap();
    }
    text
}

/// Writes the tokens and skips of one mode, and gives what rules call the tokens.
fn declare(rng: &mut Rng, prefix: &str, text: &mut String) -> Vec<String> {
    let mut names = Vec::new();
    let mut lines: Vec<String> = rng.pick(&SKIPS).iter().map(|skip| format!("skip {skip};\n")).collect();
    let mut spellings = Vec::new();
    for number in 0..2 + rng.below(3) {
        let spelling = rng.pick(&TOKENS);
        if spellings.contains(&spelling) {
            continue;
        }
        spellings.push(spelling);
        if prefix == "T" && rng.one_in(4) {
            names.push(spelling.to_owned());
            continue;
        }
        let attribute = if rng.one_in(4) { "#[contextual] " } else { "" };
        lines
            .insert(rng.below(lines.len() + 1), format!("{attribute}token {prefix}{number} = {spelling};\n"));
        names.push(format!("{prefix}{number}"));
    }
    *text += &lines.concat();
    names
}

fn choice(rng: &mut Rng, elements: &[String]) -> String {
    let mut alternatives = Vec::new();
    for _ in 0..1 + rng.below(2) {
        let length = 1 + rng.below(3);
        let required = rng.below(length);
        let sequence = (0..length).map(|at| {
            let sign =
                if at == required { rng.pick(&["", "", "", "+"]) } else { rng.pick(&["", "", "?", "*"]) };
            format!("{}{sign}", elements[rng.below(elements.len())])
        });
        alternatives.push(sequence.collect::<Vec<_>>().join(" "));
    }
    alternatives.join(" | ")
}
