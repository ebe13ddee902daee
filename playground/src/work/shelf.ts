// Keeps the user's work. An example or a link becomes a draft of its own with its first edit, so opening one replaces nothing.

import { readDraft, type Draft } from "./draft";
import { localStore, tabStore } from "./storage";

const PREFIX = "llgen.draft.";
/** What this tab shows, edited or not. */
const CURRENT = "llgen.current";

export interface Kept {
  /** Empty until the first edit. */
  id: string;
  /** Of the last edit. It also tells whether another tab has edited the draft since. */
  time: number;
  draft: Draft;
}

function read(json: string | undefined): Kept | undefined {
  try {
    const { id, time, draft } = JSON.parse(json ?? "") as Record<keyof Kept, unknown>;
    return typeof id === "string" && typeof time === "number" ? { id, time, draft: readDraft(draft) } : undefined;
  } catch {
    return undefined;
  }
}

export class Shelf {
  private current: Kept | undefined = read(tabStore.get(CURRENT));
  /** What the browser would not store. It lasts as long as the page. */
  private readonly unsaved = new Map<string, Kept>();

  constructor(private readonly onFailure: () => void) {}

  get currentId(): string | undefined {
    return this.current?.id;
  }

  get hasUnsaved(): boolean {
    return this.unsaved.size > 0;
  }

  /** The latest first. */
  all(): Kept[] {
    const stored = localStore.keys().filter((key) => key.startsWith(PREFIX));
    const ids = new Set([...this.unsaved.keys(), ...stored.map((key) => key.slice(PREFIX.length))]);
    return [...ids].flatMap((id) => this.get(id) ?? []).sort((a, b) => b.time - a.time);
  }

  /** What this tab showed before it was reloaded, or else the latest draft. */
  resume(): Draft | undefined {
    this.current ??= this.all()[0];
    return this.current?.draft;
  }

  /** `id` is that of a kept draft. */
  open(draft: Draft, id = ""): void {
    this.show({ id, time: this.get(id)?.time ?? 0, draft });
  }

  /** Only an edit of the texts or the title makes a new draft. A change of the view goes along with an existing one. */
  save(draft: Draft): void {
    if (this.current === undefined) return;
    const { id, time, draft: before } = this.current;
    const isEdit = (["title", "grammar", "input"] as const).some((field) => draft[field] !== before[field]);
    const isOwn = this.get(id)?.time === time;
    const kept = { id: isEdit && !isOwn ? newId() : id, time: isEdit ? Math.max(Date.now(), time + 1) : time, draft };
    if (isEdit || isOwn) this.put(kept);
    this.show(kept);
  }

  put(kept: Kept): void {
    if (localStore.set(PREFIX + kept.id, JSON.stringify(kept))) {
      this.unsaved.delete(kept.id);
      return;
    }
    if (!this.unsaved.has(kept.id)) this.onFailure();
    this.unsaved.set(kept.id, kept);
  }

  remove(id: string): void {
    this.unsaved.delete(id);
    localStore.remove(PREFIX + id);
  }

  private get(id: string): Kept | undefined {
    return this.unsaved.get(id) ?? read(localStore.get(PREFIX + id));
  }

  private show(kept: Kept): void {
    this.current = kept;
    // After a reload, an earlier state would hide the latest draft.
    if (!tabStore.set(CURRENT, JSON.stringify(kept))) tabStore.remove(CURRENT);
  }
}

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}
