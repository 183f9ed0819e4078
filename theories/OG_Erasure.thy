section \<open>Applying the rule for auxiliary variables\<close>

theory OG_Erasure
  imports OG_Auxiliary
begin

text \<open>A certificate says what becomes of each statement of its outline. With that plan, just one of
  the rules \<open>erasure_rules\<close> fits each goal, so the method \<open>intro\<close> needs no search and never looks
  into an assertion. It leaves one equation for each assignment, access and test. A wrong plan,
  or a ghost that does influence the program, leaves a goal that is false.\<close>

datatype fate =
    Erased  \<comment> \<open>It changes ghosts at most.\<close>
  | Kept  \<comment> \<open>It is an assignment or an access of the program.\<close>
  | Atomic "fate list"
  | Branch "fate list" "fate list"
  | Loop "fate list"
  | Label  \<comment> \<open>The program has a label before the next statement.\<close>

subsection \<open>Within an atomic step\<close>

definition keeps_program :: "('a \<Rightarrow> 's) \<Rightarrow> 'a com \<Rightarrow> bool" where
  "keeps_program erase c \<longleftrightarrow> loop_free c \<and> (\<forall>s. erase (OG_Program.effect c s) = erase s)"

definition same_effect :: "('a \<Rightarrow> 's) \<Rightarrow> fate list \<Rightarrow> 'a com list \<Rightarrow> 's com list \<Rightarrow> bool" where
  "same_effect erase plan cs ds \<longleftrightarrow> list_all loop_free cs \<and>
    (\<forall>s. erase (fold OG_Program.effect cs s) = fold OG_Program.effect ds (erase s))"

lemma keeps_program_rules:
  "\<forall>s. erase (f s) = erase s \<Longrightarrow> keeps_program erase (Basic f)"
  "keeps_program erase c \<Longrightarrow> keeps_program erase d \<Longrightarrow> keeps_program erase (Seq c d)"
  "keeps_program erase c \<Longrightarrow> keeps_program erase d \<Longrightarrow> keeps_program erase (Cond b c d)"
  by (simp_all add: keeps_program_def)

