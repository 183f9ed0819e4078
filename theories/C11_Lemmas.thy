section \<open>Lemmas for proofs by hand\<close>

theory C11_Lemmas
  imports C11_Rules
begin

text \<open>These speak of the operations themselves, so that the simplifier can apply them to the subgoals
  of \<open>oghoare\<close>. The paper names \<open>d_obs_RdX_pres\<close>, \<open>d_obs_WrX_diff_var_pres\<close>, \<open>c_obs_intro\<close> and
  \<open>c_obs_transfer\<close>.\<close>

lemmas wfs_pres = WrX_step [THEN conjunct1] WrR_step [THEN conjunct1] RdX_step [THEN conjunct2]
  RdA_step [THEN conjunct2] Upd_step [THEN conjunct2] Faa_step [THEN conjunct2]
  Cas_step [THEN conjunct2, THEN conjunct2]

subsection \<open>One state\<close>

lemma d_obs_agree: "[x =\<^sub>t u] \<sigma> \<Longrightarrow> [x =\<^sub>t' v] \<sigma> \<Longrightarrow> u = v"
  by (simp add: d_obs_def)

lemma d_obs_p_obs:
  assumes "wfs \<sigma>" "[x =\<^sub>t u] \<sigma>"
  shows "[x \<approx>\<^sub>t v] \<sigma> \<longleftrightarrow> v = u"
proof -
  have "w \<in> visible_writes \<sigma> t x \<longleftrightarrow> w = lastWr \<sigma> x" for w
    using assms is_last [of \<sigma> w x] last_in [of \<sigma> x] by (auto simp: d_obs_def visible_iff not_less)
  with assms(2) show ?thesis
    unfolding p_obs_def d_obs_def by metis
qed

lemma not_p_obs_c_obs: "\<not> [x \<approx>\<^sub>t u] \<sigma> \<Longrightarrow> [x = u]\<lparr>y =\<^sub>t v\<rparr> \<sigma>"
  unfolding p_obs_def c_obs_def by blast

subsection \<open>Reads\<close>

text \<open>A read keeps what is observed, and an acquiring one turns a conditional observation into a
  definite one.\<close>

lemma
  assumes "wfs \<sigma>" "read_step a y t' v \<sigma> \<sigma>'"
  shows d_obs_read: "[x =\<^sub>t u] \<sigma> \<Longrightarrow> [x =\<^sub>t u] \<sigma>'"
    and p_obs_read: "[x \<approx>\<^sub>t u] \<sigma>' \<Longrightarrow> [x \<approx>\<^sub>t u] \<sigma>"
proof -
  show "[x =\<^sub>t u] \<sigma> \<Longrightarrow> [x =\<^sub>t u] \<sigma>'"
    using d_obs_read_1 [OF _ assms] d_obs_read_2 [OF assms] d_obs_read_3 [OF _ _ assms]
      d_obs_read_4 [OF _ assms]
    by (cases "x = y"; cases "t = t'") simp_all
  show "[x \<approx>\<^sub>t u] \<sigma>' \<Longrightarrow> [x \<approx>\<^sub>t u] \<sigma>"
    using not_p_obs_read_1 [OF _ assms] not_p_obs_read_2 [OF assms]
      not_p_obs_read_3 [OF _ _ assms] not_p_obs_read_4 [OF _ assms]
    by (cases "x = y"; cases "t = t'") blast+
qed

lemma
  assumes "wfs \<sigma>" "[x =\<^sub>t u] \<sigma>"
  shows d_obs_RdX_pres: "[x =\<^sub>t u] (fst (RdX y t' \<sigma>))"
    and d_obs_RdA_pres: "[x =\<^sub>t u] (fst (RdA y t' \<sigma>))"
  using assms(2) RdX_step [OF assms(1), of y t'] RdA_step [OF assms(1), of y t']
  by (blast intro: d_obs_read [OF assms(1)])+

lemma
  assumes "wfs \<sigma>" "\<not> [x \<approx>\<^sub>t u] \<sigma>"
  shows not_p_obs_RdX_pres: "\<not> [x \<approx>\<^sub>t u] (fst (RdX y t' \<sigma>))"
    and not_p_obs_RdA_pres: "\<not> [x \<approx>\<^sub>t u] (fst (RdA y t' \<sigma>))"
  using assms(2) RdX_step [OF assms(1), of y t'] RdA_step [OF assms(1), of y t']
  by (blast dest: p_obs_read [OF assms(1)])+

lemma c_obs_RdA_pres:
  assumes "wfs \<sigma>" "[x = u]\<lparr>y =\<^sub>t v\<rparr> \<sigma>" "y \<noteq> x"
  shows "[x = u]\<lparr>y =\<^sub>t v\<rparr> (fst (RdA x t \<sigma>))"
  using c_obs_read_3 [OF assms(3,1) RdA_step [OF assms(1), THEN conjunct1] assms(2)] .

lemma d_obs_RdX_value:
  assumes "wfs \<sigma>" "[x =\<^sub>t u] \<sigma>"
  shows "snd (RdX x t \<sigma>) = u"
