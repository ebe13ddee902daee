//! Doc comments to lines of Markdown.
//!
//! Markdown reads an indented line as code, and rustdoc runs code as a test. So the indentation that only reflects
//! where the comment stands in the grammar has to go.

/// The lines of an item's doc comments. A comment with line breaks is a `/** ... */` block.
pub fn lines(comments: &[&str]) -> Vec<String> {
    let comments: Vec<String> = comments.iter().map(|comment| comment.replace('\t', "    ")).collect();
    let mut lines = Vec::new();
    for run in comments.chunk_by(|a, b| !a.contains('\n') && !b.contains('\n')) {
        match run[0].split_once('\n') {
            Some((first, rest)) => lines.extend(block(first, rest)),
            None => lines.extend(unindented(run.iter().map(String::as_str).collect())),
        }
    }
    without_blank_ends(lines)
}

/// `first` shares its line with the `/**`, so it says nothing about how far `rest` is indented.
fn block(first: &str, rest: &str) -> Vec<String> {
    let mut rest: Vec<&str> = rest.lines().collect();
    rest.pop_if(|last| last.trim().chars().all(|c| c == '*'));
    let undecorated = rest.iter().map(|line| without_star(line)).collect::<Option<_>>();
    let mut lines = vec![first.trim().to_owned()];
    lines.extend(unindented(undecorated.unwrap_or(rest)));
    without_blank_ends(lines)
}

/// The line without the `*` that decorates its start; `None` if it has text but no such star.
fn without_star(line: &str) -> Option<&str> {
    match line.trim() {
        "" | "*" => Some(""),
        line => line.strip_prefix('*').filter(|text| text.starts_with(' ')),
    }
}

fn unindented(lines: Vec<&str>) -> Vec<String> {
    let indent = |line: &&str| line.len() - line.trim_start_matches(' ').len();
    let common = lines.iter().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    lines.iter().map(|line| line.trim_end().get(common..).unwrap_or_default().to_owned()).collect()
}

fn without_blank_ends(lines: Vec<String>) -> Vec<String> {
    let mut lines: Vec<String> = lines.into_iter().skip_while(String::is_empty).collect();
    while lines.pop_if(|last| last.is_empty()).is_some() {}
    lines
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_writers_own_indentation_stays() {
        for (comments, expected) in [
            (&[" One line. "][..], "One line."),
            (&["\n        A.\n\n        B.\n    "], "A.\n\nB."),
            (&[" A.\n\n          B. "], "A.\n\nB."),
            (&["\r\n\t\tA.\r\n\r\n\t\tB.\r\n\t"], "A.\n\nB."),
            (&["\n     * A.\n     *\n     * - b\n     *   c\n     *"], "A.\n\n- b\n  c"),
            (&["\n    List:\n    * a\n    "], "List:\n* a"),
            (&["      A.", "", "      B."], "A.\n\nB."),
            (&[" A.", "", "     code"], "A.\n\n    code"),
            (&[" A.", "", "\n        B.\n    "], "A.\n\nB."),
            (&["", "\n"], ""),
        ] {
            assert_eq!(super::lines(comments).join("\n"), expected, "{comments:?}");
        }
    }
}
