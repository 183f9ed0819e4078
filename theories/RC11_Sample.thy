section \<open>Concrete RC11 states\<close>

theory RC11_Sample
  imports RC11_Assertions RC11_Adequacy C11_Sample
begin

text \<open>The writes and the next choice are those of a \<open>sample\<close>. Two more lists say where each view
  points, and which reads it has not seen. A view that would break \<open>wellformed\<close> is moved on.\<close>

definition listed_view ::
  "W list \<Rightarrow> ((viewer \<times> L) \<times> TS) list \<Rightarrow> (viewer \<times> L \<times> T) list \<Rightarrow> viewer \<Rightarrow> view" where
  "listed_view ws ps us V = View
    (\<lambda>x. C11_Sample.listed ws x (C11_Sample.entry ps (V, x)))
    (\<lambda>d u. V = Own u \<or> (V, d, u) \<notin> set us)"

primrec mended :: "W list \<Rightarrow> (viewer \<Rightarrow> view) \<Rightarrow> viewer \<Rightarrow> view" where
  "mended ws vs (Rel t) = vs (Rel t)"
| "mended ws vs (Own t) = join (vs (Own t)) (vs (Rel t))"
| "mended ws vs (Acq t) = join (vs (Acq t)) (join (vs (Own t)) (vs (Rel t)))"
| "mended ws vs Global = vs Global"
| "mended ws vs (Carried w) = move (vs (Carried w)) (var w) (C11_Sample.listed ws (var w) (tst w))"

definition rc11_sample :: "W list \<Rightarrow> (W \<times> V) list \<Rightarrow> W list \<Rightarrow> W list \<Rightarrow>
    ((viewer \<times> L) \<times> TS) list \<Rightarrow> (viewer \<times> L \<times> T) list \<Rightarrow> W \<times> TS \<Rightarrow> Rstate" where
  "rc11_sample ws vs rs cs ps us c =
    \<lparr>mem = sample ws vs rs cs [] [] c, views = mended ws (listed_view ws ps us),
     readers = {}, raced = False\<rparr>"

lemma listed_view_simps:
  "at (listed_view ws ps us V) x = C11_Sample.listed ws x (C11_Sample.entry ps (V, x))"
  "has_seen (listed_view ws ps us V) d u \<longleftrightarrow> V = Own u \<or> (V, d, u) \<notin> set us"
  by (simp_all add: listed_view_def)

lemma wellformed_sample: "wellformed (rc11_sample ws vs rs cs ps us c)"
proof -
  have listed: "C11_Sample.listed ws x q \<in> C11_Sample.listed_on ws x" for x q
    by (simp add: listed_def listed_on_iff)
  have "at (mended ws (listed_view ws ps us) V) x \<in> C11_Sample.listed_on ws x" for V x
    by (cases V) (simp_all add: listed_view_simps listed)
  moreover have "var w = x \<and> C11_Sample.listed ws x (tst w) = w"
    if "w \<in> C11_Sample.listed_on ws x" for w x
    using that by (cases w) (auto simp: listed_def listed_on_iff)
  moreover have "has_seen (listed_view ws ps us (Own t)) d t" for t d
    by (simp add: listed_view_simps)
  ultimately show ?thesis
    unfolding wellformed_def
    by (simp add: rc11_sample_def wfs_sample writes_on_sample behind_join del: split_paired_All)
qed

lemma unread_sample:
  "unread (rc11_sample ws vs rs cs ps us c) d" if "d \<notin> (fst \<circ> snd) ` set us"
proof -
  have "has_seen (listed_view ws ps us V) d u" for V u
    using that by (force simp: listed_view_simps)
  then have "has_seen (mended ws (listed_view ws ps us) V) d u" for V u
    by (cases V) simp_all
  then show ?thesis
    by (simp add: unread_def seen_def rc11_sample_def)
qed

text \<open>With these rules the simplifier evaluates any assertion and command on a sample.\<close>

lemma rc11_sample_fields:
  assumes "\<sigma> = rc11_sample ws vs rs cs ps us c"
  shows "wellformed \<sigma>" "unraced R \<sigma>" "views \<sigma> = mended ws (listed_view ws ps us)"
    "d \<notin> (fst \<circ> snd) ` set us \<Longrightarrow> unread \<sigma> d"
  unfolding assms
  by (simp_all add: wellformed_sample unread_sample) (simp_all add: rc11_sample_def unraced_def)

lemma rc11_sample_mem: "\<sigma> = rc11_sample ws vs rs cs ps us c \<Longrightarrow> mem \<sigma> = sample ws vs rs cs [] [] c"
  by (simp add: rc11_sample_def)

lemmas rc11_sample_simps = rc11_sample_fields sample_simps [OF rc11_sample_mem]

lemma after_fields:
  "mem (after t c \<sigma>) = (let p = picked t c \<sigma> in
    advance (mem_after (event_at c \<sigma> p) p (getTS (mem \<sigma>) p) (mem \<sigma>)))"
  "views (after t c \<sigma>) V = (let p = picked t c \<sigma> in
    views_after (views \<sigma>) t (event_at c \<sigma> p) p (var p, getTS (mem \<sigma>) p) V)"
  by (simp_all add: after_def make_event_def Let_def)

lemmas rc11_evaluation = evaluation listed_view_simps after_fields wellformed_after
  definite_def possible_def conditional_def encountered_def latest_def reaches_def visible_def
  seen_def reached_def passed_def returned_def succeeded_def picked_def event_at_def may_pick_def
  views_after_simps after_reading_def

end
