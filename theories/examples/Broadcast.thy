section \<open>One writer and any number of readers, proved by hand\<close>

theory Broadcast
  imports OGCert.OGCert_Families
begin

text \<open>Thread \<open>0\<close> passes a message to each of the threads from \<open>1\<close> up to \<open>n\<close>. \<open>family_rules\<close> take the place
  of \<open>oghoare\<close>. They leave the subgoals of one member, and of two different members, and the lemmas
  that close them are those for two threads.\<close>

abbreviation (input) d :: L where "d \<equiv> 0"
abbreviation (input) f :: L where "f \<equiv> 1"

record state =
  flag :: "V \<Rightarrow> V"
  got :: "V \<Rightarrow> V"
  \<sigma> :: Cstate

text \<open>The paper's lemma keeps a conditional observation over its own thread's read. Here other threads
  read the flag as well.\<close>

lemma
  assumes "wfs m" "[x = u]\<lparr>y =\<^sub>t v\<rparr> m" "t' \<noteq> t" "x \<noteq> y"
  shows c_obs_other_RdA: "[x = u]\<lparr>y =\<^sub>t v\<rparr> (fst (RdA x t' m))"
    and c_obs_other_RdX: "[x = u]\<lparr>y =\<^sub>t v\<rparr> (fst (RdX y t' m))"
  using assms c_obs_read_1 [OF _ _ assms(1) RdA_step [OF assms(1), THEN conjunct1]]
    c_obs_read_2 [OF _ _ assms(1) RdX_step [OF assms(1), THEN conjunct1]]
  by simp_all

theorem broadcast:
  "\<parallel>- \<lbrace>wfs \<acute>\<sigma> \<and> [d =\<^sub>(thread 0) 0] \<acute>\<sigma> \<and> (\<forall>k \<in> {1..<n}. \<not> [f \<approx>\<^sub>(thread k) 1] \<acute>\<sigma>)\<rbrace>
  COBEGIN
    \<lbrace>wfs \<acute>\<sigma> \<and> [d =\<^sub>(thread 0) 0] \<acute>\<sigma> \<and> (\<forall>k \<in> {1..<n}. \<not> [f \<approx>\<^sub>(thread k) 1] \<acute>\<sigma>)\<rbrace>
    <d :=\<^sub>(thread 0) 5 \<acute>\<sigma>> ;;
    \<lbrace>wfs \<acute>\<sigma> \<and> [d =\<^sub>(thread 0) 5] \<acute>\<sigma> \<and> (\<forall>k \<in> {1..<n}. \<not> [f \<approx>\<^sub>(thread k) 1] \<acute>\<sigma>)\<rbrace>
    <f :=\<^sup>R\<^sub>(thread 0) 1 \<acute>\<sigma>>
    \<lbrace>True\<rbrace>
  \<parallel>
    SCHEME i \<in> {1..<n}
      DO
        \<lbrace>wfs \<acute>\<sigma> \<and> [f = 1]\<lparr>d =\<^sub>(thread i) 5\<rparr> \<acute>\<sigma>\<rbrace>
        <\<acute>flag[i] \<leftarrow>\<^sup>A\<^sub>(thread i) f \<acute>\<sigma>>
      UNTIL \<acute>flag i = 1
      INV \<lbrace>wfs \<acute>\<sigma> \<and> [f = 1]\<lparr>d =\<^sub>(thread i) 5\<rparr> \<acute>\<sigma> \<and> (\<acute>flag i = 1 \<longrightarrow> [d =\<^sub>(thread i) 5] \<acute>\<sigma>)\<rbrace>
      OD ;;
      \<lbrace>wfs \<acute>\<sigma> \<and> [d =\<^sub>(thread i) 5] \<acute>\<sigma>\<rbrace>
      <\<acute>got[i] \<leftarrow>\<^sub>(thread i) d \<acute>\<sigma>>
      \<lbrace>\<acute>got i = 5\<rbrace>
  COEND
  \<lbrace>\<forall>k \<in> {1..<n}. \<acute>got k = 5\<rbrace>"
  by (intro family_rules)
    (auto simp: ends_iffs wfs_pres not_p_obs_c_obs d_obs_RdX_pres d_obs_RdA_pres d_obs_RdX_value
      d_obs_WrX_set d_obs_WrR_diff_var_pres not_p_obs_RdX_pres not_p_obs_RdA_pres
      not_p_obs_WrX_diff_var_pres c_obs_RdA_pres c_obs_intro c_obs_transfer
      c_obs_other_RdX c_obs_other_RdA simp del: append_Nil2 dest: d_obs_agree)

end
