// Saves a picture of every view, for people to look at.

import { join } from "node:path";
import { startSite } from "./browser";

const SCENES = [
  ["The dangling else", "Check"],
  ["Calculator", "Tree"],
  ["State machines", "Tree"],
  ["JSON", "Diagrams"],
  ["Calculator", "Types"],
  ["Calculator", "Rust"],
  ["Indented blocks", "Sentences"],
  ["State machines", "Sets"],
  ["The dangling else", "Table"],
  ["Lua", "Table"],
  ["Textbook", "Trace"],
  ["aⁿbⁿcⁿ", "Trace"],
  ["Left recursion", "Transform"],
] as const;

const LOOKS = {
  light: {},
  dark: { colorScheme: "dark" },
  narrow: { viewport: { width: 380, height: 760 } },
} as const;

const folder = process.argv[2] ?? ".";
const site = await startSite();
for (const [look, options] of Object.entries(LOOKS)) {
  const playground = await site.visit(undefined, options);
  for (const [index, [example, view]] of SCENES.entries()) {
    await playground.open(example);
    await playground.tab(view);
    if (view === "Trace") for (let step = 0; step < 5; step += 1) await playground.click("Next step");
    if (view === "Tree") await playground.page.locator(".node-rule").nth(1).hover();
    await playground.page.screenshot({
      path: join(folder, `${look}-${index + 1}-${view.toLowerCase()}.png`),
      fullPage: true,
    });
  }
  await playground.close();
}
await site.stop();
