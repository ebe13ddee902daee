// The menu of examples and of the user's own drafts.

import { EXAMPLES } from "../work/examples";
import type { Draft } from "../work/draft";
import type { Kept, Shelf } from "../work/shelf";
import { button, byId, html, shortened } from "./dom";
import { toast } from "./toast";

export function setUpMenu(shelf: Shelf, open: (draft: Draft, id?: string) => void): void {
  const menu = byId("menu", HTMLElement);
  const item = (draft: Draft, detail: string, id?: string): HTMLElement => {
    const choose = (): void => {
      menu.hidePopover();
      open(draft, id);
    };
    const attributes = { class: "item", "aria-current": id !== undefined && id === shelf.currentId && "true" };
    return button(attributes, choose, html("strong", {}, draft.title), html("small", {}, detail));
  };
  const keptItem = (kept: Kept): HTMLElement => {
    const when = new Date(kept.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const remove = ({ detail: clicks }: MouseEvent): void => {
      // The second click of a double one lands on the next draft.
      if (clicks > 1) return;
      shelf.remove(kept.id);
      fill();
      menu.querySelector("button")?.focus();
      const undo = (): void => {
        shelf.put(kept);
      };
      toast(`deleted “${shortened(kept.draft.title, 40)}”.`, { title: "Undo", run: undo });
    };
    const remover = button(
      { class: "quiet", "aria-label": `Delete ${kept.draft.title}`, title: "Delete" },
      remove,
      "×",
    );
    return html("li", {}, item(kept.draft, when, kept.id), remover);
  };
  const fill = (): void => {
    const examples = EXAMPLES.map(({ draft, about }) => html("li", {}, item(draft, about)));
    const kept = shelf.all().map(keptItem);
    const none = html("p", {}, "Whatever you edit is kept here, in this browser.");
    menu.replaceChildren(
      html("section", {}, html("h2", {}, "Examples"), html("ul", {}, ...examples)),
      html(
        "section",
        { id: "drafts" },
        html("h2", {}, "Your drafts"),
        kept.length > 0 ? html("ul", {}, ...kept) : none,
      ),
    );
  };
  menu.addEventListener("beforetoggle", (event) => {
    if (event.newState === "open") fill();
  });
  menu.addEventListener("keydown", (event) => {
    const direction = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (direction === undefined) return;
    event.preventDefault();
    const items = [...menu.querySelectorAll<HTMLElement>(".item")];
    const current = items.findIndex((each) => each.parentElement?.contains(document.activeElement));
    items.at((current + direction) % items.length)?.focus();
  });
  menu.addEventListener("toggle", (event) => {
    if (event.newState === "open") menu.querySelector("button")?.focus();
  });
}
