// @ts-check
// What scripts/check-vscode does in the editor. It is a second extension, and runs in an empty folder.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout } = require("node:timers/promises");
const { isDeepStrictEqual } = require("node:util");
const vscode = require("vscode");

const PATIENCE_MS = 30_000;
const folder = vscode.workspace.workspaceFolders?.[0].uri.fsPath ?? "";

/**
 * The script prints these lines, and waits for the last.
 * @param {string} line
 */
function report(line) {
  fs.appendFileSync(path.join(folder, "../report.txt"), `${line}\n`);
}

/**
 * @param {string} what
 * @param {() => unknown} read
 * @param {unknown} expected
 */
async function eventually(what, read, expected) {
  const deadline = Date.now() + PATIENCE_MS;
  while (!isDeepStrictEqual(await read(), expected) && Date.now() < deadline) {
    await setTimeout(50);
  }
  assert.deepEqual({ [what]: await read() }, { [what]: expected });
  report(`ok: ${what}`);
}

/**
 * @param {string} name
 * @param {string} text
 */
async function open(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return (await vscode.window.showTextDocument(vscode.Uri.file(path.join(folder, name)), { preview: false })).document;
}

/**
 * @param {vscode.TextDocument} document
 * @param {string} word
 */
function find(document, word) {
  const start = document.getText().indexOf(word);
  assert(start >= 0, `no ${word}`);
  return new vscode.Range(document.positionAt(start), document.positionAt(start + word.length));
}

/**
 * @param {vscode.TextDocument} document
 * @param {string} word
 * @param {string} text
 */
async function replace(document, word, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, find(document, word), text);
  await vscode.workspace.applyEdit(edit);
}

/**
 * The text under each diagnostic, as the editor has placed it.
 * @param {vscode.TextDocument} document
 */
function marked(document) {
  return vscode.languages.getDiagnostics(document.uri).map((each) => document.getText(each.range));
}

/**
 * @param {string} command
 * @param {vscode.TextDocument} document
 * @param {unknown[]} rest
 * @returns {Thenable<any>}
 */
function ask(command, document, ...rest) {
  return vscode.commands.executeCommand(`vscode.${command}`, document.uri, ...rest);
}

/**
 * @param {string} key
 * @param {Record<string, unknown>[] | undefined} list
 */
function each(key, list) {
  return list?.map((item) => item[key]);
}

/**
 * @param {vscode.TextDocument} document
 * @param {string} word
 */
async function completions(document, word) {
  return each("label", (await ask("executeCompletionItemProvider", document, find(document, word).start)).items);
}

async function checkGrammars() {
  const llvm = await open("module.ll", 'source_filename = "a.c"\ndefine void @f() {\n  ret void\n}\n');
  const tokens = await open("the tokens.ll", '/// A word.\ntoken NAME = r"[a-z]+";\nskip r"\\s+";\n');
  const grammar = await open(
    "calc.ll",
    'import "the tokens.ll";\r\npub file = item*;\r\n' +
      'item = "😀" missing ";" | "fn" #[symbol(function)] name:NAME "{" item* "}";\r\n',
  );
  await eventually("only grammars are claimed", () => [grammar.languageId, llvm.languageId], ["llgen", "plaintext"]);
  await eventually("an undefined name after an emoji", () => marked(grammar), ["missing"]);
  await replace(grammar, "missing", "NAME");
  await eventually("the diagnostic goes away", () => marked(grammar), []);

  const name = find(grammar, "NAME").start;
  const hover = async () => (await ask("executeHoverProvider", grammar, name))[0].contents[0].value;
  await eventually("hover", async () => (await hover()).includes("A word."), true);
  await eventually("completion of names", () => completions(grammar, "NAME"), ["file", "item", "NAME"]);
  await eventually("references", async () => (await ask("executeReferenceProvider", grammar, name)).length, 3);
  const definition = async () => (await ask("executeDefinitionProvider", grammar, name))[0];
  await eventually("definition", async () => (await definition()).uri.fsPath, tokens.uri.fsPath);
  const outline = async () => each("name", await ask("executeDocumentSymbolProvider", grammar));
  await eventually("the outline of a grammar", outline, ["file", "item"]);
  await vscode.workspace.applyEdit(await ask("executeDocumentRenameProvider", grammar, name, "WORD"));
  await eventually("renaming", () => `${tokens.getText()}${grammar.getText()}`.match(/NAME|WORD/g), Array(3).fill("WORD"));

  const second = () => grammar.lineAt(1);
  await replace(grammar, second().text, 'pub file = "if" file ("else" file)? | item;');
  await eventually("a conflict", () => marked(grammar), ['("else" file)?']);
  const fixes = () => ask("executeCodeActionProvider", grammar, second().range);
  await eventually("its remedy", async () => (await fixes()).length, 1);
  await vscode.workspace.applyEdit((await fixes())[0].edit);
  await eventually("a quick fix", () => second().text, 'pub file = "if" file #[prefer] ("else" file)? | item;');

  await replace(grammar, second().text, "pub   file=item* ;");
  const formatting = new vscode.WorkspaceEdit();
  formatting.set(grammar.uri, await ask("executeFormatDocumentProvider", grammar, { tabSize: 4, insertSpaces: true }));
  await vscode.workspace.applyEdit(formatting);
  await eventually("formatting", () => [second().text, grammar.eol], ["pub file = item*;", vscode.EndOfLine.CRLF]);
  await vscode.workspace.saveAll();
  return grammar;
}

/** @param {vscode.TextDocument} grammar */
async function checkLanguage(grammar) {
  const settings = vscode.workspace.getConfiguration("llgen");
  const sample = await open("a sample.calc", "fn outer {\n  😀 a; 😀 b 😀 c;\n  fn inner { }\n}\n");
  await settings.update("languages", { "*.calc": "calc.ll" });
  await eventually("a syntax error in the language", () => marked(sample), ["😀"]);
  await eventually("completion of tokens", () => completions(sample, "{ }"), ["{"]);
  const outline = async () => each("name", (await ask("executeDocumentSymbolProvider", sample))?.[0].children);
  await eventually("the outline of a document", outline, ["inner"]);
  await eventually("folding", async () => each("end", await ask("executeFoldingRangeProvider", sample)), [2]);
  const selections = async () => {
    const texts = [];
    let [selection] = await ask("executeSelectionRangeProvider", sample, [find(sample, "a;").start]);
    for (; selection; selection = selection.parent) {
      texts.push(sample.getText(selection.range));
    }
    return texts;
  };
  await eventually("selection", async () => (await selections()).includes("😀 a;"), true);
  const highlights = async () => [...(await ask("provideDocumentSemanticTokens", sample)).data];
  await eventually("highlighting", async () => (await highlights()).slice(0, 3), [0, 0, 2]);

  await replace(grammar, '";"', '";"?');
  await grammar.save();
  await eventually("a change to the grammar", () => marked(sample), []);
  await replace(sample, "inner", "");
  await eventually("a change to the sample", () => marked(sample), ["{"]);
  await settings.update("languages", undefined);
  await eventually("a language that is taken out of the settings", () => marked(sample), []);
  await replace(grammar, "item*", "items*");
  await eventually("grammars after a restart", () => marked(grammar), ["items"]);
}

async function activate() {
  try {
    await checkLanguage(await checkGrammars());
    report("passed");
  } catch (error) {
    report(`${error instanceof Error ? error.stack : error}\nfailed`);
  }
}

module.exports = { activate };
