// Light or dark. The page follows the system until the user chooses the other.

import { localStore } from "../work/storage";
import { byId } from "./dom";

const KEY = "llgen.theme";

export function setUpTheme(): void {
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement;
  root.dataset.theme = localStore.get(KEY) ?? "";
  byId("theme", HTMLButtonElement).addEventListener("click", () => {
    const other = systemIsDark.matches ? "light" : "dark";
    root.dataset.theme = root.dataset.theme === other ? "" : other;
    localStore.set(KEY, root.dataset.theme);
  });
}
