section \<open>The obligations of an outline with families\<close>

theory OG_Families
  imports OG_Integers OG_Invariant OG_Obligations
begin

text \<open>\<open>oghoare\<close> takes one \<open>SCHEME\<close>, as the last component. The rules \<open>family_rules\<close> take any list of
  threads and families apart in the same way, and with \<open>intro\<close> they never look into an assertion.\<close>

subsection \<open>Lists of threads\<close>

lemma set_family: "set (family a b F) = F ` {a..<b}"
proof -
  have "{a..<b} = (\<lambda>k. a + int k) ` {0..<nat (b - a)}"
    by (auto intro!: image_eqI [where x = "nat (_ - a)"])
  then show ?thesis
    by (simp add: family_def image_image)
qed

lemma each_thread:
  "list_all P []"
  "P x \<Longrightarrow> list_all P xs \<Longrightarrow> list_all P (x # xs)"
  "(\<And>i. a \<le> i \<and> i < b \<Longrightarrow> P (F i)) \<Longrightarrow> list_all P xs \<Longrightarrow> list_all P (family a b F @ xs)"
  by (auto simp: list_all_iff set_family)

lemma each_two_members:
  assumes "\<And>i j. a \<le> i \<and> i < b \<Longrightarrow> a \<le> j \<and> j < b \<Longrightarrow> i \<noteq> j \<Longrightarrow> R (F i) (F j)"
    and "\<And>i. a \<le> i \<and> i < b \<Longrightarrow> list_all (R (F i)) xs" "sorted_wrt R xs"
  shows "sorted_wrt R (family a b F @ xs)"
proof -
  have "sorted_wrt R (family a b F)"
    by (auto simp: sorted_wrt_iff_nth_less family_def intro!: assms(1))
  with assms(2,3) show ?thesis
    by (auto simp: sorted_wrt_append set_family list_all_iff)
qed

definition each_pair :: "('a \<Rightarrow> 'a \<Rightarrow> bool) \<Rightarrow> 'a list \<Rightarrow> bool" where
  "each_pair R = sorted_wrt (\<lambda>x y. R x y \<and> R y x)"

lemma each_pair_rules:
  "each_pair R []"
  "list_all (R x) xs \<Longrightarrow> list_all (\<lambda>y. R y x) xs \<Longrightarrow> each_pair R xs \<Longrightarrow> each_pair R (x # xs)"
  "(\<And>i j. a \<le> i \<and> i < b \<Longrightarrow> a \<le> j \<and> j < b \<Longrightarrow> i \<noteq> j \<Longrightarrow> R (F i) (F j)) \<Longrightarrow>
    (\<And>i. a \<le> i \<and> i < b \<Longrightarrow> list_all (R (F i)) xs) \<Longrightarrow> (\<And>i. a \<le> i \<and> i < b \<Longrightarrow> list_all (\<lambda>y. R y (F i)) xs) \<Longrightarrow>
    each_pair R xs \<Longrightarrow> each_pair R (family a b F @ xs)"
  unfolding each_pair_def by (auto simp: list_all_iff intro!: each_two_members)

subsection \<open>One thread\<close>

lemma leads_to_derivable:
  "OG_Auxiliary.loop_free c \<Longrightarrow> P \<subseteq> leads_to c Q \<Longrightarrow> atom_com c \<and> \<parallel>- P c Q"
proof (induction c arbitrary: P Q rule: OG_Auxiliary.loop_free.induct)
  case (1 f)
  then show ?case
    by (simp add: BasicRule)
next
  case (2 c d)
  then show ?case
    by (auto intro!: SeqRule [of _ _ "leads_to d Q"])
next
  case (3 b c d)
  then have "atom_com c \<and> \<parallel>- (P \<inter> b) c Q" "atom_com d \<and> \<parallel>- (P \<inter> - b) d Q"
    by (intro 3(1,2); auto)+
  then show ?case
    by (simp add: Cond)
qed simp_all

lemma loop_free_rules:
  "OG_Auxiliary.loop_free (Basic f)"
  "OG_Auxiliary.loop_free c \<Longrightarrow> OG_Auxiliary.loop_free d \<Longrightarrow> OG_Auxiliary.loop_free (Seq c d)"
  "OG_Auxiliary.loop_free c \<Longrightarrow> OG_Auxiliary.loop_free d \<Longrightarrow> OG_Auxiliary.loop_free (Cond b c d)"
  by simp_all

