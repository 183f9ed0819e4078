section \<open>Events keep RC11 states well formed\<close>

theory RC11_Wellformed
  imports RC11_Memory C11_Wellformed
begin

subsection \<open>Views\<close>

lemma view_simps [simp]:
  "at (join f g) x = (if tst (at g x) \<le> tst (at f x) then at f x else at g x)"
  "at (join_on A f g) x = (if x \<in> A \<and> \<not> tst (at g x) \<le> tst (at f x) then at g x else at f x)"
  "at (move f y w) x = (if x = y then w else at f x)"
  "at (miss_read d t f) = at f"
  "at (see_reads d f) = at f"
  "has_seen (join f g) x u \<longleftrightarrow> has_seen f x u \<or> has_seen g x u"
  "has_seen (join_on A f g) = has_seen f"
  "has_seen (move f y w) = has_seen f"
  "has_seen (miss_read d t f) x u \<longleftrightarrow> \<not> (x = d \<and> u = t) \<and> has_seen f x u"
  "has_seen (see_reads d f) x u \<longleftrightarrow> x = d \<or> has_seen f x u"
  by (simp_all add: join_def join_on_def move_def miss_read_def see_reads_def join_views_def)

lemma at_other_after [simp]: "at (other_after t e f) = at f"
  by (cases e) simp_all

lemma behind_refl: "behind f f"
  by (simp add: behind_def)

lemma behind_trans: "behind f g \<Longrightarrow> behind g h \<Longrightarrow> behind f h"
  unfolding behind_def by (blast intro: order_trans)

lemma behind_join: "behind f (join f g)" "behind g (join f g)" "behind f (join_on A f g)"
  by (auto simp: behind_def)

lemma behind_other_after: "behind f g \<Longrightarrow> behind (other_after t e f) (other_after t e g)"
  by (cases e) (auto simp: behind_def)

lemma views_after_simps:
  "views_after vs t e p n (Own t) = own_after vs t e p n"
  "views_after vs t e p n (Acq t) = acq_after vs t e p (own_after vs t e p n)"
  "views_after vs t e p n (Rel t) = rel_after vs t e (own_after vs t e p n)"
  "views_after vs t e p n Global = global_after vs t e"
  "u \<noteq> t \<Longrightarrow> views_after vs t e p n (Own u) = other_after t e (vs (Own u))"
  "u \<noteq> t \<Longrightarrow> views_after vs t e p n (Acq u) = other_after t e (vs (Acq u))"
  "u \<noteq> t \<Longrightarrow> views_after vs t e p n (Rel u) = other_after t e (vs (Rel u))"
  "views_after vs t e p n (Carried w) =
    (if w = n \<and> adds_write e then new_view vs t e p n else other_after t e (vs (Carried w)))"
  by (simp_all add: views_after_def)

subsection \<open>One state\<close>

context
  fixes \<sigma> :: Rstate
  assumes wellformed: "wellformed \<sigma>"
begin

lemma wfs_mem: "wfs (mem \<sigma>)"
  and view_in: "at (views \<sigma> V) x \<in> writes_on (mem \<sigma>) x"
  and rel_behind: "behind (views \<sigma> (Rel t)) (views \<sigma> (Own t))"
  and own_behind: "behind (views \<sigma> (Own t)) (views \<sigma> (Acq t))"
  and own_reads_seen: "has_seen (views \<sigma> (Own t)) d t"
  using wellformed unfolding wellformed_def by blast+

lemma view_of_itself: "w \<in> writes_on (mem \<sigma>) x \<Longrightarrow> at (views \<sigma> (Carried w)) x = w"
  using wellformed unfolding wellformed_def by blast

lemma may_pick_last: "may_pick \<sigma> t x only_last (lastWr (mem \<sigma>) x)"
  by (simp add: may_pick_def last_in le_last view_in wfs_mem)

end

subsection \<open>The writes\<close>

lemma wfs_covering:
  assumes "wfs s" and p: "p \<in> writes s" and ts: "directly_after s p ts"
  shows "wfs ((write_trans t r p v s ts)\<lparr>covered := insert p (covered s)\<rparr>)"
