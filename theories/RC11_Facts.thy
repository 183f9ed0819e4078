section \<open>Ground facts for generated proofs under RC11\<close>

theory RC11_Facts
  imports RC11_Assertions RC11_Adequacy C11_Facts
begin

text \<open>Rules are proved as in \<open>C11_Facts\<close>, whose facts about the writes of one state serve here too.
  What is new is that each view afterwards is made of earlier views, by joins and moves. Reaching a
  write, passing one and seeing a read all distribute over those.\<close>

subsection \<open>Commands as events\<close>

lemma makes:
  "wellformed \<sigma> \<Longrightarrow> happens t (made t c \<sigma>) \<sigma> (after t c \<sigma>) \<and> wellformed (after t c \<sigma>)"
  by (simp add: after_happens wellformed_after)

context
  fixes \<sigma> :: Rstate
  assumes wellformed: "wellformed \<sigma>"
begin

private abbreviation (input) "does t c e \<equiv> happens t e \<sigma> (after t c \<sigma>)"
private abbreviation (input) "only t c e \<equiv> does t c e \<and> wellformed (after t c \<sigma>)"

private lemmas unfolded = makes [OF wellformed, unfolded event_at_def, folded returned_def]

lemma Load_event: "c = Load m x \<Longrightarrow> only t c (Reads m x (returned t c \<sigma>))"
  and Store_event: "c = Store m x v \<Longrightarrow> only t c (Writes m x v)"
  and Exchange_event: "c = Exchange m x v \<Longrightarrow> only t c (Updates m x (returned t c \<sigma>) v)"
  and Add_event: "c = Add m x v \<Longrightarrow> only t c (Updates m x (returned t c \<sigma>) (returned t c \<sigma> + v))"
  and Load_Plain_event: "c = Load_Plain x \<Longrightarrow> only t c (Reads_Plain x (returned t c \<sigma>))"
  and Store_Plain_event: "c = Store_Plain x v \<Longrightarrow> only t c (Writes_Plain x v)"
  and Fence_event: "c = Fence m \<Longrightarrow> only t c (Fences m)"
  and Ordered_Fence_event: "c = Ordered_Fence A \<Longrightarrow> only t c (Orders A)"
  using unfolded [of t c] by simp_all

lemma Cas_Strong_event: "c = Cas_Strong m f x old v \<Longrightarrow>
    (returned t c \<sigma> = old \<longrightarrow> does t c (Updates m x (returned t c \<sigma>) v)) \<and>
    (returned t c \<sigma> \<noteq> old \<longrightarrow> does t c (Reads f x (returned t c \<sigma>))) \<and> wellformed (after t c \<sigma>)"
  and Cas_Weak_event: "c = Cas_Weak m f x old v \<Longrightarrow>
    (succeeded t c \<sigma> \<longrightarrow> returned t c \<sigma> = old \<and> does t c (Updates m x (returned t c \<sigma>) v)) \<and>
    (\<not> succeeded t c \<sigma> \<longrightarrow> does t c (Reads f x (returned t c \<sigma>))) \<and> wellformed (after t c \<sigma>)"
  using unfolded [of t c] by (auto simp: succeeded_def event_at_def simp flip: returned_def split: if_splits)

end

text \<open>A certificate gives these the state, the thread and the operands of the command.\<close>

lemmas Load_step = Load_event [OF _ refl]
lemmas Store_step = Store_event [OF _ refl]
lemmas Exchange_step = Exchange_event [OF _ refl]
lemmas Add_step = Add_event [OF _ refl]
lemmas Cas_Strong_step = Cas_Strong_event [OF _ refl]
lemmas Cas_Weak_step = Cas_Weak_event [OF _ refl]
lemmas Load_Plain_step = Load_Plain_event [OF _ refl]
lemmas Store_Plain_step = Store_Plain_event [OF _ refl]
lemmas Fence_step = Fence_event [OF _ refl]
lemmas Ordered_Fence_step = Ordered_Fence_event [OF _ refl]

subsection \<open>One state\<close>

lemma marks_of_state:
  "reached (views \<sigma> V) x w \<longleftrightarrow> \<not> tst (at (views \<sigma> V) x) < tst w"
  "passed (views \<sigma> V) x w \<longleftrightarrow> tst w < tst (at (views \<sigma> V) x)"
  by (simp_all add: reached_def passed_def)

