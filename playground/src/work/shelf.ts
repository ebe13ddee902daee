// Keeps the user's work. Opening something replaces no draft: it becomes one of its own, an example with its first edit.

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

function hasSameTexts(a: Draft, b: Draft): boolean {
  return a.title === b.title && a.grammar === b.grammar && a.input === b.input;
}

export class Shelf {
  private current: Kept | undefined = read(tabStore.get(CURRENT));
  /** What the browser would not store. It lasts as long as the page. */
  private readonly unsaved = new Map<string, Kept>();

  constructor(private readonly warn: (message: string) => void) {}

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
    const kept = this.current === undefined ? this.all()[0] : (this.get(this.current.id) ?? this.current);
    if (kept !== undefined) this.show(kept);
    return kept?.draft;
  }

  /** `id` is that of a kept draft. */
  open(draft: Draft, id = ""): void {
    this.show({ id, time: this.get(id)?.time ?? 0, draft });
  }

  /** Opens what could not be had again from the menu: a link, an import or a transformed grammar. */
  add(draft: Draft): void {
    const same = this.all().find((kept) => hasSameTexts(kept.draft, draft));
    const kept = { id: same?.id ?? newId(), time: Date.now(), draft };
    this.put(kept);
    this.show(kept);
  }

  /** Only an edit of the texts or the title makes a new draft. A change of the view goes along with an existing one. */
  save(draft: Draft): void {
    if (this.current === undefined) return;
    const { id, time, draft: before } = this.current;
    const isEdit = !hasSameTexts(draft, before);
    const isOwn = this.get(id)?.time === time;
    const kept = { id: isEdit && !isOwn ? newId() : id, time: isEdit ? Math.max(Date.now(), time + 1) : time, draft };
    if (kept.id !== id && this.get(id) !== undefined)
      this.warn("another tab has changed this draft, so your edit is kept as a copy.");
    if (isEdit || isOwn) this.put(kept);
    this.show(kept);
  }

  put(kept: Kept): void {
    if (localStore.set(PREFIX + kept.id, JSON.stringify(kept))) {
      this.unsaved.delete(kept.id);
      return;
    }
    if (!this.unsaved.has(kept.id))
      this.warn("the browser does not store this draft. Download the grammar, or delete other drafts.");
    this.unsaved.set(kept.id, kept);
  }

  remove(id: string): void {
    this.unsaved.delete(id);
    localStore.remove(PREFIX + id);
  }

  get(id: string): Kept | undefined {
    return this.unsaved.get(id) ?? read(localStore.get(PREFIX + id));
  }

  private show(kept: Kept): void {
    this.current = kept;
    // Following a link adds to the browser's history, and going back should bring this draft again.
    if (history.state !== kept.id) history.replaceState(kept.id, "");
    // After a reload, an earlier state would hide the latest draft.
    if (!tabStore.set(CURRENT, JSON.stringify(kept))) tabStore.remove(CURRENT);
  }
}

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}