lemma same_effect_rules:
  "same_effect erase plan (c # c' # cs) ds \<Longrightarrow> same_effect erase plan (Seq c c' # cs) ds"
  "same_effect erase plan cs (d # d' # ds) \<Longrightarrow> same_effect erase plan cs (Seq d d' # ds)"
  "same_effect erase plan cs ds \<Longrightarrow> same_effect erase plan (Basic id # cs) ds"
  "same_effect erase plan cs ds \<Longrightarrow> same_effect erase plan cs (Basic id # ds)"
  "same_effect erase [] [] []"
  "keeps_program erase c \<Longrightarrow> same_effect erase plan cs ds \<Longrightarrow>
    same_effect erase (Erased # plan) (c # cs) ds"
  "\<forall>s. erase (f s) = g (erase s) \<Longrightarrow> same_effect erase plan cs ds \<Longrightarrow>
    same_effect erase (Kept # plan) (Basic f # cs) (Basic g # ds)"
  "\<forall>s. erase s \<in> b' \<longleftrightarrow> s \<in> b \<Longrightarrow> same_effect erase yes [c] [d] \<Longrightarrow> same_effect erase no [c'] [d'] \<Longrightarrow>
    same_effect erase plan cs ds \<Longrightarrow>
    same_effect erase (Branch yes no # plan) (Cond b c c' # cs) (Cond b' d d' # ds)"
  by (simp_all add: same_effect_def keeps_program_def)

subsection \<open>Within a thread\<close>

lemma stutters_iff:
  "stutters erase c \<longleftrightarrow> (\<forall>s cs. \<exists>t. advances (c # cs) s cs t \<and> erase t = erase s)"
  by (simp add: matches_def)

lemma stutters_AnnSeq:
  assumes "stutters erase c" "stutters erase d"
  shows "stutters erase (AnnSeq c d)"
  unfolding stutters_iff
proof (intro allI)
  fix s cs
  from assms(1) obtain t where t: "advances (c # d # cs) s (d # cs) t" "erase t = erase s"
    unfolding stutters_iff by blast
  from assms(2) obtain u where u: "advances (d # cs) t cs u" "erase u = erase t"
    unfolding stutters_iff by blast
  have "advances (AnnSeq c d # cs) s cs u"
    by (rule advances_trans [OF advances_statement(1) advances_trans [OF t(1) u(1)]])
  with t(2) u(2) show "\<exists>t. advances (AnnSeq c d # cs) s cs t \<and> erase t = erase s"
    by auto
qed

lemma stutters_AnnCond1:
  assumes "stutters erase c" "stutters erase d"
  shows "stutters erase (AnnCond1 r b c d)"
  unfolding stutters_iff
proof (intro allI)
  fix s cs
  from assms obtain t where "advances ((if s \<in> b then c else d) # cs) s cs t" "erase t = erase s"
    unfolding stutters_iff by (cases "s \<in> b") (simp_all, blast+)
  then show "\<exists>t. advances (AnnCond1 r b c d # cs) s cs t \<and> erase t = erase s"
    by (intro exI [of _ t] conjI advances_trans [OF advances_statement(3)])
qed

lemma stutters_AnnCond2:
  assumes "stutters erase c"
  shows "stutters erase (AnnCond2 r b c)"
  unfolding stutters_iff
proof (intro allI)
  fix s cs
  from assms obtain t where "advances (if s \<in> b then c # cs else cs) s cs t" "erase t = erase s"
    unfolding stutters_iff by (cases "s \<in> b") (simp_all, blast, metis advances_refl)
  then show "\<exists>t. advances (AnnCond2 r b c # cs) s cs t \<and> erase t = erase s"
    by (intro exI [of _ t] conjI advances_trans [OF advances_statement(4)])
qed

lemma stutters_steps:
  "\<forall>s. erase (f s) = erase s \<Longrightarrow> stutters erase (AnnBasic r f)"
  "keeps_program erase body \<Longrightarrow> stutters erase (AnnAwait r {s. True} body)"
  subgoal by (simp add: stutters_iff) (metis advances_statement(2))
  subgoal by (simp add: stutters_iff keeps_program_def) (metis advances_await UNIV_I)
  done

lemmas stutters_rules = stutters_steps stutters_AnnSeq stutters_AnnCond1 stutters_AnnCond2

definition erases_by :: "fate list \<Rightarrow> ('a \<Rightarrow> 's) \<Rightarrow> (string \<times> 'a set) list \<Rightarrow>
    'a ann_com list \<Rightarrow> 'a set option \<Rightarrow> 's OG_Program.statement list \<Rightarrow> bool" where
  "erases_by plan = erases"

lemma erases_by_rules:
  "erases_by plan erase ls (c # d # cs) q ps \<Longrightarrow> erases_by plan erase ls (AnnSeq c d # cs) q ps"
  "erases_by plan erase ls cs q (p # p' # ps) \<Longrightarrow>
    erases_by plan erase ls cs q (OG_Program.Sequence p p' # ps)"
  "erases_by plan erase ls cs q ps \<Longrightarrow> erases_by plan erase ls cs q (OG_Program.Step UNIV (Basic id) # ps)"
  "erases_by [] erase ls [] q []"
  "stutters erase c \<Longrightarrow> erases_by plan erase ls cs q ps \<Longrightarrow>
    erases_by (Erased # plan) erase ls (c # cs) q ps"
  "(l, pre c) \<in> set ls \<Longrightarrow> erases_by plan erase ls (c # cs) q ps \<Longrightarrow>
    erases_by (Label # plan) erase ls (c # cs) q (OG_Program.Label l # ps)"
  "(l, r) \<in> set ls \<Longrightarrow> erases_by plan erase ls [] (Some r) ps \<Longrightarrow>
    erases_by (Label # plan) erase ls [] (Some r) (OG_Program.Label l # ps)"
  "\<forall>s. erase s \<in> b' \<longleftrightarrow> s \<in> b \<Longrightarrow> erases_by body erase ls [c] None [p] \<Longrightarrow>
    erases_by plan erase ls cs q ps \<Longrightarrow>
    erases_by (Loop body # plan) erase ls (AnnWhile r b i c # cs) q (OG_Program.Loop b' p # ps)"
  unfolding erases_by_def by (auto intro: erases.intros(1-6,9))

lemma erases_by_steps:
  assumes "erases_by plan erase ls cs q ps"
  shows "\<forall>s. erase (f s) = g (erase s) \<Longrightarrow>
      erases_by (Kept # plan) erase ls (AnnBasic r f # cs) q (OG_Program.Step UNIV (Basic g) # ps)"
    and "\<forall>s. erase s \<in> b' \<longleftrightarrow> s \<in> b \<Longrightarrow> same_effect erase body [c] [d] \<Longrightarrow>
      erases_by (Atomic body # plan) erase ls (AnnAwait r b c # cs) q (OG_Program.Step b' d # ps)"
  using assms unfolding erases_by_def
  by (auto intro!: erases.step simp: matches_def same_effect_def)
    (metis advances_statement(2), metis advances_await)

lemma erases_by_branches:
  assumes "erases_by plan erase ls cs q ps" "\<forall>s. erase s \<in> b' \<longleftrightarrow> s \<in> b"
    and "erases_by yes erase ls [c] None [p]"
  shows "erases_by no erase ls [d] None [p'] \<Longrightarrow> erases_by (Branch yes no # plan) erase ls
      (AnnCond1 r b c d # cs) q (OG_Program.Branch b' p p' # ps)"
    and "erases_by no erase ls [] None [p'] \<Longrightarrow> erases_by (Branch yes no # plan) erase ls
      (AnnCond2 r b c # cs) q (OG_Program.Branch b' p p' # ps)"
proof -
  have "\<forall>s cs. advances (AnnCond1 r b c d # cs) s ((if erase s \<in> b' then [c] else [d]) @ cs) s"
    "\<forall>s cs. advances (AnnCond2 r b c # cs) s ((if erase s \<in> b' then [c] else []) @ cs) s"
    using assms(2) by (simp, metis advances_statement(3)) (use assms(2) in \<open>simp, metis advances_statement(4)\<close>)
  note branches = this [THEN erases.branch]
  show "erases_by no erase ls [d] None [p'] \<Longrightarrow> erases_by (Branch yes no # plan) erase ls
      (AnnCond1 r b c d # cs) q (OG_Program.Branch b' p p' # ps)"
    "erases_by no erase ls [] None [p'] \<Longrightarrow> erases_by (Branch yes no # plan) erase ls
      (AnnCond2 r b c # cs) q (OG_Program.Branch b' p p' # ps)"
    using assms(1,3) unfolding erases_by_def by (simp_all add: branches)
qed

lemma labelled_rules:
  "(l, pre c) \<in> S \<Longrightarrow> (l, pre (AnnSeq c d)) \<in> S"
  "(l, r) \<in> S \<Longrightarrow> (l, pre (AnnBasic r f)) \<in> S"
  "(l, r) \<in> S \<Longrightarrow> (l, pre (AnnAwait r b body)) \<in> S"
  "(l, r) \<in> S \<Longrightarrow> (l, pre (AnnCond1 r b c d)) \<in> S"
  "(l, r) \<in> S \<Longrightarrow> (l, pre (AnnCond2 r b c)) \<in> S"
  "(l, r) \<in> S \<Longrightarrow> (l, pre (AnnWhile r b i c)) \<in> S"
  "(l, r) \<in> set ((l, r) # ls)"
  "(l, r) \<in> set ls \<Longrightarrow> (l, r) \<in> set (other # ls)"
  by simp_all

subsection \<open>All threads\<close>

inductive erases_threads :: "('a \<Rightarrow> 's) \<Rightarrow> fate list list \<Rightarrow> (string \<times> 'a set) list list \<Rightarrow>
    'a ann_triple_op list \<Rightarrow> 's program \<Rightarrow> bool" for erase where
  "erases_threads erase [] [] [] []"
| "erases_by plan erase ls [c] (Some q) [p] \<Longrightarrow> erases_threads erase plans labels Ts program \<Longrightarrow>
    erases_threads erase (plan # plans) (ls # labels) ((Some c, q) # Ts) (p # program)"

text \<open>The outline, less what \<open>erase\<close> forgets, is the program. For each thread, \<open>plans\<close> has the fates
  of its statements and \<open>labels\<close> the assertions at its labels.\<close>

definition erases_to :: "('a \<Rightarrow> 's) \<Rightarrow> fate list list \<Rightarrow> (string \<times> 'a set) list list \<Rightarrow>
    'a com \<Rightarrow> 's program \<Rightarrow> bool" where
  "erases_to erase plans labels c program \<longleftrightarrow>
    (\<exists>Ts. c = Parallel Ts \<and> erases_threads erase plans labels Ts program)"

lemma erases_toI:
  "erases_threads erase plans labels Ts program \<Longrightarrow> erases_to erase plans labels (Parallel Ts) program"
  by (simp add: erases_to_def)

lemmas erasure_rules = erases_toI erases_threads.intros erases_by_rules erases_by_steps
  erases_by_branches labelled_rules stutters_rules same_effect_rules keeps_program_rules

text \<open>With the equations of the two records, these close the goals that the rules leave.\<close>

lemma erasure_simps:
  "s \<in> Collect P \<longleftrightarrow> P s" "s \<in> UNIV \<longleftrightarrow> True" "id s = s" "s = s \<longleftrightarrow> True" "(\<forall>s. True) \<longleftrightarrow> True"
  "(\<forall>u. Q u) \<longleftrightarrow> Q ()"
  by auto

lemma auxiliaryI:
  assumes "\<parallel>- p (Parallel Ts) q" "precondition \<subseteq> erase ` p"
    and "erases_threads erase plans labels Ts program"
  shows "auxiliary p Ts q erase labels precondition program"
proof -
  from assms(3) have "length program = length Ts \<and> length labels = length Ts \<and> (\<forall>i < length Ts.
      \<exists>c r. Ts ! i = (Some c, r) \<and> erases erase (labels ! i) [c] (Some r) [program ! i])"
    by induction (auto simp: erases_by_def less_Suc_eq_0_disj)
  with assms(1,2) show ?thesis
    by (simp add: auxiliary_def)
qed

subsection \<open>The claims\<close>

text \<open>Each start of the program is the erasure of a start of the outline, if \<open>start_ghosts\<close> gives
  one. The premise is an object formula, so that the equations of a record can take it apart.\<close>

lemma ghosts_can_start:
  "\<forall>s. s \<in> precondition \<longrightarrow> start_ghosts s \<in> p \<and> erase (start_ghosts s) = s \<Longrightarrow>
    precondition \<subseteq> erase ` p"
  by (metis image_eqI subsetI)

lemma erased_start_exists: "s \<in> p \<Longrightarrow> \<forall>s. s \<in> p \<longrightarrow> erase s \<in> precondition \<Longrightarrow> precondition \<noteq> {}"
  by blast

theorem auxiliary_post:
  assumes "\<parallel>- p c q" "erases_to erase plans labels c program" "precondition \<subseteq> erase ` p"
    and "\<forall>s. erase s \<in> postcondition \<longleftrightarrow> s \<in> q"
  shows "partially_correct precondition program postcondition"
proof -
  from assms(1-3) obtain Ts where rule: "auxiliary p Ts q erase labels precondition program"
    unfolding erases_to_def by (blast intro: auxiliaryI)
  show ?thesis
    by (rule auxiliary.partially_correct [OF rule]) (use assms(4) in blast)
qed

text \<open>Two labelled assertions are apart if they contradict each other, or if the claim does not name
  both labels. The rules below list the pairs from different threads.\<close>

definition apart :: "string list \<Rightarrow> string \<times> 'a set \<Rightarrow> string \<times> 'a set \<Rightarrow> bool" where
  "apart names x y \<longleftrightarrow> fst x \<in> set names \<longrightarrow> fst y \<in> set names \<longrightarrow> snd x \<inter> snd y \<subseteq> {}"

theorem auxiliary_exclusive:
  assumes "\<parallel>- p c q" "erases_to erase plans labels c program" "precondition \<subseteq> erase ` p"
    and "sorted_wrt (\<lambda>xs ys. list_all (\<lambda>x. list_all (apart names x) ys) xs) labels"
  shows "mutually_exclusive precondition program names"
proof -
  from assms(1-3) obtain Ts where rule: "auxiliary p Ts q erase labels precondition program"
    unfolding erases_to_def by (blast intro: auxiliaryI)
  show ?thesis
    using assms(4) auxiliary.lengths [OF rule] unfolding sorted_wrt_iff_nth_less list_all_iff apart_def
    by (intro auxiliary.mutually_exclusive [OF rule]) (metis fst_conv snd_conv)
qed

lemma apart_if_disjoint:
  assumes "a \<inter> b \<subseteq> {}"
  shows "apart names (l, a) (m, b)" and "apart names (l, b) (m, a)"
  using assms by (auto simp: apart_def)

lemma apart_rules:
  "sorted_wrt R []"
  "list_all (R x) xs \<Longrightarrow> sorted_wrt R xs \<Longrightarrow> sorted_wrt R (x # xs)"
  "list_all P []"
  "P x \<Longrightarrow> list_all P xs \<Longrightarrow> list_all P (x # xs)"
  "l \<notin> set names \<or> m \<notin> set names \<Longrightarrow> apart names (l, a) (m, b)"
  by (auto simp: apart_def list_all_iff)

text \<open>Theories that import this one may have variables with any of these names.\<close>

hide_type (open) fate
hide_const (open) Erased Kept Atomic Branch Loop Label keeps_program same_effect erases_by
  erases_threads erases_to apart flatten remaining flatten_all advances loop_free matches stutters
  assertion_before erases auxiliary

end
