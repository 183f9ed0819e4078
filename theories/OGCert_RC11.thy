section \<open>Owicki-Gries outlines under all of RC11\<close>

theory OGCert_RC11
  imports OGCert RC11_Syntax RC11_Lemmas RC11_Races RC11_Facts RC11_Sample
begin

text \<open>Import this theory to write an outline by hand. It stands apart from \<open>OGCert\<close>, so that its names
  capture none in a theory about RC11-RAR.\<close>

end
