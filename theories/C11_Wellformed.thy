section \<open>Well-formed states, and that transitions keep them so\<close>

theory C11_Wellformed
  imports C11_Memory
begin

subsection \<open>One state\<close>

text \<open>Every location has a last write, which each thread can see, and there is room for a new
  write after any other.\<close>

lemma writes_on_iff: "w \<in> writes_on \<sigma> x \<longleftrightarrow> w \<in> writes \<sigma> \<and> var w = x"
  by (simp add: writes_on_def)

lemma visible_iff: "w \<in> visible_writes \<sigma> t x \<longleftrightarrow> w \<in> writes_on \<sigma> x \<and> tst (tview \<sigma> t x) \<le> tst w"
  by (simp add: visible_writes_def)

lemma write_eq_iff: "w \<in> writes_on \<sigma> x \<Longrightarrow> w' \<in> writes_on \<sigma> x \<Longrightarrow> w = w' \<longleftrightarrow> tst w = tst w'"
  by (auto simp: writes_on_iff prod_eq_iff)

lemma lastWr_eqI:
  assumes "finite (writes_on \<sigma> x)" "w \<in> writes_on \<sigma> x" "\<And>w'. w' \<in> writes_on \<sigma> x \<Longrightarrow> tst w' \<le> tst w"
  shows "lastWr \<sigma> x = w"
proof -
  have "Max (tst ` writes_on \<sigma> x) = tst w"
    using assms by (intro Max_eqI) auto
  with assms(2) show ?thesis
    by (auto simp: lastWr_def writes_on_iff)
qed

context
  fixes \<sigma> :: Cstate
  assumes wfs: "wfs \<sigma>"
begin

lemma tview_in: "tview \<sigma> t x \<in> writes_on \<sigma> x"
  and mview_in: "mview \<sigma> w x \<in> writes_on \<sigma> x"
  and finite_writes_on: "finite (writes_on \<sigma> x)"
  and last_uncovered: "lastWr \<sigma> x \<notin> covered \<sigma>"
  and covered_writes: "covered \<sigma> \<subseteq> writes \<sigma>"
  using wfs unfolding wfs_def by blast+

lemma carries_itself: "w \<in> writes_on \<sigma> x \<Longrightarrow> mview \<sigma> w x = w"
  using wfs unfolding wfs_def writes_on_iff by blast

lemma last_in: "lastWr \<sigma> x \<in> writes_on \<sigma> x"
proof -
  have "Max (tst ` writes_on \<sigma> x) \<in> tst ` writes_on \<sigma> x"
    using finite_writes_on tview_in by (intro Max_in) blast+
  then show ?thesis
    by (auto simp: lastWr_def writes_on_iff)
qed

lemma le_last: "w \<in> writes_on \<sigma> x \<Longrightarrow> tst w \<le> tst (lastWr \<sigma> x)"
  by (simp add: lastWr_def finite_writes_on)

lemma last_visible: "lastWr \<sigma> x \<in> visible_writes \<sigma> t x"
  by (simp add: visible_iff last_in le_last tview_in)

lemma directly_after_exists: "\<exists>ts. directly_after \<sigma> w ts"
proof -
  define later where "later = insert (tst w + 1) {q \<in> tst ` writes_on \<sigma> (var w). tst w < q}"
  have "finite later"
    by (simp add: later_def finite_writes_on)
  then have "tst w < Min later"
    by (subst Min_gr_iff) (auto simp: later_def)
  then obtain ts where "tst w < ts" "ts < Min later"
    using dense by blast
  moreover have "Min later \<le> tst w'" if "w' \<in> writes_on \<sigma> (var w)" "tst w < tst w'" for w'
    using \<open>finite later\<close> by (rule Min_le) (simp add: later_def that)
  ultimately show ?thesis
    unfolding directly_after_def by (blast intro: less_le_trans)
qed

end

subsection \<open>What each transition changes\<close>

text \<open>With these equations no later proof has to unfold a transition.\<close>

lemma choices_update_simps [simp]:
  "value (choices_update f \<sigma>) = value \<sigma>"
  "releasing (choices_update f \<sigma>) = releasing \<sigma>"
  "writes_on (choices_update f \<sigma>) = writes_on \<sigma>"
  "lastWr (choices_update f \<sigma>) = lastWr \<sigma>"
  "visible_writes (choices_update f \<sigma>) = visible_writes \<sigma>"
  "directly_after (choices_update f \<sigma>) = directly_after \<sigma>"
  "wfs (choices_update f \<sigma>) = wfs \<sigma>"
  by (simp_all add: fun_eq_iff value_def releasing_def writes_on_def lastWr_def visible_writes_def
      directly_after_def wfs_def)

lemma read_trans_simps [simp]:
  "writes (read_trans t a w \<sigma>) = writes \<sigma>"
  "covered (read_trans t a w \<sigma>) = covered \<sigma>"
  "mview (read_trans t a w \<sigma>) = mview \<sigma>"
  "value (read_trans t a w \<sigma>) = value \<sigma>"
  "releasing (read_trans t a w \<sigma>) = releasing \<sigma>"
  "writes_on (read_trans t a w \<sigma>) = writes_on \<sigma>"
  "lastWr (read_trans t a w \<sigma>) = lastWr \<sigma>"
  "directly_after (read_trans t a w \<sigma>) = directly_after \<sigma>"
  by (simp_all add: read_trans_def Let_def fun_eq_iff value_def releasing_def writes_on_def
      lastWr_def directly_after_def)

