section \<open>Lemmas for proofs by hand under RC11\<close>

theory RC11_Lemmas
  imports RC11_Assertions RC11_Adequacy
begin

fun may_write :: "command \<Rightarrow> L \<Rightarrow> bool" where
  "may_write (Load _ _) y \<longleftrightarrow> False"
| "may_write (Load_Plain _) y \<longleftrightarrow> False"
| "may_write (Fence _) y \<longleftrightarrow> False"
| "may_write (Ordered_Fence _) y \<longleftrightarrow> False"
| "may_write c y \<longleftrightarrow> location_of c = y"

fun lasting :: "viewer \<Rightarrow> bool" where
  "lasting (Carried _) \<longleftrightarrow> False"
| "lasting _ \<longleftrightarrow> True"

context
  fixes \<sigma> :: Rstate
  assumes wellformed: "wellformed \<sigma>"
begin

private abbreviation (input) new where
  "new t c \<equiv> (var (picked t c \<sigma>), getTS (mem \<sigma>) (picked t c \<sigma>))"

private lemma fields:
  "views (after t c \<sigma>) = views_after (views \<sigma>) t (made t c \<sigma>) (picked t c \<sigma>) (new t c)"
  "readers (after t c \<sigma>) = readers_after t (made t c \<sigma>) (readers \<sigma>)"
  "raced (after t c \<sigma>) \<longleftrightarrow> raced \<sigma> \<or> races \<sigma> t (made t c \<sigma>)"
  by (simp_all add: after_def Let_def make_event_def)

private lemma stamp: "directly_after (mem \<sigma>) p (getTS (mem \<sigma>) p)"
  using someI_ex [OF directly_after_exists [OF wfs_mem [OF wellformed]]]
  by (simp add: getTS_def Let_def)

private lemma is_new: "w \<in> writes_on (mem \<sigma>) y \<Longrightarrow> w \<noteq> new t c"
  using directly_after_fresh [OF stamp [of "picked t c \<sigma>"]] by (auto simp: writes_on_iff)

private lemmas is_enabled = picked_enabled [OF wellformed]

private lemma writes_after: "writes_on (mem (after t c \<sigma>)) y =
    (if adds_write (made t c \<sigma>) \<and> y = var (picked t c \<sigma>)
     then insert (new t c) (writes_on (mem \<sigma>) y) else writes_on (mem \<sigma>) y)"
  by (simp add: after_def Let_def make_event_def writes_on_after)

private lemma value_after: "w \<noteq> new t c \<Longrightarrow> value (mem (after t c \<sigma>)) w = value (mem \<sigma>) w"
  by (cases "made t c \<sigma>") (simp_all add: after_def Let_def make_event_def write_trans_simps)

private lemma same_location:
  assumes "\<not> may_write c y"
  shows "writes_on (mem (after t c \<sigma>)) y = writes_on (mem \<sigma>) y"
    and "lastWr (mem (after t c \<sigma>)) y = lastWr (mem \<sigma>) y"
proof -
  have "\<not> (adds_write (made t c \<sigma>) \<and> y = var (picked t c \<sigma>))"
    using is_enabled [of t c] assms
    by (cases c) (auto simp: event_at_def may_pick_def writes_on_iff split: if_splits)
  then show "writes_on (mem (after t c \<sigma>)) y = writes_on (mem \<sigma>) y"
    by (simp only: writes_after if_False)
  then show "lastWr (mem (after t c \<sigma>)) y = lastWr (mem \<sigma>) y"
    by (simp add: lastWr_def)
qed

private lemma old_write:
  assumes "w \<in> writes_on (mem \<sigma>) y"
  shows "value (mem (after t c \<sigma>)) w = value (mem \<sigma>) w"
    and "at (views (after t c \<sigma>) (Carried w)) = at (views \<sigma> (Carried w))"
  using is_new [OF assms, of t c] by (simp_all add: value_after fields views_after_simps)

private lemmas last_value = old_write(1) [OF last_in [OF wfs_mem [OF wellformed]]]

private lemma view_advances:
  assumes "lasting V"
  shows "tst (at (views \<sigma> V) x) \<le> tst (at (views (after t c \<sigma>) V) x)"
