//! The interpreter as the parser of a `Language`, in the place of a generated `language()`.

use super::{Interpreter, Stop, earlier, runtime};
use crate::analysis::plan::{Nodes, facts};
use crate::front::grammar::Grammar;
use crate::support::diagnostic::Problem;
use llgen_language::__private::{Language, Parse, Parser};
use llgen_runtime::__private::tools::{Recovery, Tokenizer};
use std::sync::Arc;

struct Marked {
    interpreter: Arc<Interpreter>,
    nodes: Nodes,
}

pub fn language(grammar: &Grammar, interpreter: Arc<Interpreter>) -> Result<Language, Problem> {
    let nodes = Nodes::marked(grammar)?;
    Ok(Language::new(&facts(grammar, &nodes), Marked { interpreter, nodes }))
}

impl Parser for Marked {
    /// It gives only the errors that do not depend on Rust code.
    fn parse(&self, text: &str) -> Parse {
        let interpreter = &*self.interpreter;
        let mut predicate = None;
        let ((tree, mut errors), extension) =
            interpreter.lend_with(&self.nodes, text, |recovery, tokenizer| {
                recovery.marked_tree(
                    interpreter.scanner.start(),
                    runtime::on_demand(text, tokenizer),
                    interpreter.assume(&mut predicate),
                )
            });
        let last = tree.token_at(text.len().saturating_sub(1)).map_or(0, |token| token.span().start);
        let doubt = earlier(predicate, extension, last);
        if let Some((offset, _)) = doubt {
            errors.retain(|error| error.span().start < offset);
            // If only the repair of the first error needed Rust code, that error itself is still certain.
            if errors.is_empty()
                && let Err(Stop::Rejected(first)) = interpreter.parse(text)
            {
                errors.push(first);
            }
        }
        Parse { tree, errors, is_guessed: doubt.is_some() }
    }

    fn lend(&self, text: &str, work: &mut dyn for<'a> FnMut(&Recovery<'a>, Tokenizer<'a>, u16)) {
        self.interpreter
            .lend(text, |recovery, lexer| work(recovery, lexer, self.interpreter.scanner.start()));
    }
}
