section \<open>Assertions on RC11-RAR states\<close>

theory C11_Assertions
  imports C11_Memory
begin

subsection \<open>Observations\<close>

text \<open>Definite observation: thread \<open>t\<close> can read only the last write to \<open>x\<close>, whose value is \<open>v\<close>.\<close>

definition d_obs :: "L \<Rightarrow> T \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> bool"  ("[_ =\<^sub>_ _]" [1000, 1000, 0] 1000) where
  "[x =\<^sub>t v] \<sigma> \<longleftrightarrow> tview \<sigma> t x = lastWr \<sigma> x \<and> value \<sigma> (lastWr \<sigma> x) = v"

text \<open>The same for the view that a write carries.\<close>

definition carries :: "Cstate \<Rightarrow> W \<Rightarrow> L \<Rightarrow> V \<Rightarrow> bool" where
  "carries \<sigma> w y v \<longleftrightarrow> mview \<sigma> w y = lastWr \<sigma> y \<and> value \<sigma> (lastWr \<sigma> y) = v"

text \<open>The write \<open>w'\<close> to \<open>y\<close> is not behind the view that \<open>w\<close> carries.\<close>

definition visible_from :: "Cstate \<Rightarrow> W \<Rightarrow> L \<Rightarrow> W \<Rightarrow> bool" where
  "visible_from \<sigma> w y w' \<longleftrightarrow> \<not> tst w' < tst (mview \<sigma> w y)"

text \<open>Possible observation: \<open>t\<close> may read \<open>v\<close> from \<open>x\<close>.\<close>

definition p_obs :: "L \<Rightarrow> T \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> bool"  ("[_ \<approx>\<^sub>_ _]" [1000, 1000, 0] 1000) where
  "[x \<approx>\<^sub>t v] \<sigma> \<longleftrightarrow> (\<exists>w \<in> visible_writes \<sigma> t x. value \<sigma> w = v)"

text \<open>Conditional observation: if \<open>t\<close> acquires \<open>u\<close> from \<open>x\<close>, it then observes \<open>v\<close> in \<open>y\<close>.\<close>

definition c_obs :: "L \<Rightarrow> V \<Rightarrow> L \<Rightarrow> T \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> bool"
    ("[_ = _]\<lparr>_ =\<^sub>_ _\<rparr>" [1000, 51, 1000, 1000, 0] 1000) where
  "[x = u]\<lparr>y =\<^sub>t v\<rparr> \<sigma> \<longleftrightarrow>
    (\<forall>w \<in> visible_writes \<sigma> t x. value \<sigma> w = u \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v)"

subsection \<open>The history of a location\<close>

text \<open>Value order: some write of \<open>m\<close> precedes some write of \<open>n\<close>; and besides, each precedes each.\<close>

definition p_vorder :: "V \<Rightarrow> L \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> bool"  ("[_ \<prec>\<^sub>_ _]" [0, 1000, 0] 1000) where
  "[m \<prec>\<^sub>x n] \<sigma> \<longleftrightarrow>
    (\<exists>w \<in> writes_on \<sigma> x. value \<sigma> w = m \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = n \<and> tst w < tst w'))"

definition d_vorder :: "V \<Rightarrow> L \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> bool"  ("[_ \<prec>\<prec>\<^sub>_ _]" [0, 1000, 0] 1000) where
  "[m \<prec>\<prec>\<^sub>x n] \<sigma> \<longleftrightarrow>
    (\<forall>w \<in> writes_on \<sigma> x. value \<sigma> w = m \<longrightarrow>
      (\<forall>w' \<in> writes_on \<sigma> x. value \<sigma> w' = n \<longrightarrow> tst w < tst w')) \<and>
    [m \<prec>\<^sub>x n] \<sigma>"

text \<open>The first write to \<open>x\<close> has value \<open>v\<close>; and \<open>x\<close> has one write, relaxed, of value \<open>v\<close>.\<close>

definition init :: "Cstate \<Rightarrow> L \<Rightarrow> V \<Rightarrow> bool" where
  "init \<sigma> x v \<longleftrightarrow>
    (\<exists>w \<in> writes_on \<sigma> x. value \<sigma> w = v \<and> (\<forall>w' \<in> writes_on \<sigma> x. w' \<noteq> w \<longrightarrow> tst w < tst w'))"

definition only_write :: "Cstate \<Rightarrow> L \<Rightarrow> V \<Rightarrow> bool" where
  "only_write \<sigma> x v \<longleftrightarrow> (\<exists>w. writes_on \<sigma> x = {w} \<and> value \<sigma> w = v \<and> \<not> releasing \<sigma> w)"

text \<open>Occurrence: \<open>n\<close> has not been written since the initial \<open>i\<close>; \<open>n\<close> has been written at most once.\<close>

definition no_val :: "L \<Rightarrow> V \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> bool"  ("[\<zero>\<^sub>_ _]\<^sub>_" [1000, 0, 1000] 1000) where
  "[\<zero>\<^sub>x n]\<^sub>i \<sigma> \<longleftrightarrow> init \<sigma> x i \<and> \<not> [i \<prec>\<^sub>x n] \<sigma>"

definition amo :: "L \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> bool"  ("[\<one>\<^sub>_ _]" [1000, 0] 1000) where
  "[\<one>\<^sub>x n] \<sigma> \<longleftrightarrow> \<not> [n \<prec>\<^sub>x n] \<sigma>"

text \<open>Encountered value: the view of \<open>t\<close> has reached or passed a write of \<open>v\<close>.\<close>

definition enc :: "L \<Rightarrow> T \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> bool"  ("[_ =\<^sup>e\<^sub>_ _]" [1000, 1000, 0] 1000) where
  "[x =\<^sup>e\<^sub>t v] \<sigma> \<longleftrightarrow> (\<exists>w \<in> writes_on \<sigma> x. tst w \<le> tst (tview \<sigma> t x) \<and> value \<sigma> w = v)"

text \<open>Every write to \<open>x\<close> but the last is covered, and the last has value \<open>v\<close>.\<close>

definition covered_v :: "L \<Rightarrow> V \<Rightarrow> Cstate \<Rightarrow> bool"  ("cvd[_, _]" [0, 0] 1000) where
  "cvd[x, v] \<sigma> \<longleftrightarrow> (\<forall>w \<in> writes_on \<sigma> x. w \<notin> covered \<sigma> \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v)"

end
