section \<open>What holds throughout a run\<close>

theory OG_Invariant
  imports OG_Erasure
begin

text \<open>Race freedom is a claim about every reachable state. It need not be a conjunct of each
  assertion. It is enough that each command keeps it, from any state where the command's own
  assertion holds.\<close>

primrec keeps :: "'a set \<Rightarrow> 'a ann_com \<Rightarrow> bool" where
  "keeps I (AnnBasic r f) \<longleftrightarrow> (\<forall>s \<in> r \<inter> I. f s \<in> I)"
| "keeps I (AnnAwait r b c) \<longleftrightarrow> \<parallel>= (r \<inter> b \<inter> I) c I"
| "keeps I (AnnSeq c d) \<longleftrightarrow> keeps I c \<and> keeps I d"
| "keeps I (AnnCond1 r b c d) \<longleftrightarrow> keeps I c \<and> keeps I d"
| "keeps I (AnnCond2 r b c) \<longleftrightarrow> keeps I c"
| "keeps I (AnnWhile r b i c) \<longleftrightarrow> keeps I c"

lemma keeps_step:
  "(Some c, s) -1\<rightarrow> (c', t) \<Longrightarrow> keeps I c \<Longrightarrow> s \<in> pre c \<Longrightarrow> s \<in> I \<Longrightarrow> t \<in> I \<and> pred_option (keeps I) c'"
