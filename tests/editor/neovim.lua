-- Drives a headless Neovim by its keys, with the set-up of docs/editors.md. `make test-editor` runs it.

local root = vim.fn.getcwd()
local manual = table.concat(vim.fn.readfile('docs/editors.md'), '\n')
local recent, older = manual:match('```lua\n(.-)```.-```lua\n(.-)```')
local folder = vim.fn.tempname()
vim.fn.mkdir(folder, 'p')
vim.fn.writefile(vim.split(vim.fn.has('nvim-0.11') == 1 and recent or older, '\n'), folder .. '/init.lua')
for _, name in ipairs { 'hiding.fth', 'calculi/pcf.calculus', 'paper/cast.fth', 'paper/paper.tex' } do
  vim.fn.writefile(vim.fn.readfile(root .. '/examples/' .. name), folder .. '/' .. name:match('[^/]*$'))
end

-- The editor under test is a second one, so that it takes keys as it would from a user.
local editor = vim.fn.jobstart(
  { vim.v.progpath, '--embed', '--headless', '-n', '-i', 'NONE', '-u', 'init.lua' },
  { rpc = true, cwd = folder })

local function keys(text) vim.rpcrequest(editor, 'nvim_input', text) end

-- A prompt to press Enter blocks every other request.
local function lua(code)
  if vim.rpcrequest(editor, 'nvim_get_mode').blocking then keys('<CR>') end
  return vim.rpcrequest(editor, 'nvim_exec_lua', code, {})
end

local views = {
  line = 'return vim.fn.getline(".")',
  place = 'return vim.fn.expand("%:t") .. ":" .. vim.fn.getline("."):sub(vim.fn.col("."))',
  menu = 'return vim.inspect(vim.fn.complete_info().items)',
  symbols = 'return vim.inspect({ vim.fn.getloclist(0), vim.fn.getqflist() })',
  attached = [[for _, it in pairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
      if it.initialized and vim.lsp.buf_is_attached(0, it.id) then return it.name end
    end
    return '']],
  diagnostics = [[return '[' .. table.concat(vim.tbl_map(function(it)
      return vim.fn.getline(it.lnum + 1):sub(it.col + 1, it.end_col) .. ' ← ' .. it.message
    end, vim.diagnostic.get(0)), '; ') .. ']']],
  windows = [[return table.concat(vim.tbl_map(function(it)
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(it), 0, -1, false), '\n')
    end, vim.api.nvim_list_wins()), '\n')]],
  shown = 'return vim.fn.execute("messages") .. table.concat(vim.fn.getline(1, "$"), "\\n")',
  colours = 'return vim.inspect(vim.lsp.semantic_tokens.get_at_pos())',
}

local function sees(view, text)
  local found
  local has_it = vim.wait(30000, function()
    found = lua(views[view])
    return found:find(text, 1, true) ~= nil
  end, 20)
  assert(has_it, ('no `%s` in the %s:\n%s\n%s'):format(text, view, found, lua(views.shown)))
  io.stdout:write(('ok  %s: %s\n'):format(view, (text:gsub('\n', ' '))))
end

local function open(name)
  keys('<Esc>:edit ' .. name .. '<CR>')
  sees('place', name)
  sees('attached', 'fthc')
end

local function complete(typed, symbol)
  -- Leaving insert mode drops the menu that `\` and `>` ask for by themselves.
  keys(typed .. '<Esc>a<C-x><C-o>')
  if vim.fn.has('nvim-0.11') == 1 then
    sees('menu', symbol)
    keys('<C-n><C-y>')
  end
  sees('line', symbol)
end

local function session()
  open('hiding.fth')
  keys('/g 2))<CR>K')
  sees('windows', 'g : Int → Int')
  sees('windows', 'Hidden:')
  keys('<C-]>')
  sees('place', 'hiding.fth:g. δ(w')
  if vim.fn.has('nvim-0.9') == 1 then sees('colours', '"variable"') end

  keys('/2))<CR>rx')
  sees('diagnostics', 'x ← cannot prove `a ▷ Int`')
  keys('u')
  sees('diagnostics', '[]')

  keys('Godef 𝔸 : [Int ')
  complete('\\rhd', '▷')
  keys(' Bool] ')
  complete('->', '→')
  keys(' Int=\\w.𝔹<Esc>')
  sees('diagnostics', '[𝔹 ← unbound variable `𝔹`')
  keys('s')
  complete('underL', 'underLambda')
  keys(' <lt>> 1 2<Esc>')
  sees('diagnostics', '[]')
  keys(vim.fn.has('nvim-0.11') == 1 and ':lua vim.lsp.buf.format()<CR>' or 'gQ')
  sees('line', 'def 𝔸 : [Int ▷ Bool] → Int = λw. underLambda ⋄ 1 2')
  keys('gO')
  sees('symbols', '𝔸')
  keys(':lclose | cclose<CR>')

  lua([[vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find('Show inside at ft$') then choose(item) end
    end
  end]])
  keys('gg/^def inside<CR>gra')
  sees('windows', 'def inside :')
  sees('windows', 'let h1 = g 2 in')

  -- Nothing is saved from here on, so the paper and the extension read buffers.
  open('paper.tex')
  keys('/type-of]{/e+1<CR>K')
  sees('windows', 'cast : ∀a b. [a ▷ b] → a → b')
  keys('<C-]>')
  sees('place', 'cast.fth:cast :')
  keys('ciwcats')
  open('paper.tex')
  sees('diagnostics', 'cast ← unbound variable `cast`')

  open('more.calculus')
  keys('icalculus more extends pcf<CR>subset u of a ::=<CR>  | z<Esc>')
  sees('diagnostics', 'z ←')
  open('pcf.calculus')
  keys('/^names<CR>A, z')
  open('more.calculus')
  sees('diagnostics', '[]')
end

local has_passed, failure = pcall(session)
vim.fn.jobstop(editor)
if not has_passed then io.stderr:write(failure, '\n') end
vim.cmd(has_passed and 'qall!' or 'cquit')
