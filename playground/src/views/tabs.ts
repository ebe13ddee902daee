// The tabs, and the panel that shows the chosen one.

import { asFailure, isFailure, type Failure } from "../engine/engine";
import { Stopped } from "../engine/lane";
import { button, byId, present, type Child } from "../page/dom";
import type { Draft } from "../work/draft";
import { check } from "./check";
import { rust, types } from "./code";
import { diagrams } from "./diagrams";
import { foreignNotice, notice } from "./parts";
import { sentences } from "./sentences";
import { sets } from "./sets";
import { table } from "./table";
import { trace } from "./trace";
import { transform } from "./transform";
import { tree } from "./tree";
import type { Actions, Scene, View } from "./view";

const VIEWS = [check, tree, diagrams, types, rust, sentences, sets, table, trace, transform];

function viewOf(draft: Draft): View {
  return VIEWS.find(({ id }) => id === draft.view) ?? tree;
}

export class Tabs {
  private readonly panel = byId("panel", HTMLElement);
  private readonly banner = byId("banner", HTMLElement);
  private readonly content = byId("content", HTMLElement);
  private readonly tabs: HTMLElement[];
  private chosen: View | undefined;
  /** What the content shows, unless that is out of date. */
  private shown: Draft | undefined;

  constructor(private readonly actions: Actions) {
    this.tabs = VIEWS.map(({ id, title }) =>
      button({ id: `tab-${id}`, role: "tab", "aria-controls": "panel" }, () => actions.change({ view: id }), title),
    );
    const list = byId("tabs", HTMLElement);
    list.append(...this.tabs);
    list.addEventListener("keydown", (event) => {
      const current = this.tabs.findIndex((tab) => tab === event.target);
      const next = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      const tab = this.tabs.at(next % this.tabs.length);
      tab?.focus();
      tab?.click();
    });
  }

  /** For another draft. */
  clear(): void {
    this.chosen = undefined;
  }

  /** Takes a change at once, before anything is known about it. */
  expect(draft: Draft): void {
    const view = viewOf(draft);
    if (view !== this.chosen) this.choose(view);
    const fields: (keyof Draft)[] = ["grammar", ...view.dependsOn];
    if (fields.every((field) => draft[field] === this.shown?.[field])) return;
    this.shown = undefined;
    this.panel.ariaBusy = "true";
    this.actions.pointing.reset();
  }

  private choose(view: View): void {
    for (const tab of this.tabs) {
      const isChosen = tab.id === `tab-${view.id}`;
      tab.ariaSelected = String(isChosen);
      tab.tabIndex = isChosen ? 0 : -1;
    }
    this.panel.setAttribute("aria-labelledby", `tab-${view.id}`);
    this.keepingFocus(() => {
      this.banner.replaceChildren();
      this.content.replaceChildren();
    });
    this.chosen = view;
    this.shown = undefined;
  }

  async show(scene: Scene, signal: AbortSignal): Promise<void> {
    if (this.shown !== undefined) return;
    const { draft, verdict } = scene;
    const view = viewOf(draft);
    const isReady = {
      "any grammar": true,
      "a grammar that is read": verdict.isRead,
      "a grammar without states": verdict.isRead && !verdict.hasStates,
      "a grammar with trees": verdict.hasTrees,
      "an accepted grammar": verdict.class !== null,
    }[view.needs];
    if (!isReady) {
      this.showBanner(this.refusalNotice(scene));
      return;
    }
    const children = await (async () => view.render(scene))().catch(asFailure);
    signal.throwIfAborted();
    if (isFailure(children)) {
      this.showFailure(children);
      return;
    }
    this.replaceContent(children);
    this.shown = draft;
    this.showBanner(undefined);
  }

  showFailure(failure: Failure): void {
    const retry = failure instanceof Stopped && button({}, () => this.actions.retry(), "Try again");
    this.shown = undefined;
    this.showBanner(notice("error", failure.message, retry));
  }

  private refusalNotice({ verdict, draft }: Scene): HTMLElement {
    const { actions } = this;
    if (verdict.isForeign) return foreignNotice(actions);
    if (verdict.hasStates && viewOf(draft).needs === "a grammar without states") {
      return notice(
        "note",
        "this tab takes only context-free grammars. It would not follow the states, and so would mislead.",
      );
    }
    const first = verdict.problems.find((problem) => problem.isError);
    const place = first && `line ${actions.grammar.lineAt(first.range.from)} of the grammar: ${first.message}`;
    return notice(
      "error",
      place ?? "the grammar is refused",
      button({}, () => actions.change({ view: "check" }), "Show more"),
    );
  }

  /** With a banner, the content is out of date. */
  private showBanner(banner: HTMLElement | undefined): void {
    this.keepingFocus(() => {
      this.banner.replaceChildren(...present([banner]));
      this.content.inert = banner !== undefined;
    });
    this.panel.ariaBusy = "false";
  }

  /** The new content is scrolled as the old one was. */
  private replaceContent(children: Child[]): void {
    const scrollers = (): HTMLElement[] => [...this.content.querySelectorAll<HTMLElement>("[data-scroll]")];
    const places = new Map(
      scrollers().map((each) => [each.dataset.scroll, { left: each.scrollLeft, top: each.scrollTop }]),
    );
    this.keepingFocus(() => {
      this.content.inert = false;
      this.content.replaceChildren(...present(children));
    });
    for (const scroller of scrollers()) {
      const place = places.get(scroller.dataset.scroll);
      if (place !== undefined && place.left + place.top > 0) scroller.scrollTo(place);
    }
  }

  /** If `change` removes the control that has the focus, its successor gets that, or else the panel. */
  private keepingFocus(change: () => void): void {
    const focused = document.activeElement;
    const isInside = focused instanceof HTMLElement && this.panel.contains(focused);
    change();
    if (!isInside || focused.isConnected) return;
    const controls = [...this.content.querySelectorAll<HTMLElement>("[data-focus]")];
    const successor = controls.find((control) => control.dataset.focus === focused.dataset.focus);
    (successor ?? this.panel).focus({ preventScroll: true });
  }
}
