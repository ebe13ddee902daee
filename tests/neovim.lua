-- What scripts/check-neovim does in the editor. It runs in an empty folder, with the manual's configuration.

local function expect(what, actual, expected)
  assert(vim.deep_equal(actual, expected), what .. ": " .. vim.inspect(actual) .. " is not " .. vim.inspect(expected))
  io.stdout:write("ok: ", what, "\n")
end

local function eventually(what, read, expected)
  vim.wait(20000, function() return vim.deep_equal(read(), expected) end, 10)
  expect(what, read(), expected)
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true)
end

local function set_line(number, text)
  vim.api.nvim_buf_set_lines(0, number - 1, number, true, { text })
end

local function put_cursor(number, word)
  vim.api.nvim_win_set_cursor(0, { number, lines()[number]:find(word, 1, true) - 1 })
end

-- The text under each diagnostic, as Neovim has placed it.
local function marked()
  return vim.tbl_map(function(each)
    return lines()[each.lnum + 1]:sub(each.col + 1, each.end_col)
  end, vim.diagnostic.get(0))
end

-- The result of a request at the cursor.
local function ask(method, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000)))
  return assert(response.result, vim.inspect(response))
end

local function each(key, list)
  return vim.tbl_map(function(item) return item[key] end, list)
end

vim.o.hidden = true
vim.fn.writefile({ "/// A word.", 'token NAME = r"[a-z]+";', 'skip r"\\s+";' }, "the tokens.ll")
vim.fn.writefile({
  'import "the tokens.ll";\r',
  "pub file = item*;\r",
  'item = "😀" missing ";" | "fn" #[symbol(function)] name:NAME "{" item* "}";\r',
}, "calc.ll")

vim.cmd("edit calc.ll")
local grammar = vim.api.nvim_get_current_buf()
eventually("an undefined name after an emoji", marked, { "missing" })
local item = lines()[3]:gsub("missing", "NAME")
set_line(3, item)
eventually("the diagnostic goes away", marked, {})

put_cursor(3, "NAME")
expect("hover", ask("hover").contents.value:match("A word%."), "A word.")
expect("completion of names", each("label", ask("completion")), { "NAME", "file", "item" })
expect("references", #ask("references", { context = { includeDeclaration = true } }), 3)
expect("the outline of a grammar", each("name", ask("documentSymbol")), { "file", "item" })

vim.lsp.buf.definition()
eventually("definition", function() return { vim.fn.expand("%:t"), vim.fn.line(".") } end, { "the tokens.ll", 2 })
local tokens = vim.api.nvim_get_current_buf()
vim.api.nvim_set_current_buf(grammar)
put_cursor(3, "NAME")
vim.lsp.buf.rename("WORD")
eventually("renaming", function() return { lines(grammar)[3], lines(tokens)[2] } end, {
  (item:gsub("NAME", "WORD")),
  'token WORD = r"[a-z]+";',
})

set_line(2, 'pub file = "if" file ("else" file)? | item;')
eventually("a conflict", function() return each("code", vim.diagnostic.get(0)) end, { "E302" })
local whole = { start = { line = 1, character = 0 }, ["end"] = { line = 2, character = 0 } }
local function fixes() return ask("codeAction", { range = whole, context = { diagnostics = {} } }) end
eventually("its remedy", function() return #fixes() end, 1)
vim.lsp.util.apply_workspace_edit(fixes()[1].edit, "utf-16")
expect("a quick fix", lines()[2], 'pub file = "if" file #[prefer] ("else" file)? | item;')

set_line(2, "pub   file=item* ;")
vim.lsp.util.apply_text_edits(ask("formatting", { options = { tabSize = 4, insertSpaces = true } }), grammar, "utf-16")
expect("formatting", { lines()[2], vim.bo.fileformat }, { "pub file = item*;", "dos" })
vim.cmd("silent wall")

vim.fn.writefile({ "fn outer {", "  😀 a; 😀 b 😀 c;", "  fn inner { }", "}" }, "a sample.calc")
vim.cmd("edit a\\ sample.calc")
eventually("a syntax error in the language", marked, { "😀" })
put_cursor(3, "{")
expect("completion of tokens", each("label", ask("completion")), { "{" })
expect("the outline of a document", each("name", ask("documentSymbol")[1].children), { "inner" })
expect("folding", ask("foldingRange"), { { startLine = 0, endLine = 2 } })
expect("selection", ask("selectionRange", { positions = { { line = 2, character = 6 } } })[1].parent.range, {
  start = { line = 2, character = 2 },
  ["end"] = { line = 2, character = 14 },
})
expect("highlighting", vim.list_slice(ask("semanticTokens/full").data, 1, 3), { 0, 0, 2 })

vim.fn.writefile(vim.tbl_map(function(line) return (line:gsub('";"', '";"?')) end, lines(grammar)), "calc.ll")
eventually("a change to the grammar", marked, {})

local function clients() return (vim.lsp.get_clients or vim.lsp.get_active_clients)() end
expect("one server of each kind", #clients(), 2)
for _, client in ipairs(clients()) do
  if vim.fn.has("nvim-0.11") == 1 then client:stop() else client.stop() end
end
eventually("the servers stop", clients, {})
vim.fn.writefile({ "pub a = absent;" }, "new.ll")
vim.fn.writefile({ "fn fn" }, "new.calc")
vim.cmd("edit new.calc")
eventually("a new server for the language", function() return marked()[1] end, "fn")
vim.cmd("edit new.ll")
eventually("a new server for grammars", marked, { "absent" })

set_line(1, "pub  a = a; // \255")
local params = vim.lsp.util.make_formatting_params()
local _, response = next(vim.lsp.buf_request_sync(0, "textDocument/formatting", params, 20000))
expect("no formatting of text that is not UTF-8", (response.err or response.error).code, -32803)

vim.cmd("edit sample/orders.schema")
set_line(9, "        status: Statsu = 1;")
eventually("a wrong name, and the example's own check", marked, { "Statsu", "1" })
local wrong = { start = { line = 8, character = 17 }, ["end"] = { line = 8, character = 17 } }
vim.lsp.util.apply_workspace_edit(ask("codeAction", { range = wrong, context = { diagnostics = {} } })[1].edit, "utf-16")
eventually("its likely spelling", marked, { "1" })
put_cursor(8, "Customer")
expect("a definition in another file", ask("definition")[1].uri:match("[^/]*$"), "people.schema")
expect("its comment", ask("hover").contents.value:match("[^\n]*$"), "Somebody who can place an order.")
expect("the members of a package", each("label", ask("completion")), { "Customer" })
vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "Buyer" }), "utf-16")
expect("a rename across files", { lines()[8], lines(vim.fn.bufnr("people.schema"))[5] }, {
  "        customer: people.Buyer = 1;",
  "        friends: [Buyer] = 2;",
})
vim.cmd("qall!")
