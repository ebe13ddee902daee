//! A grammar's errors and warnings, with their remedies and the trees of each ambiguity.

use super::GRAMMAR_FILE;
use super::nodes::Nodes;
use super::units::Units;
use crate::front::grammar::Grammar;
use crate::support::diagnostic::{Ambiguity, Code};
use crate::tools::editor::grammar::{Checked, Depth, Edit, Finding, Project, check};
use serde_json::{Value, json};

/// The problems that show without the slow parts of the analysis.
pub fn preview(grammar: &str) -> Value {
    all(&check(Project::of_text(GRAMMAR_FILE.as_ref(), grammar), Depth::Preview), None)
}

pub fn all(checked: &Checked, grammar: Option<&Grammar>) -> Value {
    let units = &Units::new(&checked.project.main().text);
    let nodes = grammar.map(|grammar| Nodes { grammar, source: units });
    checked.findings.iter().map(|finding| one(finding, units, nodes.as_ref())).collect()
}

fn one(finding: &Finding, units: &Units<'_>, nodes: Option<&Nodes<'_>>) -> Value {
    let problem = &finding.problem;
    let fix = |(title, edits): &(String, Vec<Edit>)| {
        let edits: Value = edits.iter().map(|edit| units.edit(&edit.place.range, &edit.text)).collect();
        json!({ "title": title, "edits": edits })
    };
    let own_label = problem.labels.first().map(|(_, label)| (&finding.place, label));
    let labels = own_label.into_iter().chain(finding.related.iter().map(|(place, label)| (place, label)));
    let labels = labels.map(|(place, label)| json!({ "range": units.range(&place.range), "text": label }));
    let is_fix = |advice: &&String| finding.fixes.iter().any(|(title, _)| title == *advice);
    let trees = |(ambiguity, nodes): (&Ambiguity, &Nodes<'_>)| json!({ "input": ambiguity.input, "trees": ambiguity.trees.each_ref().map(|tree| nodes.of_example(tree)) });
    let mut answer = json!({
        "code": problem.code.as_str(),
        "isError": problem.code.is_error(),
        "range": units.range(&finding.place.range),
        "message": problem.message,
        "labels": labels.collect::<Value>(),
        "notes": problem.notes,
        "help": problem.advice().filter(|advice| !is_fix(advice)).collect::<Vec<_>>(),
        "fixes": finding.fixes.iter().map(fix).collect::<Value>(),
        "ambiguity": problem.ambiguity.as_deref().zip(nodes).map(trees),
    });
    if problem.code == Code::Io {
        answer["message"] = "the playground has only one file".into();
        answer["help"] = json!(["paste the imported grammar in the place of this `import`"]);
    }
    answer
}
