//! Three seeded documents of about a megabyte, each heavy in something else.

use crate::Rng;
use crate::race::Input;

const WORDS: [&str; 12] = [
    "id",
    "name",
    "created_at",
    "followers",
    "the",
    "quick",
    "parser",
    "größe",
    "日本語",
    "a\\\"b",
    "https:\\/\\/example.org",
    "\\u00e9t\\u00e9",
];

pub fn all() -> Vec<Input> {
    let rng = &mut Rng(1);
    let mut document = |name: &str, item: fn(&mut Rng) -> String| {
        let mut text = format!("[{}", item(rng));
        while text.len() < 1_000_000 {
            text += &format!(",{}", item(rng));
        }
        (name.to_owned(), text + "]")
    };
    vec![
        document("numbers", points),
        document("records", |rng| record(rng, 1, 1)),
        document("text", |rng| record(rng, 1, 14)),
    ]
}

fn points(rng: &mut Rng) -> String {
    let number = |rng: &mut Rng| {
        format!("{}{}.{}{}", rng.pick(&["", "-"]), rng.below(180), rng.below(1 << 30), rng.below(100_000))
    };
    format!(
        "[{}]",
        (0..1 + rng.below(60))
            .map(|_| format!("[{},{}]", number(rng), number(rng)))
            .collect::<Vec<String>>()
            .join(",")
    )
}

/// An indented object whose strings have up to `words` words.
fn record(rng: &mut Rng, depth: usize, words: usize) -> String {
    let indent = "    ".repeat(depth);
    let members = (0..2 + rng.below(7)).map(|_| {
        let value = match rng.below(12) {
            0 if depth < 5 => record(rng, depth + 1, words),
            1 if depth < 5 => format!(
                "[{}]",
                (0..rng.below(3)).map(|_| record(rng, depth + 1, words)).collect::<Vec<String>>().join(", ")
            ),
            0..4 => rng.pick(&["null", "true", "false"]).to_owned(),
            4..7 => rng.below(1 << 30).to_string(),
            _ => format!(
                "\"{}\"",
                (0..=rng.below(words)).map(|_| rng.pick(&WORDS)).collect::<Vec<&str>>().join(" ")
            ),
        };
        format!("\n{indent}\"{}\": {value}", rng.pick(&WORDS[..4]))
    });
    format!("{{{}\n{}}}", members.collect::<Vec<String>>().join(","), &indent[4..])
}