lemma views_ordered:
  "wellformed \<sigma> \<Longrightarrow> \<not> tst (at (views \<sigma> (Own t)) x) < tst (at (views \<sigma> (Rel t)) x) \<and>
    \<not> tst (at (views \<sigma> (Acq t)) x) < tst (at (views \<sigma> (Own t)) x)"
  and seen_ordered:
  "wellformed \<sigma> \<Longrightarrow> (has_seen (views \<sigma> (Rel t)) d u \<longrightarrow> has_seen (views \<sigma> (Own t)) d u) \<and>
    (has_seen (views \<sigma> (Own t)) d u \<longrightarrow> has_seen (views \<sigma> (Acq t)) d u)"
  using rel_behind [of \<sigma> t] own_behind [of \<sigma> t] by (simp_all add: behind_def not_less)

lemma unread_seen: "unread \<sigma> d \<longrightarrow> has_seen (views \<sigma> V) d u"
  by (simp add: unread_def seen_def)

context
  fixes a b \<sigma> x
  assumes a: "a \<in> writes_on (mem (\<sigma> :: Rstate)) x" and b: "b \<in> writes_on (mem \<sigma>) x"
begin

lemma same_carried: "tst a < tst b \<or> tst b < tst a \<or>
    (tst (at (views \<sigma> (Carried a)) y) < tst (lastWr (mem \<sigma>) y) \<longleftrightarrow>
     tst (at (views \<sigma> (Carried b)) y) < tst (lastWr (mem \<sigma>) y))"
  and same_seen: "tst a < tst b \<or> tst b < tst a \<or>
    (has_seen (views \<sigma> (Carried a)) y u \<longleftrightarrow> has_seen (views \<sigma> (Carried b)) y u)"
  using write_eq_iff [OF a b] by (cases "tst a" "tst b" rule: linorder_cases; simp)+

lemma same_carried_cut: "c \<in> writes_on (mem \<sigma>) y \<Longrightarrow> tst a < tst b \<or> tst b < tst a \<or>
    (tst c < tst (at (views \<sigma> (Carried a)) y) \<longleftrightarrow> tst c < tst (at (views \<sigma> (Carried b)) y))"
  using write_eq_iff [OF a b] by (cases "tst a" "tst b" rule: linorder_cases; simp)

end

subsection \<open>Views made of others\<close>

lemma marks_distribute:
  "reached (join f g) x w \<longleftrightarrow> reached f x w \<or> reached g x w"
  "passed (join f g) x w \<longleftrightarrow> passed f x w \<or> passed g x w"
  "reached (move f x p) x w \<longleftrightarrow> \<not> tst p < tst w"
  "passed (move f x p) x w \<longleftrightarrow> tst w < tst p"
  "reached (miss_read d t f) = reached f" "passed (miss_read d t f) = passed f"
  "reached (see_reads d f) = reached f" "passed (see_reads d f) = passed f"
  "has_seen (join f g) d u \<longleftrightarrow> has_seen f d u \<or> has_seen g d u"
  "has_seen (join_on A f g) = has_seen f" "has_seen (move f x p) = has_seen f"
  "has_seen (miss_read d t f) d t \<longleftrightarrow> False" "has_seen (see_reads d f) d u \<longleftrightarrow> True"
  by (auto simp: reached_def passed_def fun_eq_iff)

lemma marks_elsewhere:
  assumes "y \<noteq> x"
  shows "reached (move f x p) y w \<longleftrightarrow> reached f y w" "passed (move f x p) y w \<longleftrightarrow> passed f y w"
    "has_seen (miss_read x t f) y u \<longleftrightarrow> has_seen f y u" "has_seen (see_reads x f) y u \<longleftrightarrow> has_seen f y u"
  using assms by (simp_all add: reached_def passed_def)

lemma marks_of_other: "u \<noteq> t \<Longrightarrow> has_seen (miss_read d t f) y u \<longleftrightarrow> has_seen f y u"
  by simp

