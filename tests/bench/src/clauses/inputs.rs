//! Two seeded programs of about a megabyte: one with every kind of statement, and one that is mostly patterns, which
//! a scan reads to their end.

use crate::Rng;
use crate::race::Input;

const NAMES: [&str; 12] = [
    "i",
    "x",
    "n",
    "left",
    "rest",
    "total",
    "value",
    "items",
    "letter",
    "is_valid",
    "maxRetryCount",
    "parse_header",
];
const CONSTRUCTORS: [&str; 6] = ["Some", "Ok", "Pair", "Node", "Point", "Response"];
const OPERATORS: [&str; 10] = ["||", "&&", "==", "<", "+", "+", "-", "*", "*", "/"];

const MIXED: &[&str] = &[
    "%^(?, ?) = @;\n",
    "%^(?) = $(@);\n",
    "%$(@, @);\n",
    "%$($(@));\n",
    "%return(@);\n",
    "%# Keep $ and $ in step, or the next pass goes wrong.\n%$();\n",
    "%if(@) {\n~%}\n",
    "%case(^(?, ?)) {\n~%}\n",
];
const PATTERNS: &[&str] =
    &["%^(?, ?, ?) = $;\n", "%^(^(?, ?), ?) = $;\n", "%^(?, ?) = $.$;\n", "%case(^(?, ?)) {\n~%}\n"];

pub fn all() -> Vec<Input> {
    let program = |name: &str, statements| {
        let mut writer = Writer { rng: Rng(1), text: String::new(), statements };
        while writer.text.len() < 1_000_000 {
            writer.template(0, "$(?, ?) {\n~}\n");
        }
        (name.to_owned(), writer.text)
    };
    vec![program("mixed", MIXED), program("patterns", PATTERNS)]
}

struct Writer {
    rng: Rng,
    text: String,
    /// The first of them has no block.
    statements: &'static [&'static str],
}

impl Writer {
    /// `$` is a name, `^` a constructor, `?` a pattern, `@` an expression, `~` statements, and `%` the indentation.
    fn template(&mut self, depth: usize, template: &str) {
        for c in template.chars() {
            match c {
                '$' => self.text += self.rng.pick(&NAMES),
                '^' => self.text += self.rng.pick(&CONSTRUCTORS),
                '?' => self.operand(depth, &["let $", "let $", "_"], &["^(?)", "^(?, ?)"]),
                '@' => self.expression(depth),
                '~' => (0..=self.rng.below(5)).for_each(|_| self.statement(depth + 1)),
                '%' => self.text += &"    ".repeat(depth),
                _ => self.text.push(c),
            }
        }
    }

    fn statement(&mut self, depth: usize) {
        let template = if depth < 5 { self.rng.pick(self.statements) } else { self.statements[0] };
        self.template(depth, template);
    }

    fn expression(&mut self, depth: usize) {
        for operand in 0..=self.rng.below(2) {
            if operand > 0 {
                self.text += &format!(" {} ", self.rng.pick(&OPERATORS));
            }
            let simple = ["$", "$", "$", "$.$", "!$", "1", "3.14", "\"some text\\n\""];
            self.operand(depth, &simple, &["(@)", "$(@)", "$[@]", "^(@, $)"]);
        }
    }

    fn operand(&mut self, depth: usize, simple: &[&str], nested: &[&str]) {
        let templates = if depth < 7 && self.rng.one_in(4) { nested } else { simple };
        let template = self.rng.pick(templates);
        self.template(depth + 1, template);
    }
}
