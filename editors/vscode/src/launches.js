// @ts-check
// From the settings to the command line of each server, and the documents that it serves.

const path = require("node:path");
const { pathToFileURL } = require("node:url");

/**
 * @typedef {object} Launch
 * @property {string} name
 * @property {string} command
 * @property {string[]} args
 * @property {import("vscode-languageclient").DocumentSelector} selector
 */

/**
 * @param {string} program The setting `llgen.path`.
 * @param {string | undefined} folder
 * @returns {Launch}
 */
function forGrammars(program, folder) {
  const selector = ["file", "untitled"].map((scheme) => ({ scheme, language: "llgen" }));
  return { name: "llgen", command: command(program, folder), args: ["lsp"], selector };
}

/**
 * One server for each grammar, however many patterns name it.
 * @param {string} program The setting `llgen.path`.
 * @param {Record<string, string>} languages The setting `llgen.languages`.
 * @param {string} folder
 * @returns {Launch[]}
 */
function forLanguages(program, languages, folder) {
  const baseUri = pathToFileURL(folder).href;
  /** @type {Map<string, Launch>} */
  const launches = new Map();
  for (const [glob, file] of Object.entries(languages)) {
    const grammar = path.resolve(folder, file);
    const launch = launches.get(grammar) ?? {
      name: `llgen: ${path.basename(grammar)}`,
      command: command(program, folder),
      args: ["lsp", "--grammar", grammar],
      selector: [],
    };
    // As in `files.associations`, a pattern without a slash is for a file's name.
    const pattern = glob.includes("/") ? glob : `**/${glob}`;
    launch.selector.push({ scheme: "file", pattern: { baseUri, pattern } });
    launches.set(grammar, launch);
  }
  return [...launches.values()];
}

/**
 * @param {string} program
 * @param {string | undefined} folder
 */
function command(program, folder) {
  const isPath = path.basename(program) !== program;
  return isPath && folder ? path.resolve(folder, program) : program || "llgen";
}

module.exports = { forGrammars, forLanguages };