proof -
  define e where "e = made t c \<sigma>"
  let ?own = "own_after (views \<sigma>) t e (picked t c \<sigma>) (new t c)"
  have own: "behind (views \<sigma> (Own t)) ?own"
    unfolding e_def by (rule own_advances [OF wellformed is_enabled stamp])
  then have "behind (views \<sigma> (Rel t)) ?own"
    by (rule behind_trans [OF rel_behind [OF wellformed]])
  then have "tst (at (views \<sigma> (Rel t)) x) \<le> tst (at (rel_after (views \<sigma>) t e own) x)"
    if "own = ?own" for own
    unfolding that [symmetric] by (cases e) (simp_all add: behind_def)
  moreover have "tst (at (views \<sigma> (Acq t)) x) \<le> tst (at (acq_after (views \<sigma>) t e p own) x)" for p own
    by (cases e) auto
  moreover have "tst (at (views \<sigma> Global) x) \<le> tst (at (global_after (views \<sigma>) t e) x)"
    by (cases e) auto
  ultimately show ?thesis
    using own assms by (cases V) (simp_all add: fields views_after_def behind_def flip: e_def)
qed

subsection \<open>What a command leaves alone\<close>

lemma definite_kept: "[x =\<^bsub>V\<^esub> v] \<sigma> \<Longrightarrow> lasting V \<Longrightarrow> \<not> may_write c x \<Longrightarrow> [x =\<^bsub>V\<^esub> v] (after t c \<sigma>)"
  using view_advances [of V x t c]
  by (auto simp: definite_def latest_def reaches_def reached_def same_location last_value)

private lemma carried_kept:
  "[y =\<^bsub>Carried w\<^esub> v] \<sigma> \<Longrightarrow> w \<in> writes_on (mem \<sigma>) x \<Longrightarrow> \<not> may_write c y \<Longrightarrow>
    [y =\<^bsub>Carried w\<^esub> v] (after t c \<sigma>)"
  by (simp add: definite_def latest_def reaches_def reached_def same_location last_value old_write)

private lemma was_visible: "visible (after t c \<sigma>) V x w \<Longrightarrow> lasting V \<Longrightarrow> visible \<sigma> V x w"
  using view_advances [of V x t c] by (auto simp: visible_def passed_def)

lemma impossible_kept:
  "\<not> [x \<approx>\<^bsub>V\<^esub> v] \<sigma> \<Longrightarrow> lasting V \<Longrightarrow> \<not> may_write c x \<Longrightarrow> \<not> [x \<approx>\<^bsub>V\<^esub> v] (after t c \<sigma>)"
  by (auto simp: possible_def same_location old_write dest!: was_visible)

lemma conditional_kept:
  "[x = u]\<lparr>y =\<^bsub>V\<^esub> v\<rparr> \<sigma> \<Longrightarrow> lasting V \<Longrightarrow> \<not> may_write c x \<Longrightarrow> \<not> may_write c y \<Longrightarrow>
    [x = u]\<lparr>y =\<^bsub>V\<^esub> v\<rparr> (after t c \<sigma>)"
  by (auto simp: conditional_def same_location old_write intro!: carried_kept dest!: was_visible)

lemma seen_kept:
  "seen \<sigma> (Own s) d u \<Longrightarrow> s \<noteq> t \<Longrightarrow> c \<noteq> Load_Plain d \<Longrightarrow> seen (after t c \<sigma>) (Own s) d u"
  by (cases c) (auto simp: seen_def fields views_after_simps event_at_def)

subsection \<open>Fences\<close>

lemma releasing_fence:
  "[x =\<^bsub>Own t\<^esub> v] \<sigma> \<Longrightarrow> releases m \<Longrightarrow> [x =\<^bsub>Rel t\<^esub> v] (after t (Fence m) \<sigma>)"
  using definite_kept [of x "Own t" v "Fence m" t]
  by (simp add: definite_def latest_def reaches_def fields views_after_simps event_at_def
      split del: if_split)

lemma acquiring_fence:
  "[x =\<^bsub>Acq t\<^esub> v] \<sigma> \<Longrightarrow> acquires m \<Longrightarrow> [x =\<^bsub>Own t\<^esub> v] (after t (Fence m) \<sigma>)"
  by (simp add: definite_def latest_def reaches_def fields views_after_simps event_at_def
      same_location last_value)

subsection \<open>Atomic accesses\<close>

text \<open>A store passes on the release view of its thread, or the thread's own if it releases.\<close>

lemma store_carries:
  assumes "[y =\<^bsub>if releases m then Own t else Rel t\<^esub> v] \<sigma>" "[x = u]\<lparr>y =\<^bsub>V\<^esub> v\<rparr> \<sigma>" "lasting V" "x \<noteq> y"
  shows "[x = u]\<lparr>y =\<^bsub>V\<^esub> v\<rparr> (after t (Store m x u') \<sigma>)"
proof -
  let ?c = "Store m x u'"
  have "[y =\<^bsub>Carried (new t ?c)\<^esub> v] (after t ?c \<sigma>)"
    using assms(1,4)
    by (auto simp: definite_def latest_def reaches_def reached_def fields views_after_simps
        event_at_def same_location last_value split: if_splits)
  with assms(2-4) show ?thesis
    by (auto simp: conditional_def writes_after old_write intro: carried_kept dest!: was_visible)
