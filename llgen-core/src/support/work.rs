//! How much work each search may do. Work is counted and never timed, so a verdict is the same on every machine.
//!
//! Where no other unit is named, it is one step of lookahead analysis.

// Reading the grammar.

/// Pairs of `extern` patterns that are compared.
pub const PATTERN_PAIRS: usize = 20_000;
/// Types that are visited to find where derived types need a box.
pub const BOXES: usize = 5_000_000;
/// Steps to find the lexer's classes of characters, and again for its subset construction. Past this it is too large.
pub const AUTOMATON: usize = 8_000_000;
/// Transitions that are compared to minimise that automaton.
pub const MINIMISING: usize = 5_000_000;

// Lookahead.

/// All decisions together.
pub const LOOKAHEAD: usize = 3_000_000;
/// One decision.
pub const DECISION: usize = 1_000_000;
/// One decision, once the budget for all of them is spent.
pub const MINIMAL_DECISION: usize = 50;
/// The contexts of one conflict.
pub const CONTEXTS: usize = 1_000_000;
/// States in the search for a plain ambiguity between two branches, and in all such searches for one decision.
pub const PLAIN_AMBIGUITY: usize = 600;
pub const PLAIN_AMBIGUITIES: usize = 3_000;

// Rewriting.

/// All decisions together.
pub const REWRITING: usize = 20_000_000;
/// Looking at every decision once. A grammar that needs more is given up as a whole.
pub const PASS: usize = 3 * LOOKAHEAD;
/// Branches that removing left recursion makes for one set of rules.
pub const LEFT_RECURSION: usize = 20_000;
/// One attempt to factor a routine.
pub const FACTORING: usize = 600_000;
/// Copying and merging for one decision at one k.
pub const RESOLVING: usize = 1_000_000;
/// Attempts that fail. Past this, further ones are made in haste.
pub const PATIENCE: usize = 3_000_000;
/// The same in a preview for an editor, which then ends.
pub const PREVIEW: usize = 150_000;

// Scans.

/// Looking for a trie deeper than usual, before a decision is scanned instead.
pub const DEEP_LOOKAHEAD: usize = 50_000;
/// Making one decision provable.
pub const MAKING_PROVABLE: usize = 6_000_000;
/// One proof.
pub const PROOF: usize = 1_200_000;
/// One proof for a `#[try]`, and all of them before the rest are made in haste.
pub const PROOF_OF_TRY: usize = 200_000;
pub const PROOFS_OF_TRIES: usize = 500_000;
/// Finding the contexts that matter to each `#[try]`, before the rest is done in haste with as much again.
pub const TRIED_CONTEXTS: usize = 5_000_000;
/// All proofs for one decision of a grammar that is refused anyway.
pub const HASTY_PROOFS: usize = 300_000;

// Planning.

/// Routines that are visited to find the calls that count towards `max_depth`.
pub const NESTING: usize = 5_000_000;
/// Symbols that the analysis of a state grammar creates.
pub const STATE_GRAMMAR: usize = 1_500_000;

// Reports.

/// Finding the tokens of all conflicts. Past this, a conflict is shown with one.
pub const CONFLICTS: usize = 10_000_000;
/// The example inputs and trees of all reports. Past this, they have none.
pub const REPORTS: usize = 30_000_000;
/// The example input of one.
pub const EXAMPLE: usize = 100_000;
/// States in one search for an ambiguous input.
pub const AMBIGUITY: usize = 32_000;
/// Steps of the program and frames that are copied, to find two trees for one conflict.
pub const TWO_TREES: usize = 500_000;
/// All trials of remedies. Only a hostile grammar reaches it: a trial analyses the edited rules, and no others.
pub const TRIALS: usize = 150_000_000;
/// Past this, only the most promising edit is tried on each conflict.
pub const THOROUGH_TRIALS: usize = 20_000_000;
/// One of them.
pub const TRIAL: usize = 2_400_000;
/// Trials that fail. Past this, further ones are made in haste.
pub const PATIENT_TRIALS: usize = 500_000;
/// All trials of whether an attribute is needed.
pub const NEEDLESS: usize = 1_000_000;
/// States in all searches for lost sentences.
pub const LOSSES: usize = 400_000;
/// States in the search for one pair of branches.
pub const LOSS: usize = 6_000;
/// The same, where it has to show that nothing is lost.
pub const NO_LOSS: usize = 300;
/// Steps to derive and to recognise random sentences, in one search for a lost one.
pub const SAMPLING: usize = 100_000;

// The command.

/// Telling the class of a plain grammar by lookahead analysis, and by the definitions where that leaves it open.
pub const CLASS_BY_LOOKAHEAD: usize = 200_000;
pub const CLASS_BY_DEFINITION: usize = 150_000;
/// Words, items and symbols that the textbook definitions make for one answer: seconds, and under a gigabyte.
pub const TEXTBOOK: usize = 10_000_000;

/// In haste, an attempt gets this many times less work. In real grammars, nearly all that succeed still do.
pub mod haste {
    pub const FACTORING: usize = 6;
    pub const RESOLVING: usize = 6;
    pub const PROOF: usize = 5;
    pub const PROOF_OF_TRY: usize = 10;
    pub const MAKING_PROVABLE: usize = 20;
}

/// What other units cost.
pub mod cost {
    /// Reaching a pair of stacks in a proof.
    pub const PAIR: usize = 4;
    /// A state of the search for an ambiguous input.
    pub const AMBIGUITY_STATE: usize = 8;
    /// A state of the search for a lost sentence.
    pub const LOSS_STATE: usize = 50;
    /// The steps of sampling that take as long as such a state.
    pub const SAMPLING_STEPS_IN_A_LOSS_STATE: usize = 16;
    /// Copying and planning a variable of the program, in a trial.
    const TRIED_VAR: usize = 20;

    /// Copying and planning a program in a trial. One that is larger than any real grammar's gets few trials.
    pub fn of_tried_program(vars: usize) -> usize {
        const REAL: usize = 120_000;
        TRIED_VAR * (vars + 24 * vars.saturating_sub(REAL))
    }

    /// Much work on a conflict that its own analysis could not finish. Such steps are slow, and seldom tell more.
    pub fn of_exhausted(work: usize) -> usize {
        if work > super::DECISION / 2 { 16 * work } else { work }
    }
}

/// Scales a budget to a program with this many variables, so that a small grammar that cannot succeed fails fast.
pub fn scaled(work: usize, vars: usize) -> usize {
    const LARGE: usize = 3_000;
    work / LARGE * (vars + 100).min(LARGE)
}
