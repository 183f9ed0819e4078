section \<open>Ground facts for generated proofs\<close>

theory C11_Facts
  imports C11_Assertions C11_Adequacy
begin

text \<open>A generated rule is proved in three moves. Equations rewrite what it says of the next state
  into what it says of the present one. Instances of the facts below are listed for a few named
  writes. Then \<open>satx\<close> checks that these contradict each other propositionally. A write is named by a
  proof that it is in \<open>writes_on \<sigma> x\<close>, so some lemmas take that premise only to fix their terms.\<close>

subsection \<open>Operations as steps\<close>

text \<open>Rules speak of the relations, so that one rule serves every operation of its kind.\<close>

lemma
  assumes "wfs \<sigma>"
  shows WrX_step: "wfs (WrX x v t \<sigma>) \<and> write_step False x t v \<sigma> (WrX x v t \<sigma>)"
    and WrR_step: "wfs (WrR x v t \<sigma>) \<and> write_step True x t v \<sigma> (WrR x v t \<sigma>)"
    and RdX_step:
      "read_step False x t (snd (RdX x t \<sigma>)) \<sigma> (fst (RdX x t \<sigma>)) \<and> wfs (fst (RdX x t \<sigma>))"
    and RdA_step:
      "read_step True x t (snd (RdA x t \<sigma>)) \<sigma> (fst (RdA x t \<sigma>)) \<and> wfs (fst (RdA x t \<sigma>))"
    and Upd_step:
      "update_step (snd (Upd x v t \<sigma>)) x t v \<sigma> (fst (Upd x v t \<sigma>)) \<and> wfs (fst (Upd x v t \<sigma>))"
    and Faa_step:
      "update_step (snd (Faa x v t \<sigma>)) x t (snd (Faa x v t \<sigma>) + v) \<sigma> (fst (Faa x v t \<sigma>)) \<and>
        wfs (fst (Faa x v t \<sigma>))"
    and Cas_step:
      "(snd (Cas x u v t \<sigma>) = u \<longrightarrow> update_step (snd (Cas x u v t \<sigma>)) x t v \<sigma> (fst (Cas x u v t \<sigma>))) \<and>
       (snd (Cas x u v t \<sigma>) \<noteq> u \<longrightarrow>
          read_step True x t (snd (Cas x u v t \<sigma>)) \<sigma> (fst (Cas x u v t \<sigma>))) \<and>
       wfs (fst (Cas x u v t \<sigma>))"
proof -
  note both = conjI [OF perform_step wfs_perform, OF assms assms, of t p t p for p]
  show "wfs (WrX x v t \<sigma>) \<and> write_step False x t v \<sigma> (WrX x v t \<sigma>)"
    using both [of "operation.Write False x v"] by simp
  show "wfs (WrR x v t \<sigma>) \<and> write_step True x t v \<sigma> (WrR x v t \<sigma>)"
    using both [of "operation.Write True x v"] by simp
  show "read_step False x t (snd (RdX x t \<sigma>)) \<sigma> (fst (RdX x t \<sigma>)) \<and> wfs (fst (RdX x t \<sigma>))"
    using both [of "operation.Read False x"] by simp
  show "read_step True x t (snd (RdA x t \<sigma>)) \<sigma> (fst (RdA x t \<sigma>)) \<and> wfs (fst (RdA x t \<sigma>))"
    using both [of "operation.Read True x"] by simp
  show "update_step (snd (Upd x v t \<sigma>)) x t v \<sigma> (fst (Upd x v t \<sigma>)) \<and> wfs (fst (Upd x v t \<sigma>))"
    using both [of "operation.Swap x v"] by simp
  show "update_step (snd (Faa x v t \<sigma>)) x t (snd (Faa x v t \<sigma>) + v) \<sigma> (fst (Faa x v t \<sigma>)) \<and>
      wfs (fst (Faa x v t \<sigma>))"
    using both [of "operation.Fetch_Add x v"] by simp
  show "(snd (Cas x u v t \<sigma>) = u \<longrightarrow> update_step (snd (Cas x u v t \<sigma>)) x t v \<sigma> (fst (Cas x u v t \<sigma>))) \<and>
      (snd (Cas x u v t \<sigma>) \<noteq> u \<longrightarrow> read_step True x t (snd (Cas x u v t \<sigma>)) \<sigma> (fst (Cas x u v t \<sigma>))) \<and>
      wfs (fst (Cas x u v t \<sigma>))"
    using both [of "operation.Compare_Swap x u v"] by auto
