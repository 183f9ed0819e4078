section \<open>The rule for auxiliary variables\<close>

theory OG_Auxiliary
  imports OG_Program OG_Exclusive
begin

text \<open>Owicki's rule lets a proof add ghost variables to a program, if they never influence it. Here
  it is a simulation. A function \<open>erase\<close> forgets the ghosts of a state. Whatever step the program
  takes, the outline can take too, after any steps on ghosts alone, which stutter. So each state that
  the program reaches is the erasure of one where the outline's assertions hold.\<close>

subsection \<open>The steps of an annotated thread\<close>

text \<open>An annotated command is treated as the list of its statements, however they are bracketed.\<close>

fun flatten :: "'a ann_com \<Rightarrow> 'a ann_com list" where
  "flatten (AnnSeq c d) = flatten c @ flatten d"
| "flatten c = [c]"

abbreviation remaining :: "'a ann_com option \<Rightarrow> 'a ann_com list" where
  "remaining \<equiv> case_option [] flatten"

abbreviation flatten_all :: "'a ann_com list \<Rightarrow> 'a ann_com list" where
  "flatten_all cs \<equiv> concat (map flatten cs)"

lemma flatten_not_Nil [simp]: "flatten c \<noteq> []" "[] \<noteq> flatten c"
  by (induction c rule: flatten.induct) simp_all

lemma pre_flatten: "pre (hd (flatten c)) = pre c"
  by (induction c rule: flatten.induct) simp_all

lemma first_statement_steps:
  assumes "flatten c = first # cs" and step: "(Some first, s) -1\<rightarrow> (r, t)"
  shows "\<exists>r'. (Some c, s) -1\<rightarrow> (r', t) \<and> remaining r' = remaining r @ cs"
  using assms(1)
