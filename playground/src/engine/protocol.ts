// The requests that `llgen/src/tools/playground` answers. Offsets count UTF-16 units.

export interface Range {
  from: number;
  to: number;
}

export interface Edit extends Range {
  insert: string;
}

/** The class is one of the Language Server Protocol's types of token. */
export type Colour = [from: number, to: number, className: string];

export interface Offer {
  edit: Edit;
  detail: string;
}

export interface Hover {
  markdown: string;
  range: Range;
}

export interface TreeNode {
  depth: number;
  kind: "rule" | "token" | "invalid" | "error";
  /** Empty for a token that is written as its text. */
  name: string;
  text?: string;
  label?: string;
  /** In the input. The trees in a report have none. */
  range?: Range;
  /** In the grammar: its alternative, or the declaration of its token. */
  source?: Range | null;
  /** In the grammar: the name in the head of its rule. */
  definition?: Range;
}

export interface Tree {
  /** In pre-order. */
  nodes: TreeNode[];
  /** How many more there are. */
  omitted: number;
}

export interface Fix {
  title: string;
  edits: Edit[];
}

export interface Problem {
  code: string;
  isError: boolean;
  range: Range;
  message: string;
  labels: { range: Range; text: string }[];
  notes: string[];
  help: string[];
  fixes: Fix[];
  ambiguity: { input: string; trees: [Tree, Tree] } | null;
}

export interface Verdict {
  problems: Problem[];
  /** It has no syntax error, and all its names resolve. */
  isRead: boolean;
  /** It is written for ANTLR or LALRPOP. */
  isForeign: boolean;
  /** It is accepted, or Earley's parser can stand in. */
  hasTrees: boolean;
  isRewritten: boolean;
  /** Such as `LL(1)`, if it is accepted. */
  class: string | null;
  remarks: string[];
  asWritten: [question: string, answer: string][] | null;
  entries: string[];
  hasStates: boolean;
  derivesTypes: boolean;
}

export interface InputError {
  range: Range;
  message: string;
  help: string | null;
}

export interface Parsed {
  /** Two if the input is ambiguous, and none if it has an error from which the parser cannot recover. */
  trees: Tree[];
  errors: InputError[];
  notes: string[];
  /** The outcome depends on no Rust code. */
  isCertain: boolean;
  colours: Colour[];
}

/** The flags of each command that only inspects a grammar. */
export interface Flags {
  ast: object;
  doc: object;
  sample: { count: number; seed: number; rule: string | null };
  sets: { k: number };
  table: { k: number };
  trace: { input: string; rule: string | null; general: boolean };
  transform: { steps: string[] };
}

/** What a run of the `llgen` command prints. */
export interface Transcript {
  output: string;
  messages: string[];
}

export type Backend = "descent" | "table";

interface Grammar {
  grammar: string;
}

export interface Texts extends Grammar {
  rule: string;
  input: string;
}

interface Cursor {
  offset: number;
}

interface Methods {
  preview: [Grammar, Problem[]];
  check: [Grammar, Verdict];
  colourGrammar: [Grammar, Colour[]];
  completeGrammar: [Grammar & Cursor, Offer[]];
  hoverGrammar: [Grammar & Cursor, Hover | null];
  formatGrammar: [Grammar, string];
  parse: [Texts, Parsed];
  tokens: [Texts, Range[]];
  completeInput: [{ texts: Texts } & Cursor, Offer[]];
  hoverInput: [{ texts: Texts } & Cursor, Hover | null];
  formatInput: [Texts, string];
  generate: [Grammar & { backend: Backend | null }, string];
  command: [Grammar & { command: Partial<Flags> }, Transcript];
  import: [{ text: string }, { grammar: string; notes: number }];
}

export type Method = keyof Methods;
export type Question<M extends Method> = Methods[M][0];
export type Answer<M extends Method> = Methods[M][1];

/** It has just one of the methods. */
export type Request = { [M in Method]?: Question<M> };

/** A worker gets the module first, and then one request at a time. */
export type ToWorker = WebAssembly.Module | Request;
export type FromWorker = { result: unknown } | { refusal: string } | { crash: string };
