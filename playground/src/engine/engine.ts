// llgen's workers. There are several, so that a slow analysis holds up neither typing nor an import.

import { Lane, Refusal, Stopped } from "./lane";

export interface Engine {
  /** What needs only the grammar's text: its colours, completion, formatting and early errors. */
  editing: Lane;
  /** The whole check, and all that needs its result. */
  analysis: Lane;
  importing: Lane;
}

export async function startEngine(): Promise<Engine> {
  const response = await fetch(new URL("llgen.wasm", import.meta.url));
  if (!response.ok) throw new Error(`\`llgen.wasm\` gave the status ${response.status}`);
  // Streaming would need the right media type, which not every static server gives.
  const module = await WebAssembly.compile(await response.arrayBuffer());
  return { editing: new Lane(module, 20), analysis: new Lane(module, 20), importing: new Lane(module, 120) };
}

export type Failure = Refusal | Stopped;

export function isFailure(value: unknown): value is Failure {
  return value instanceof Refusal || value instanceof Stopped;
}

/** For `catch`: makes a failure of llgen into a value. */
export function asFailure(error: unknown): Failure {
  if (isFailure(error)) return error;
  throw error;
}

/** For `catch`, where it does not matter that an answer has not come. */
export function unanswered(error: unknown): undefined {
  const isAborted = error instanceof DOMException && ["AbortError", "TimeoutError"].includes(error.name);
  if (!isAborted) asFailure(error);
  return undefined;
}
