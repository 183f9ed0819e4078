section \<open>Assertions on RC11 states\<close>

theory RC11_Assertions
  imports RC11_Memory C11_Assertions
begin

text \<open>The assertions of RC11-RAR that name no view are used as they are, on \<open>mem \<sigma>\<close>. Those below take
  any view where the paper's take a thread. They ask only whether a view has reached a write, whether
  it has passed one, and which reads it has seen.\<close>

definition reached :: "view \<Rightarrow> L \<Rightarrow> W \<Rightarrow> bool" where
  "reached f x w \<longleftrightarrow> \<not> tst (at f x) < tst w"

definition passed :: "view \<Rightarrow> L \<Rightarrow> W \<Rightarrow> bool" where
  "passed f x w \<longleftrightarrow> tst w < tst (at f x)"

definition visible :: "Rstate \<Rightarrow> viewer \<Rightarrow> L \<Rightarrow> W \<Rightarrow> bool" where
  "visible \<sigma> V x w \<longleftrightarrow> \<not> passed (views \<sigma> V) x w"

definition reaches :: "Rstate \<Rightarrow> viewer \<Rightarrow> L \<Rightarrow> W \<Rightarrow> bool" where
  "reaches \<sigma> V x w \<longleftrightarrow> reached (views \<sigma> V) x w"

definition latest :: "Rstate \<Rightarrow> viewer \<Rightarrow> L \<Rightarrow> bool" where
  "latest \<sigma> V x \<longleftrightarrow> reaches \<sigma> V x (lastWr (mem \<sigma>) x)"

definition seen :: "Rstate \<Rightarrow> viewer \<Rightarrow> L \<Rightarrow> T \<Rightarrow> bool" where
  "seen \<sigma> V d u \<longleftrightarrow> has_seen (views \<sigma> V) d u"

subsection \<open>Observations\<close>

definition definite :: "L \<Rightarrow> viewer \<Rightarrow> V \<Rightarrow> Rstate \<Rightarrow> bool"  ("[_ =\<^bsub>_\<^esub> _]" [1000, 0, 0] 1000) where
  "[x =\<^bsub>V\<^esub> v] \<sigma> \<longleftrightarrow> latest \<sigma> V x \<and> value (mem \<sigma>) (lastWr (mem \<sigma>) x) = v"

definition possible :: "L \<Rightarrow> viewer \<Rightarrow> V \<Rightarrow> Rstate \<Rightarrow> bool"  ("[_ \<approx>\<^bsub>_\<^esub> _]" [1000, 0, 0] 1000) where
  "[x \<approx>\<^bsub>V\<^esub> v] \<sigma> \<longleftrightarrow> (\<exists>w \<in> writes_on (mem \<sigma>) x. visible \<sigma> V x w \<and> value (mem \<sigma>) w = v)"

text \<open>The write need not be releasing: after a releasing fence a relaxed one carries a view too.\<close>

definition conditional :: "L \<Rightarrow> V \<Rightarrow> L \<Rightarrow> viewer \<Rightarrow> V \<Rightarrow> Rstate \<Rightarrow> bool"
    ("[_ = _]\<lparr>_ =\<^bsub>_\<^esub> _\<rparr>" [1000, 51, 1000, 0, 0] 1000) where
  "[x = u]\<lparr>y =\<^bsub>V\<^esub> v\<rparr> \<sigma> \<longleftrightarrow> (\<forall>w \<in> writes_on (mem \<sigma>) x.
    visible \<sigma> V x w \<and> value (mem \<sigma>) w = u \<longrightarrow> [y =\<^bsub>Carried w\<^esub> v] \<sigma>)"

definition encountered :: "L \<Rightarrow> viewer \<Rightarrow> V \<Rightarrow> Rstate \<Rightarrow> bool"  ("[_ =\<^sup>e\<^bsub>_\<^esub> _]" [1000, 0, 0] 1000) where
  "[x =\<^sup>e\<^bsub>V\<^esub> v] \<sigma> \<longleftrightarrow> (\<exists>w \<in> writes_on (mem \<sigma>) x. reaches \<sigma> V x w \<and> value (mem \<sigma>) w = v)"

subsection \<open>The start of a program\<close>

text \<open>A plain location with an initial value has no read that a view has yet to see.\<close>

definition unread :: "Rstate \<Rightarrow> L \<Rightarrow> bool" where
  "unread \<sigma> d \<longleftrightarrow> (\<forall>V u. seen \<sigma> V d u)"

text \<open>No race has occurred, and the list has each plain location with each thread that has read it.\<close>

definition unraced :: "(L \<times> T) list \<Rightarrow> Rstate \<Rightarrow> bool" where
  "unraced R \<sigma> \<longleftrightarrow> \<not> raced \<sigma> \<and> readers \<sigma> \<subseteq> set R"

end
