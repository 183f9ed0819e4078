section \<open>The commands of RC11 against a relational semantics\<close>

theory RC11_Adequacy
  imports RC11_Wellformed
begin

subsection \<open>The relational semantics\<close>

text \<open>An event may happen at any write where it is enabled, and a new write may get any timestamp that
  fits. The stream of choices plays no part.\<close>

abbreviation with_choices :: "(nat \<Rightarrow> W \<times> TS) \<Rightarrow> Rstate \<Rightarrow> Rstate" where
  "with_choices cs \<equiv> mem_update (choices_update (\<lambda>_. cs))"

definition happens :: "T \<Rightarrow> event \<Rightarrow> Rstate \<Rightarrow> Rstate \<Rightarrow> bool" where
  "happens t e \<sigma> \<sigma>' \<longleftrightarrow> (\<exists>p ts cs. enabled \<sigma> t e p \<and> (adds_write e \<longrightarrow> directly_after (mem \<sigma>) p ts) \<and>
    \<sigma>' = with_choices cs (make_event t e p ts \<sigma>))"

inductive has_run :: "(T \<times> command) list \<Rightarrow> event list \<Rightarrow> Rstate \<Rightarrow> Rstate \<Rightarrow> bool" where
  "has_run [] [] \<sigma> (with_choices cs \<sigma>)"
