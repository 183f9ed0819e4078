section \<open>Families and arrays under all of RC11\<close>

theory OGCert_RC11_Families
  imports OGCert_RC11 OGCert_Families
begin

subsection \<open>Commands with an element for a target\<close>

syntax
  "_CommandInto" :: "element \<Rightarrow> command \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("_ \<leftarrow> [_]\<^sub>_ \<acute>_" [0, 0, 1000, 0] 0)
  "_FlagInto" :: "element \<Rightarrow> command \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("_, '_ \<leftarrow> [_]\<^sub>_ \<acute>_" [0, 0, 1000, 0] 0)
  "_BothInto" :: "element \<Rightarrow> element \<Rightarrow> command \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("_, _ \<leftarrow> [_]\<^sub>_ \<acute>_" [0, 0, 0, 1000, 0] 0)
  "_FirstInto" :: "element \<Rightarrow> idt \<Rightarrow> command \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("_, \<acute>_ \<leftarrow> [_]\<^sub>_ \<acute>_" [0, 0, 0, 1000, 0] 0)
  "_SecondInto" :: "idt \<Rightarrow> element \<Rightarrow> command \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("\<acute>_, _ \<leftarrow> [_]\<^sub>_ \<acute>_" [0, 0, 0, 1000, 0] 0)

translations
  "_CommandInto r c t s" \<rightharpoonup> "_Into r s (CONST returned t c \<acute>s) (CONST after t c \<acute>s)"
  "_FlagInto b c t s" \<rightharpoonup> "_Into b s (CONST succeeded t c \<acute>s) (CONST after t c \<acute>s)"
  "_BothInto b r c t s" \<rightharpoonup> "\<guillemotleft>_assign b (CONST succeeded t c \<acute>s)
    (_assign r (CONST returned t c \<acute>s) \<acute>(_update_name s (\<lambda>_. CONST after t c \<acute>s)))\<guillemotright>"
  "_FirstInto b r c t s" \<rightharpoonup> "\<guillemotleft>_assign b (CONST succeeded t c \<acute>s)
    (_update_name r (\<lambda>_. CONST returned t c \<acute>s) \<acute>(_update_name s (\<lambda>_. CONST after t c \<acute>s)))\<guillemotright>"
  "_SecondInto b r c t s" \<rightharpoonup> "\<guillemotleft>_update_name b (\<lambda>_. CONST succeeded t c \<acute>s)
    (_assign r (CONST returned t c \<acute>s) \<acute>(_update_name s (\<lambda>_. CONST after t c \<acute>s)))\<guillemotright>"

subsection \<open>Race freedom\<close>

text \<open>As in \<open>RC11_Races\<close>, but the list has each plain array with a set of threads that read it.\<close>

definition unraced_among :: "(nat \<times> V set) list \<Rightarrow> Rstate \<Rightarrow> bool" where
  "unraced_among R \<sigma> \<longleftrightarrow> \<not> raced \<sigma> \<and>
    (\<forall>(d, t) \<in> readers \<sigma>. \<exists>(a, S) \<in> set R. d \<in> arrays {a} \<and> t \<in> thread ` S)"

fun cannot_race_among :: "(nat \<times> V set) list \<Rightarrow> Rstate \<Rightarrow> T \<Rightarrow> command \<Rightarrow> bool" where
  "cannot_race_among R \<sigma> t (Load_Plain d) \<longleftrightarrow>
    latest \<sigma> (Own t) d \<and> (\<exists>(a, S) \<in> set R. d \<in> arrays {a} \<and> t \<in> thread ` S)"
| "cannot_race_among R \<sigma> t (Store_Plain d _) \<longleftrightarrow>
    latest \<sigma> (Own t) d \<and> (\<forall>(a, S) \<in> set R. d \<in> arrays {a} \<longrightarrow> (\<forall>u \<in> S. seen \<sigma> (Own t) d (thread u)))"
| "cannot_race_among R \<sigma> t _ \<longleftrightarrow> True"

lemma thread_in_image [simp]: "thread i \<in> thread ` S \<longleftrightarrow> i \<in> S"
  by auto

lemma unraced_among_kept:
  assumes "unraced_among R \<sigma>" "cannot_race_among R \<sigma> t c"
  shows "unraced_among R (after t c \<sigma>)"
proof -
  have "seen \<sigma> (Own t) d u" if "c = Store_Plain d v" "(d, u) \<in> readers \<sigma>" for d v u
    using assms that by (fastforce simp: unraced_among_def)
  with assms show ?thesis
    by (cases c) (auto simp: unraced_among_def after_def Let_def make_event_def event_at_def latest_def
        reaches_def reached_def seen_def simp del: split_paired_Ball_Sigma)
qed

lemma unraced_among_start: "unraced [] \<sigma> \<Longrightarrow> unraced_among R \<sigma>"
  by (simp add: unraced_def unraced_among_def)

theorem auxiliary_race_free_among:
  assumes "\<parallel>- p c q" "OG_Erasure.erases_to erase plans labels c program" "precondition \<subseteq> erase ` p"
    and "p \<subseteq> {s. unraced_among R (own s)}" "keeps_all {s. unraced_among R (own s)} c"
    and "\<forall>s. \<sigma> (erase s) = own s"
  shows "race_free precondition program \<sigma>"
  using auxiliary_invariant [OF assms(1-5)] assms(6) by (force simp: race_free_def unraced_among_def)

hide_const (open) cannot_race_among

end
