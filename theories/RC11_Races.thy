section \<open>Race freedom\<close>

theory RC11_Races
  imports RC11_Assertions OG_Invariant
begin

text \<open>The field \<open>\<sigma>\<close> of the program's state holds its memory. A thread that is about to make a racing
  access can make it, and then \<open>raced\<close> holds. So no reachable configuration is about to race either.\<close>

definition race_free :: "'s set \<Rightarrow> 's program \<Rightarrow> ('s \<Rightarrow> Rstate) \<Rightarrow> bool" where
  "race_free precondition program \<sigma> \<longleftrightarrow>
    (\<forall>threads s. OG_Program.reachable precondition program threads s \<longrightarrow> \<not> raced (\<sigma> s))"

text \<open>The obligation of a command, where \<open>R\<close> has each plain location with each thread that reads it.\<close>

fun cannot_race :: "(L \<times> T) list \<Rightarrow> Rstate \<Rightarrow> T \<Rightarrow> command \<Rightarrow> bool" where
  "cannot_race R \<sigma> t (Load_Plain d) \<longleftrightarrow> latest \<sigma> (Own t) d \<and> (d, t) \<in> set R"
| "cannot_race R \<sigma> t (Store_Plain d _) \<longleftrightarrow>
    latest \<sigma> (Own t) d \<and> (\<forall>u. (d, u) \<in> set R \<longrightarrow> seen \<sigma> (Own t) d u)"
| "cannot_race R \<sigma> t _ \<longleftrightarrow> True"

lemma unraced_kept: "unraced R \<sigma> \<Longrightarrow> cannot_race R \<sigma> t c \<Longrightarrow> unraced R (after t c \<sigma>)"
  by (cases c) (auto simp: unraced_def after_def Let_def make_event_def event_at_def latest_def
      reaches_def reached_def seen_def)

lemma unraced_start: "unraced [] \<sigma> \<Longrightarrow> unraced R \<sigma>"
  by (simp add: unraced_def)

theorem auxiliary_race_free:
  assumes "\<parallel>- p c q" "OG_Erasure.erases_to erase plans labels c program" "precondition \<subseteq> erase ` p"
    and "p \<subseteq> {s. unraced R (own s)}" "keeps_all {s. unraced R (own s)} c" "\<forall>s. \<sigma> (erase s) = own s"
  shows "race_free precondition program \<sigma>"
  using auxiliary_invariant [OF assms(1-5)] assms(6) by (force simp: race_free_def unraced_def)

end