qed

subsection \<open>One state\<close>

text \<open>The order of timestamps, and that two writes with one timestamp are the same write.\<close>

definition firstWr :: "Cstate \<Rightarrow> L \<Rightarrow> W" where
  "firstWr \<sigma> x = (x, Min (tst ` writes_on \<sigma> x))"

lemma first_in:
  assumes "wfs \<sigma>"
  shows "firstWr \<sigma> x \<in> writes_on \<sigma> x"
proof -
  have "Min (tst ` writes_on \<sigma> x) \<in> tst ` writes_on \<sigma> x"
    using finite_writes_on tview_in assms by (intro Min_in) blast+
  then show ?thesis
    by (auto simp: firstWr_def writes_on_iff)
qed

lemma not_before_first: "wfs \<sigma> \<Longrightarrow> w \<in> writes_on \<sigma> x \<Longrightarrow> \<not> tst w < tst (firstWr \<sigma> x)"
  by (simp add: firstWr_def finite_writes_on not_less)

lemma not_after_last: "wfs \<sigma> \<Longrightarrow> w \<in> writes_on \<sigma> x \<Longrightarrow> \<not> tst (lastWr \<sigma> x) < tst w"
  by (simp add: le_last not_less)

lemma is_last: "wfs \<sigma> \<Longrightarrow> w \<in> writes_on \<sigma> x \<Longrightarrow> w = lastWr \<sigma> x \<longleftrightarrow> \<not> tst w < tst (lastWr \<sigma> x)"
  using write_eq_iff [OF _ last_in, of w \<sigma> x] le_last [of \<sigma> w x] by auto

lemma is_visible: "w \<in> writes_on \<sigma> x \<Longrightarrow> w \<in> visible_writes \<sigma> t x \<longleftrightarrow> \<not> tst w < tst (tview \<sigma> t x)"
  by (simp add: visible_iff not_less)

context
  fixes a b \<sigma> x
  assumes a: "a \<in> writes_on \<sigma> x" and b: "b \<in> writes_on \<sigma> x"
begin

lemma asymmetric: "\<not> (tst a < tst b \<and> tst b < tst a)"
  by auto

lemma between: "c \<in> writes_on \<sigma> x \<Longrightarrow> tst a < tst c \<longrightarrow> tst a < tst b \<or> tst b < tst c"
  by auto

lemma same_value: "tst a < tst b \<or> tst b < tst a \<or> value \<sigma> a = value \<sigma> b"
  and same_flags: "tst a < tst b \<or> tst b < tst a \<or>
    (releasing \<sigma> a \<longleftrightarrow> releasing \<sigma> b) \<and> (a \<in> covered \<sigma> \<longleftrightarrow> b \<in> covered \<sigma>)"
  and same_view: "tst a < tst b \<or> tst b < tst a \<or>
    (tst (mview \<sigma> a y) < tst (lastWr \<sigma> y) \<longleftrightarrow> tst (mview \<sigma> b y) < tst (lastWr \<sigma> y))"
  using write_eq_iff [OF a b] by (cases "tst a" "tst b" rule: linorder_cases; simp)+

lemma same_cut: "c \<in> writes_on \<sigma> y \<Longrightarrow> tst a < tst b \<or> tst b < tst a \<or>
    (tst c < tst (mview \<sigma> a y) \<longleftrightarrow> tst c < tst (mview \<sigma> b y))"
  using write_eq_iff [OF a b] by (cases "tst a" "tst b" rule: linorder_cases; simp)

end

lemma all_at: "w \<in> S \<Longrightarrow> Ball S P \<longrightarrow> P w"
  and ex_at: "w \<in> S \<Longrightarrow> P w \<longrightarrow> Bex S P"
  by blast+

lemma all_witness:
  assumes "wfs \<sigma>"
  obtains w where "w \<in> writes_on \<sigma> x" "Ball (writes_on \<sigma> x) P \<longleftrightarrow> P w"
  using last_in [OF assms] by blast

