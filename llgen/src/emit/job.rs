//! What the emitter is given, and where its output goes.

use crate::analysis::plan::Plan;
use crate::analysis::states::Verified;
use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::front::syntax::MacroInput;
use crate::support::source::Sources;

pub struct Job<'a> {
    pub grammar: &'a Grammar,
    pub lexer: Option<&'a Lexer>,
    pub plan: &'a Plan,
    pub states: Option<&'a Verified>,
    pub sources: &'a Sources,
    pub macro_input: &'a MacroInput,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Macro,
    File,
    /// A file with its own copy of the runtime.
    Standalone,
}
