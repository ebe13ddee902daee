//! How large a grammar may be. Past each limit comes a diagnostic, never a crash or a long wait.

/// Bytes in one grammar file.
pub const FILE_BYTES: usize = 4 << 20;
/// Files that one grammar imports.
pub const FILES: usize = 256;
/// Rules, tokens and other items, in all files.
pub const ITEMS: usize = 20_000;
/// Alternatives of one rule or group.
pub const ALTERNATIVES: usize = 4_000;
/// Brackets within brackets, in rules and in Rust code.
pub const BRACKET_DEPTH: usize = 128;
/// Groups, repetitions and arguments within one another.
pub const ELEMENT_DEPTH: usize = 32;
/// Tokens in one Rust type, pattern or signature.
pub const TYPE_TOKENS: usize = 512;
/// Elements in all rules, with each use of a parameterised rule written out.
pub const ELEMENTS: usize = 50_000;
/// Elements in a row in one alternative; several later stages compare them in pairs.
pub const SEQUENCE: usize = 1_000;
/// Distinct uses of parameterised rules.
pub const INSTANCES: usize = 2_000;
/// Derived types that hold one another inline. rustc gives up laying out a type at 128.
pub const DERIVED_DEPTH: usize = 100;
/// The size of one of them.
pub const DERIVED_BYTES: usize = 32 << 10;
/// Tokens. The same limit applies to patterns.
pub const TOKENS: usize = 4_000;
pub const MODES: usize = 255;
/// Precedence levels in one rule.
pub const LEVELS: usize = 200;
/// Non-associative levels in all rules.
pub const NONASSOC_LEVELS: usize = 64;
pub const LOOKAHEAD: usize = 16;
/// Bytes in one regex, with its patterns written out.
pub const REGEX_BYTES: usize = 64 << 10;
/// Ways for one token to start and end, with its anchors and conditions; and conditions in one regex.
pub const VARIANTS: usize = 32;
/// Back-references in one token. The runtime's `Tokenizer::extent` relies on this.
pub const REFERENCES: usize = 4;
/// The ways of all tokens, counted once for each mode.
pub const ALL_VARIANTS: usize = 4_000;
/// Bytes that a condition looks at. The runtime's `Tokenizer::extent` relies on this.
pub const CONDITION_BYTES: usize = 1_024;
/// States of the lexer before and after it is made deterministic.
pub const NFA_STATES: usize = 100_000;
pub const DFA_STATES: usize = 10_000;
/// Errors that one run reports. The same limit applies to warnings.
pub const DIAGNOSTICS: usize = 100;
/// Steps in the table of the pushdown automaton.
pub const TABLE_STEPS: usize = 65_000;
/// Cells in its prediction table.
pub const TABLE_CELLS: usize = 2_000_000;
/// Tokens in the shortest sentence of a rule, where recovery may have to make one up.
pub const SHORTEST_SENTENCE: usize = 10_000;
/// Rule expansions in the derivation of the empty word from one rule. The number can double with each rule.
pub const EMPTY_DERIVATION: usize = 100_000;
/// States of a state grammar, and its `state_depth`.
pub const STATES: usize = 1_000;
pub const STATE_DEPTH: usize = 64;
/// Steps of a state grammar that can follow from one rule symbol without any input being read.
pub const QUIET_STEPS: usize = 100_000;
