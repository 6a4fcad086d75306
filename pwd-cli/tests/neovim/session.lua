-- Edits a document and its grammar in headless Neovim, with the set-up lines of the manual.
--
--   PWD_PARSER=target/debug/pwd-parser nvim --clean --headless -l session.lua
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
local folder = vim.fn.tempname()
vim.fn.mkdir(folder)
vim.env.PATH = vim.fs.dirname(vim.fs.abspath(vim.env.PWD_PARSER)) .. ":" .. vim.env.PATH
vim.o.swapfile = false

local function expect(what, get, wanted)
  local function holds() return vim.deep_equal(get(), wanted) end
  assert(vim.wait(60000, holds, 20), what .. ": " .. vim.inspect(get()))
end

local function underlined()
  return vim.tbl_map(function(it)
    return vim.api.nvim_buf_get_text(0, it.lnum, it.col, it.end_lnum, it.end_col, {})[1]
  end, vim.diagnostic.get(0))
end

local function ask(method, params)
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, client.offset_encoding), params or {})
  local response = assert(client:request_sync("textDocument/" .. method, params, 60000, 0))
  return assert(response.result, vim.inspect(response.err)), client
end

local grammar = folder .. "/toy.pwd"
local rules = {
  [[skip = r"\s+"; token name = r"[a-z]+" - keywords; token text = r"'[^']*'";]],
  [[pub file = statement*;]],
  [[#[symbol] statement = "let" name "=" value ";";]],
  [[value = name | text | "nil";]],
}
vim.fn.writefile(rules, grammar)
local manual = table.concat(vim.fn.readfile(here .. "/../../../docs/editors.md"), "\n")
assert(load((manual:match("```lua\n(.-)```"):gsub("/path/to/toy.pwd", grammar))))()

vim.fn.writefile({ "let one = '😀é' oops;", "let two = 2;" }, folder .. "/a.toy")
vim.cmd.edit(folder .. "/a.toy")
expect("both errors are underlined", function() return vim.list_slice(underlined(), 1, 2) end, { "oops", "2" })

vim.api.nvim_win_set_cursor(0, { 2, 10 })
local labels = vim.tbl_map(function(it) return it.label end, (ask("completion")))
assert(vim.list_contains(labels, "nil") and vim.list_contains(labels, "one"), vim.inspect(labels))

vim.api.nvim_buf_set_text(0, 0, 18, 0, 23, {})
expect("an edit after wide characters", function() return underlined()[1] end, "2")
expect("the string is coloured", function()
  return vim.tbl_map(function(it) return it.type end, vim.lsp.semantic_tokens.get_at_pos(0, 0, 12) or {})
end, { "string" })

rules[4] = [[value = name | text | "nil" | "2";]]
vim.fn.writefile(rules, grammar)
expect("the saved grammar is used", underlined, {})
expect("the outline", function() return vim.tbl_map(function(it) return it.name end, (ask("documentSymbol"))) end, { "one", "two" })

vim.cmd("edit! " .. grammar)
vim.api.nvim_buf_set_lines(0, -1, -1, true, { "pub pair = value valeu;" })
expect("a mistake in the grammar", underlined, { "valeu" })
vim.api.nvim_win_set_cursor(0, { 4, 0 })
local edit, client = ask("rename", { newName = "item" })
vim.lsp.util.apply_workspace_edit(edit, client.offset_encoding)
assert(vim.fn.getline(3):find('"=" item ";"', 1, true) and vim.fn.getline(5) == "pub pair = item valeu;")
print("Neovim works with the server.\n")
