// Starts the playground, and connects the controls around the editors.

import { startEngine } from "./engine/engine";
import { byId, download } from "./page/dom";
import { setUpMenu } from "./page/menu";
import { setUpSharing } from "./page/share";
import { setUpSplitters } from "./page/splitters";
import { setUpTheme } from "./page/theme";
import { toast } from "./page/toast";
import { GRAMMAR_FILE } from "./views/command";
import { FIRST_EXAMPLE } from "./work/examples";
import { fromFragment } from "./work/link";
import { Shelf } from "./work/shelf";
import { Workbench } from "./workbench";

function connectControls(workbench: Workbench): void {
  const onClick = (id: string, action: () => unknown): void => {
    byId(id, HTMLButtonElement).addEventListener("click", action);
  };
  onClick("grammar-status", () => {
    workbench.change({ view: "check" });
    byId("panel", HTMLElement).scrollIntoView({ block: "nearest" });
  });
  onClick("grammar-format", () => workbench.grammar.format());
  onClick("grammar-download", () => download(GRAMMAR_FILE, workbench.draft.grammar));
  onClick("input-status", () => workbench.input.showDiagnostics());
  onClick("input-format", () => workbench.input.format());
  onClick("help", () => byId("help-dialog", HTMLDialogElement).showModal());
  const title = byId("title", HTMLInputElement);
  title.addEventListener("input", () => workbench.remember({ title: title.value }));
  const rule = byId("rule", HTMLSelectElement);
  rule.addEventListener("change", () => workbench.change({ rule: rule.value }));
}

/** Tells whether the address had a draft. It loses that, so that a reload brings back the edits made since. */
async function openLink(workbench: Workbench): Promise<boolean> {
  const fragment = location.hash.slice(1);
  if (fragment === "") return false;
  const draft = await fromFragment(fragment);
  history.replaceState(history.state, "", location.pathname + location.search);
  if (draft === undefined) toast("this link is damaged or too large. It may have been cut short on its way.");
  else workbench.add(draft);
  return draft !== undefined;
}

async function start(): Promise<void> {
  setUpTheme();
  setUpSplitters();
  const shelf = new Shelf(toast);
  const workbench = new Workbench(await startEngine(), shelf);
  connectControls(workbench);
  setUpMenu(shelf, (draft, id) => workbench.open(draft, id));
  setUpSharing(() => workbench.draft);
  if (!(await openLink(workbench))) {
    const earlier = shelf.resume();
    if (earlier === undefined) workbench.open(FIRST_EXAMPLE.draft);
    else workbench.load(earlier);
  }
  addEventListener("hashchange", () => void openLink(workbench));
  addEventListener("popstate", ({ state }) => {
    const kept = typeof state === "string" ? shelf.get(state) : undefined;
    if (kept !== undefined) workbench.open(kept.draft, kept.id);
  });
  addEventListener("beforeunload", (event) => {
    if (shelf.hasUnsaved) event.preventDefault();
  });
  byId("loading", HTMLElement).remove();
  byId("app", HTMLElement).inert = false;
}

start().catch((error: unknown) => {
  byId("loading", HTMLElement).textContent = `The playground could not start: ${String(error)}`;
});
