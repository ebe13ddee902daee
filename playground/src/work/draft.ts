// The whole state of the playground, as a link and the browser's storage hold it.

export interface Draft {
  title: string;
  grammar: string;
  input: string;
  /** The entry point. Any other name stands for the first. */
  rule: string;
  /** The id of the view that is shown. */
  view: string;
  /** Whether a tree is drawn, rather than listed. */
  isPicture: boolean;
  /** The lookahead of the sets and the table. */
  k: number;
  /** The place in the trace. */
  step: number;
  transformations: string[];
  seed: number;
  /** Empty for the grammar's own. */
  backend: string;
}

export const LARGEST_K = 4;
export const MOST_TRANSFORMATIONS = 20;
const LONGEST_NAME = 200;

/** Takes what is valid from a value of any origin, and defaults for the rest. Links that people keep depend on these names. */
export function readDraft(value: unknown): Draft {
  const fields: Partial<Record<keyof Draft, unknown>> = typeof value === "object" && value !== null ? value : {};
  // The editors have only one kind of line end.
  const text = (field: unknown): string => (typeof field === "string" ? field.replace(/\r\n?/g, "\n") : "");
  const name = (field: unknown): string => text(field).slice(0, LONGEST_NAME);
  const whole = (field: unknown, least: number, most: number): number =>
    typeof field === "number" && Number.isInteger(field) ? Math.min(most, Math.max(least, field)) : least;
  const transformations: unknown[] = Array.isArray(fields.transformations) ? fields.transformations : [];
  return {
    title: name(fields.title) || "Untitled",
    grammar: text(fields.grammar),
    input: text(fields.input),
    rule: name(fields.rule),
    view: name(fields.view) || "tree",
    isPicture: fields.isPicture === true,
    k: whole(fields.k, 1, LARGEST_K),
    step: whole(fields.step, 0, Number.MAX_SAFE_INTEGER),
    transformations: transformations.slice(0, MOST_TRANSFORMATIONS).map(name),
    seed: whole(fields.seed, 0, Number.MAX_SAFE_INTEGER),
    backend: name(fields.backend),
  };
}

export function newDraft(fields: Partial<Draft>): Draft {
  return readDraft(fields);
}
