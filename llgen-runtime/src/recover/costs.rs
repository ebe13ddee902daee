//! The numbers that recovery goes by. Distances are in tokens, and *work* is in steps of the machine.

// How far the machine runs ahead.

/// How many tokens are committed at once in text without mistakes.
pub(super) const STRETCH: usize = 1_024;
/// How far before an error an edit may lie.
pub(super) const WINDOW: usize = 48;

// Which edits are tried.

/// The most wildcards in an edit.
pub(super) const MOST_WILDCARDS: usize = 48;
/// Once panic mode has found a place to resume at, it tries this many more.
pub(super) const MORE_PLACES: usize = 11;
/// How many bytes into a token a string may be ended.
pub(super) const LONGEST_CUT: usize = 200;
/// The longest text in brackets that panic mode skips as one.
pub(super) const LONGEST_GROUP: usize = 1_000;
/// The most trials that a tie is broken between, and how far before the next error the second edit may lie.
pub(super) const MOST_TIED: usize = 8;
pub(super) const SECOND_WINDOW: usize = 8;
/// The most paths that a trial explores, as it backtracks over predicates that it assumed to hold.
pub(super) const MOST_FORKS: usize = 16;
/// The most times that lexing restarts at one offset. Without a limit, empty tokens such as `DEDENT` could loop.
pub(super) const MOST_RELEXES: usize = 4;

// How a trial is judged, by the tokens that it parses after its edit and after the error.

/// With this many, whatever stops it counts as another mistake. Sometimes fewer do: see `Evidence::is_plausible`.
pub(super) const PLAUSIBLE: usize = 3;
/// With this many, its text is kept even if skipping it would get further. Parsing to the end is worth this many too.
pub(super) const CONFIRMED: usize = 8;
/// With this many, a made-up rule with `#[recover]` may stand for deleted tokens.
pub(super) const AFTER_PLACEHOLDER: usize = 12;
/// With this many it is seldom wrong, so little is spent on finding rivals.
pub(super) const TRUSTED: usize = 200;
/// How many bytes after the error trials are first compared. Each later round is four times as long.
pub(super) const FIRST_ROUND: usize = 32;

// What may be spent. The allowances keep recovery linear, however many errors there are.

/// An amount of work for the whole input.
pub(super) struct Allowance {
    fixed: usize,
    for_each_token: usize,
}

impl Allowance {
    pub(super) fn up_to(&self, position: usize) -> usize {
        self.fixed.saturating_add(self.for_each_token.saturating_mul(position))
    }
}

/// Past this, the first plausible edit is taken.
pub(super) const FOR_THE_BEST_EDIT: Allowance = Allowance { fixed: 4_000_000, for_each_token: 40 };
/// Past this, the rest of the input is skipped.
pub(super) const FOR_ANY_EDIT: Allowance = Allowance { fixed: 20_000_000, for_each_token: 4_000 };
/// Completion cannot wait, and reports no errors. It starts with all but 200,000 of the first allowance spent.
pub(super) const SPENT_IN_COMPLETION: usize = FOR_THE_BEST_EDIT.fixed - 200_000;
/// What one search spends on finding rivals to a trusted trial.
pub(super) const FOR_RIVALS: usize = 50_000;
/// The work of lexing a token again, or of copying a lexer. Each so many bytes add one step.
pub(super) const RELEXING: usize = 8;
