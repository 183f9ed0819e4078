" Opens a.og, and writes what the editor then knows to `seen`, a line for each question.
scriptencoding utf-8

edit a.og
let s:Errors = {-> filter(v:lua.vim.diagnostic.get(0), 'v:val.severity == 1')}
call wait(60000, {-> !empty(s:Errors())})
let s:first = s:Errors()[0]
let s:seen = [&filetype, getline(s:first.lnum + 1)[s:first.col : s:first.end_col - 1]]
call cursor(2, 1)
for s:pattern in ['thread', '⦃', 'forall', ':=', 'note']
  call search(s:pattern, 'c')
  call add(s:seen, synIDattr(synID(line('.'), col('.'), 1), 'name'))
endfor
call setline(2, substitute(getline(2), 'flga', 'flag', ''))
call add(s:seen, wait(60000, {-> empty(s:Errors())}))
call search('flag =₁', 'b')
call v:lua.vim.lsp.buf.definition()
call wait(60000, {-> line('.') == 1})
call add(s:seen, line('.') . ':' . col('.'))
if has('nvim-0.8')
  call v:lua.vim.lsp.buf.format({'timeout_ms': 60000})
else
  call v:lua.vim.lsp.buf.formatting_sync({}, 60000)
endif
call writefile(s:seen + getline(2, 3), 'seen')
