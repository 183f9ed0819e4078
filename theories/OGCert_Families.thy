section \<open>Outlines with families and arrays\<close>

theory OGCert_Families
  imports OGCert OG_Family_Claims
begin

text \<open>Import this theory to write such an outline by hand, under RC11-RAR or over plain variables. It
  stands apart from \<open>OGCert\<close>, so that its names capture none in a theory with no family.\<close>

end
