// One browser for all the tests of a file, and a new user for each.

import { after, test } from "node:test";
import type { BrowserContextOptions } from "playwright-core";
import type { Draft } from "../src/work/draft";
import { startSite, type Playground } from "./browser";

const site = await startSite();
after(() => site.stop());

export const VIEWS = ["Check", "Tree", "Diagrams", "Types", "Rust", "Sentences", "Sets", "Table", "Trace", "Transform"];

/** The test also fails if the page has an uncaught error, or asks another site for anything. */
export function visit(
  name: string,
  draft: Partial<Draft> | undefined,
  run: (playground: Playground) => Promise<void>,
  options?: BrowserContextOptions,
): void {
  test(name, async () => {
    const playground = await site.visit(draft, options);
    await run(playground);
    await playground.close();
  });
}
