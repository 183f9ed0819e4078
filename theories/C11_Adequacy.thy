section \<open>The operations against a relational semantics\<close>

theory C11_Adequacy
  imports C11_Wellformed
begin

text \<open>The commands of \<open>HOL-Hoare_Parallel\<close> are functions, so an operation takes its choices from the
  state. This theory shows that nothing is lost or gained by that.\<close>

subsection \<open>The relational semantics\<close>

text \<open>These relations ignore the stream of choices.\<close>

definition same_memory :: "Cstate \<Rightarrow> Cstate \<Rightarrow> bool" where
  "same_memory \<sigma>' \<sigma> \<longleftrightarrow> (\<exists>cs. \<sigma>' = \<sigma>\<lparr>choices := cs\<rparr>)"

definition read_step :: "bool \<Rightarrow> L \<Rightarrow> T \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> Cstate \<Rightarrow> bool" where
  "read_step a x t v \<sigma> \<sigma>' \<longleftrightarrow>
    (\<exists>w \<in> visible_writes \<sigma> t x. value \<sigma> w = v \<and> same_memory \<sigma>' (read_trans t a w \<sigma>))"

definition write_step :: "bool \<Rightarrow> L \<Rightarrow> T \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> Cstate \<Rightarrow> bool" where
  "write_step r x t v \<sigma> \<sigma>' \<longleftrightarrow>
    (\<exists>w \<in> visible_writes \<sigma> t x. \<exists>ts. w \<notin> covered \<sigma> \<and> directly_after \<sigma> w ts \<and>
      same_memory \<sigma>' (write_trans t r w v \<sigma> ts))"

definition update_step :: "V \<Rightarrow> L \<Rightarrow> T \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> Cstate \<Rightarrow> bool" where
  "update_step u x t v \<sigma> \<sigma>' \<longleftrightarrow>
    (\<exists>w \<in> visible_writes \<sigma> t x. \<exists>ts. w \<notin> covered \<sigma> \<and> directly_after \<sigma> w ts \<and> value \<sigma> w = u \<and>
      same_memory \<sigma>' (update_trans t w v \<sigma> ts))"

datatype operation = Read bool L | Write bool L V | Swap L V | Fetch_Add L V | Compare_Swap L V V

text \<open>A step of thread \<open>t\<close> that returns \<open>u\<close>. A write returns \<open>0\<close>.\<close>

primrec step :: "T \<Rightarrow> operation \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> Cstate \<Rightarrow> bool" where
  "step t (Read a x) u \<sigma> \<sigma>' \<longleftrightarrow> read_step a x t u \<sigma> \<sigma>'"
| "step t (Write r x v) u \<sigma> \<sigma>' \<longleftrightarrow> u = 0 \<and> write_step r x t v \<sigma> \<sigma>'"
| "step t (Swap x v) u \<sigma> \<sigma>' \<longleftrightarrow> update_step u x t v \<sigma> \<sigma>'"
| "step t (Fetch_Add x v) u \<sigma> \<sigma>' \<longleftrightarrow> update_step u x t (u + v) \<sigma> \<sigma>'"
| "step t (Compare_Swap x old v) u \<sigma> \<sigma>' \<longleftrightarrow>
    (if u = old then update_step u x t v \<sigma> \<sigma>' else read_step True x t u \<sigma> \<sigma>')"

inductive run :: "(T \<times> operation) list \<Rightarrow> V list \<Rightarrow> Cstate \<Rightarrow> Cstate \<Rightarrow> bool" where
  "same_memory \<sigma>' \<sigma> \<Longrightarrow> run [] [] \<sigma> \<sigma>'"
| "step t p u \<sigma> \<sigma>' \<Longrightarrow> run ps us \<sigma>' \<sigma>'' \<Longrightarrow> run ((t, p) # ps) (u # us) \<sigma> \<sigma>''"

subsection \<open>The functional semantics\<close>

text \<open>The same operations, as the functions that commands call.\<close>

primrec perform :: "T \<Rightarrow> operation \<Rightarrow> Cstate \<Rightarrow> Cstate \<times> V" where
  "perform t (Read a x) \<sigma> = (if a then RdA x t \<sigma> else RdX x t \<sigma>)"
| "perform t (Write r x v) \<sigma> = (if r then WrR x v t \<sigma> else WrX x v t \<sigma>, 0)"
| "perform t (Swap x v) \<sigma> = Upd x v t \<sigma>"
| "perform t (Fetch_Add x v) \<sigma> = Faa x v t \<sigma>"
| "perform t (Compare_Swap x old v) \<sigma> = Cas x old v t \<sigma>"

fun execute :: "(T \<times> operation) list \<Rightarrow> Cstate \<Rightarrow> Cstate \<times> V list" where
  "execute [] \<sigma> = (\<sigma>, [])"
| "execute ((t, p) # ps) \<sigma> =
    (let (\<sigma>', u) = perform t p \<sigma>; (\<sigma>'', us) = execute ps \<sigma>' in (\<sigma>'', u # us))"

subsection \<open>Every operation takes a step\<close>

text \<open>Whatever the stream holds, the write that is picked is a legal one.\<close>

lemma choices_update_commute [simp]:
  "read_trans t a w (choices_update f \<sigma>) = choices_update f (read_trans t a w \<sigma>)"
  "write_trans t r w v (choices_update f \<sigma>) ts = choices_update f (write_trans t r w v \<sigma> ts)"
  "update_trans t w v (choices_update f \<sigma>) ts = choices_update f (update_trans t w v \<sigma> ts)"
  by (cases \<sigma>; simp add: read_trans_def write_trans_def update_trans_def releasing_def Let_def)+

lemma same_memory_choices_update [simp]:
  "same_memory (choices_update f \<sigma>) \<sigma>"
  "same_memory \<sigma>' (choices_update f \<sigma>) \<longleftrightarrow> same_memory \<sigma>' \<sigma>"
  by (cases \<sigma>; simp add: same_memory_def)+

lemma step_wfs:
  assumes "wfs \<sigma>"
  shows "read_step a x t v \<sigma> \<sigma>' \<Longrightarrow> wfs \<sigma>'"
    and "write_step r x t v \<sigma> \<sigma>' \<Longrightarrow> wfs \<sigma>'"
    and "update_step u x t v \<sigma> \<sigma>' \<Longrightarrow> wfs \<sigma>'"
  by (auto simp: read_step_def write_step_def update_step_def same_memory_def visible_iff
      writes_on_iff wfs_read_trans wfs_write_trans wfs_update_trans assms)

context
  fixes \<sigma> :: Cstate
  assumes wfs: "wfs \<sigma>"
begin

lemma pick_visible: "pick \<sigma> t x legal \<in> visible_writes \<sigma> t x"
  by (simp add: pick_def Let_def last_visible wfs)

lemma pick_legal: "legal (lastWr \<sigma> x) \<Longrightarrow> legal (pick \<sigma> t x legal)"
  by (simp add: pick_def Let_def)

lemma getTS_directly_after: "directly_after \<sigma> w (getTS \<sigma> w)"
  using someI_ex [OF directly_after_exists [OF wfs]] by (simp add: getTS_def Let_def)

lemma read_at_step:
  "w \<in> visible_writes \<sigma> t x \<Longrightarrow> read_step a x t (value \<sigma> w) \<sigma> (fst (read_at t a w \<sigma>))"
  unfolding read_step_def read_at_def by (rule bexI) simp_all

lemma write_at_step:
  "w \<in> visible_writes \<sigma> t x \<Longrightarrow> w \<notin> covered \<sigma> \<Longrightarrow> write_step r x t v \<sigma> (write_at t r w v \<sigma>)"
  unfolding write_step_def write_at_def
  by (intro bexI [of _ w] exI [of _ "getTS \<sigma> w"]) (simp_all add: getTS_directly_after)

lemma update_at_step:
  "w \<in> visible_writes \<sigma> t x \<Longrightarrow> w \<notin> covered \<sigma> \<Longrightarrow>
    update_step (value \<sigma> w) x t v \<sigma> (fst (update_at t w v \<sigma>))"
  unfolding update_step_def update_at_def
  by (intro bexI [of _ w] exI [of _ "getTS \<sigma> w"]) (simp_all add: getTS_directly_after)

lemma perform_step: "step t p (snd (perform t p \<sigma>)) \<sigma> (fst (perform t p \<sigma>))"
proof -
  have "getVWNC \<sigma> t x \<notin> covered \<sigma>" for x
    by (rule pick_legal) (rule last_uncovered [OF wfs])
  moreover have "value \<sigma> w = u \<longrightarrow> w \<notin> covered \<sigma>"
    if "w = pick \<sigma> t x (\<lambda>w. value \<sigma> w = u \<longrightarrow> w \<notin> covered \<sigma>)" for w x u
    unfolding that by (rule pick_legal) (simp add: last_uncovered wfs)
  moreover have "snd (read_at t a w \<sigma>) = value \<sigma> w" "snd (update_at t w v \<sigma>) = value \<sigma> w" for a w v
    by (simp_all add: read_at_def update_at_def)
  moreover have "update_step u x t v \<sigma> (fst (update_at t w v \<sigma>))"
    if "value \<sigma> w = u" "w \<in> visible_writes \<sigma> t x" "w \<notin> covered \<sigma>" for u x v w
    using that update_at_step by blast
  ultimately show ?thesis
    by (cases p) (auto simp: WrX_def WrR_def RdX_def RdA_def Upd_def Faa_def Cas_def Let_def
        read_at_step write_at_step pick_visible)
qed

text \<open>The operations keep states well formed.\<close>

corollary wfs_perform: "wfs (fst (perform t p \<sigma>))"
  using perform_step [of t p] step_wfs [OF wfs]
  by (cases p) (auto simp del: perform.simps split: if_splits)

end

subsection \<open>Every step is an operation, for some choice\<close>

text \<open>Put the write and the timestamp of the step at the head of the stream.\<close>

lemma step_perform:
  assumes "step t p u \<sigma> \<sigma>'"
  shows "\<exists>w ts. perform t p (\<sigma>\<lparr>choices := case_nat (w, ts) cs\<rparr>) = (\<sigma>'\<lparr>choices := cs\<rparr>, u)"
proof -
  let ?\<sigma> = "\<lambda>w ts. \<sigma>\<lparr>choices := case_nat (w, ts) cs\<rparr>"
  have picks: "pick (?\<sigma> w ts) t x legal = w" if "w \<in> visible_writes \<sigma> t x" "legal w"
    for w ts x legal
    using that by (simp add: pick_def)
  have stamps: "getTS (?\<sigma> w ts) w = ts" if "directly_after \<sigma> w ts" for w ts
    using that by (simp add: getTS_def)
  have read: "\<exists>w ts. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = u \<and>
      read_at t a w (?\<sigma> w ts) = (\<sigma>'\<lparr>choices := cs\<rparr>, u)" if "read_step a x t u \<sigma> \<sigma>'" for a x
    using that by (fastforce simp: read_step_def same_memory_def read_at_def o_def)
  have "write": "\<exists>w ts. w \<in> visible_writes \<sigma> t x \<and> w \<notin> covered \<sigma> \<and>
      write_at t r w v (?\<sigma> w ts) = \<sigma>'\<lparr>choices := cs\<rparr>" if "write_step r x t v \<sigma> \<sigma>'" for r x v
  proof -
    from that obtain w ts cs' where "w \<in> visible_writes \<sigma> t x" "w \<notin> covered \<sigma>"
      "directly_after \<sigma> w ts" "\<sigma>' = (write_trans t r w v \<sigma> ts)\<lparr>choices := cs'\<rparr>"
      unfolding write_step_def same_memory_def by blast
    then show ?thesis
      by (intro exI [of _ w] exI [of _ ts]) (simp add: write_at_def stamps o_def)
  qed
  have update: "\<exists>w ts. w \<in> visible_writes \<sigma> t x \<and> w \<notin> covered \<sigma> \<and> value \<sigma> w = u \<and>
      update_at t w v (?\<sigma> w ts) = (\<sigma>'\<lparr>choices := cs\<rparr>, u)" if "update_step u x t v \<sigma> \<sigma>'" for x v
  proof -
    from that obtain w ts cs' where "w \<in> visible_writes \<sigma> t x" "w \<notin> covered \<sigma>" "value \<sigma> w = u"
      "directly_after \<sigma> w ts" "\<sigma>' = (update_trans t w v \<sigma> ts)\<lparr>choices := cs'\<rparr>"
      unfolding update_step_def same_memory_def by blast
    then show ?thesis
      by (intro exI [of _ w] exI [of _ ts]) (simp add: update_at_def stamps o_def)
  qed
  note operations = WrX_def WrR_def RdX_def RdA_def Upd_def Faa_def Cas_def Let_def picks
  show ?thesis
  proof (cases p)
    case (Read a x)
    with assms have "read_step a x t u \<sigma> \<sigma>'"
      by simp
    from read [OF this] show ?thesis
      by (elim ex_forward conjE) (cases a; simp add: Read operations)
  next
    case (Write r x v)
    with assms have "write_step r x t v \<sigma> \<sigma>'" "u = 0"
      by simp_all
    from "write" [OF this(1)] show ?thesis
      by (elim ex_forward conjE) (cases r; simp add: Write operations \<open>u = 0\<close>)
  next
    case (Swap x v)
    with assms have "update_step u x t v \<sigma> \<sigma>'"
      by simp
    from update [OF this] show ?thesis
      by (elim ex_forward conjE) (simp add: Swap operations)
  next
    case (Fetch_Add x v)
    with assms have "update_step u x t (u + v) \<sigma> \<sigma>'"
      by simp
    from update [OF this] show ?thesis
      by (elim ex_forward conjE) (simp add: Fetch_Add operations)
  next
    case (Compare_Swap x old v)
    with assms consider "update_step u x t v \<sigma> \<sigma>'" "u = old" | "read_step True x t u \<sigma> \<sigma>'" "u \<noteq> old"
      by (cases "u = old") simp_all
    then show ?thesis
    proof cases
      case 1
      from update [OF this(1)] show ?thesis
        by (elim ex_forward conjE) (simp add: Compare_Swap operations 1)
    next
      case 2
      from read [OF this(1)] show ?thesis
        by (elim ex_forward conjE) (simp add: Compare_Swap operations 2)
    qed
  qed
qed

subsection \<open>Adequacy\<close>

lemma step_choices_update [simp]: "step t p u (choices_update f \<sigma>) \<sigma>' \<longleftrightarrow> step t p u \<sigma> \<sigma>'"
  by (cases p) (simp_all add: read_step_def write_step_def update_step_def)

lemma execute_run:
  assumes "wfs \<sigma>" "execute ps (\<sigma>\<lparr>choices := cs\<rparr>) = (\<sigma>'\<lparr>choices := cs'\<rparr>, us)"
  shows "run ps us \<sigma> \<sigma>'"
  using assms
proof (induction ps arbitrary: \<sigma> cs us)
  case Nil
  then have "same_memory \<sigma>' \<sigma>" "us = []"
    by (cases \<sigma>; cases \<sigma>'; simp add: same_memory_def)+
  then show ?case
    by (simp add: run.intros)
next
  case (Cons tp ps)
  obtain t p next_\<sigma> u where tp: "tp = (t, p)" and first: "perform t p (\<sigma>\<lparr>choices := cs\<rparr>) = (next_\<sigma>, u)"
    by (meson surj_pair)
  have wfs: "wfs (\<sigma>\<lparr>choices := cs\<rparr>)"
    using Cons by simp
  from Cons.prems obtain us' where "us = u # us'" "execute ps next_\<sigma> = (\<sigma>'\<lparr>choices := cs'\<rparr>, us')"
    by (auto simp: tp first split: prod.splits)
  with Cons.IH [of next_\<sigma> "choices next_\<sigma>"] show ?case
    using perform_step [OF wfs, of t p] wfs_perform [OF wfs, of t p]
    by (auto simp: tp first intro: run.intros)
qed

lemma run_execute:
  "run ps us \<sigma> \<sigma>' \<Longrightarrow> \<exists>cs. execute ps (\<sigma>\<lparr>choices := cs\<rparr>) = (\<sigma>'\<lparr>choices := cs'\<rparr>, us)"
proof (induction rule: run.induct)
  case (1 \<sigma>' \<sigma>)
  then show ?case
    by (auto simp: same_memory_def)
next
  case (2 t p u \<sigma> \<sigma>' ps us \<sigma>'')
  then obtain cs where "execute ps (\<sigma>'\<lparr>choices := cs\<rparr>) = (\<sigma>''\<lparr>choices := cs'\<rparr>, us)"
    by blast
  moreover obtain c where "perform t p (\<sigma>\<lparr>choices := c\<rparr>) = (\<sigma>'\<lparr>choices := cs\<rparr>, u)"
    using step_perform [OF \<open>step t p u \<sigma> \<sigma>'\<close>] by blast
  ultimately show ?case
    by (intro exI [of _ c]) simp
qed

text \<open>Over all streams of choices, the operations give exactly the runs of the relations.\<close>

theorem adequacy:
  assumes "wfs \<sigma>"
  shows "run ps us \<sigma> \<sigma>' \<longleftrightarrow> (\<exists>cs cs'. execute ps (\<sigma>\<lparr>choices := cs\<rparr>) = (\<sigma>'\<lparr>choices := cs'\<rparr>, us))"
  using execute_run [OF assms] run_execute by blast

hide_const (open) Read Write Swap Fetch_Add Compare_Swap step run perform execute

end