proof -
  define s' where "s' = write_trans t r p v s ts"
  have wfs: "wfs s'"
    using assms by (simp add: s'_def wfs_write_trans)
  have "lastWr s' x \<noteq> p" for x
  proof
    assume last: "lastWr s' x = p"
    then have "(var p, ts) \<in> writes_on s' x"
      by (auto simp: s'_def write_trans_simps lastWr_def)
    from le_last [OF wfs this] last ts show False
      by (simp add: directly_after_def)
  qed
  moreover have "p \<in> writes s'" "covered s' = covered s"
    using p by (simp_all add: s'_def write_trans_simps)
  ultimately show ?thesis
    using wfs by (simp add: wfs_def flip: s'_def)
qed

lemma writes_on_after:
  "writes_on (mem_after e p ts s) y =
    (if adds_write e \<and> y = var p then insert (var p, ts) (writes_on s y) else writes_on s y)"
  by (cases e) (simp_all add: write_trans_simps)

subsection \<open>Stability\<close>

context
  fixes \<sigma> t e p ts
  assumes wellformed: "wellformed \<sigma>" and enabled: "enabled \<sigma> t e p"
    and stamp: "adds_write e \<Longrightarrow> directly_after (mem \<sigma>) p ts"
begin

private abbreviation (input) vs' where "vs' \<equiv> views_after (views \<sigma>) t e p (var p, ts)"
private abbreviation (input) own' where "own' \<equiv> own_after (views \<sigma>) t e p (var p, ts)"

private lemma wfs_after: "wfs (mem_after e p ts (mem \<sigma>))"
  using enabled stamp wfs_mem [OF wellformed]
  by (cases e) (simp_all add: wfs_write_trans wfs_covering may_pick_def writes_on_iff)

private lemma views_in: "at (vs' V) y \<in> writes_on (mem_after e p ts (mem \<sigma>)) y"
proof -
  let ?in = "\<lambda>f. at f y \<in> writes_on (mem_after e p ts (mem \<sigma>)) y"
  have old: "?in (views \<sigma> V)" for V
    by (simp add: writes_on_after view_in wellformed)
  have picked: "may_pick \<sigma> t x l p \<Longrightarrow> var p = x \<and> p \<in> writes_on (mem \<sigma>) x" for x l
    by (simp add: may_pick_def writes_on_iff)
  have own: "?in own'"
    using enabled view_in [OF wellformed]
    by (cases e) (auto simp: after_reading_def write_trans_simps dest!: picked)
  then have "?in (acq_after (views \<sigma>) t e p own')" "?in (rel_after (views \<sigma>) t e own')"
    "?in (global_after (views \<sigma>) t e)"
    using old by (cases e; simp del: own_after.simps mem_after.simps)+
  moreover have "adds_write e \<Longrightarrow> ?in (new_view (views \<sigma>) t e p (var p, ts))"
    using enabled view_in [OF wellformed]
    by (cases e) (auto simp: after_reading_def write_trans_simps dest!: picked)
  ultimately show ?thesis
    using own old by (simp add: views_after_def)
qed

private lemma carried_themselves:
  assumes "w \<in> writes_on (mem_after e p ts (mem \<sigma>)) x"
  shows "at (vs' (Carried w)) x = w"
proof (cases "w = (var p, ts) \<and> adds_write e")
  case True
  with assms have "x = var p"
    by (simp add: writes_on_iff)
  with True enabled show ?thesis
    by (cases e) (auto simp: views_after_simps may_pick_def writes_on_iff)
next
  case False
  with assms show ?thesis
    by (auto simp: views_after_simps writes_on_after view_of_itself wellformed split: if_splits)
qed

text \<open>A thread's own view only advances.\<close>

lemma own_advances: "behind (views \<sigma> (Own t)) own'"
proof (cases "\<exists>m. e = Fences m")
  case False
  have "adds_write e \<Longrightarrow> tst p < ts"
    using stamp by (simp add: directly_after_def)
  with False enabled own_behind [OF wellformed, of t] show ?thesis
    by (cases e) (auto simp: behind_def after_reading_def may_pick_def not_le
        intro: order_trans less_imp_le)
qed (auto simp: own_behind wellformed behind_refl)

private lemma still_behind: "behind (vs' (Rel u)) (vs' (Own u)) \<and> behind (vs' (Own u)) (vs' (Acq u))"
proof (cases "u = t")
  case True
  have "behind (views \<sigma> (Rel t)) own'"
    by (rule behind_trans [OF rel_behind [OF wellformed] own_advances])
  then have "behind (rel_after (views \<sigma>) t e own') own'"
    by (cases e) (auto simp: behind_def)
  moreover have "behind f (acq_after (views \<sigma>) t e p f)" for f
    by (cases e) (simp_all add: behind_join)
  ultimately show ?thesis
    by (simp add: True views_after_simps)
qed (simp add: views_after_simps behind_other_after rel_behind own_behind wellformed)

private lemma still_seen: "has_seen (vs' (Own u)) d u"
proof (cases "u = t")
  case True
  with own_advances own_reads_seen [OF wellformed] show ?thesis
    by (simp add: views_after_simps behind_def)
qed (cases e; simp add: views_after_simps own_reads_seen wellformed)

theorem wellformed_make_event: "wellformed (make_event t e p ts \<sigma>)"
  by (simp add: wellformed_def make_event_def wfs_after views_in carried_themselves still_behind
      still_seen)

end

lemma wellformed_choices [simp]: "wellformed (mem_update (choices_update f) \<sigma>) \<longleftrightarrow> wellformed \<sigma>"
  by (simp add: wellformed_def)

end
