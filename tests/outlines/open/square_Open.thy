theory "square_Open"
  imports "square_Base"
begin

text \<open>This theory is yours, and ogcert never overwrites it. Its lemmas are the obligations that the
  checker could not decide. Give each a proof, and keep its name and statement.\<close>

context
begin

private abbreviation (input) data :: L where "data \<equiv> 0"
private abbreviation (input) flag :: L where "flag \<equiv> 1"

private abbreviation (input) At1_3 where "At1_3 \<sigma> \<equiv> wfs \<sigma>" for \<sigma> :: Cstate
private abbreviation (input) At2_3 where "At2_3 \<sigma> n seen r \<equiv> wfs \<sigma> \<and> (seen = 1 \<longrightarrow> r = n * n)"
  for \<sigma> :: Cstate and n seen r :: V
private abbreviation (input) Post where "Post \<sigma> seen r \<equiv> seen = 1 \<longrightarrow> r \<ge> 0"
  for \<sigma> :: Cstate and seen r :: V

lemma open_final_1:
  fixes \<sigma> :: Cstate and n seen r :: V
  shows "At2_3 \<sigma> n seen r \<and> At1_3 \<sigma> \<longrightarrow> Post \<sigma> seen r"
  by auto

end

end