lemma tview_read_trans:
  "tview (read_trans t a w \<sigma>) u y =
    (if u \<noteq> t then tview \<sigma> u y
     else if a \<and> releasing \<sigma> w then join_views ((tview \<sigma> t)(var w := w)) (mview \<sigma> w) y
     else if y = var w then w else tview \<sigma> t y)"
  by (simp add: read_trans_def Let_def)

lemma write_trans_simps:
  "writes (write_trans t r w v \<sigma> ts) = insert (var w, ts) (writes \<sigma>)"
  "covered (write_trans t r w v \<sigma> ts) = covered \<sigma>"
  "tview (write_trans t r w v \<sigma> ts) u y = (if u = t \<and> y = var w then (var w, ts) else tview \<sigma> u y)"
  "mview (write_trans t r w v \<sigma> ts) w' y =
    (if w' \<noteq> (var w, ts) then mview \<sigma> w' y else if y = var w then w' else tview \<sigma> t y)"
  "value (write_trans t r w v \<sigma> ts) w' = (if w' = (var w, ts) then v else value \<sigma> w')"
  "releasing (write_trans t r w v \<sigma> ts) w' = (if w' = (var w, ts) then r else releasing \<sigma> w')"
  "writes_on (write_trans t r w v \<sigma> ts) y =
    (if y = var w then insert (var w, ts) (writes_on \<sigma> y) else writes_on \<sigma> y)"
  by (auto simp: write_trans_def Let_def value_def releasing_def writes_on_def)

lemma covered_update_simps [simp]:
  "value (covered_update f \<sigma>) = value \<sigma>"
  "releasing (covered_update f \<sigma>) = releasing \<sigma>"
  "writes_on (covered_update f \<sigma>) = writes_on \<sigma>"
  "lastWr (covered_update f \<sigma>) = lastWr \<sigma>"
  by (simp_all add: fun_eq_iff value_def releasing_def writes_on_def lastWr_def)

lemma directly_after_fresh: "directly_after \<sigma> w ts \<Longrightarrow> (var w, ts) \<notin> writes \<sigma>"
  by (force simp: directly_after_def writes_on_iff)

lemma lastWr_write_trans:
  assumes "wfs \<sigma>"
  shows "lastWr (write_trans t r w v \<sigma> ts) y =
    (if y = var w \<and> tst (lastWr \<sigma> y) < ts then (var w, ts) else lastWr \<sigma> y)"
proof (rule lastWr_eqI)
  fix w'
  assume "w' \<in> writes_on (write_trans t r w v \<sigma> ts) y"
  then show "tst w' \<le> tst (if y = var w \<and> tst (lastWr \<sigma> y) < ts then (var w, ts) else lastWr \<sigma> y)"
    using le_last [OF assms, of w' y] by (auto simp: write_trans_simps split: if_splits)
qed (simp_all add: write_trans_simps finite_writes_on last_in assms)

subsection \<open>Stability\<close>

text \<open>So \<open>wfs\<close> can be a conjunct of every assertion, at no cost to the outline.\<close>

theorem wfs_read_trans:
  assumes "wfs \<sigma>" "w \<in> writes \<sigma>"
  shows "wfs (read_trans t a w \<sigma>)"
proof -
  have "w \<in> writes_on \<sigma> (var w)"
    using assms by (simp add: writes_on_iff)
  then have "tview (read_trans t a w \<sigma>) u y \<in> writes_on \<sigma> y" for u y
    by (simp add: tview_read_trans join_views_def tview_in mview_in assms)
  with assms show ?thesis
    by (simp add: wfs_def)
qed

theorem wfs_write_trans:
  assumes wfs: "wfs \<sigma>" and "directly_after \<sigma> w ts"
  shows "wfs (write_trans t r w v \<sigma> ts)"
proof -
  have "(var w, ts) \<notin> covered \<sigma>"
    using directly_after_fresh covered_writes assms by blast
  moreover have "w' \<in> writes \<sigma> \<Longrightarrow> mview \<sigma> w' (var w') = w'" for w'
    by (simp add: carries_itself wfs writes_on_iff)
  ultimately show ?thesis
    using covered_writes [OF wfs] unfolding wfs_def lastWr_write_trans [OF wfs] write_trans_simps
    by (simp add: tview_in mview_in finite_writes_on last_uncovered wfs subset_insertI2
        del: split_paired_All)
qed

theorem wfs_update_trans:
  assumes "wfs \<sigma>" and w: "w \<in> writes \<sigma>" and ts: "directly_after \<sigma> w ts"
  shows "wfs (update_trans t w v \<sigma> ts)"
proof -
  define \<sigma>' where "\<sigma>' = write_trans t True w v (read_trans t True w \<sigma>) ts"
  have wfs: "wfs \<sigma>'"
    using assms by (simp add: \<sigma>'_def wfs_write_trans wfs_read_trans)
  have "lastWr \<sigma>' x \<noteq> w" for x
  proof
    assume last: "lastWr \<sigma>' x = w"
    then have "(var w, ts) \<in> writes_on \<sigma>' x"
      by (auto simp: \<sigma>'_def write_trans_simps lastWr_def)
    from le_last [OF wfs this] last ts show False
      by (simp add: directly_after_def)
  qed
  moreover have "w \<in> writes \<sigma>'" "covered \<sigma>' = covered \<sigma>"
    using w by (simp_all add: \<sigma>'_def write_trans_simps)
  ultimately show ?thesis
    using wfs by (simp add: update_trans_def wfs_def flip: \<sigma>'_def)
qed

end