lemma marks_atomic:
  assumes "y \<in> A"
  shows "reached (join_on A f g) y w \<longleftrightarrow> reached f y w \<or> reached g y w"
    "passed (join_on A f g) y w \<longleftrightarrow> passed f y w \<or> passed g y w"
  using assms by (auto simp: reached_def passed_def)

lemma marks_plain:
  assumes "y \<notin> A"
  shows "reached (join_on A f g) y w \<longleftrightarrow> reached f y w" "passed (join_on A f g) y w \<longleftrightarrow> passed f y w"
  using assms by (simp_all add: reached_def passed_def)

text \<open>Every rule unfolds these.\<close>

lemmas rc11_iffs = assertion_iffs definite_def possible_def conditional_def encountered_def
  latest_def reaches_def visible_def seen_def marks_distribute acquires.simps releases.simps
  picks_last.simps adds_write.simps if_True if_False other_after.simps after_reading_def own_after.simps
  acq_after.simps rel_after.simps global_after.simps new_view.simps

subsection \<open>Any event\<close>

locale stepping =
  fixes \<sigma> \<sigma>' :: Rstate and t :: T and e :: event and p n :: W
  assumes wellformed': "wellformed \<sigma>'"
    and views: "views \<sigma>' = views_after (views \<sigma>) t e p n"
    and is_new: "adds_write e \<Longrightarrow> n \<notin> writes (mem \<sigma>)"
begin

lemmas wfs' = wfs_mem [OF wellformed']

lemma own_views:
  "views \<sigma>' (Own t) = own_after (views \<sigma>) t e p n"
  "views \<sigma>' (Acq t) = acq_after (views \<sigma>) t e p (own_after (views \<sigma>) t e p n)"
  "views \<sigma>' (Rel t) = rel_after (views \<sigma>) t e (own_after (views \<sigma>) t e p n)"
  "views \<sigma>' Global = global_after (views \<sigma>) t e"
  by (simp_all add: views views_after_simps)

lemma other_views:
  assumes "u \<noteq> t"
  shows "views \<sigma>' (Own u) = other_after t e (views \<sigma> (Own u))"
    "views \<sigma>' (Acq u) = other_after t e (views \<sigma> (Acq u))"
    "views \<sigma>' (Rel u) = other_after t e (views \<sigma> (Rel u))"
  using assms by (simp_all add: views views_after_simps)

lemma old_view: "w \<in> writes_on (mem \<sigma>) y \<Longrightarrow> views \<sigma>' (Carried w) = other_after t e (views \<sigma> (Carried w))"
  using is_new by (auto simp: views views_after_simps writes_on_iff)

end

lemma picking:
  assumes "may_pick \<sigma> t x only_last p"
  shows picked_in: "p \<in> writes_on (mem \<sigma>) x"
    and picked_visible: "\<not> tst p < tst (at (views \<sigma> (Own t)) x)"
    and picked_last: "only_last \<longrightarrow> \<not> tst p < tst (lastWr (mem \<sigma>) x)"
  using assms by (auto simp: may_pick_def not_less)

subsection \<open>Events that add no write\<close>

definition keeping :: "Cstate \<Rightarrow> Cstate \<Rightarrow> bool" where
  "keeping s s' \<longleftrightarrow> (\<exists>cs. s' = s\<lparr>choices := cs\<rparr>)"

lemma same_writes:
  assumes "keeping s s'"
  shows "writes_on s' = writes_on s" "lastWr s' = lastWr s" "firstWr s' = firstWr s"
    "value s' = value s" "releasing s' = releasing s" "covered s' = covered s"
  using assms by (auto simp: keeping_def firstWr_def fun_eq_iff)

lemma keepingE:
  assumes "wellformed \<sigma>" "happens t e \<sigma> \<sigma>'" "\<not> adds_write e"
  obtains p n where "stepping \<sigma> \<sigma>' t e p n" "keeping (mem \<sigma>) (mem \<sigma>')" "enabled \<sigma> t e p"
