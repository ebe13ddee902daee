// Serves the built site, and drives it in headless Chromium.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { deflateSync } from "node:zlib";
import { chromium, type BrowserContextOptions, type Locator, type Page } from "playwright-core";
import type { Draft } from "../src/work/draft";

/** Not the root, so that an absolute path in the site would fail. */
const FOLDER = "/some/folder/";
const TYPES: Partial<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (found === undefined) throw new Error("install Chromium, or set CHROMIUM to its path");
  return found;
}

export async function startSite() {
  const server = createServer((request, response) => {
    const name = /^\/some\/folder\/([\w.]*)$/.exec(request.url ?? "")?.[1];
    const path = join("dist", name === "" ? "index.html" : (name ?? "missing"));
    if (!existsSync(path)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" })
        .end(readFileSync(path));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`;
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic"] });
  return {
    url,
    /** A new user, with no storage. */
    async visit(draft?: Partial<Draft>, options: BrowserContextOptions = {}): Promise<Playground> {
      const context = await browser.newContext({ viewport: { width: 1360, height: 820 }, ...options });
      const playground = new Playground(await context.newPage(), url);
      await playground.go(draft && fragmentOf(draft));
      return playground;
    },
    async stop(): Promise<void> {
      await browser.close();
      server.close();
    },
  };
}

export function fragmentOf(value: unknown): string {
  return `#v1.${deflateSync(JSON.stringify(value)).toString("base64url")}`;
}

type Side = "grammar" | "input";

export class Playground {
  /** Errors, warnings, and requests that leave the site. */
  readonly faults: string[] = [];

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && this.faults.push(message.text()));
    page.on(
      "request",
      (request) =>
        request.url().replace("blob:", "").startsWith(new URL(url).origin) || this.faults.push(request.url()),
    );
  }

  async go(fragment = ""): Promise<void> {
    await this.page.goto(this.url + fragment);
    await this.page.waitForURL(this.url);
    await this.settled();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.settled();
  }

  async settled(): Promise<void> {
    await this.page.locator("#app:not([inert]) #panel[aria-busy=false]").waitFor();
  }

  async close(): Promise<void> {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }

  editor(side: Side): Locator {
    return this.page.locator(`#${side} .cm-content`);
  }

  /** Of a text that is short enough to be drawn whole. */
  async text(side: Side): Promise<string> {
    return (await this.editor(side).locator(".cm-line").allTextContents()).join("\n");
  }

  async replace(side: Side, text: string): Promise<void> {
    await this.editor(side).focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async append(side: Side, text: string): Promise<void> {
    await this.editor(side).focus();
    await this.page.keyboard.press("ControlOrMeta+End");
    await this.page.keyboard.type(text);
  }

  async click(name: string | RegExp): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).first().click();
  }

  async tab(name: string): Promise<void> {
    await this.page.getByRole("tab", { name }).click();
    await this.settled();
  }

  async open(title: string): Promise<void> {
    await this.click("Examples and drafts");
    await this.page.locator("#menu .item", { hasText: title }).first().click();
    await this.settled();
  }

  /** Waits until an element that fits the selector has the text. */
  async sees(selector: string, text: string | RegExp): Promise<void> {
    const all = this.page.locator(selector);
    try {
      await all.filter({ hasText: text }).first().waitFor();
    } catch {
      assert.fail(`no \`${selector}\` has ${String(text)}, but: ${JSON.stringify(await all.allTextContents())}`);
    }
  }

  texts(selector: string): Promise<string[]> {
    return this.page.locator(selector).allTextContents();
  }

  /** The characters that have a mark behind them. */
  marked(side: Side): Promise<string> {
    return this.page.locator(`#${side}`).evaluate(async (editor) => {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const marks = [...editor.querySelectorAll(".mark")].map((mark) => mark.getBoundingClientRect());
      const walker = document.createTreeWalker(editor.querySelector(".cm-content") ?? editor, NodeFilter.SHOW_TEXT);
      const range = document.createRange();
      let marked = "";
      while (walker.nextNode()) {
        const text = walker.currentNode.textContent ?? "";
        for (let at = 0; at < text.length; at += 1) {
          range.setStart(walker.currentNode, at);
          range.setEnd(walker.currentNode, at + 1);
          const { left, right, top, bottom } = range.getBoundingClientRect();
          const [x, y] = [(left + right) / 2, (top + bottom) / 2];
          if (marks.some((mark) => mark.left < x && x < mark.right && mark.top < y && y < mark.bottom))
            marked += text.charAt(at);
        }
      }
      return marked;
    });
  }

  /** Moves the pointer to the first character of the text. */
  async pointAt(side: Side, text: string): Promise<void> {
    const { x, y } = await this.editor(side).evaluate((content, wanted) => {
      const walker = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
      while (walker.nextNode()) {
        const at = walker.currentNode.textContent?.indexOf(wanted) ?? -1;
        if (at < 0) continue;
        const range = document.createRange();
        range.setStart(walker.currentNode, at);
        range.setEnd(walker.currentNode, at + 1);
        const box = range.getBoundingClientRect();
        return { x: box.left + box.width / 3, y: box.top + box.height / 2 };
      }
      throw new Error(`the editor does not show ${wanted}`);
    }, text);
    await this.page.mouse.move(x, y);
  }

  async downloaded(button: string): Promise<string> {
    const download = this.page.waitForEvent("download");
    await this.click(button);
    return readFileSync(await (await download).path(), "utf8");
  }
}
