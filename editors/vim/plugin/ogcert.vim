" In Neovim, attaches `ogcert lsp` to every outline. Vim gets the highlighting only.
if exists('g:loaded_ogcert') || !has('nvim-0.7')
  finish
endif
let g:loaded_ogcert = 1

function! s:Attach() abort
  let l:config = {'name': 'ogcert', 'cmd': [get(g:, 'ogcert_command', 'ogcert'), 'lsp']}
  if !executable(l:config.cmd[0])
    return
  endif
  if has('nvim-0.8')
    call v:lua.vim.lsp.start(l:config)
    return
  endif
  if !exists('s:client') || v:lua.vim.lsp.client_is_stopped(s:client)
    let s:client = v:lua.vim.lsp.start_client(l:config)
  endif
  call v:lua.vim.lsp.buf_attach_client(0, s:client)
endfunction

augroup ogcert
  autocmd!
  autocmd FileType ogcert call s:Attach()
augroup END