lemma atomic_rules:
  "OG_Auxiliary.loop_free c \<Longrightarrow> r \<subseteq> leads_to c q \<Longrightarrow> \<turnstile> (AnnAwait r {s. True} c) q"
  "OG_Auxiliary.loop_free c \<Longrightarrow> r \<inter> b \<subseteq> leads_to c q \<Longrightarrow> \<turnstile> (AnnAwait r b c) q"
  by (simp_all add: AnnAwait leads_to_derivable)

text \<open>A check passes on to the assertion before the command, which has to keep the index in bounds.\<close>

lemma check_rule: "r \<subseteq> q \<Longrightarrow> q \<subseteq> b \<Longrightarrow> \<turnstile> (AnnCheck r b) q"
  unfolding AnnCheck_def by (rule AnnCond2) (auto intro: AnnBasic)

lemma pre_AnnCheck: "pre (AnnCheck r b) = r"
  by (simp add: AnnCheck_def)

definition runs_from :: "'a set \<Rightarrow> 'a ann_triple_op \<Rightarrow> bool" where
  "runs_from p T \<longleftrightarrow> (\<exists>c q. T = (Some c, q) \<and> p \<subseteq> pre c \<and> \<turnstile> c q)"

lemma runs_fromI: "p \<subseteq> pre c \<Longrightarrow> \<turnstile> c q \<Longrightarrow> runs_from p (Some c, q)"
  by (simp add: runs_from_def)

subsection \<open>Interference\<close>

definition preserves :: "'a ann_com \<Rightarrow> 'a set \<Rightarrow> bool" where
  "preserves d A \<longleftrightarrow> (\<forall>(r, step) \<in> atomics d. \<parallel>= (A \<inter> r) step A)"

definition preserves_all :: "'a ann_com \<Rightarrow> 'a ann_com \<Rightarrow> bool" where
  "preserves_all d c \<longleftrightarrow> (\<forall>A \<in> assertions c. preserves d A)"

definition undisturbed :: "'a ann_triple_op \<Rightarrow> 'a ann_triple_op \<Rightarrow> bool" where
  "undisturbed T U \<longleftrightarrow> interfree_aux (com T, post T, com U)"

lemma nothing_to_preserve: "\<parallel>= {} c A"
  by (simp add: com_validity_def SEM_def)

lemma preserves_rules:
  "A \<inter> r \<subseteq> {s. f s \<in> A} \<Longrightarrow> preserves (AnnBasic r f) A"
  "A \<inter> r \<subseteq> leads_to step A \<Longrightarrow> preserves (AnnAwait r {s. True} step) A"
  "A \<inter> (r \<inter> b) \<subseteq> leads_to step A \<Longrightarrow> preserves (AnnAwait r b step) A"
  "preserves c A \<Longrightarrow> preserves d A \<Longrightarrow> preserves (AnnSeq c d) A"
  "preserves c A \<Longrightarrow> preserves d A \<Longrightarrow> preserves (AnnCond1 r b c d) A"
  "preserves c A \<Longrightarrow> preserves (AnnCond2 r b c) A"
  "preserves c A \<Longrightarrow> preserves (AnnWhile r b i c) A"
  "preserves (AnnCheck r b) A"
  by (simp_all add: preserves_def leads_to_valid ball_Un AnnCheck_def nothing_to_preserve)

lemma preserves_all_rules:
  "preserves e r \<Longrightarrow> preserves_all e (AnnBasic r f)"
  "preserves e r \<Longrightarrow> preserves_all e (AnnAwait r b step)"
  "preserves_all e c \<Longrightarrow> preserves_all e d \<Longrightarrow> preserves_all e (AnnSeq c d)"
  "preserves e r \<Longrightarrow> preserves_all e c \<Longrightarrow> preserves_all e d \<Longrightarrow> preserves_all e (AnnCond1 r b c d)"
  "preserves e r \<Longrightarrow> preserves_all e c \<Longrightarrow> preserves_all e (AnnCond2 r b c)"
  "preserves e r \<Longrightarrow> preserves_all e c \<Longrightarrow> preserves_all e (AnnWhile r b r c)"
  "preserves e r \<Longrightarrow> preserves e i \<Longrightarrow> preserves_all e c \<Longrightarrow> preserves_all e (AnnWhile r b i c)"
  "preserves e r \<Longrightarrow> preserves_all e (AnnCheck r b)"
  by (simp_all add: preserves_all_def ball_Un AnnCheck_def preserves_def [of _ "{}"] nothing_to_preserve)