| "happens t (event_of c u willing) \<sigma> \<sigma>' \<Longrightarrow> has_run ps es \<sigma>' \<sigma>'' \<Longrightarrow>
    has_run ((t, c) # ps) (event_of c u willing # es) \<sigma> \<sigma>''"

subsection \<open>The functional semantics\<close>

abbreviation made :: "T \<Rightarrow> command \<Rightarrow> Rstate \<Rightarrow> event" where
  "made t c \<sigma> \<equiv> event_at c \<sigma> (picked t c \<sigma>)"

fun run_all :: "(T \<times> command) list \<Rightarrow> Rstate \<Rightarrow> Rstate \<times> event list" where
  "run_all [] \<sigma> = (\<sigma>, [])"
| "run_all ((t, c) # ps) \<sigma> = (let (\<sigma>', es) = run_all ps (after t c \<sigma>) in (\<sigma>', made t c \<sigma> # es))"

subsection \<open>Every command makes an event\<close>

lemma choices_ignored [simp]:
  "may_pick (mem_update (choices_update f) \<sigma>) = may_pick \<sigma>"
  "enabled (mem_update (choices_update f) \<sigma>) t e p \<longleftrightarrow> enabled \<sigma> t e p"
  "races (mem_update (choices_update f) \<sigma>) t e \<longleftrightarrow> races \<sigma> t e"
  "mem_after e p ts (choices_update f s) = choices_update f (mem_after e p ts s)"
  "choices (mem_after e p ts s) = choices s"
  by (cases e; simp add: may_pick_def fun_eq_iff write_trans_def Let_def)+

lemma last_choices [simp]:
  "with_choices cs (mem_update (choices_update f) \<sigma>) = with_choices cs \<sigma>"
  "choices_update (\<lambda>_. cs) \<circ> choices_update f = choices_update (\<lambda>_. cs)"
  by (simp_all add: comp_def)

lemma own_choices: "with_choices (choices (mem \<sigma>)) \<sigma> = \<sigma>"
  by (cases \<sigma>) simp

lemma make_event_choices [simp]:
  "make_event t e p ts (mem_update (choices_update f) \<sigma>) =
    mem_update (choices_update f) (make_event t e p ts \<sigma>)"
  by (simp add: make_event_def)

lemma happens_wellformed: "wellformed \<sigma> \<Longrightarrow> happens t e \<sigma> \<sigma>' \<Longrightarrow> wellformed \<sigma>'"
  by (auto simp: happens_def intro!: wellformed_make_event)

lemma picked_enabled:
  assumes "wellformed \<sigma>"
  shows "enabled \<sigma> t (made t c \<sigma>) (picked t c \<sigma>)"
proof -
  let ?last = "lastWr (mem \<sigma>) (location_of c)"
  have "enabled \<sigma> t (event_at c \<sigma> ?last) ?last"
    by (cases c) (simp_all add: event_at_def may_pick_last last_uncovered wfs_mem assms)
  then show ?thesis
    by (simp add: picked_def Let_def)
qed

lemma after_happens:
  assumes "wellformed \<sigma>"
  shows "happens t (made t c \<sigma>) \<sigma> (after t c \<sigma>)"
proof -
  let ?p = "picked t c \<sigma>"
  have "directly_after (mem \<sigma>) ?p (getTS (mem \<sigma>) ?p)"
    using someI_ex [OF directly_after_exists [OF wfs_mem [OF assms]]] by (simp add: getTS_def Let_def)
  with picked_enabled [OF assms] show ?thesis
    unfolding happens_def
    by (intro exI [of _ ?p] exI [of _ "getTS (mem \<sigma>) ?p"] exI [of _ "\<lambda>n. choices (mem \<sigma>) (Suc n)"])
      (simp add: after_def Let_def make_event_def)
qed

lemma wellformed_after: "wellformed \<sigma> \<Longrightarrow> wellformed (after t c \<sigma>)"
  using after_happens happens_wellformed by blast

subsection \<open>Every event is made, for some choice\<close>

lemma stamp_ignored: "\<not> adds_write e \<Longrightarrow> make_event t e p ts \<sigma> = make_event t e p ts' \<sigma>"
  by (cases e) (simp_all add: make_event_def views_after_def fun_eq_iff)

lemma happens_after:
  assumes "happens t (event_of c u willing) \<sigma> \<sigma>'"
  obtains choice where "\<And>cs. after t c (with_choices (case_nat choice cs) \<sigma>) = with_choices cs \<sigma>'"
    "\<And>cs. made t c (with_choices (case_nat choice cs) \<sigma>) = event_of c u willing"
proof -
  define e where "e = event_of c u willing"
  obtain p ts cs' where p: "enabled \<sigma> t e p" and ts: "adds_write e \<Longrightarrow> directly_after (mem \<sigma>) p ts"
    and \<sigma>': "\<sigma>' = with_choices cs' (make_event t e p ts \<sigma>)"
    using assms unfolding happens_def e_def by blast
  text \<open>A timestamp that does not fit makes a weak compare-and-swap fail.\<close>
  define ts' where "ts' = (if adds_write e then ts else tst p)"
  have fits: "directly_after (mem \<sigma>) p ts' \<longleftrightarrow> adds_write e"
    using ts by (simp add: ts'_def directly_after_def)
  let ?\<sigma> = "\<lambda>cs. with_choices (case_nat (p, ts') cs) \<sigma>"
  have event: "event_at c (?\<sigma> cs) p = e" for cs
    using p fits unfolding e_def by (cases c) (auto simp: event_at_def split: if_splits)
  with p have picked: "picked t c (?\<sigma> cs) = p" for cs
    by (simp add: picked_def)
  have "make_event t e p (getTS (mem (?\<sigma> cs)) p) \<sigma> = make_event t e p ts \<sigma>" for cs
    using fits stamp_ignored by (cases "adds_write e") (simp_all add: getTS_def ts'_def)
  then have "after t c (?\<sigma> cs) = with_choices cs \<sigma>'" for cs
    by (simp add: after_def picked event \<sigma>')
  then show thesis
    by (rule that) (simp only: picked event e_def)
qed

subsection \<open>Adequacy\<close>

lemma has_run_choices: "has_run ps es (with_choices cs \<sigma>) \<sigma>' \<Longrightarrow> has_run ps es \<sigma> \<sigma>'"
proof (erule has_run.cases)
  have "happens t e (with_choices cs \<sigma>) = happens t e \<sigma>" for t e
    by (simp add: happens_def fun_eq_iff)
  then show "has_run ps es \<sigma> \<sigma>'"
    if "ps = (t, c) # ps'" "es = event_of c u willing # es'" "with_choices cs \<sigma> = \<sigma>\<^sub>0" "\<sigma>' = \<sigma>\<^sub>2"
      "happens t (event_of c u willing) \<sigma>\<^sub>0 \<sigma>\<^sub>1" "has_run ps' es' \<sigma>\<^sub>1 \<sigma>\<^sub>2"
    for t c u willing \<sigma>\<^sub>0 \<sigma>\<^sub>1 ps' es' \<sigma>\<^sub>2
    using that by (metis has_run.intros(2))
qed (auto intro: has_run.intros)

lemma run_all_has_run:
  "wellformed \<sigma> \<Longrightarrow> run_all ps \<sigma> = (with_choices cs \<sigma>', es) \<Longrightarrow> has_run ps es \<sigma> \<sigma>'"
proof (induction ps \<sigma> arbitrary: es rule: run_all.induct)
  case (1 \<sigma>)
  then show ?case
    using has_run.intros(1) [of \<sigma> "choices (mem \<sigma>')"] by (simp add: own_choices)
next
  case (2 t c ps \<sigma>)
  then obtain es' where "es = made t c \<sigma> # es'" "has_run ps es' (after t c \<sigma>) \<sigma>'"
    by (auto simp: wellformed_after split: prod.splits)
  with after_happens [OF 2(2)] show ?case
    unfolding event_at_def by (blast intro: has_run.intros)
qed

lemma has_run_run_all:
  "has_run ps es \<sigma> \<sigma>' \<Longrightarrow> \<exists>cs. run_all ps (with_choices cs \<sigma>) = (with_choices cs' \<sigma>', es)"
proof (induction rule: has_run.induct)
  case (2 t c u willing \<sigma> \<sigma>' ps es \<sigma>'')
  then obtain cs where "run_all ps (with_choices cs \<sigma>') = (with_choices cs' \<sigma>'', es)"
    by blast
  moreover obtain choice where "after t c (with_choices (case_nat choice cs) \<sigma>) = with_choices cs \<sigma>'"
    "made t c (with_choices (case_nat choice cs) \<sigma>) = event_of c u willing"
    using happens_after [OF 2(1)] by metis
  ultimately show ?case
    by (intro exI [of _ "case_nat choice cs"]) simp
qed (intro exI [of _ cs'], simp)

text \<open>Over all streams of choices, the commands give exactly the runs of the relation.\<close>

theorem rc11_adequacy:
  assumes "wellformed \<sigma>"
  shows "has_run ps es \<sigma> \<sigma>' \<longleftrightarrow> (\<exists>cs cs'. run_all ps (with_choices cs \<sigma>) = (with_choices cs' \<sigma>', es))"
  using has_run_run_all run_all_has_run has_run_choices wellformed_choices assms by metis

end
