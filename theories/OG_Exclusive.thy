section \<open>Mutual exclusion\<close>

theory OG_Exclusive
  imports "HOL-Hoare_Parallel.OG_Syntax"
begin

text \<open>A thread stands at the assertion before its next command, or at its postcondition once it has
  finished. Two assertions are exclusive if no run of the program from \<open>p\<close> ever has one thread at
  each.\<close>

fun stands_at :: "'a ann_triple_op \<Rightarrow> 'a assn" where
  "stands_at (Some c, q) = pre c"
| "stands_at (None, q) = q"

definition exclusive :: "'a assn \<Rightarrow> 'a com \<Rightarrow> 'a assn \<Rightarrow> 'a assn \<Rightarrow> bool" where
  "exclusive p c a b \<longleftrightarrow>
    (\<forall>s \<in> p. \<forall>Rs t. (c, s) -P*\<rightarrow> (Parallel Rs, t) \<longrightarrow> \<not> {a, b} \<subseteq> stands_at ` set Rs)"

lemma oghoare_ParallelD:
  assumes "\<parallel>- p (Parallel Ts) q" "s \<in> p"
  shows "interfree Ts \<and> (\<forall>i < length Ts. \<exists>c q. Ts ! i = (Some c, q) \<and> s \<in> pre c \<and> \<turnstile> c q)"
proof -
  have "\<parallel>- p c q \<longrightarrow> c = Parallel Ts \<longrightarrow> s \<in> p \<longrightarrow> ?thesis" for p c q
    by (rule oghoare_induct [where ?P2.0 = "\<lambda>_ _. True"]) (simp_all, fastforce, blast)
  with assms show ?thesis
    by blast
qed

text \<open>In every reachable configuration, every thread's assertion holds.\<close>

theorem assertions_hold:
  assumes "\<parallel>- p (Parallel Ts) q" "s \<in> p" and run: "(Parallel Ts, s) -P*\<rightarrow> (Parallel Rs, t)"
    and "R \<in> set Rs"
  shows "t \<in> stands_at R"
proof -
  obtain j c q where j: "j < length Rs" "Rs ! j = (c, q)" "R = (c, q)"
    using assms(4) unfolding in_set_conv_nth by (metis surj_pair)
  moreover have "post (Ts ! j) = q"
    using Parallel_length_post_PStar [OF run] j by auto
  ultimately show ?thesis
    using Parallel_Strong_Soundness [OF run _ j(1)] oghoare_ParallelD [OF assms(1,2)]
    by (cases c) simp_all
qed

corollary exclusiveI:
  assumes "\<parallel>- p (Parallel Ts) q" "a \<inter> b \<subseteq> {}"
  shows "exclusive p (Parallel Ts) a b"
  unfolding exclusive_def
proof (intro ballI allI impI notI)
  fix s Rs t
  assume "s \<in> p" "(Parallel Ts, s) -P*\<rightarrow> (Parallel Rs, t)" and both: "{a, b} \<subseteq> stands_at ` set Rs"
  note holds = assertions_hold [OF assms(1) this(1,2)]
  have "t \<in> c" if "c \<in> stands_at ` set Rs" for c
    using that by (rule imageE) (simp add: holds)
  with both have "t \<in> a \<inter> b"
    by simp
  with assms(2) show False
    by blast
qed

hide_const (open) stands_at

end
