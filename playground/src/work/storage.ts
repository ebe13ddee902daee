// The browser's storage, which throws if it is full or forbidden.

class Store {
  constructor(private readonly storage: () => Storage) {}

  private attempt<T>(work: (storage: Storage) => T): T | undefined {
    try {
      return work(this.storage());
    } catch {
      return undefined;
    }
  }

  keys(): string[] {
    return this.attempt((storage) => Object.keys(storage)) ?? [];
  }

  get(key: string): string | undefined {
    return this.attempt((storage) => storage.getItem(key)) ?? undefined;
  }

  /** Tells whether it was stored. */
  set(key: string, value: string): boolean {
    const store = (storage: Storage): boolean => {
      storage.setItem(key, value);
      return true;
    };
    return this.attempt(store) ?? false;
  }

  remove(key: string): void {
    this.attempt((storage) => {
      storage.removeItem(key);
    });
  }
}

/** Shared by all tabs. */
export const localStore = new Store(() => localStorage);
/** Of this tab alone. */
export const tabStore = new Store(() => sessionStorage);