lemma ex_witness:
  assumes "wfs \<sigma>"
  obtains w where "w \<in> writes_on \<sigma> x" "Bex (writes_on \<sigma> x) P \<longleftrightarrow> P w"
  using last_in [OF assms] by blast

text \<open>The assertions, with every quantifier over \<open>writes_on\<close>.\<close>

lemma observation_iffs:
  "[x \<approx>\<^sub>t v] \<sigma> \<longleftrightarrow> (\<exists>w \<in> writes_on \<sigma> x. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v)"
  "[x = u]\<lparr>y =\<^sub>t v\<rparr> \<sigma> \<longleftrightarrow> (\<forall>w \<in> writes_on \<sigma> x.
    w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = u \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v)"
  "[x =\<^sup>e\<^sub>t v] \<sigma> \<longleftrightarrow> (\<exists>w \<in> writes_on \<sigma> x. \<not> tst (tview \<sigma> t x) < tst w \<and> value \<sigma> w = v)"
  unfolding p_obs_def c_obs_def enc_def visible_writes_def not_less by blast+

lemmas assertion_iffs = observation_iffs
  d_obs_def carries_def visible_from_def p_vorder_def d_vorder_def no_val_def amo_def covered_v_def

lemma by_first:
  assumes "wfs \<sigma>"
  shows "init \<sigma> x v \<longleftrightarrow> value \<sigma> (firstWr \<sigma> x) = v"
    and "only_write \<sigma> x v \<longleftrightarrow>
      firstWr \<sigma> x = lastWr \<sigma> x \<and> value \<sigma> (firstWr \<sigma> x) = v \<and> \<not> releasing \<sigma> (firstWr \<sigma> x)"
proof -
  note first = first_in [OF assms, of x] not_before_first [OF assms, of _ x]
  have later: "tst (firstWr \<sigma> x) < tst w" if "w \<in> writes_on \<sigma> x" "w \<noteq> firstWr \<sigma> x" for w
    using that first(2) [OF that(1)] write_eq_iff [OF that(1) first(1)] by auto
  have "(\<forall>w' \<in> writes_on \<sigma> x. w' \<noteq> w \<longrightarrow> tst w < tst w') \<longleftrightarrow> w = firstWr \<sigma> x"
    if "w \<in> writes_on \<sigma> x" for w
    using later first(1) first(2) [OF that] by metis
  with first(1) show "init \<sigma> x v \<longleftrightarrow> value \<sigma> (firstWr \<sigma> x) = v"
    unfolding init_def by metis
  have "writes_on \<sigma> x = {w} \<longleftrightarrow> w = firstWr \<sigma> x \<and> firstWr \<sigma> x = lastWr \<sigma> x" for w
  proof
    assume "writes_on \<sigma> x = {w}"
    with first(1) last_in [OF assms, of x] show "w = firstWr \<sigma> x \<and> firstWr \<sigma> x = lastWr \<sigma> x"
      by simp
  next
    assume ends: "w = firstWr \<sigma> x \<and> firstWr \<sigma> x = lastWr \<sigma> x"
    then have "w' = w" if "w' \<in> writes_on \<sigma> x" for w'
      using later [OF that] not_after_last [OF assms that] by metis
    with ends first(1) show "writes_on \<sigma> x = {w}"
      by blast
  qed
  then show "only_write \<sigma> x v \<longleftrightarrow>
      firstWr \<sigma> x = lastWr \<sigma> x \<and> value \<sigma> (firstWr \<sigma> x) = v \<and> \<not> releasing \<sigma> (firstWr \<sigma> x)"
    unfolding only_write_def by metis
qed

subsection \<open>Any access\<close>

text \<open>Thread \<open>t\<close> picks the write \<open>p\<close> to \<open>x\<close>, and acquires it if \<open>a\<close> holds.\<close>