proof -
  have "[x \<approx>\<^sub>t snd (RdX x t \<sigma>)] \<sigma>"
    using RdX_step [OF assms(1), of x t] unfolding read_step_def p_obs_def by blast
  then show ?thesis
    by (simp add: d_obs_p_obs [OF assms])
qed

lemma c_obs_transfer:
  assumes "wfs \<sigma>" "[x = u]\<lparr>y =\<^sub>t v\<rparr> \<sigma>" "snd (RdA x t \<sigma>) = u"
  shows "[y =\<^sub>t v] (fst (RdA x t \<sigma>))" (is "[y =\<^sub>t v] ?\<sigma>'")
proof -
  obtain p where "reading \<sigma> ?\<sigma>' t x p True" and read: "value \<sigma> p = snd (RdA x t \<sigma>)"
    by (rule read_stepE [OF assms(1) RdA_step [OF assms(1), THEN conjunct1]])
  then interpret reading \<sigma> ?\<sigma>' t x p True
    by simp
  have "releasing \<sigma> p" "mview \<sigma> p y = lastWr \<sigma> y" and last: "value \<sigma> (lastWr \<sigma> y) = v"
    using assms(2,3) read visible unfolding c_obs_def carries_def by blast+
  then have "tview ?\<sigma>' t y = lastWr \<sigma> y"
    using carries_itself [OF wfs picked_in] is_last [OF wfs tview_in [OF wfs], of t y]
    by (cases "y = x") (simp_all add: own_view other_view join_views_def not_less)
  with last show ?thesis
    by (simp add: d_obs_def same_writes_on kept [OF last_in [OF wfs]])
qed

subsection \<open>Writes\<close>

text \<open>A write keeps what is observed of other locations, and a releasing one can establish a
  conditional observation.\<close>

lemma
  assumes "wfs \<sigma>" "[x =\<^sub>t u] \<sigma>"
  shows d_obs_WrX_set: "[x =\<^sub>t v] (WrX x v t \<sigma>)"
    and d_obs_WrR_set: "[x =\<^sub>t v] (WrR x v t \<sigma>)"
  using assms WrX_step [OF assms(1), of x v t] WrR_step [OF assms(1), of x v t]
  by (metis d_obs_write_1)+

lemma
  assumes "wfs \<sigma>" "[x =\<^sub>t u] \<sigma>" "y \<noteq> x"
  shows d_obs_WrX_diff_var_pres: "[x =\<^sub>t u] (WrX y v t' \<sigma>)"
    and d_obs_WrR_diff_var_pres: "[x =\<^sub>t u] (WrR y v t' \<sigma>)"
  using assms WrX_step [OF assms(1), of y v t'] WrR_step [OF assms(1), of y v t']
  by (metis d_obs_write_2 d_obs_write_3)+

lemma
  assumes "wfs \<sigma>" "\<not> [x \<approx>\<^sub>t u] \<sigma>" "y \<noteq> x"
  shows not_p_obs_WrX_diff_var_pres: "\<not> [x \<approx>\<^sub>t u] (WrX y v t' \<sigma>)"
    and not_p_obs_WrR_diff_var_pres: "\<not> [x \<approx>\<^sub>t u] (WrR y v t' \<sigma>)"
  using assms WrX_step [OF assms(1), of y v t'] WrR_step [OF assms(1), of y v t']
  by (metis not_p_obs_write_1 not_p_obs_write_2)+

lemma c_obs_intro:
  assumes "wfs \<sigma>" "[y =\<^sub>t v] \<sigma>" "\<not> [x \<approx>\<^sub>t' u] \<sigma>" "x \<noteq> y" "t \<noteq> t'"
  shows "[x = u]\<lparr>y =\<^sub>t' v\<rparr> (WrR x u t \<sigma>)" (is "[x = u]\<lparr>y =\<^sub>t' v\<rparr> ?\<sigma>'")
proof -
  obtain p n where "inserting \<sigma> ?\<sigma>' t x p False n True u"
    by (rule write_stepE [OF assms(1) WrR_step [OF assms(1), THEN conjunct2]])
  then interpret inserting \<sigma> ?\<sigma>' t x p False n True u .
  have "releasing ?\<sigma>' n \<and> carries ?\<sigma>' n y v"
    using assms(2) not_sym [OF assms(4)]
    by (simp add: contents carries_def d_obs_def other_view unchanged kept [OF last_in [OF wfs]])
  moreover have "w = n" if "w \<in> visible_writes ?\<sigma>' t' x" "value ?\<sigma>' w = u" for w
  proof (rule ccontr)
    assume "w \<noteq> n"
    with that not_sym [OF assms(5)] have "w \<in> visible_writes \<sigma> t' x" "value \<sigma> w = u"
      by (auto simp: visible_iff more_writes other_thread kept)
    with assms(3) show False
      unfolding p_obs_def by blast
  qed
  ultimately show ?thesis
    unfolding c_obs_def by blast
qed

end
