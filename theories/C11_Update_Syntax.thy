section \<open>Fetch-and-add and compare-and-swap\<close>

theory C11_Update_Syntax
  imports C11_Syntax
begin

text \<open>Two more updates, which a model may define. Both return the value read.\<close>

consts
  Faa :: "L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> 'm \<Rightarrow> 'm \<times> V"
  Cas :: "L \<Rightarrow> V \<Rightarrow> V \<Rightarrow> T \<Rightarrow> 'm \<Rightarrow> 'm \<times> V"

syntax
  "_Faa" :: "L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("FAA[_, _]\<^sub>_ \<acute>_" [0, 0, 1000, 0] 0)
  "_FaaTo" :: "idt \<Rightarrow> L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("\<acute>_ \<leftarrow> FAA[_, _]\<^sub>_ \<acute>_" [0, 0, 0, 1000, 0] 0)
  "_Cas" :: "L \<Rightarrow> V \<Rightarrow> V \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("CAS[_, _, _]\<^sub>_ \<acute>_" [0, 0, 0, 1000, 0] 0)
  "_CasTo" :: "idt \<Rightarrow> L \<Rightarrow> V \<Rightarrow> V \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"
    ("\<acute>_ \<leftarrow> CAS[_, _, _]\<^sub>_ \<acute>_" [0, 0, 0, 0, 1000, 0] 0)

translations
  "_Faa x v t s" \<rightharpoonup> "\<guillemotleft>\<acute>(_update_name s (\<lambda>_. CONST fst (CONST Faa x v t \<acute>s)))\<guillemotright>"
  "_FaaTo r x v t s" \<rightharpoonup>
    "_Both r s (CONST snd (CONST Faa x v t \<acute>s)) (CONST fst (CONST Faa x v t \<acute>s))"
  "_Cas x u v t s" \<rightharpoonup> "\<guillemotleft>\<acute>(_update_name s (\<lambda>_. CONST fst (CONST Cas x u v t \<acute>s)))\<guillemotright>"
  "_CasTo r x u v t s" \<rightharpoonup>
    "_Both r s (CONST snd (CONST Cas x u v t \<acute>s)) (CONST fst (CONST Cas x u v t \<acute>s))"

end
