theory Message_Passing
  imports OGCert
begin

text \<open>Written by hand, as in the paper. A quotation here is no lemma: "\<parallel>- p c q".\<close>

consts
  d :: L    f :: L

record mp_state =
  r1 :: V   r2 :: V   \<sigma> :: Cstate

definition unrelated :: "nat list \<Rightarrow> nat" where "unrelated xs = length (rev xs)"

(* lemma "\<parallel>- a b c" is a comment (* and they nest *) *)
lemma message_passing:
  "\<parallel>- \<lbrace>[f =\<^sub>1 0] \<acute>\<sigma> \<and> [f =\<^sub>2 0] \<acute>\<sigma> \<and> [d =\<^sub>1 0] \<acute>\<sigma> \<and> [d =\<^sub>2 0] \<acute>\<sigma>\<rbrace>
  COBEGIN
    \<lbrace>\<not> [f \<approx>\<^sub>2 1] \<acute>\<sigma> \<and> [d =\<^sub>1 0] \<acute>\<sigma>\<rbrace>
    <d :=\<^sub>1 5 \<acute>\<sigma>> ;;
    \<lbrace>\<not> [f \<approx>\<^sub>2 1] \<acute>\<sigma> \<and> [d =\<^sub>1 5] \<acute>\<sigma>\<rbrace>
    <f :=\<^sup>R\<^sub>1 1 \<acute>\<sigma>>
    \<lbrace>True\<rbrace>
  \<parallel>
    DO \<lbrace>[f = 1]\<lparr>d =\<^sub>2 5\<rparr> \<acute>\<sigma>\<rbrace>
      <\<acute>r1 \<leftarrow>\<^sup>A\<^sub>2 f \<acute>\<sigma>>
    UNTIL (\<acute>r1 = 1)
    INV \<lbrace>[f = 1]\<lparr>d =\<^sub>2 5\<rparr> \<acute>\<sigma> \<and> (\<acute>r1 = 1 \<longrightarrow> [d =\<^sub>2 5] \<acute>\<sigma>)\<rbrace>
    OD ;;
    \<lbrace>[d =\<^sub>2 5] \<acute>\<sigma>\<rbrace>
    <\<acute>r2 \<leftarrow>\<^sub>2 d \<acute>\<sigma>>
    \<lbrace>\<acute>r2 = 5\<rbrace>
  COEND
  \<lbrace>\<acute>r2 = 5\<rbrace>"
  oops

end
