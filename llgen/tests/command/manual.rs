//! Every grammar in the manual is accepted, or is shown being refused, and every command gives the output shown.

use crate::{directory, llgen};
use std::path::{Path, PathBuf};

/// Splits at spaces outside single quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

/// The page with each command's real output.
fn run_page(name: &str, page: &str) -> String {
    let directory = &directory(&format!("manual-{name}"), "");
    let mut parts: Vec<String> = page.split("\n```").map(str::to_owned).collect();
    for pair in parts.chunks_exact_mut(2) {
        let [before, block] = pair else { unreachable!() };
        let named_above =
            before.rsplit_once("Save this as `").and_then(|(_, rest)| rest.strip_suffix("`:\n"));
        if let Some(grammar) = block.strip_prefix("ll\n") {
            let file = grammar
                .lines()
                .next()
                .and_then(|line| line.strip_prefix("// "))
                .expect("a grammar starts with its file name");
            std::fs::create_dir_all(directory.join(file).parent().unwrap()).unwrap();
            std::fs::write(directory.join(file), format!("{grammar}\n")).unwrap();
            let is_shown = page.lines().any(|line| line.starts_with("$ llgen") && line.contains(file));
            let run = llgen(directory, &["check", file]);
            assert!(is_shown || (run.status, run.err.as_str()) == (0, ""), "{name}: {}", run.err);
        } else if let Some(text) = block.strip_prefix("text\n")
            && let Some((file, input)) =
                named_above.zip(Some(text)).or_else(|| text.strip_prefix("// ")?.split_once('\n'))
        {
            let path = directory.join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, format!("{input}\n")).unwrap();
        } else if block.starts_with("console\n") {
            let mut session = "console".to_owned();
            for line in block.lines().filter(|line| line.starts_with("$ llgen ")) {
                let run = llgen(directory, &words(line)[2..]);
                session += format!("\n{line}\n{}{}", run.out, run.err).trim_end();
            }
            *block = session;
        }
    }
    parts.join("\n```")
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let files = walkdir::WalkDir::new(root.join("docs")).into_iter().map(|entry| entry.unwrap().into_path());
    files.filter(|path| path.extension() == Some("md".as_ref())).chain([root.join("README.md")]).collect()
}

/// The lines outside fenced blocks.
fn prose(path: &Path) -> Vec<String> {
    let page = std::fs::read_to_string(path).unwrap();
    page.split("\n```").step_by(2).flat_map(str::lines).map(str::to_owned).collect()
}

fn has_heading(path: &Path, anchor: &str) -> bool {
    let anchor_of = |heading: &str| {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .chars()
            .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    prose(path).iter().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}

#[test]
fn every_link_leads_somewhere() {
    let mut checked = 0;
    for page in pages() {
        let outside_code: String = prose(&page).iter().flat_map(|line| line.split('`').step_by(2)).collect();
        let links = outside_code.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_right = target.exists() && (anchor.is_empty() || has_heading(&target, anchor));
            assert!(is_right, "{}: {link}", page.display());
            checked += 1;
        }
    }
    assert!(checked > 200, "only {checked} links were found");
}

#[test]
fn the_manual_is_true() {
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        let actual = run_page(path.file_stem().unwrap().to_str().unwrap(), &page);
        if actual != page && std::env::var_os("LLGEN_BLESS").is_some() {
            std::fs::write(&path, actual).unwrap();
        } else {
            let difference = actual.lines().zip(page.lines()).find(|(actual, shown)| actual != shown);
            assert!(actual == page, "{}: {difference:?}; LLGEN_BLESS=1 rewrites it", path.display());
        }
    }
}

#[test]
fn the_manual_lists_every_diagnostic_code() {
    let quoted = include_str!("../../../llgen-core/src/support/diagnostic/code.rs")
        .lines()
        .filter_map(|line| line.split('"').nth(1));
    let mut codes: Vec<&str> = quoted.collect();
    codes.sort_unstable();
    let rows = include_str!("../../../docs/reference/diagnostics.md")
        .lines()
        .filter_map(|line| line.strip_prefix("| ")?.split(' ').next());
    assert_eq!(rows.skip(1).collect::<Vec<&str>>(), codes);
}