lemma undisturbedI: "preserves d q \<Longrightarrow> preserves_all d c \<Longrightarrow> undisturbed (Some c, q) (Some d, r)"
  by (fastforce simp: undisturbed_def interfree_aux_def preserves_all_def preserves_def)

subsection \<open>The whole outline\<close>

definition ends :: "'a ann_triple_op list \<Rightarrow> 'a set" where
  "ends Ts = {s. \<forall>T \<in> set Ts. s \<in> post T}"

lemma ends_iffs:
  "s \<in> ends [] \<longleftrightarrow> True"
  "s \<in> ends ((c, q) # Ts) \<longleftrightarrow> s \<in> q \<and> s \<in> ends Ts"
  "s \<in> ends (family a b (\<lambda>i. (C i, Q i)) @ Ts) \<longleftrightarrow> (\<forall>i \<in> {a..<b}. s \<in> Q i) \<and> s \<in> ends Ts"
  by (simp_all add: ends_def set_family ball_Un)

theorem family_outline:
  assumes runs: "list_all (runs_from p) Ts" and "each_pair undisturbed Ts" "ends Ts \<subseteq> q"
  shows "\<parallel>- p (Parallel Ts) q"
proof (rule ParallelConseqRule [OF _ Parallel])
  from runs show "p \<subseteq> (\<Inter>i \<in> {i. i < length Ts}. pre (the (com (Ts ! i))))"
    "\<forall>i < length Ts. \<exists>c q. Ts ! i = (Some c, q) \<and> \<turnstile> c q"
    by (fastforce simp: list_all_length runs_from_def)+
  from assms(2) show "interfree Ts"
    unfolding interfree_def each_pair_def sorted_wrt_iff_nth_less undisturbed_def
    by (metis linorder_neqE_nat)
  from assms(3) show "(\<Inter>i \<in> {i. i < length Ts}. post (Ts ! i)) \<subseteq> q"
    by (auto simp: ends_def all_set_conv_all_nth)
qed

lemmas family_rules = family_outline each_thread each_pair_rules runs_fromI
  AnnBasic AnnSeq AnnCond1 AnnCond2 AnnWhile atomic_rules check_rule loop_free_rules
  undisturbedI preserves_rules preserves_all_rules

subsection \<open>Handing over the obligations\<close>

text \<open>The method \<open>(obligation (record_facts) lemmas)\<close> closes one such subgoal. Each lemma has the form
  \<open>conditions \<longrightarrow> claim\<close>. The claim is looked up as by \<open>obligations\<close>, and each condition must be a premise
  of the subgoal.\<close>

lemma obligation_swap: "B \<and> A \<longrightarrow> False \<Longrightarrow> A \<and> B \<longrightarrow> False"
  by blast

text \<open>These run a command forwards, on a state that is a tuple of its fields. Backwards, each assignment
  would put a copy of its update wherever the later ones mention the state.\<close>

lemma leads_to_iffs:
  "s \<in> {s. f s \<in> Q} \<longleftrightarrow> f s \<in> Q"
  "s \<in> leads_to (Basic f) Q \<longleftrightarrow> f s \<in> Q"
  "s \<in> leads_to (Seq c d) Q \<longleftrightarrow> s \<in> leads_to c (leads_to d Q)"
  "s \<in> leads_to (Cond b c d) Q \<longleftrightarrow> (s \<in> b \<longrightarrow> s \<in> leads_to c Q) \<and> (s \<notin> b \<longrightarrow> s \<in> leads_to d Q)"
  by simp_all

lemmas family_unfolds = obligation_unfolds leads_to_iffs id_apply pre_AnnCheck ends_iffs

ML \<open>
structure Family_Obligations =
struct

fun spell_out_tac ctxt record_facts =
  Obligations.spell_out_tac ctxt record_facts @{thms family_unfolds} THEN
    REPEAT_DETERM (eresolve_tac ctxt [conjE] 1);

