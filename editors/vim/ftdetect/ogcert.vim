autocmd BufRead,BufNewFile *.og,*.OG setfiletype ogcert
