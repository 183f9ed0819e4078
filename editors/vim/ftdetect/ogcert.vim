" Vim reads this file within the group `filetypedetect`.
" vint: -ProhibitAutocmdWithNoGroup
autocmd BufRead,BufNewFile *.og,*.OG setfiletype ogcert