locale accessing =
  fixes \<sigma> \<sigma>' :: Cstate and t :: T and x :: L and p :: W and a :: bool
  assumes wfs: "wfs \<sigma>" and wfs': "wfs \<sigma>'"
    and visible: "p \<in> visible_writes \<sigma> t x"
    and old: "w \<in> writes \<sigma> \<Longrightarrow> w \<in> writes \<sigma>' \<and>
      value \<sigma>' w = value \<sigma> w \<and> releasing \<sigma>' w = releasing \<sigma> w \<and> mview \<sigma>' w = mview \<sigma> w"
    and other_thread: "u \<noteq> t \<Longrightarrow> tview \<sigma>' u = tview \<sigma> u"
    and other_location: "y \<noteq> x \<Longrightarrow> writes_on \<sigma>' y = writes_on \<sigma> y"
    and other_view: "y \<noteq> x \<Longrightarrow> tview \<sigma>' t y =
      (if a \<and> releasing \<sigma> p then join_views (tview \<sigma> t) (mview \<sigma> p) y else tview \<sigma> t y)"
begin

lemma picked_in: "p \<in> writes_on \<sigma> x"
  and picked_visible: "\<not> tst p < tst (tview \<sigma> t x)"
  using visible by (simp_all add: visible_iff not_less)

lemma still_in: "w \<in> writes_on \<sigma> y \<Longrightarrow> w \<in> writes_on \<sigma>' y"
  by (simp add: writes_on_iff old)

lemma kept:
  assumes "w \<in> writes_on \<sigma> y"
  shows "value \<sigma>' w = value \<sigma> w" "releasing \<sigma>' w = releasing \<sigma> w" "mview \<sigma>' w = mview \<sigma> w"
  using assms by (simp_all add: writes_on_iff old)

lemma unchanged:
  assumes "y \<noteq> x"
  shows "writes_on \<sigma>' y = writes_on \<sigma> y" "lastWr \<sigma>' y = lastWr \<sigma> y"
  using assms by (simp_all add: lastWr_def other_location)

