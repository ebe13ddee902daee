// @ts-check
// Tells llgen's `.ll` files from those of LLVM and of flex, by how they begin.

const SPACE_AND_COMMENTS = /\s+|\/\/.*|\/\*[^]*?\*\//y;

const NAME = String.raw`[\p{XID_Start}_]\p{XID_Continue}*`;
const ITEM_STARTS = [
  String.raw`#!?\[`,
  String.raw`(pub|token|skip|pattern|mode|use|extern)\s+(${NAME}|")`,
  String.raw`import\s*"`,
  String.raw`grammar\s*[(<]`,
  // A rule. LLVM has one line of that form.
  String.raw`(?!source_filename\s*=\s*")${NAME}\s*[=:<]`,
];
const ITEM_START = new RegExp(`^(${ITEM_STARTS.join("|")})`, "u");

/**
 * Whether the first thing after any comments is an item of a grammar.
 * @param {string} text
 */
function looksLikeGrammar(text) {
  let start = 0;
  SPACE_AND_COMMENTS.lastIndex = 0;
  while (SPACE_AND_COMMENTS.test(text)) {
    start = SPACE_AND_COMMENTS.lastIndex;
  }
  return ITEM_START.test(text.slice(start));
}

module.exports = { looksLikeGrammar };
