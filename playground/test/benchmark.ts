// Measures the download, and the time from a keystroke until its results are drawn, with the grammar of Lua.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { startSite, type Playground } from "./browser";

const KEYSTROKES = 21;
const VIEWS = ["Tree", "Check", "Diagrams", "Rust", "Sentences", "Sets", "Table", "Trace", "Transform"];

function megabytes(compress: (bytes: Buffer) => Buffer): string {
  const sizes = readdirSync("dist").map((name) => compress(readFileSync(join("dist", name))).length);
  return `${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(2)} MB`;
}

/** From the key's event to the frame after the one in which the view is up to date. */
async function keystroke({ page }: Playground): Promise<number> {
  const measurement = await page.evaluateHandle(() => ({
    milliseconds: new Promise<number>((resolve) => {
      const panel = document.getElementById("panel") ?? document.body;
      addEventListener(
        "keydown",
        ({ timeStamp }) => {
          new MutationObserver((_, observer) => {
            if (panel.ariaBusy !== "false") return;
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
          }).observe(panel, { attributeFilter: ["aria-busy"] });
        },
        { once: true, capture: true },
      );
    }),
  }));
  await page.keyboard.press("Space");
  return measurement.evaluate(({ milliseconds }) => milliseconds);
}

async function report(playground: Playground, side: "grammar" | "input", view: string): Promise<void> {
  await playground.tab(view);
  await playground.append(side, "");
  const times: number[] = [];
  for (let count = 0; count < KEYSTROKES; count += 1) times.push(await keystroke(playground));
  times.sort((a, b) => a - b);
  const [median, slowest] = [times[KEYSTROKES >> 1], times.at(-1)].map((time) => time?.toFixed(0));
  console.log(`a key in the ${side}, with ${view}: median ${median ?? ""} ms, slowest ${slowest ?? ""} ms`);
}

console.log(
  `download: ${megabytes((bytes) => bytes)}, with gzip ${megabytes((bytes) => gzipSync(bytes))}, with Brotli ${megabytes((bytes) => brotliCompressSync(bytes))}`,
);
const site = await startSite();
const playground = await site.visit();
await playground.open("Lua");
for (const view of VIEWS) await report(playground, "grammar", view);
for (const view of ["Tree", "Trace"]) await report(playground, "input", view);
console.log("with a rule that makes the grammar ambiguous:");
await playground.append("grammar", "pub either = exp | var;");
await report(playground, "grammar", "Check");
await playground.close();
await site.stop();
