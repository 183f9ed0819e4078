section \<open>From an outline with families to the claims about its program\<close>

theory OG_Family_Claims
  imports OG_Families
begin

text \<open>A certificate has one plan and one list of labels for a whole family. With these rules beside those
  of \<open>OG_Erasure\<close>, just one again fits each goal.\<close>

subsection \<open>Erasure\<close>

lemma erases_family:
  assumes "\<And>i. OG_Erasure.erases_by plan erase (ls i) [c i] (Some (q i)) [p i]"
    and "OG_Erasure.erases_threads erase plans labels Ts program"
  shows "OG_Erasure.erases_threads erase (family a b (\<lambda>_. plan) @ plans) (family a b ls @ labels)
    (family a b (\<lambda>i. (Some (c i), q i)) @ Ts) (family a b p @ program)"
proof -
  have "OG_Erasure.erases_threads erase (map (\<lambda>_. plan) is @ plans) (map ls is @ labels)
    (map (\<lambda>i. (Some (c i), q i)) is @ Ts) (map p is @ program)" for "is"
    by (induction "is") (simp_all add: assms erases_threads.intros)
  from this [of "family a b id"] show ?thesis
    by (simp add: family_def o_def)
qed

lemma stutters_AnnCheck: "OG_Auxiliary.stutters erase (AnnCheck r b)"
  unfolding AnnCheck_def by (intro stutters_rules) simp

lemma erases_check:
  assumes "\<forall>s. erase s \<in> b' \<longleftrightarrow> s \<in> b" "(out_of_bounds, {}) \<in> set ls"
    and "OG_Erasure.erases_by plan erase ls cs q ps"
  shows "OG_Erasure.erases_by (fate.Kept # plan) erase ls (AnnCheck r b # cs) q (OG_Family_Syntax.check b' # ps)"
  unfolding erases_by_def check_def
proof (rule erases.branch [where yes = "[]" and no = "[AnnBasic {} id]"])
  show "\<forall>s cs. OG_Auxiliary.advances (AnnCheck r b # cs) s ((if erase s \<in> b' then [] else [AnnBasic {} id]) @ cs) s"
    using assms(1) unfolding AnnCheck_def by simp (metis Compl_iff advances_statement(4))
  show "OG_Auxiliary.erases erase ls [] None [OG_Program.Step UNIV Skip]"
    by (intro erases.skip erases.finish)
  show "OG_Auxiliary.erases erase ls [AnnBasic {} id] None [OG_Program.Label out_of_bounds]"
    by (rule erases.label [OF _ assms(2)]) (auto intro!: erases.ghost erases.finish stutters_steps)
  show "OG_Auxiliary.erases erase ls cs q ps"
    using assms(3) by (simp add: erases_by_def)
qed

lemma labelled_check: "(l, r) \<in> S \<Longrightarrow> (l, pre (AnnCheck r b)) \<in> S"
  by (simp add: pre_AnnCheck)

lemmas family_erasure_rules = erasure_rules erases_family stutters_AnnCheck erases_check labelled_check

text \<open>An array of ghosts starts as a constant function, which leaves these of its declaration.\<close>

lemma constant_ghosts: "(\<forall>k \<in> A. True) \<longleftrightarrow> True" "\<not> False \<longleftrightarrow> True"
  by simp_all

subsection \<open>Mutual exclusion\<close>

lemmas family_apart_rules = apart_rules(1,2) each_thread each_two_members

lemma apart_if_unnamed: "l \<notin> set names \<or> m \<notin> set names \<Longrightarrow> OG_Erasure.apart names (l, a) (m, b)"
  by (fact apart_rules(5))

subsection \<open>Bounds\<close>

definition never_out_of_bounds :: "string \<times> 'a set \<Rightarrow> bool" where
  "never_out_of_bounds label \<longleftrightarrow> fst label = out_of_bounds \<longrightarrow> snd label = {}"

lemma never_out_of_bounds_rules:
  "never_out_of_bounds (l, {})" "l \<noteq> out_of_bounds \<Longrightarrow> never_out_of_bounds (l, a)"
  by (simp_all add: never_out_of_bounds_def)

theorem auxiliary_within_bounds:
  assumes "\<parallel>- p c q" "OG_Erasure.erases_to erase plans labels c program" "precondition \<subseteq> erase ` p"
    and never: "list_all (list_all never_out_of_bounds) labels"
  shows "within_bounds precondition program"
  unfolding within_bounds_def
proof (intro allI impI notI)
  from assms(1-3) obtain Ts where rule: "OG_Auxiliary.auxiliary p Ts q erase labels precondition program"
    unfolding erases_to_def by (blast intro: auxiliaryI)
  fix threads u rest
  assume run: "OG_Program.reachable precondition program threads u"
    and "OG_Program.Label out_of_bounds # rest \<in> set threads"
  then obtain i where "i < length threads" and at: "threads ! i = OG_Program.Label out_of_bounds # rest"
    by (auto simp: in_set_conv_nth)
  with auxiliary.simulation [OF rule run] obtain left t where i: "i < length Ts"
    and t: "OG_Auxiliary.auxiliary.attains p Ts left t"
    and "OG_Auxiliary.erases erase (labels ! i) (left i) (Some (snd (Ts ! i))) (threads ! i)"
    by auto
  then obtain ds t' a where moves: "OG_Auxiliary.advances (left i) t ds t'"
    and a: "OG_Auxiliary.assertion_before ds (Some (snd (Ts ! i))) = Some a" "(out_of_bounds, a) \<in> set (labels ! i)"
    unfolding at by (blast dest: erases_reaches_label)
  have "t' \<in> a"
    using auxiliary.attains_assertion [OF rule auxiliary.attains_advances [OF rule t i moves] i] a(1) by simp
  moreover have "list_all never_out_of_bounds (labels ! i)"
    using never i auxiliary.lengths [OF rule] by (simp add: list_all_length [of _ labels])
  ultimately show False
    using a(2) by (fastforce simp: list_all_iff never_out_of_bounds_def)
qed

subsection \<open>Invariants\<close>

definition keeps_threads :: "'a set \<Rightarrow> 'a set list list \<Rightarrow> 'a ann_triple_op list \<Rightarrow> bool" where
  "keeps_threads I plans Ts \<longleftrightarrow> list_all (\<lambda>T. pred_option (keeps I) (fst T)) Ts"

lemma keeps_threadsI: "keeps_threads I plans Ts \<Longrightarrow> keeps_all I (Parallel Ts)"
  by (simp add: keeps_threads_def keeps_all_def)

lemma keeps_threads_rules:
  "keeps_threads I [] []"
  "keeps_by I plan [c] \<Longrightarrow> keeps_threads I plans Ts \<Longrightarrow> keeps_threads I (plan # plans) ((Some c, q) # Ts)"
  "(\<And>i. a \<le> i \<and> i < b \<Longrightarrow> keeps_by I (P i) [C i]) \<Longrightarrow> keeps_threads I plans Ts \<Longrightarrow>
    keeps_threads I (family a b P @ plans) (family a b (\<lambda>i. (Some (C i), Q i)) @ Ts)"
  "keeps_by I plan cs \<Longrightarrow> keeps_by I plan (AnnCheck r check # cs)"
  by (auto simp: keeps_threads_def keeps_by_def list_all_iff set_family AnnCheck_def)

hide_const (open) never_out_of_bounds keeps_threads

end
