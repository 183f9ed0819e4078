section \<open>Message passing, proved by hand\<close>

theory Message_Passing
  imports OGCert.OGCert
begin

text \<open>The paper's way, with nothing generated: \<open>oghoare\<close> makes the subgoals, and lemmas about single
  assertions and operations close them.\<close>

abbreviation (input) d :: L where "d \<equiv> 0"
abbreviation (input) f :: L where "f \<equiv> 1"

record state =
  r1 :: V
  r2 :: V
  \<sigma> :: Cstate

theorem message_passing:
  "\<parallel>- \<lbrace>wfs \<acute>\<sigma> \<and> [f =\<^sub>2 0] \<acute>\<sigma> \<and> [d =\<^sub>1 0] \<acute>\<sigma>\<rbrace>
  COBEGIN
    \<lbrace>wfs \<acute>\<sigma> \<and> \<not> [f \<approx>\<^sub>2 1] \<acute>\<sigma> \<and> [d =\<^sub>1 0] \<acute>\<sigma>\<rbrace>
    <d :=\<^sub>1 5 \<acute>\<sigma>> ;;
    \<lbrace>wfs \<acute>\<sigma> \<and> \<not> [f \<approx>\<^sub>2 1] \<acute>\<sigma> \<and> [d =\<^sub>1 5] \<acute>\<sigma>\<rbrace>
    <f :=\<^sup>R\<^sub>1 1 \<acute>\<sigma>>
    \<lbrace>wfs \<acute>\<sigma>\<rbrace>
  \<parallel>
    DO
      \<lbrace>wfs \<acute>\<sigma> \<and> [f = 1]\<lparr>d =\<^sub>2 5\<rparr> \<acute>\<sigma>\<rbrace>
      <\<acute>r1 \<leftarrow>\<^sup>A\<^sub>2 f \<acute>\<sigma>>
    UNTIL \<acute>r1 = 1
    INV \<lbrace>wfs \<acute>\<sigma> \<and> [f = 1]\<lparr>d =\<^sub>2 5\<rparr> \<acute>\<sigma> \<and> (\<acute>r1 = 1 \<longrightarrow> [d =\<^sub>2 5] \<acute>\<sigma>)\<rbrace>
    OD ;;
    \<lbrace>wfs \<acute>\<sigma> \<and> [d =\<^sub>2 5] \<acute>\<sigma>\<rbrace>
    <\<acute>r2 \<leftarrow>\<^sub>2 d \<acute>\<sigma>>
    \<lbrace>wfs \<acute>\<sigma> \<and> \<acute>r2 = 5\<rbrace>
  COEND
  \<lbrace>\<acute>r2 = 5\<rbrace>"
  by oghoare
    (auto simp: wfs_pres d_obs_p_obs not_p_obs_c_obs d_obs_RdX_pres d_obs_RdA_pres d_obs_RdX_value
      d_obs_WrX_set d_obs_WrR_diff_var_pres not_p_obs_RdX_pres not_p_obs_RdA_pres
      not_p_obs_WrX_diff_var_pres c_obs_RdA_pres c_obs_intro c_obs_transfer
      dest: d_obs_agree)

end
