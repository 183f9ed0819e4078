section \<open>Concrete states\<close>

theory C11_Sample
  imports C11_Assertions C11_Wellformed
begin

text \<open>A sample is a state written out in full: a counterexample, or an initial state. Every location
  has a write at timestamp \<open>0\<close>. The lists give the later writes, the values, the releasing and the
  covered writes, the views of threads, the views of writes, and the next choice. What is not listed
  is \<open>0\<close>, and what would break \<open>wfs\<close> is ignored.\<close>

primrec entry :: "('a \<times> 'b :: zero) list \<Rightarrow> 'a \<Rightarrow> 'b" where
  "entry [] k = 0"
| "entry (e # es) k = (if fst e = k then snd e else entry es k)"

primrec listed_on :: "W list \<Rightarrow> L \<Rightarrow> W set" where
  "listed_on [] x = {(x, 0)}"
| "listed_on (w # ws) x = (if var w = x then insert w (listed_on ws x) else listed_on ws x)"

definition listed :: "W list \<Rightarrow> L \<Rightarrow> TS \<Rightarrow> W" where
  "listed ws x q = (if (x, q) \<in> set ws then (x, q) else (x, 0))"

definition sample ::
  "W list \<Rightarrow> (W \<times> V) list \<Rightarrow> W list \<Rightarrow> W list \<Rightarrow> ((T \<times> L) \<times> TS) list \<Rightarrow> ((W \<times> L) \<times> TS) list \<Rightarrow>
    W \<times> TS \<Rightarrow> Cstate" where
  "sample ws vs rs cs tv mv c =
    \<lparr>writes = {w. w \<in> listed_on ws (var w)},
     covered = {w \<in> set cs. w \<in> listed_on ws (var w) \<and> (\<exists>w' \<in> listed_on ws (var w). tst w < tst w')},
     mods = \<lambda>w. \<lparr>val = entry vs w, rel = w \<in> set rs\<rparr>,
     tview = \<lambda>t x. listed ws x (entry tv (t, x)),
     mview = \<lambda>w x. listed ws x (if var w = x then tst w else entry mv (w, x)),
     choices = \<lambda>_. c\<rparr>"

lemma listed_on_iff: "w \<in> listed_on ws x \<longleftrightarrow> var w = x \<and> (tst w = 0 \<or> w \<in> set ws)"
  by (induction ws) (auto simp: prod_eq_iff)

lemma writes_on_sample: "writes_on (sample ws vs rs cs tv mv c) x = listed_on ws x"
  by (auto simp: writes_on_def sample_def listed_on_iff)

lemma wfs_sample: "wfs (sample ws vs rs cs tv mv c)" (is "wfs ?\<sigma>")
proof -
  have finite: "finite (listed_on ws x)" for x
    by (induction ws) simp_all
  then have "lastWr ?\<sigma> x \<notin> covered ?\<sigma>" for x
    unfolding lastWr_def writes_on_sample by (auto simp: sample_def not_less)
  moreover have "listed ws x q \<in> listed_on ws x" for x q
    by (simp add: listed_def listed_on_iff)
  moreover have "listed ws (var w) (tst w) = w" if "w \<in> listed_on ws (var w)" for w
    using that by (cases w) (auto simp: listed_def listed_on_iff)
  ultimately show ?thesis
    using finite unfolding wfs_def [of ?\<sigma>] writes_on_sample
    by (simp add: sample_def Collect_mono del: split_paired_All)
qed

text \<open>With these rules the simplifier evaluates any assertion and operation on a sample.\<close>

lemma sample_simps:
  assumes "\<sigma> = sample ws vs rs cs tv mv c"
  shows "wfs \<sigma>"
    "writes_on \<sigma> x = listed_on ws x"
    "w \<in> covered \<sigma> \<longleftrightarrow>
      w \<in> set cs \<and> w \<in> listed_on ws (var w) \<and> (\<exists>w' \<in> listed_on ws (var w). tst w < tst w')"
    "value \<sigma> w = entry vs w"
    "releasing \<sigma> w \<longleftrightarrow> w \<in> set rs"
    "tview \<sigma> t x = listed ws x (entry tv (t, x))"
    "mview \<sigma> w x = listed ws x (if var w = x then tst w else entry mv (w, x))"
    "choices \<sigma> n = c"
  unfolding assms writes_on_sample
  by (rule wfs_sample) (simp_all add: sample_def value_def releasing_def)

lemma bounded_assertions:
  "[x \<approx>\<^sub>t v] \<sigma> \<longleftrightarrow> (\<exists>w \<in> writes_on \<sigma> x. tst (tview \<sigma> t x) \<le> tst w \<and> value \<sigma> w = v)"
  "[x = u]\<lparr>y =\<^sub>t v\<rparr> \<sigma> \<longleftrightarrow> (\<forall>w \<in> writes_on \<sigma> x.
    tst (tview \<sigma> t x) \<le> tst w \<and> value \<sigma> w = u \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v)"
  "only_write \<sigma> x v \<longleftrightarrow>
    (\<exists>w \<in> writes_on \<sigma> x. (\<forall>w' \<in> writes_on \<sigma> x. w' = w) \<and> value \<sigma> w = v \<and> \<not> releasing \<sigma> w)"
  unfolding p_obs_def c_obs_def only_write_def visible_writes_def by blast+

lemmas evaluation = bounded_assertions
  d_obs_def carries_def visible_from_def p_vorder_def d_vorder_def init_def no_val_def amo_def
  enc_def covered_v_def
  WrX_def WrR_def RdX_def RdA_def Upd_def Faa_def Cas_def read_at_def write_at_def update_at_def
  pick_def getTS_def directly_after_def update_trans_def write_trans_simps tview_read_trans
  join_views_def visible_iff lastWr_def listed_def Let_def

text \<open>A quantifier is best spelled out over its writes before its body is looked at.\<close>

lemma range_first: "A = B \<Longrightarrow> Ball A P \<longleftrightarrow> Ball B P" "A = B \<Longrightarrow> Bex A P \<longleftrightarrow> Bex B P"
  by simp_all

lemmas vacuous = ball_triv bex_triv

hide_const (open) entry listed_on listed

end