qed

text \<open>What a load reads goes to the acquire view, and to the thread's own if it acquires.\<close>

lemma load_transfers:
  assumes "[x = u]\<lparr>y =\<^bsub>Own t\<^esub> v\<rparr> \<sigma>" "returned t (Load m x) \<sigma> = u"
  shows "[y =\<^bsub>Acq t\<^esub> v] (after t (Load m x) \<sigma>)"
    and "acquires m \<Longrightarrow> [y =\<^bsub>Own t\<^esub> v] (after t (Load m x) \<sigma>)"
proof -
  have "[y =\<^bsub>Carried (picked t (Load m x) \<sigma>)\<^esub> v] \<sigma>"
    using assms is_enabled [of t "Load m x"]
    by (auto simp: conditional_def returned_def event_at_def may_pick_def visible_def passed_def)
  then show "[y =\<^bsub>Acq t\<^esub> v] (after t (Load m x) \<sigma>)"
    and "acquires m \<Longrightarrow> [y =\<^bsub>Own t\<^esub> v] (after t (Load m x) \<sigma>)"
    by (auto simp: definite_def latest_def reaches_def reached_def fields views_after_simps
        event_at_def after_reading_def same_location last_value)
qed

subsection \<open>Plain accesses\<close>

lemma plain_load_returns: "[d =\<^bsub>V\<^esub> v] \<sigma> \<Longrightarrow> returned t (Load_Plain d) \<sigma> = v"
  using is_enabled [of t "Load_Plain d"]
  by (simp add: definite_def returned_def event_at_def may_pick_def)

lemma plain_store_sets: "[d =\<^bsub>Own t\<^esub> v] (after t (Store_Plain d v) \<sigma>)"
proof -
  let ?c = "Store_Plain d v"
  note wfs = wfs_mem [OF wellformed] wfs_mem [OF wellformed_after [OF wellformed]]
  have picked: "picked t ?c \<sigma> = lastWr (mem \<sigma>) d" "var (picked t ?c \<sigma>) = d"
    using is_enabled [of t ?c] by (auto simp: event_at_def may_pick_def writes_on_iff)
  have "tst w \<le> tst (new t ?c)" if "w \<in> writes_on (mem \<sigma>) d" for w
    using le_last [OF wfs(1) that] stamp [of "picked t ?c \<sigma>"] by (simp add: directly_after_def picked)
  then have "lastWr (mem (after t ?c \<sigma>)) d = new t ?c"
    by (intro lastWr_eqI [OF finite_writes_on [OF wfs(2)]])
      (auto simp: writes_after event_at_def picked(2))
  moreover have "value (mem (after t ?c \<sigma>)) (new t ?c) = v"
    by (simp add: after_def Let_def make_event_def event_at_def write_trans_simps)
  ultimately show ?thesis
    by (simp add: definite_def latest_def reaches_def reached_def fields views_after_simps event_at_def)
qed

end

subsection \<open>One state\<close>

lemma definite_latest: "[x =\<^bsub>V\<^esub> v] \<sigma> \<Longrightarrow> latest \<sigma> V x"
  by (simp add: definite_def)

lemma definite_agree: "[x =\<^bsub>V\<^esub> v] \<sigma> \<Longrightarrow> [x =\<^bsub>V'\<^esub> v'] \<sigma> \<Longrightarrow> v = v'"
  by (simp add: definite_def)

lemma definite_impossible:
  assumes "wellformed \<sigma>" "[x =\<^bsub>V\<^esub> v] \<sigma>" "u \<noteq> v"
  shows "\<not> [x \<approx>\<^bsub>V\<^esub> u] \<sigma>"
proof -
  note wfs = wfs_mem [OF assms(1)]
  have "w = lastWr (mem \<sigma>) x" if "w \<in> writes_on (mem \<sigma>) x" "visible \<sigma> V x w" for w
    using that assms(2) le_last [OF wfs that(1)] write_eq_iff [OF that(1) last_in [OF wfs]]
    by (auto simp: definite_def latest_def reaches_def reached_def visible_def passed_def)
  with assms(2,3) show ?thesis
    unfolding possible_def definite_def by blast
qed

lemma impossible_conditional: "\<not> [x \<approx>\<^bsub>V\<^esub> u] \<sigma> \<Longrightarrow> [x = u]\<lparr>y =\<^bsub>V\<^esub> v\<rparr> \<sigma>"
  by (auto simp: possible_def conditional_def)

end
