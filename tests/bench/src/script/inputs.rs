//! Two seeded programs of about a megabyte: one of short statements, and one of long expressions.

use crate::Rng;
use crate::race::Input;

/// Some start like keywords.
const NAMES: [&str; 16] = [
    "i",
    "x",
    "n",
    "total",
    "index",
    "value",
    "result",
    "items",
    "format",
    "matches",
    "end_offset",
    "is_valid",
    "new_size",
    "do_work",
    "maxRetryCount",
    "parse_header",
];
const OPERATORS: [&str; 22] = [
    "or", "and", "==", "!=", "<", ">", "is", "|", "^", "&", "<<", ">>", "+", "+", "+", "-", "-", "*", "*",
    "/", "%", "+",
];

pub fn all() -> Vec<Input> {
    let program = |name: &str, operators: usize| {
        let mut writer = Writer { rng: Rng(1), text: String::new(), operators };
        while writer.text.len() < 1_000_000 {
            writer.template(0, "module $\n%import $ as $;\n%struct $ $, $, $ end\n%enum $ $, $ end\n%func $($, $)\n{}%end\nend\n");
        }
        (name.to_owned(), writer.text)
    };
    vec![program("statements", 2), program("expressions", 6)]
}

struct Writer {
    rng: Rng,
    text: String,
    /// An expression has fewer than this many.
    operators: usize,
}

impl Writer {
    /// `$` is a name, `@` an expression, `{}` a block, and `%` the indentation.
    fn template(&mut self, depth: usize, template: &str) {
        for c in template.chars() {
            match c {
                '$' => self.text += self.rng.pick(&NAMES),
                '@' => self.expression(depth),
                '{' => (0..=self.rng.below(5)).for_each(|_| self.statement(depth + 1)),
                '}' => {}
                '%' => self.text += &"    ".repeat(depth),
                _ => self.text.push(c),
            }
        }
    }

    fn statement(&mut self, depth: usize) {
        let simple = [
            "%var $ = @;\n",
            "%var $ = @;\n",
            "%$ = @;\n",
            "%$.$ = @;\n",
            "%$(@, @);\n",
            "%$.$(@);\n",
            "%const $ = @;\n",
            "%return @;\n",
            "%break;\n",
            "%continue;\n",
            "%throw @;\n",
            "%# Keep $ and $ in step, or the next pass goes wrong.\n%var $;\n",
        ];
        let compound = [
            "%if @ then\n{}%end\n",
            "%if not $ then\n{}%elif @ then\n{}%else\n{}%end\n",
            "%while @ do\n{}%end\n",
            "%for $ in @ do\n{}%end\n",
            "%repeat\n{}%until @;\n",
            "%match $\n%case 1 then\n{}%case @ then\n{}%default\n{}%end\n",
            "%try\n{}%catch $\n{}%finally\n{}%end\n",
        ];
        let template = if depth < 5 && self.rng.below(4) == 0 {
            self.rng.pick(&compound)
        } else {
            self.rng.pick(&simple)
        };
        self.template(depth, template);
    }

    fn expression(&mut self, depth: usize) {
        for operand in 0..=self.rng.below(self.operators) {
            if operand > 0 {
                self.text += &format!(" {} ", self.rng.pick(&OPERATORS));
            }
            let simple = [
                "$",
                "$",
                "$",
                "$",
                "$",
                "$.$",
                "-$",
                "1",
                "250",
                "3.14",
                "\"some text\\n\"",
                "true",
                "false",
                "nil",
            ];
            let nested = ["(@)", "$(@)", "$[@]", "$.$(@, $)", "[@, 0]", "new $(@)"];
            let template = if depth < 7 && self.rng.below(7) == 0 {
                self.rng.pick(&nested)
            } else {
                self.rng.pick(&simple)
            };
            self.template(depth + 1, template);
        }
    }
}
