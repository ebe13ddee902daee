// The dialog with a link to the work as it is now.

import type { Draft } from "../work/draft";
import { LONGEST_STATE, toFragment } from "../work/link";
import { byId } from "./dom";
import { toast } from "./toast";

export function setUpSharing(current: () => Draft): void {
  const field = byId("share-link", HTMLInputElement);
  const outcome = byId("share-outcome", HTMLElement);
  const share = async (): Promise<void> => {
    const fragment = await toFragment(current());
    if (fragment === undefined) {
      toast(`a link holds ${LONGEST_STATE >> 20} MB at most. Download the grammar instead.`);
      return;
    }
    field.value = new URL(`#${fragment}`, location.href).href;
    outcome.textContent = "";
    byId("share-dialog", HTMLDialogElement).showModal();
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      outcome.textContent = "It is copied to the clipboard.";
    } catch {
      outcome.textContent = "Copy it from here.";
    }
  };
  byId("share", HTMLButtonElement).addEventListener("click", () => void share());
}
