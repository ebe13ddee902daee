//! Users' text within Markdown, or within plain text.

#[derive(Clone, Copy, PartialEq)]
pub enum Markup {
    Markdown,
    Plain,
}

impl Markup {
    /// A line break would end the span, so control characters are written as escapes.
    pub fn code(self, text: &str) -> String {
        let text = llgen_runtime::__private::tools::escaped(text);
        let fence = "`".repeat(most_backticks(&text) + 1);
        match self {
            Self::Plain => text,
            Self::Markdown if text.contains('`') => format!("{fence} {text} {fence}"),
            Self::Markdown => format!("`{text}`"),
        }
    }

    pub fn block(self, language: &str, text: &str) -> String {
        let fence = "`".repeat(most_backticks(text).max(2) + 1);
        match self {
            Self::Plain => text.to_owned(),
            Self::Markdown => format!("{fence}{language}\n{text}\n{fence}"),
        }
    }

    /// Text that is not Markdown.
    pub fn text(self, text: &str) -> String {
        let mut marked = String::new();
        for character in text.chars() {
            marked.extend((self == Self::Markdown && "\\`*_[]<>#|~&".contains(character)).then_some('\\'));
            marked.push(character);
        }
        marked
    }

    /// A doc comment is Markdown already. A block that it leaves open is closed, or it would take in what follows.
    pub fn doc(self, lines: &[String]) -> String {
        let mut open: Option<&str> = None;
        for line in lines.iter().map(|line| line.trim()) {
            let Some(mark) = line.chars().next().filter(|&mark| mark == '`' || mark == '~') else { continue };
            let (fence, rest) = line.split_at(line.len() - line.trim_start_matches(mark).len());
            match open {
                None if fence.len() >= 3 && !rest.contains('`') => open = Some(fence),
                Some(opening) if fence.starts_with(opening) && rest.is_empty() => open = None,
                _ => {}
            }
        }
        let closing = open.filter(|_| self == Self::Markdown);
        Vec::from_iter(lines.iter().map(String::as_str).chain(closing)).join("\n")
    }
}

/// The length of the longest run.
fn most_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
