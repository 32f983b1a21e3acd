-- Edits a.yaml without saving it, and writes what Neovim's own client made of the answers to seen.json.
local client = vim.lsp.start_client({name = "bogey", cmd = {vim.g.python, "-m", "bogey", "lsp"}})
vim.lsp.buf_attach_client(0, client)

local function type_test(text, faults)
  vim.api.nvim_buf_set_lines(0, 5, -1, true, {"  endurance: " .. text})
  assert(vim.wait(30000, function() return #vim.diagnostic.get(0, {severity = 1}) == faults end))
end

local function ask(method, params)
  return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 30000)[client].result
end

type_test("{title: 주행 🚗 시험, life: {mileage: 5 kg, cycles_per_km: 9.69}}", 1)
local mark = vim.diagnostic.get(0, {severity = 1})[1]
local seen = {code = mark.code, marked = vim.fn.getline(mark.lnum + 1):sub(mark.col + 1, mark.end_col)}

type_test("{life: {mileage: 100000 km, cycles_per_km: 9.69}}", 0)
vim.api.nvim_win_set_cursor(0, {6, 4})
local here = vim.lsp.util.make_position_params(0, "utf-16")
seen.hint = ask("inlayHint", {textDocument = here.textDocument, range = {start = here.position, ["end"] = here.position}})[1].label
seen.hover = ask("hover", here).contents.value

vim.lsp.buf.definition()
assert(vim.wait(30000, function() return vim.fn.expand("%:t") ~= "a.yaml" end))
seen.jumped = {vim.fn.expand("%:t"), vim.fn.line(".")}
vim.fn.writefile({vim.fn.json_encode(seen)}, "seen.json")
