// @ts-check
// The files of the checkout that the tests read.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");

const root = path.resolve(__dirname, "../../..");

/** @param {string} file */
function read(file) {
  return fs.readFileSync(path.join(root, file), "utf8");
}

function grammars() {
  const files = ["examples", "tests/corpus"].flatMap((folder) =>
    fs.readdirSync(path.join(root, folder), { recursive: true, encoding: "utf8" }).map((file) => `${folder}/${file}`),
  );
  const found = files.filter((file) => file.endsWith(".ll"));
  assert(found.length > 40, "the grammars have moved");
  return found;
}

module.exports = { root, read, grammars };