proof -
  obtain p ts cs where p: "enabled \<sigma> t e p" and \<sigma>': "\<sigma>' = with_choices cs (make_event t e p ts \<sigma>)"
    using assms(2) unfolding happens_def by blast
  have "stepping \<sigma> \<sigma>' t e p (var p, ts)"
    using happens_wellformed [OF assms(1,2)] assms(3) by (simp add: stepping_def \<sigma>' make_event_def)
  moreover have "keeping (mem \<sigma>) (mem \<sigma>')"
    using assms(3) by (cases e) (auto simp: keeping_def \<sigma>' make_event_def)
  ultimately show thesis
    using p by (rule that)
qed

context
  fixes \<sigma> \<sigma>' :: Rstate
  assumes wellformed: "wellformed \<sigma>"
begin

lemma ReadsE:
  assumes "happens t (Reads m x v) \<sigma> \<sigma>'"
  obtains p n where "stepping \<sigma> \<sigma>' t (Reads m x v) p n" "keeping (mem \<sigma>) (mem \<sigma>')"
    "may_pick \<sigma> t x (picks_last m) p" "value (mem \<sigma>) p = v"
  by (rule keepingE [OF wellformed assms]) auto

lemma Reads_PlainE:
  assumes "happens t (Reads_Plain x v) \<sigma> \<sigma>'"
  obtains p n where "stepping \<sigma> \<sigma>' t (Reads_Plain x v) p n" "keeping (mem \<sigma>) (mem \<sigma>')"
    "may_pick \<sigma> t x True p" "value (mem \<sigma>) p = v"
  by (rule keepingE [OF wellformed assms]) auto

lemma FencesE:
  assumes "happens t (Fences m) \<sigma> \<sigma>'"
  obtains p n where "stepping \<sigma> \<sigma>' t (Fences m) p n" "keeping (mem \<sigma>) (mem \<sigma>')"
  by (rule keepingE [OF wellformed assms]) auto

lemma OrdersE:
  assumes "happens t (Orders A) \<sigma> \<sigma>'"
  obtains p n where "stepping \<sigma> \<sigma>' t (Orders A) p n" "keeping (mem \<sigma>) (mem \<sigma>')"
  by (rule keepingE [OF wellformed assms]) auto

end

subsection \<open>Events that add a write\<close>

text \<open>What these do to the writes. The new write \<open>n\<close> has value \<open>v\<close>, is releasing if \<open>r\<close> holds, and covers
  \<open>p\<close> if \<open>c\<close> does.\<close>

locale adding =
  fixes s s' :: Cstate and x :: L and p n :: W and r :: bool and v :: V and c :: bool
  assumes wfs: "wfs s" and wfs': "wfs s'"
    and picked_in: "p \<in> writes_on s x" and picked_uncovered: "p \<notin> covered s"
    and location: "var n = x" and stamp: "directly_after s p (tst n)"
    and writes: "writes_on s' y = (if y = x then insert n (writes_on s y) else writes_on s y)"
    and contents: "value s' w = (if w = n then v else value s w)"
      "releasing s' w = (if w = n then r else releasing s w)"
    and more_covered: "covered s' = (if c then insert p (covered s) else covered s)"
begin

lemma fresh_in: "n \<in> writes_on s' x"
  by (simp add: writes)

lemma order:
  assumes "w \<in> writes_on s x"
  shows "tst w < tst n \<longleftrightarrow> \<not> tst p < tst w" "tst n < tst w \<longleftrightarrow> tst p < tst w"
proof -
  have "tst p < tst n" "tst p < tst w \<Longrightarrow> tst n < tst w"
    using stamp assms picked_in unfolding directly_after_def by (simp_all add: writes_on_iff)
  then show "tst w < tst n \<longleftrightarrow> \<not> tst p < tst w" "tst n < tst w \<longleftrightarrow> tst p < tst w"
    by auto
qed

lemma is_new: "n \<notin> writes s"
  using order [of n] by (auto simp: writes_on_iff location)

lemma kept:
  assumes "w \<in> writes_on s y"
  shows "value s' w = value s w" "releasing s' w = releasing s w"
  using assms is_new by (auto simp: contents writes_on_iff)

lemma unchanged:
  assumes "y \<noteq> x"
  shows "writes_on s' y = writes_on s y" "lastWr s' y = lastWr s y"
  using assms by (simp_all add: lastWr_def writes)

lemma last: "lastWr s' x = (if tst p < tst (lastWr s x) then lastWr s x else n)"
proof (rule lastWr_eqI [OF finite_writes_on [OF wfs']])
  fix w
  assume "w \<in> writes_on s' x"
  then show "tst w \<le> tst (if tst p < tst (lastWr s x) then lastWr s x else n)"
    using order [OF last_in [OF wfs]] le_last [OF wfs, of w x] by (auto simp: writes)
qed (simp add: writes last_in wfs)

lemma against:
  assumes "w \<in> writes_on s x"
  shows "tst w < tst n \<longleftrightarrow> \<not> tst p < tst w" "tst n < tst w \<longleftrightarrow> tst p < tst w"
    "w = lastWr s' x \<longleftrightarrow> tst p < tst (lastWr s x) \<and> \<not> tst w < tst (lastWr s x)"
    "tst w < tst (lastWr s' x) \<longleftrightarrow> \<not> (tst p < tst (lastWr s x) \<and> \<not> tst w < tst (lastWr s x))"
proof -
  have "w \<noteq> n"
    using assms is_new by (auto simp: writes_on_iff)
  then show "w = lastWr s' x \<longleftrightarrow> tst p < tst (lastWr s x) \<and> \<not> tst w < tst (lastWr s x)"
    by (simp add: last is_last [OF wfs assms])
  show "tst w < tst (lastWr s' x) \<longleftrightarrow> \<not> (tst p < tst (lastWr s x) \<and> \<not> tst w < tst (lastWr s x))"
  proof (cases "tst p < tst (lastWr s x)")
    case True
    then have "lastWr s' x = lastWr s x"
      by (simp add: last)
    with True show ?thesis
      by metis
  next
    case False
    then have "lastWr s' x = n" "\<not> tst p < tst w"
      using le_last [OF wfs assms] by (simp_all add: last)
    with False order(1) [OF assms] show ?thesis
      by metis
  qed
qed (fact order [OF assms])+

lemma fresh:
  "writes_on s' x = insert n (writes_on s x)" "value s' n = v" "releasing s' n = r"
  "n \<in> covered s' \<longleftrightarrow> False" "tst n < tst n \<longleftrightarrow> False"
  "n = lastWr s' x \<longleftrightarrow> \<not> tst p < tst (lastWr s x)"
  "tst n < tst (lastWr s' x) \<longleftrightarrow> tst p < tst (lastWr s x)"
  "Ball (insert n S) P \<longleftrightarrow> P n \<and> Ball S P" "Bex (insert n S) P \<longleftrightarrow> P n \<or> Bex S P"
proof -
  have "n \<noteq> p" "n \<notin> covered s" "n \<noteq> lastWr s x"
    using is_new picked_in last_in [OF wfs, of x] wfs unfolding wfs_def writes_on_iff by blast+
  then show "n \<in> covered s' \<longleftrightarrow> False" "n = lastWr s' x \<longleftrightarrow> \<not> tst p < tst (lastWr s x)"
    by (simp_all add: more_covered last)
qed (simp_all add: writes contents last order [OF last_in [OF wfs]])

lemma last_value:
  "(tst p < tst (lastWr s x) \<longrightarrow> value s' (lastWr s' x) = value s (lastWr s x)) \<and>
   (\<not> tst p < tst (lastWr s x) \<longrightarrow> value s' (lastWr s' x) = v)"
  by (simp add: last fresh(2) kept(1) [OF last_in [OF wfs]])

lemma same_first: "firstWr s' y = firstWr s y"
proof (cases "y = x")
  case True
  have "Min (tst ` writes_on s x) \<le> tst p" "tst p < tst n"
    using picked_in order [OF picked_in] by (simp_all add: finite_writes_on wfs)
  moreover have "writes_on s x \<noteq> {}"
    using picked_in by blast
  ultimately show ?thesis
    by (simp add: firstWr_def True writes finite_writes_on wfs del: Min_le_iff)
qed (simp add: firstWr_def writes)

lemma covered_here:
  assumes "w \<in> writes_on s x"
  shows "w \<in> covered s' \<longleftrightarrow> w \<in> covered s \<or> c \<and> \<not> tst w < tst p \<and> \<not> tst p < tst w"
  using write_eq_iff [OF assms picked_in] by (auto simp: more_covered)

lemma covered_elsewhere: "w \<in> writes_on s y \<Longrightarrow> y \<noteq> x \<Longrightarrow> w \<in> covered s' \<longleftrightarrow> w \<in> covered s"
  using picked_in by (auto simp: more_covered writes_on_iff)

end

lemma addingE:
  assumes "wellformed \<sigma>" "happens t e \<sigma> \<sigma>'" "adds_write e"
  obtains p ts where "stepping \<sigma> \<sigma>' t e p (var p, ts)" "enabled \<sigma> t e p" "wfs (mem \<sigma>')"
    "directly_after (mem \<sigma>) p ts" "keeping (mem_after e p ts (mem \<sigma>)) (mem \<sigma>')"
proof -
  obtain p ts cs where p: "enabled \<sigma> t e p" "directly_after (mem \<sigma>) p ts"
    and \<sigma>': "\<sigma>' = with_choices cs (make_event t e p ts \<sigma>)"
    using assms(2,3) unfolding happens_def by blast
  note wellformed' = happens_wellformed [OF assms(1,2)]
  have "stepping \<sigma> \<sigma>' t e p (var p, ts)"
    using wellformed' directly_after_fresh [OF p(2)] by (simp add: stepping_def \<sigma>' make_event_def)
  from this p(1) wfs_mem [OF wellformed'] p(2) show thesis
    by (rule that) (auto simp: keeping_def \<sigma>' make_event_def)
qed

context
  fixes \<sigma> \<sigma>' :: Rstate
  assumes wellformed: "wellformed \<sigma>"
begin

private lemma added:
  assumes "may_pick \<sigma> t x l p" "p \<notin> covered (mem \<sigma>)" "wfs s'" "directly_after (mem \<sigma>) p ts"
    "keeping ((write_trans 0 r p v (mem \<sigma>) ts)\<lparr>covered := C\<rparr>) s'"
    "C = (if c then insert p (covered (mem \<sigma>)) else covered (mem \<sigma>))"
  shows "adding (mem \<sigma>) s' x p (var p, ts) r v c"
proof -
  have "var p = x"
    using picked_in [OF assms(1)] by (simp add: writes_on_iff)
  with assms(2-4,6) picked_in [OF assms(1)] wfs_mem [OF wellformed] show ?thesis
    by (simp add: adding_def same_writes [OF assms(5)] write_trans_simps)
qed

private lemma uncovering: "write_trans t r p v s ts = (write_trans t r p v s ts)\<lparr>covered := covered s\<rparr>"
  by (simp add: write_trans_def Let_def)

lemma WritesE:
  assumes "happens t (Writes m x v) \<sigma> \<sigma>'"
  obtains p n where "stepping \<sigma> \<sigma>' t (Writes m x v) p n"
    "adding (mem \<sigma>) (mem \<sigma>') x p n (releases m) v False" "may_pick \<sigma> t x (picks_last m) p"
  by (rule addingE [OF wellformed assms], simp, erule that)
    (auto intro!: added [where C = "covered (mem \<sigma>)"] simp flip: uncovering)

lemma Writes_PlainE:
  assumes "happens t (Writes_Plain x v) \<sigma> \<sigma>'"
  obtains p n where "stepping \<sigma> \<sigma>' t (Writes_Plain x v) p n"
    "adding (mem \<sigma>) (mem \<sigma>') x p n False v False" "may_pick \<sigma> t x True p"
  by (rule addingE [OF wellformed assms], simp, erule that)
    (auto intro!: added [where C = "covered (mem \<sigma>)"] simp flip: uncovering)

lemma UpdatesE:
  assumes "happens t (Updates m x u v) \<sigma> \<sigma>'"
  obtains p n where "stepping \<sigma> \<sigma>' t (Updates m x u v) p n"
    "adding (mem \<sigma>) (mem \<sigma>') x p n (releases m) v True" "may_pick \<sigma> t x (picks_last m) p"
    "value (mem \<sigma>) p = u"
  by (rule addingE [OF wellformed assms], simp, erule that) (auto intro!: added)

end

lemma view_of_new:
  "stepping \<sigma> \<sigma>' t e p n \<Longrightarrow> views \<sigma>' (Carried n) =
    (if adds_write e then new_view (views \<sigma>) t e p n else other_after t e (views \<sigma> (Carried n)))"
  by (simp add: stepping.views views_after_simps)

end