(*A claim up to the names of its variables, and those variables.*)
fun shape prop =
  let
    val t = Envir.beta_eta_contract prop;
    val variables = Term.fold_aterms (fn a => if is_Var a orelse is_Free a then insert (op =) a else I) t [];
  in (fold Term.lambda variables t, variables) end;

fun table_of lemmas = lemmas
  |> map (fn lemma => Obligations.instance lemma RS mp)
  |> map (fn rule => shape (Thm.concl_of rule) ||> rpair rule)
  |> Termtab.make_list;

fun conditions_tac ctxt =
  (TRY o REPEAT_ALL_NEW (resolve_tac ctxt [conjI])) THEN_ALL_NEW
    (resolve_tac ctxt [TrueI] ORELSE'
      (assume_tac ctxt APPEND' (resolve_tac ctxt [not_sym] THEN' assume_tac ctxt)));

(*An array is a function, so unification could match it in many ways. The shape says which is meant.*)
fun lookup_tac table = Subgoal.FOCUS_PARAMS (fn {context = ctxt, ...} => HEADGOAL (SUBGOAL (fn (goal, i) =>
  let
    val (key, actual) = shape (Logic.strip_assums_concl goal);
    fun instance (formal, rule) =
      Drule.forall_intr_list (map (Thm.cterm_of ctxt) formal) rule
      |> Drule.forall_elim_list (map (Thm.cterm_of ctxt) actual);
  in
    (resolve_tac ctxt (map instance (Termtab.lookup_list table key)) THEN' SOLVED' (conditions_tac ctxt)) i
  end)));

(*On a mere failure, the method before this one would try every other way to take the outline apart.*)
fun refuse_tac ctxt = SUBGOAL (fn (goal, _) =>
  error ("No lemma states this obligation:\n" ^ Syntax.string_of_term ctxt goal));

fun tac ctxt spell_out table =
  let
    val close = resolve_tac ctxt @{thms imp_refl TrueI impI [OF TrueI]} ORELSE' lookup_tac table ctxt ORELSE'
      (resolve_tac ctxt @{thms obligation_swap} THEN' lookup_tac table ctxt);
  in
    SELECT_GOAL (DETERM ((Obligations.outside_bodies_tac ctxt spell_out 1 THEN ALLGOALS close) ORELSE
      (spell_out THEN ALLGOALS (close ORELSE' refuse_tac ctxt))))
  end;

(*Loops and checks repeat their assertions, so most subgoals come several times.*)
fun all_tac tac state =
  let
    val subgoals = Drule.strip_imp_prems (Thm.cprop_of state);
    val distinct = fold (fn g => Termtab.update (Thm.term_of g, g)) subgoals Termtab.empty;
    fun prove (key, subgoal) =
      (case SINGLE (tac 1) (Goal.init subgoal) of
        SOME proved => (key, Goal.conclude proved)
      | NONE => error "An obligation is not of the expected form");
    val proofs = Termtab.make (Par_List.map prove (Termtab.dest distinct));
    fun discharge subgoal th = Thm.implies_elim th (the (Termtab.lookup proofs (Thm.term_of subgoal)));
  in Seq.single (fold discharge subgoals state) end;

end
\<close>

method_setup obligation =
  \<open>Scan.lift (Args.$$$ "(") |-- Attrib.thms --| Scan.lift (Args.$$$ ")") -- Attrib.thms >>
    (fn (record_facts, lemmas) =>
      let val table = Family_Obligations.table_of lemmas
      in fn ctxt => SIMPLE_METHOD'
        (Family_Obligations.tac ctxt (Family_Obligations.spell_out_tac ctxt record_facts) table) end)\<close>
  "close a subgoal of the rules for families by a lemma that states it"

method_setup family_obligations =
  \<open>Scan.lift (Args.$$$ "(") |-- Attrib.thms --| Scan.lift (Args.$$$ ")") -- Attrib.thms >>
    (fn (record_facts, lemmas) => fn ctxt => SIMPLE_METHOD (COND Thm.no_prems no_tac
      (Family_Obligations.all_tac (Family_Obligations.tac ctxt
        (Family_Obligations.spell_out_tac ctxt record_facts) (Family_Obligations.table_of lemmas)))))\<close>
  "the same for all subgoals, each different one once and in parallel"

hide_const (open) each_pair runs_from preserves preserves_all undisturbed ends

end