proof (induction c arbitrary: cs rule: flatten.induct)
  case (1 c d)
  then obtain cs' where "flatten c = first # cs'" and cs: "cs = cs' @ flatten d"
    by (cases "flatten c") auto
  with 1 obtain r' where r': "(Some c, s) -1\<rightarrow> (r', t)" "remaining r' = remaining r @ cs'"
    by blast
  show ?case
  proof (cases r')
    case None
    with r' cs show ?thesis
      by (intro exI [of _ "Some d"]) (simp add: AnnSeq1)
  next
    case (Some c')
    with r' cs show ?thesis
      by (intro exI [of _ "Some (AnnSeq c' d)"]) (simp add: AnnSeq2)
  qed
qed (use step in \<open>auto intro!: exI [of _ r]\<close>)

definition advances :: "'a ann_com list \<Rightarrow> 'a \<Rightarrow> 'a ann_com list \<Rightarrow> 'a \<Rightarrow> bool" where
  "advances cs s ds t \<longleftrightarrow>
    (\<forall>c. remaining c = flatten_all cs \<longrightarrow> (\<exists>d. (c, s) -*\<rightarrow> (d, t) \<and> remaining d = flatten_all ds))"

lemma advances_rebracket: "flatten_all cs = flatten_all ds \<Longrightarrow> advances cs s ds s"
  by (auto simp: advances_def)

lemma advances_refl: "advances cs s cs s"
  by (simp add: advances_rebracket)

lemma advances_trans: "advances cs s ds t \<Longrightarrow> advances ds t es u \<Longrightarrow> advances cs s es u"
  unfolding advances_def by (meson rtrancl_trans)

lemma advances_step:
  assumes "(Some c, s) -1\<rightarrow> (r, t)" "flatten c = [c]" "flatten_all ds = remaining r @ flatten_all cs"
  shows "advances (c # cs) s ds t"
  unfolding advances_def
proof (intro allI impI)
  fix thread
  assume "remaining thread = flatten_all (c # cs)"
  with assms(2) obtain whole where "thread = Some whole" "flatten whole = c # flatten_all cs"
    by (cases thread) auto
  with first_statement_steps [OF this(2) assms(1)] assms(3)
  show "\<exists>d. (thread, s) -*\<rightarrow> (d, t) \<and> remaining d = flatten_all ds"
    by auto
qed

lemma advances_statement:
  "advances (AnnSeq c d # cs) s (c # d # cs) s"
  "advances (AnnBasic r f # cs) s cs (f s)"
  "advances (AnnCond1 r b c d # cs) s ((if s \<in> b then c else d) # cs) s"
  "advances (AnnCond2 r b c # cs) s (if s \<in> b then c # cs else cs) s"
  "advances (AnnWhile r b i c # cs) s (if s \<in> b then c # AnnWhile i b i c # cs else cs) s"
proof -
  show "advances (AnnSeq c d # cs) s (c # d # cs) s"
    by (simp add: advances_rebracket)
qed (simp_all add: advances_step [OF ann_transition_transition.AnnBasic]
    advances_step [OF AnnCond1T] advances_step [OF AnnCond1F] advances_step [OF AnnCond2T]
    advances_step [OF AnnCond2F] advances_step [OF AnnWhileT] advances_step [OF AnnWhileF])

fun loop_free :: "'a com \<Rightarrow> bool" where
  "loop_free (Basic f) \<longleftrightarrow> True"
| "loop_free (Seq c d) \<longleftrightarrow> loop_free c \<and> loop_free d"
| "loop_free (Cond b c d) \<longleftrightarrow> loop_free c \<and> loop_free d"
| "loop_free _ \<longleftrightarrow> False"

lemma Seq_runs: "(c, s) -P*\<rightarrow> (c', t) \<Longrightarrow> (Seq c d, s) -P*\<rightarrow> (Seq c' d, t)"
  by (induction rule: rtrancl_induct2) (auto intro: rtrancl_into_rtrancl)

lemma loop_free_runs: "loop_free c \<Longrightarrow> atom_com c \<and> (c, s) -P*\<rightarrow> (Parallel [], OG_Program.effect c s)"
proof (induction c arbitrary: s rule: loop_free.induct)
  case (2 c d)
  have "(Seq (Parallel []) d, t) -P1\<rightarrow> (d, t)" for t
    by (simp add: Seq1 All_None_def)
  with 2 show ?case
    by simp (meson Seq_runs converse_rtrancl_into_rtrancl rtrancl_trans)
next
  case (3 b c d)
  then show ?case
    by simp (meson CondT CondF converse_rtrancl_into_rtrancl)
qed auto

lemma advances_await:
  "s \<in> b \<Longrightarrow> loop_free c \<Longrightarrow> advances (AnnAwait r b c # cs) s cs (OG_Program.effect c s)"
  by (rule advances_step [OF ann_transition_transition.AnnAwait]) (simp_all add: loop_free_runs)

lemma thread_runs_in_parallel:
  assumes "(c, s) -*\<rightarrow> (d, t)" "i < length Ts" "Ts ! i = (c, q)"
  shows "(Parallel Ts, s) -P*\<rightarrow> (Parallel (Ts[i := (d, q)]), t)"
  using assms(1)
proof (induction rule: rtrancl_induct2)
  case refl
  show ?case
    by (simp flip: assms(3))
next
  case (step d t e u)
  from step(2) obtain d' where "d = Some d'"
    by (cases rule: ann_transition.cases) auto
  with step(2) assms(2) ann_transition_transition.Parallel [of i "Ts[i := (d, q)]" d' q t e u]
  have "(Parallel (Ts[i := (d, q)]), t) -P1\<rightarrow> (Parallel (Ts[i := (e, q)]), u)"
    by simp
  with step(3) show ?case
    by (rule rtrancl_into_rtrancl)
qed

subsection \<open>Erasing the ghosts of one thread\<close>

text \<open>The annotated statement \<open>c\<close> can do, up to ghosts, whatever the step \<open>body\<close> does under its
  condition \<open>b\<close>. A statement on ghosts alone matches a step that does nothing.\<close>

definition matches :: "('a \<Rightarrow> 's) \<Rightarrow> 'a ann_com \<Rightarrow> 's set \<Rightarrow> 's com \<Rightarrow> bool" where
  "matches erase c b body \<longleftrightarrow> (\<forall>s cs. erase s \<in> b \<longrightarrow>
    (\<exists>t. advances (c # cs) s cs t \<and> erase t = OG_Program.effect body (erase s)))"

abbreviation stutters :: "('a \<Rightarrow> 's) \<Rightarrow> 'a ann_com \<Rightarrow> bool" where
  "stutters erase c \<equiv> matches erase c UNIV (Basic id)"

text \<open>The assertion before some statements. At the end of a thread that is its postcondition.
  An inner block has none.\<close>

fun assertion_before :: "'a ann_com list \<Rightarrow> 'a set option \<Rightarrow> 'a set option" where
  "assertion_before (c # _) _ = Some (pre c)"
| "assertion_before [] q = q"

text \<open>The annotated statements \<open>cs\<close> are the statements \<open>ps\<close> with ghosts and assertions added, and
  \<open>labels\<close> has the assertion that stands at each label.\<close>

inductive erases ::
  "('a \<Rightarrow> 's) \<Rightarrow> (string \<times> 'a set) list \<Rightarrow> 'a ann_com list \<Rightarrow> 'a set option \<Rightarrow> 's OG_Program.statement list \<Rightarrow> bool"
  for erase labels where
  finish: "erases erase labels [] q []"
| annotated_sequence: "erases erase labels (c # d # cs) q ps \<Longrightarrow>
    erases erase labels (AnnSeq c d # cs) q ps"
| ghost: "stutters erase c \<Longrightarrow> erases erase labels cs q ps \<Longrightarrow> erases erase labels (c # cs) q ps"
| sequence: "erases erase labels cs q (p # p' # ps) \<Longrightarrow>
    erases erase labels cs q (OG_Program.Sequence p p' # ps)"
| skip: "erases erase labels cs q ps \<Longrightarrow> erases erase labels cs q (OG_Program.Step UNIV (Basic id) # ps)"
| label: "assertion_before cs q = Some a \<Longrightarrow> (l, a) \<in> set labels \<Longrightarrow> erases erase labels cs q ps \<Longrightarrow>
    erases erase labels cs q (OG_Program.Label l # ps)"
| step: "matches erase c b body \<Longrightarrow> erases erase labels cs q ps \<Longrightarrow>
    erases erase labels (c # cs) q (OG_Program.Step b body # ps)"
| branch: "\<forall>s cs. advances (c # cs) s ((if erase s \<in> b then yes else no) @ cs) s \<Longrightarrow>
    erases erase labels yes None [p] \<Longrightarrow> erases erase labels no None [p'] \<Longrightarrow>
    erases erase labels cs q ps \<Longrightarrow> erases erase labels (c # cs) q (OG_Program.Branch b p p' # ps)"
| loop: "\<forall>s. erase s \<in> b' \<longleftrightarrow> s \<in> b \<Longrightarrow> erases erase labels [c] None [p] \<Longrightarrow>
    erases erase labels cs q ps \<Longrightarrow>
    erases erase labels (AnnWhile r b i c # cs) q (OG_Program.Loop b' p # ps)"

lemma erases_append:
  assumes "erases erase labels cs None ps" "erases erase labels ds q ps'"
  shows "erases erase labels (cs @ ds) q (ps @ ps')"
  using assms
proof (induction cs "None :: 'a set option" ps rule: erases.induct)
  case (label cs a l ps)
  then show ?case
    by (cases cs) (auto intro: erases.label)
next
  case (branch c b yes no p p' cs ps)
  then show ?case
    by (simp only: append_Cons) (rule erases.branch, simp_all)
qed (auto intro: erases.intros(2-5,7,9))

text \<open>A thread that lags behind by some steps on ghosts can catch up.\<close>

lemma erases_finishes:
  "erases erase labels cs q [] \<Longrightarrow> \<exists>t. advances cs s [] t \<and> erase t = erase s"
proof (induction cs q "[] :: 'b OG_Program.statement list" arbitrary: s rule: erases.induct)
  case finish
  show ?case
    by (intro exI [of _ s]) (simp add: advances_refl)
next
  case annotated_sequence
  then show ?case
    by (meson advances_statement(1) advances_trans)
next
  case (ghost c cs q)
  then obtain t where "advances (c # cs) s cs t" "erase t = erase s"
    by (force simp: matches_def)
  with ghost(3) [of t] show ?case
    by (metis advances_trans)
qed

lemma erases_reaches_label:
  "erases erase labels cs q (OG_Program.Label l # ps) \<Longrightarrow>
    \<exists>ds t a. advances cs s ds t \<and> erase t = erase s \<and>
      assertion_before ds q = Some a \<and> (l, a) \<in> set labels"
proof (induction cs q "OG_Program.Label l # ps" arbitrary: s rule: erases.induct)
  case annotated_sequence
  then show ?case
    by (meson advances_statement(1) advances_trans)
next
  case (ghost c cs q)
  then obtain t where "advances (c # cs) s cs t" "erase t = erase s"
    by (force simp: matches_def)
  with ghost(3) [of t] show ?case
    by (metis advances_trans)
next
  case (label cs q a)
  then show ?case
    by (intro exI [of _ cs] exI [of _ s]) (simp add: advances_refl)
qed

inductive_cases thread_stepE:
  "OG_Program.thread_step [] s ps' s'"
  "OG_Program.thread_step (OG_Program.Step b c # ps) s ps' s'"
  "OG_Program.thread_step (OG_Program.Label l # ps) s ps' s'"
  "OG_Program.thread_step (OG_Program.Sequence c d # ps) s ps' s'"

lemma thread_step_BranchD:
  "OG_Program.thread_step (OG_Program.Branch b c d # ps) s ps' s' \<Longrightarrow>
    s' = s \<and> ps' = (if s \<in> b then c else d) # ps"
  and thread_step_LoopD:
  "OG_Program.thread_step (OG_Program.Loop b c # ps) s ps' s' \<Longrightarrow>
    s' = s \<and> ps' = (if s \<in> b then c # OG_Program.Loop b c # ps else ps)"
  by (erule thread_step.cases; simp)+

lemma erases_simulates:
  assumes "erases erase labels cs q ps" "OG_Program.thread_step ps (erase s) ps' u"
  shows "\<exists>ds t. advances cs s ds t \<and> erase t = u \<and> erases erase labels ds q ps'"
  using assms
proof (induction arbitrary: s rule: erases.induct)
  case annotated_sequence
  then show ?case
    by (meson advances_statement(1) advances_trans)
next
  case (ghost c cs q ps)
  then obtain t where "advances (c # cs) s cs t" "erase t = erase s"
    by (force simp: matches_def)
  with ghost.IH [of t] ghost.prems show ?case
    by (metis advances_trans)
next
  case (step c b body cs q ps)
  then show ?case
    unfolding matches_def by (blast elim!: thread_stepE)
next
  case (branch c b yes no p p' cs q ps)
  let ?taken = "(if erase s \<in> b then yes else no) @ cs"
  have "u = erase s" "erases erase labels ?taken q ps'"
    using thread_step_BranchD [OF branch.prems] erases_append [OF branch.hyps(2,4)]
      erases_append [OF branch.hyps(3,4)] by auto
  with branch.hyps(1) show ?case
    by blast
next
  case (loop b' b c p cs q ps r i)
  let ?taken = "if s \<in> b then c # AnnWhile i b i c # cs else cs"
  have "u = erase s" "erases erase labels ?taken q ps'"
    using thread_step_LoopD [OF loop.prems] loop.hyps(1,3)
      erases_append [OF loop.hyps(2) erases.loop [OF loop.hyps]] by auto
  with advances_statement(5) show ?case
    by metis
qed (fastforce elim!: thread_stepE intro: advances_refl)+

subsection \<open>The whole program\<close>

text \<open>The outline \<open>Ts\<close> is proved from \<open>p\<close> to \<open>q\<close>, each of its threads erases to one of the program,
  and each start of the program can be given ghosts.\<close>

locale auxiliary =
  fixes p :: "'a set" and Ts q and erase :: "'a \<Rightarrow> 's" and labels precondition program
  assumes outline: "\<parallel>- p (Parallel Ts) q"
    and starts: "precondition \<subseteq> erase ` p"
    and lengths: "length program = length Ts" "length labels = length Ts"
    and threads: "i < length Ts \<Longrightarrow> \<exists>c r. Ts ! i = (Some c, r) \<and>
      erases erase (labels ! i) [c] (Some r) [program ! i]"
begin

text \<open>The outline can reach the state \<open>t\<close> with the statements \<open>left i\<close> left to thread \<open>i\<close>.\<close>

definition attains :: "(nat \<Rightarrow> 'a ann_com list) \<Rightarrow> 'a \<Rightarrow> bool" where
  "attains left t \<longleftrightarrow> (\<exists>s \<in> p. \<exists>Rs. (Parallel Ts, s) -P*\<rightarrow> (Parallel Rs, t) \<and> length Rs = length Ts \<and>
    (\<forall>i < length Ts. snd (Rs ! i) = snd (Ts ! i) \<and> remaining (fst (Rs ! i)) = flatten_all (left i)))"

lemma attains_advances:
  assumes "attains left t" "i < length Ts" "advances (left i) t ds u"
  shows "attains (left(i := ds)) u"
proof -
  obtain s Rs where s: "s \<in> p" and run: "(Parallel Ts, s) -P*\<rightarrow> (Parallel Rs, t)"
    and length: "length Rs = length Ts"
    and Rs: "\<forall>i < length Ts. snd (Rs ! i) = snd (Ts ! i) \<and> remaining (fst (Rs ! i)) = flatten_all (left i)"
    using assms(1) unfolding attains_def by blast
  with assms(2,3) obtain d where steps: "(fst (Rs ! i), t) -*\<rightarrow> (d, u)"
    and d: "remaining d = flatten_all ds"
    unfolding advances_def by blast
  let ?Rs = "Rs[i := (d, snd (Rs ! i))]"
  have "(Parallel Rs, t) -P*\<rightarrow> (Parallel ?Rs, u)"
    by (rule thread_runs_in_parallel [OF steps]) (simp_all add: length assms)
  with run have "(Parallel Ts, s) -P*\<rightarrow> (Parallel ?Rs, u)"
    by (rule rtrancl_trans)
  with length Rs d show ?thesis
    unfolding attains_def by (intro bexI [OF _ s] exI [of _ ?Rs]) (simp add: nth_list_update assms(2))
qed

lemma attains_assertion:
  assumes "attains left t" "i < length Ts" "assertion_before (left i) (Some (snd (Ts ! i))) = Some a"
  shows "t \<in> a"
proof -
  obtain s Rs where "s \<in> p" "(Parallel Ts, s) -P*\<rightarrow> (Parallel Rs, t)" "Rs ! i \<in> set Rs"
    and Rs: "snd (Rs ! i) = snd (Ts ! i)" "remaining (fst (Rs ! i)) = flatten_all (left i)"
    using assms(1,2) unfolding attains_def by (metis nth_mem)
  then have "t \<in> OG_Exclusive.stands_at (Rs ! i)"
    using assertions_hold [OF outline] by blast
  moreover have "pre c = pre d" if "flatten c = flatten d @ rest" for c d :: "'a ann_com" and rest
    using that by (metis pre_flatten flatten_not_Nil(1) hd_append2)
  ultimately show ?thesis
    using Rs assms(3) by (cases "Rs ! i"; cases "fst (Rs ! i)"; cases "left i") fastforce+
qed

lemma attains_end:
  assumes "attains left t" "\<forall>i < length Ts. left i = []"
  shows "t \<in> q"
proof -
  obtain s Rs where s: "s \<in> p" and run: "(Parallel Ts, s) -P*\<rightarrow> (Parallel Rs, t)"
    and "\<forall>i < length Rs. remaining (fst (Rs ! i)) = []"
    using assms unfolding attains_def by force
  then have "\<forall>i < length Rs. fst (Rs ! i) = None"
    by (auto split: option.splits)
  then have "All_None Rs"
    by (simp add: All_None_def all_set_conv_all_nth split_beta)
  with s run oghoare_sound [OF outline] show ?thesis
    unfolding com_validity_def SEM_def sem_def by blast
qed

theorem simulation:
  assumes "OG_Program.reachable precondition program threads u"
  shows "length threads = length Ts \<and> (\<exists>left t. attains left t \<and> erase t = u \<and>
    (\<forall>i < length Ts. erases erase (labels ! i) (left i) (Some (snd (Ts ! i))) (threads ! i)))"
  using assms
proof induction
  case (start u)
  with starts obtain s where s: "s \<in> p" "erase s = u"
    by blast
  let ?left = "\<lambda>i. [the (fst (Ts ! i))]"
  have "attains ?left s"
    unfolding attains_def by (intro bexI [OF _ s(1)] exI [of _ Ts]) (auto dest: threads)
  with s(2) show ?case
    by (intro conjI exI [of _ ?left] exI [of _ s]) (auto simp: lengths dest: threads)
next
  case (step threads u i rest u')
  then obtain left t where length: "length threads = length Ts" and t: "attains left t" "erase t = u"
    and left: "\<forall>i < length Ts. erases erase (labels ! i) (left i) (Some (snd (Ts ! i))) (threads ! i)"
    by blast
  have "\<exists>ds t'. advances (left i) t ds t' \<and> erase t' = u' \<and>
      erases erase (labels ! i) ds (Some (snd (Ts ! i))) rest"
    using step.hyps(2,3) length left t(2) by (intro erases_simulates [of _ _ _ _ "threads ! i"]) simp_all
  then obtain ds t' where "advances (left i) t ds t'" "erase t' = u'"
    "erases erase (labels ! i) ds (Some (snd (Ts ! i))) rest"
    by blast
  moreover from this(1) have "attains (left(i := ds)) t'"
    using attains_advances [OF t(1)] length step.hyps(2) by simp
  ultimately show ?case
    using length left step.hyps(2)
    by (intro conjI exI [of _ "left(i := ds)"] exI [of _ t']) (simp_all add: nth_list_update fun_upd_def)
qed

theorem partially_correct:
  assumes "q \<subseteq> erase -` postcondition"
  shows "partially_correct precondition program postcondition"
  unfolding partially_correct_def
proof (intro allI impI)
  fix threads u
  assume "OG_Program.reachable precondition program threads u" "\<forall>thread \<in> set threads. thread = []"
  then obtain left t where t: "attains left t" "erase t = u"
    and left: "\<forall>i < length Ts. erases erase (labels ! i) (left i) (Some (snd (Ts ! i))) []"
    using simulation by (metis nth_mem)
  text \<open>One thread after the other makes its last steps on ghosts.\<close>
  have "n \<le> length Ts \<Longrightarrow> \<exists>t. attains (\<lambda>i. if i < n then [] else left i) t \<and> erase t = u" for n
  proof (induction n)
    case (Suc n)
    let ?left = "\<lambda>n i. if i < n then [] else left i"
    from Suc obtain t where t: "attains (?left n) t" "erase t = u"
      by auto
    obtain t' where "advances (left n) t [] t'" "erase t' = erase t"
      using erases_finishes left Suc.prems by (metis Suc_le_eq)
    moreover have "?left (Suc n) = (?left n)(n := [])"
      by (auto simp: fun_eq_iff)
    ultimately show ?case
      using attains_advances [OF t(1), of n "[]" t'] t(2) Suc.prems by auto
  qed (use t in auto)
  from this [OF order_refl] attains_end assms show "u \<in> postcondition"
    by fastforce
qed

theorem mutually_exclusive:
  assumes apart: "\<And>i j l a m b. i < j \<Longrightarrow> j < length Ts \<Longrightarrow> (l, a) \<in> set (labels ! i) \<Longrightarrow>
    (m, b) \<in> set (labels ! j) \<Longrightarrow> l \<in> set names \<Longrightarrow> m \<in> set names \<Longrightarrow> a \<inter> b \<subseteq> {}"
  shows "mutually_exclusive precondition program names"
  unfolding mutually_exclusive_def
proof (intro allI impI notI)
  fix threads u i j
  assume run: "OG_Program.reachable precondition program threads u" and ij: "i < j" "j < length threads"
    and "\<forall>k \<in> {i, j}. \<exists>l \<in> set names. \<exists>rest. threads ! k = OG_Program.Label l # rest"
  then obtain l m ps ps' where names: "l \<in> set names" "m \<in> set names"
    and at: "threads ! i = OG_Program.Label l # ps" "threads ! j = OG_Program.Label m # ps'"
    by auto
  from simulation [OF run] ij obtain left t where t: "attains left t"
    and bounds: "i < length Ts" "j < length Ts"
    and left: "\<forall>i < length Ts. erases erase (labels ! i) (left i) (Some (snd (Ts ! i))) (threads ! i)"
    by auto
  text \<open>Each of the two threads makes the steps on ghosts that come before its label.\<close>
  obtain ds t' a where first: "advances (left i) t ds t'"
    and a: "assertion_before ds (Some (snd (Ts ! i))) = Some a" "(l, a) \<in> set (labels ! i)"
    using erases_reaches_label [OF left [rule_format, OF bounds(1), unfolded at]] by blast
  obtain es t'' b where second: "advances (left j) t' es t''"
    and b: "assertion_before es (Some (snd (Ts ! j))) = Some b" "(m, b) \<in> set (labels ! j)"
    using erases_reaches_label [OF left [rule_format, OF bounds(2), unfolded at]] by blast
  have both: "attains (left(i := ds, j := es)) t''"
    using attains_advances [OF attains_advances [OF t bounds(1) first] bounds(2)] second ij by simp
  have "t'' \<in> a \<inter> b"
    using attains_assertion [OF both bounds(1)] attains_assertion [OF both bounds(2)] a b ij by simp
  with apart [OF ij(1) bounds(2) a(2) b(2) names] show False
    by blast
qed

end

end