proof (induction c arbitrary: c' rule: OG_Auxiliary.flatten.induct)
  case (1 c d)
  from 1(3) show ?case
    by (cases rule: ann_transition.cases) (use 1(1,4-6) in fastforce)+
qed (erule ann_transition.cases; force simp: com_validity_def SEM_def sem_def All_None_def)+

theorem kept_throughout:
  assumes outline: "\<parallel>- p (Parallel Ts) q" and start: "s \<in> p" "s \<in> I"
    and threads: "\<forall>T \<in> set Ts. pred_option (keeps I) (fst T)"
    and run: "(Parallel Ts, s) -P*\<rightarrow> (c, t)"
  shows "t \<in> I \<and> (\<exists>Rs. c = Parallel Rs \<and> (\<forall>R \<in> set Rs. pred_option (keeps I) (fst R)))"
  using run
proof (induction rule: rtrancl_induct2)
  case (step c t c' u)
  then obtain Rs where t: "t \<in> I" and c: "c = Parallel Rs"
    and Rs: "\<forall>R \<in> set Rs. pred_option (keeps I) (fst R)"
    by blast
  from step(2) obtain i d r d' where i: "i < length Rs" "Rs ! i = (Some d, r)"
    and moves: "(Some d, t) -1\<rightarrow> (d', u)" and c': "c' = Parallel (Rs[i := (d', r)])"
    unfolding c by (cases rule: transition.cases) auto
  then have own: "(Some d, r) \<in> set Rs"
    by (metis nth_mem)
  have "u \<in> I \<and> pred_option (keeps I) d'"
    using keeps_step [OF moves] assertions_hold [OF outline start(1) step(1) [unfolded c] own] Rs own t
    by fastforce
  with Rs show ?case
    by (auto simp: c' dest!: set_update_subset_insert [THEN subsetD])
qed (use start threads in blast)

subsection \<open>The program without its ghosts\<close>

definition keeps_all :: "'a set \<Rightarrow> 'a com \<Rightarrow> bool" where
  "keeps_all I c \<longleftrightarrow> (\<exists>Ts. c = Parallel Ts \<and> list_all (\<lambda>T. pred_option (keeps I) (fst T)) Ts)"

theorem auxiliary_invariant:
  assumes outline: "\<parallel>- p c q" and "OG_Erasure.erases_to erase plans labels c program"
    "precondition \<subseteq> erase ` p"
    and invariant: "p \<subseteq> I" "keeps_all I c"
    and run: "OG_Program.reachable precondition program threads u"
  shows "u \<in> erase ` I"
proof -
  from assms(1-3) obtain Ts where c: "c = Parallel Ts"
    and rule: "OG_Auxiliary.auxiliary p Ts q erase labels precondition program"
    unfolding erases_to_def by (blast intro: auxiliaryI)
  obtain s Rs t where s: "s \<in> p" "(Parallel Ts, s) -P*\<rightarrow> (Parallel Rs, t)" and "u = erase t"
    using auxiliary.simulation [OF rule run] unfolding auxiliary.attains_def [OF rule] by blast
  moreover have "t \<in> I"
    using kept_throughout [OF outline [unfolded c] s(1) _ _ s(2), of I] invariant s(1)
    by (auto simp: keeps_all_def c list_all_iff)
  ultimately show ?thesis
    by blast
qed

subsection \<open>Applying it\<close>

text \<open>A certificate lists, for each command in the order of the text, a condition that its assertion
  implies and under which it keeps the invariant. As for erasure, just one rule then fits each goal.\<close>

definition keeps_by :: "'a set \<Rightarrow> 'a set list \<Rightarrow> 'a ann_com list \<Rightarrow> bool" where
  "keeps_by I plan cs \<longleftrightarrow> list_all (keeps I) cs"

fun leads_to :: "'a com \<Rightarrow> 'a set \<Rightarrow> 'a set" where
  "leads_to (Basic f) Q = {s. f s \<in> Q}"
| "leads_to (Seq c d) Q = leads_to c (leads_to d Q)"
| "leads_to (Cond b c d) Q = {s. (s \<in> b \<longrightarrow> s \<in> leads_to c Q) \<and> (s \<notin> b \<longrightarrow> s \<in> leads_to d Q)}"
| "leads_to _ Q = {}"

lemma leads_to_valid: "P \<subseteq> leads_to c Q \<Longrightarrow> \<parallel>= P c Q"
proof (induction c arbitrary: P Q rule: OG_Auxiliary.loop_free.induct)
  case (1 f)
  then show ?case
    by (intro oghoare_sound BasicRule) simp
next
  case (2 c d)
  then have "SEM c P \<subseteq> leads_to d Q"
    by (simp add: com_validity_def)
  with 2(2) show ?case
    by (simp add: com_validity_def L3_5ii)
next
  case (3 b c d)
  then have "\<parallel>= (P \<inter> b) c Q" "\<parallel>= (P \<inter> - b) d Q"
    by (intro 3(1,2); auto)+
  then show ?case
    by (simp add: com_validity_def L3_5iv)
qed (simp_all add: com_validity_def SEM_def)

lemma keeps_allI:
  "keeps_by I plan (map (the \<circ> fst) Ts) \<Longrightarrow> keeps_all I (Parallel Ts)"
  by (force simp: keeps_all_def keeps_by_def list_all_iff option.pred_set)

lemma threads_listed:
  "map (the \<circ> fst) [] = []" "map (the \<circ> fst) ((Some c, q) # Ts) = c # map (the \<circ> fst) Ts"
  by simp_all

lemma keeps_by_rules:
  "keeps_by I [] []"
  "keeps_by I plan (c # d # cs) \<Longrightarrow> keeps_by I plan (AnnSeq c d # cs)"
  "keeps_by I plan (c # d # cs) \<Longrightarrow> keeps_by I plan (AnnCond1 r b c d # cs)"
  "keeps_by I plan (c # cs) \<Longrightarrow> keeps_by I plan (AnnCond2 r b c # cs)"
  "keeps_by I plan (c # cs) \<Longrightarrow> keeps_by I plan (AnnWhile r b i c # cs)"
  "r \<subseteq> C \<Longrightarrow> C \<inter> I \<subseteq> {s. f s \<in> I} \<Longrightarrow> keeps_by I plan cs \<Longrightarrow>
    keeps_by I (C # plan) (AnnBasic r f # cs)"
  "r \<subseteq> C \<Longrightarrow> C \<inter> b \<inter> I \<subseteq> leads_to body I \<Longrightarrow> keeps_by I plan cs \<Longrightarrow>
    keeps_by I (C # plan) (AnnAwait r b body # cs)"
  by (auto simp: keeps_by_def intro!: leads_to_valid)

end
