section \<open>Owicki-Gries outlines under RC11-RAR\<close>

theory OGCert
  imports C11_Lemmas C11_Sample OG_Erasure OG_Obligations OGCert_Guard
begin

text \<open>Import this theory to write an outline by hand. Every certificate starts from it too.\<close>

end