lemma joined_in: "y \<noteq> x \<Longrightarrow> tview \<sigma>' t y \<in> writes_on \<sigma> y"
  using tview_in [OF wfs'] other_location by blast

lemma joined:
  assumes "y \<noteq> x"
  shows "\<not> tst (tview \<sigma>' t y) < tst (tview \<sigma> t y) \<and>
    (a \<and> releasing \<sigma> p \<longrightarrow> \<not> tst (tview \<sigma>' t y) < tst (mview \<sigma> p y)) \<and>
    (tst (tview \<sigma> t y) < tst (tview \<sigma>' t y) \<longrightarrow>
      a \<and> releasing \<sigma> p \<and> \<not> tst (mview \<sigma> p y) < tst (tview \<sigma>' t y))"
  by (auto simp: other_view assms join_views_def)

end

lemma relaxed_view: "accessing \<sigma> \<sigma>' t x p False \<Longrightarrow> y \<noteq> x \<Longrightarrow> tview \<sigma>' t y = tview \<sigma> t y"
  by (simp add: accessing.other_view)

subsection \<open>Reads\<close>

text \<open>A read moves one view, and changes nothing else.\<close>

locale reading = accessing +
  assumes same_writes: "writes \<sigma>' = writes \<sigma>"
    and same_covered: "covered \<sigma>' = covered \<sigma>"
    and own_view: "tview \<sigma>' t x = p"
begin

lemma same_writes_on: "writes_on \<sigma>' y = writes_on \<sigma> y" "lastWr \<sigma>' y = lastWr \<sigma> y"
  and same_first: "firstWr \<sigma>' y = firstWr \<sigma> y"
  by (simp_all add: writes_on_def lastWr_def firstWr_def same_writes)

end

lemma read_stepE:
  assumes "wfs \<sigma>" "read_step a x t v \<sigma> \<sigma>'"
  obtains p where "accessing \<sigma> \<sigma>' t x p a" "reading \<sigma> \<sigma>' t x p a" "value \<sigma> p = v"
proof -
  obtain p cs where p: "p \<in> visible_writes \<sigma> t x" "value \<sigma> p = v"
    and \<sigma>': "\<sigma>' = (read_trans t a p \<sigma>)\<lparr>choices := cs\<rparr>"
    using assms(2) unfolding read_step_def same_memory_def by blast
  then have "var p = x" "mview \<sigma> p x = p"
    by (simp_all add: visible_iff writes_on_iff carries_itself assms)
  with p step_wfs(1) [OF assms] have "reading \<sigma> \<sigma>' t x p a"
    by unfold_locales (simp_all add: assms \<sigma>' tview_read_trans join_views_def fun_eq_iff)
  with p that show thesis
    by (blast dest: reading.axioms(1))
qed

subsection \<open>Writes and updates\<close>

text \<open>The new write \<open>n\<close> has value \<open>v\<close>, and is releasing if \<open>r\<close> holds. Only an update acquires.\<close>

locale inserting = accessing +
  fixes n :: W and r :: bool and v :: V
  assumes picked_uncovered: "p \<notin> covered \<sigma>"
    and location: "var n = x"
    and stamp: "directly_after \<sigma> p (tst n)"
    and more_writes: "writes_on \<sigma>' x = insert n (writes_on \<sigma> x)"
    and more_covered: "covered \<sigma>' = (if a then insert p (covered \<sigma>) else covered \<sigma>)"
    and own_view: "tview \<sigma>' t x = n"
    and contents: "value \<sigma>' n = v" "releasing \<sigma>' n = r" "mview \<sigma>' n = tview \<sigma>' t"
begin

lemma fresh_in: "n \<in> writes_on \<sigma>' x"
  by (simp add: more_writes)

lemma order:
  assumes "w \<in> writes_on \<sigma> x"
  shows "tst w < tst n \<longleftrightarrow> \<not> tst p < tst w" "tst n < tst w \<longleftrightarrow> tst p < tst w"
proof -
  have "tst p < tst n" "tst p < tst w \<Longrightarrow> tst n < tst w"
    using stamp assms picked_in unfolding directly_after_def by (simp_all add: writes_on_iff)
  then show "tst w < tst n \<longleftrightarrow> \<not> tst p < tst w" "tst n < tst w \<longleftrightarrow> tst p < tst w"
    by auto
qed

lemma is_new: "n \<notin> writes \<sigma>"
  using order [of n] by (auto simp: writes_on_iff location)

lemma last: "lastWr \<sigma>' x = (if tst p < tst (lastWr \<sigma> x) then lastWr \<sigma> x else n)"
proof (rule lastWr_eqI [OF finite_writes_on [OF wfs']])
  fix w
  assume "w \<in> writes_on \<sigma>' x"
  then show "tst w \<le> tst (if tst p < tst (lastWr \<sigma> x) then lastWr \<sigma> x else n)"
    using order [OF last_in [OF wfs]] le_last [OF wfs, of w x] by (auto simp: more_writes)
qed (simp add: more_writes last_in wfs)

lemma against:
  assumes "w \<in> writes_on \<sigma> x"
  shows "tst w < tst n \<longleftrightarrow> \<not> tst p < tst w" "tst n < tst w \<longleftrightarrow> tst p < tst w"
    "w = lastWr \<sigma>' x \<longleftrightarrow> tst p < tst (lastWr \<sigma> x) \<and> \<not> tst w < tst (lastWr \<sigma> x)"
  using order [OF assms] is_last [OF wfs assms] is_new assms by (auto simp: last writes_on_iff)

lemma about_fresh:
  "n \<in> covered \<sigma>' \<longleftrightarrow> False" "tst n < tst n \<longleftrightarrow> False"
  "n = lastWr \<sigma>' x \<longleftrightarrow> \<not> tst p < tst (lastWr \<sigma> x)"
  "Ball (insert n S) P \<longleftrightarrow> P n \<and> Ball S P" "Bex (insert n S) P \<longleftrightarrow> P n \<or> Bex S P"
  using is_new picked_in covered_writes [OF wfs] last_in [OF wfs, of x]
  by (auto simp: more_covered last writes_on_iff)

lemmas fresh = more_writes contents about_fresh

lemma last_value:
  "(tst p < tst (lastWr \<sigma> x) \<longrightarrow> value \<sigma>' (lastWr \<sigma>' x) = value \<sigma> (lastWr \<sigma> x)) \<and>
   (\<not> tst p < tst (lastWr \<sigma> x) \<longrightarrow> value \<sigma>' (lastWr \<sigma>' x) = v)"
  by (simp add: last contents kept(1) [OF last_in [OF wfs]])

lemma same_first: "firstWr \<sigma>' y = firstWr \<sigma> y"
proof (cases "y = x")
  case True
  have "Min (tst ` writes_on \<sigma> x) \<le> tst p" "tst p < tst n"
    using picked_in order [OF picked_in] by (simp_all add: finite_writes_on wfs)
  moreover have "writes_on \<sigma> x \<noteq> {}"
    using picked_in by blast
  ultimately show ?thesis
    by (simp add: firstWr_def True more_writes finite_writes_on wfs del: Min_le_iff)
qed (simp add: firstWr_def other_location)

lemma covered_elsewhere: "w \<in> writes_on \<sigma> y \<Longrightarrow> y \<noteq> x \<Longrightarrow> w \<in> covered \<sigma>' \<longleftrightarrow> w \<in> covered \<sigma>"
  using picked_in by (auto simp: more_covered writes_on_iff)

end

lemma covered_by_write:
  "inserting \<sigma> \<sigma>' t x p False n r v \<Longrightarrow> w \<in> writes_on \<sigma> y \<Longrightarrow> w \<in> covered \<sigma>' \<longleftrightarrow> w \<in> covered \<sigma>"
  by (simp add: inserting.more_covered)

lemma covered_by_update:
  assumes "inserting \<sigma> \<sigma>' t x p True n r v" "w \<in> writes_on \<sigma> x"
  shows "w \<in> covered \<sigma>' \<longleftrightarrow> w \<in> covered \<sigma> \<or> \<not> tst w < tst p \<and> \<not> tst p < tst w"
proof -
  interpret inserting \<sigma> \<sigma>' t x p True n r v by fact
  show ?thesis
    using write_eq_iff [OF assms(2) picked_in] by (auto simp: more_covered)
qed

lemma write_stepE:
  assumes "wfs \<sigma>" "write_step r x t v \<sigma> \<sigma>'"
  obtains p n where "accessing \<sigma> \<sigma>' t x p False" "inserting \<sigma> \<sigma>' t x p False n r v"
proof -
  obtain p ts cs where p: "p \<in> visible_writes \<sigma> t x" "p \<notin> covered \<sigma>" "directly_after \<sigma> p ts"
    and \<sigma>': "\<sigma>' = (write_trans t r p v \<sigma> ts)\<lparr>choices := cs\<rparr>"
    using assms(2) unfolding write_step_def same_memory_def by blast
  then have "var p = x" "(x, ts) \<notin> writes \<sigma>"
    using directly_after_fresh [OF p(3)] by (auto simp: visible_iff writes_on_iff)
  with p step_wfs(2) [OF assms] have "inserting \<sigma> \<sigma>' t x p False (x, ts) r v"
    by unfold_locales (auto simp: assms \<sigma>' write_trans_simps fun_eq_iff)
  with that show thesis
    by (blast dest: inserting.axioms(1))
qed

lemma update_stepE:
  assumes "wfs \<sigma>" "update_step u x t v \<sigma> \<sigma>'"
  obtains p n where "accessing \<sigma> \<sigma>' t x p True" "inserting \<sigma> \<sigma>' t x p True n True v" "value \<sigma> p = u"
proof -
  obtain p ts cs where
    p: "p \<in> visible_writes \<sigma> t x" "p \<notin> covered \<sigma>" "directly_after \<sigma> p ts" "value \<sigma> p = u"
    and \<sigma>': "\<sigma>' = (update_trans t p v \<sigma> ts)\<lparr>choices := cs\<rparr>"
    using assms(2) unfolding update_step_def same_memory_def by blast
  then have "var p = x" "(x, ts) \<notin> writes \<sigma>"
    using directly_after_fresh [OF p(3)] by (auto simp: visible_iff writes_on_iff)
  with p step_wfs(3) [OF assms] have "inserting \<sigma> \<sigma>' t x p True (x, ts) True v"
    by unfold_locales (auto simp: assms \<sigma>' update_trans_def write_trans_simps tview_read_trans
        join_views_def fun_eq_iff)
  with p that show thesis
    by (blast dest: inserting.axioms(1))
qed

subsection \<open>Division\<close>

text \<open>A certificate takes a quotient and a remainder for unknowns, of which it knows only this.\<close>

lemma division_facts:
  fixes e c :: V
  assumes "0 < c"
  shows "e = c * (e div c) + e mod c" "0 \<le> e mod c" "e mod c < c"
  using assms by simp_all

end
