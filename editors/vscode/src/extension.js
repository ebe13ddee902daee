// @ts-check
// Connects the editor's events to the detection of grammars and to the servers.

const vscode = require("vscode");
const { looksLikeGrammar } = require("./detect");
const { Servers } = require("./servers");

/** Enough for any comment at the top of a file. LLVM's files can be very long. */
const FIRST_LINES = new vscode.Range(0, 0, 500, 0);

/**
 * A promise, so that each restart waits for the one before it.
 * @type {Promise<Servers> | undefined}
 */
let servers;

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  servers = Promise.resolve(new Servers());
  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument((document) => servers?.then((running) => running.serve(document))),
    vscode.workspace.onDidOpenTextDocument(claimIfGrammar),
    // A new file has nothing to go by until it is saved.
    vscode.workspace.onDidSaveTextDocument(claimIfGrammar),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("llgen") && restart()),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
  );
  vscode.workspace.textDocuments.forEach(claimIfGrammar);
}

/**
 * Each document is claimed once, so that the user can still choose another language for it.
 * @type {WeakSet<vscode.TextDocument>}
 */
const claimed = new WeakSet();

/** @param {vscode.TextDocument} document */
function claimIfGrammar(document) {
  const isCandidate = document.uri.path.endsWith(".ll") && document.languageId !== "llgen" && !claimed.has(document);
  if (isCandidate && looksLikeGrammar(document.getText(FIRST_LINES))) {
    claimed.add(document);
    vscode.languages.setTextDocumentLanguage(document, "llgen");
  }
}

function restart() {
  servers = servers?.then((running) => running.stop()).then(() => new Servers());
}

function deactivate() {
  return servers?.then((running) => running.stop());
}

module.exports = { activate, deactivate };
