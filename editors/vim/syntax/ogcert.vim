" Highlighting for proof outlines.
scriptencoding utf-8
if exists('b:current_syntax')
  finish
endif

syntax keyword ogcertDeclaration outline model shared nonatomic local aux const define
syntax keyword ogcertDeclaration pre post invariant thread exclusive
syntax keyword ogcertCommand skip fence atomic await if else while do until inv
syntax keyword ogcertQuantifier forall exists on
syntax match ogcertQuantifier /\<sum\ze\s\+\h\w*\s\+in\>\|\%(\w\s\+\)\@<=in\ze\s\+[-(0-9A-Za-z_]/
syntax keyword ogcertType int bool
syntax keyword ogcertBoolean true false True False
syntax match ogcertNumber /\<\d\+\|[𝟘𝟙]/
syntax match ogcertLabel /\<\h\w*\ze\s*:\%(=\|\s*\%(int\|bool\)\>\)\@!/
syntax match ogcertFunction /\<\%(acq\|rel\|latest\|seen\|owns\|swap\|faa\|cas\|cas_weak\|val\|releasing\|covered\|last\|visible\|before\)\ze\s*[(^ˣᴬᴿˢ]/
syntax match ogcertFunction /\<cvd\ze\[\|\[\@1<=\%(init\|only\|en\)\>\|\<enc\%(_\w*\)\=\>/
syntax match ogcertOperator /&&\|||\|\.\.\|[-+*%\/!~=<>∧∨¬⟶⟷≠≤≥≈≺∀∃]\|\\<^\=\a\+>/
syntax match ogcertAccess /:=\|\%(<-\|←\)>\@!/
syntax match ogcertAccess /\^\h\+\%(\/\h\+\)\=\|[ˣᴬᴿˢᶜ]\+/
syntax match ogcertAssertion /{|\||}\|[⦃⦄]\|\\<[lr]brace>/
syntax match ogcertComment "//.*" contains=@Spell
syntax region ogcertBlockComment start=/(\*/ end=/\*)/ contains=ogcertBlockComment,@Spell
syntax sync fromstart

highlight default link ogcertDeclaration Keyword
highlight default link ogcertCommand Statement
highlight default link ogcertQuantifier Keyword
highlight default link ogcertType Type
highlight default link ogcertBoolean Boolean
highlight default link ogcertNumber Number
highlight default link ogcertLabel Label
highlight default link ogcertFunction Function
highlight default link ogcertOperator Operator
highlight default link ogcertAccess Special
highlight default link ogcertAssertion PreProc
highlight default link ogcertComment Comment
highlight default link ogcertBlockComment Comment

let b:current_syntax = 'ogcert'
