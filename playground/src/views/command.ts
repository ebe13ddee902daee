// Several views show what the `llgen` command prints. These are the shapes of its JSON, which `docs/reference/command.md` describes.

import type { Flags, Transcript } from "../engine/protocol";
import type { Scene } from "./view";

export const GRAMMAR_FILE = "grammar.ll";

/** A string of tokens, each as the grammar spells it. */
export type Word = string[];

export interface Sets {
  states?: string[];
  rules: {
    state?: string | null;
    rule: string;
    part_of: string | null;
    nullable: boolean;
    first: Word[];
    follow: Word[];
  }[];
}

export interface Alternative {
  number: number;
  rule: string;
  part_of: string | null;
  symbols: string[];
  from?: string | null;
  to?: string | null;
}

export interface Cell {
  state?: string | null;
  rule: string;
  lookahead: Word;
  alternatives: number[];
}

export interface Table {
  k: number;
  alternatives: Alternative[];
  cells: Cell[];
}

export interface Configuration {
  state?: string;
  /** The top of the stack, top first. */
  stack: string[];
  stack_size: number;
  /** The first of the unread tokens. */
  input: string[];
  position: number;
  step: "expand" | "match" | "accept" | "error";
  alternative: number | null;
  /** Which rule symbol of the stack is expanded, from 1. */
  depth?: number | null;
}

export interface Trace {
  k: number | null;
  trace: Configuration[];
  error?: { message: string };
}

interface Results {
  sets: Sets;
  table: Table;
  trace: Trace;
  sample: { sentences: string[] };
  transform: { grammar: string; notes: string[]; stages: { title: string; rules: string }[] };
}

export function run<N extends keyof Flags>(scene: Scene, name: N, flags: Flags[N]): Promise<Transcript> {
  return scene.ask("command", { grammar: scene.draft.grammar, command: { [name]: flags } });
}

/** There is no `result` if the command has failed, and the `messages` then say why. */
export async function runForJson<N extends keyof Results>(
  scene: Scene,
  name: N,
  flags: Flags[N],
): Promise<{ result?: Results[N]; messages: string[] }> {
  const { output, messages } = await run(scene, name, flags);
  return output === "" ? { messages } : { result: JSON.parse(output) as Results[N], messages };
}

/** The chosen entry point, unless that is the first. */
export function chosenRule({ draft, verdict }: Scene): string | null {
  return verdict.entries.indexOf(draft.rule) > 0 ? draft.rule : null;
}

export function ruleFlag(scene: Scene): string {
  return chosenRule(scene) === null ? "" : `--rule ${scene.draft.rule}`;
}

/** A state grammar has only one token of lookahead. */
export function lookahead({ draft, verdict }: Scene): number {
  return verdict.hasStates ? 1 : draft.k;
}

export function spelt(word: Word): string {
  return word.length === 0 ? "ε" : word.join(" ");
}

export function production({ rule, symbols, from, to }: Alternative): string {
  const transition = typeof from === "string" ? `  (${from} to ${to ?? from})` : "";
  return `${rule} → ${spelt(symbols)}${transition}`;
}
