// @ts-check
// Runs each language server from the time when a document first needs it.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const launches = require("./launches");

class Servers {
  /** @type {{ client: LanguageClient, selector: vscode.DocumentSelector, started?: Promise<void> }[]} */
  #servers = [];

  constructor() {
    for (const launch of configuredLaunches()) {
      const client = new LanguageClient(
        "llgen",
        launch.name,
        { command: launch.command, args: launch.args },
        { documentSelector: launch.selector, diagnosticCollectionName: launch.name },
      );
      this.#servers.push({ client, selector: client.protocol2CodeConverter.asDocumentSelector(launch.selector) });
    }
    vscode.workspace.textDocuments.forEach((document) => this.serve(document));
  }

  /** @param {vscode.TextDocument} document */
  serve(document) {
    for (const server of this.#servers) {
      if (vscode.languages.match(server.selector, document) > 0) {
        server.started ??= server.client.start().catch(() => {
          vscode.window.showErrorMessage("Could not start `llgen lsp`. Install llgen, or set `llgen.path`.");
        });
      }
    }
  }

  async stop() {
    // A client cannot be stopped while it starts, and one that has failed must not hold up the others.
    await Promise.allSettled(this.#servers.map(({ client, started }) => started?.then(() => client.dispose())));
  }
}

function configuredLaunches() {
  // Only the user's trust allows a program to run, since its path may lead into the workspace.
  if (!vscode.workspace.isTrusted) {
    return [];
  }
  const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri);
  const settings = (/** @type {vscode.Uri | undefined} */ folder) => vscode.workspace.getConfiguration("llgen", folder);
  const languages = folders.flatMap((folder) =>
    launches.forLanguages(settings(folder).get("path", ""), settings(folder).get("languages", {}), folder.fsPath),
  );
  return [launches.forGrammars(settings(folders[0]).get("path", ""), folders[0]?.fsPath), ...languages];
}

module.exports = { Servers };
