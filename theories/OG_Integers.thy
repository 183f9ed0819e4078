section \<open>Quantifiers, arrays and sums\<close>

theory OG_Integers
  imports OG_Family_Syntax
begin

text \<open>A certificate cites these at the terms that it needs, and then reasons propositionally. So each
  comparison is spelt just as the checker spells it, and the variables come in the order of its arguments.\<close>

subsection \<open>Quantifiers\<close>

lemma forall_instance: "Ball {a..<b} P \<longrightarrow> a \<le> k \<and> k < b \<longrightarrow> P (k :: V)"
  and exists_instance: "\<not> Bex {a..<b} P \<longrightarrow> a \<le> k \<and> k < b \<longrightarrow> \<not> P k"
  and unbounded_forall_instance: "Ball integers P \<longrightarrow> P k"
  and unbounded_exists_instance: "\<not> Bex integers P \<longrightarrow> \<not> P k"
  by auto

definition witness :: "bool \<Rightarrow> V set \<Rightarrow> (V \<Rightarrow> bool) \<Rightarrow> V" where
  "witness truth A P = (SOME k. k \<in> A \<and> P k = truth)"

lemma witness_settles: "k = witness truth A P \<Longrightarrow> j \<in> A \<Longrightarrow> P j = truth \<Longrightarrow> k \<in> A \<and> P k = truth"
  unfolding witness_def by (erule ssubst, rule someI) (rule conjI)

lemma forall_witness: "k = witness False {a..<b} P \<Longrightarrow> \<not> Ball {a..<b} P \<longrightarrow> (a \<le> k \<and> k < b) \<and> \<not> P k"
  and exists_witness: "k = witness True {a..<b} P \<Longrightarrow> Bex {a..<b} P \<longrightarrow> (a \<le> k \<and> k < b) \<and> P k"
  and unbounded_forall_witness: "k = witness False integers P \<Longrightarrow> \<not> Ball integers P \<longrightarrow> \<not> P k"
  and unbounded_exists_witness: "k = witness True integers P \<Longrightarrow> Bex integers P \<longrightarrow> P k"
  using witness_settles [of k _ _ P] unfolding atLeastLessThan_iff [symmetric] by blast+

lemma ranges_spelt_out:
  "Ball {a..<b} P \<longleftrightarrow> (\<forall>k :: V. a \<le> k \<and> k < b \<longrightarrow> P k)" "Bex {a..<b} P \<longleftrightarrow> (\<exists>k. (a \<le> k \<and> k < b) \<and> P k)"
  "Ball integers P \<longleftrightarrow> All P" "Bex integers P \<longleftrightarrow> Ex P"
  by auto

text \<open>What every member knows at its end, with the part that is the same for all taken out.\<close>

lemma each_member:
  "(\<And>i :: V. P i \<longrightarrow> Q i \<and> A) \<Longrightarrow> Ball {a..<b} P \<longrightarrow> Ball {a..<b} Q \<and> (a < b \<longrightarrow> A)"
  by (metis atLeastLessThan_iff order_refl)

subsection \<open>Arrays\<close>

lemma congruent: "(j :: V) = k \<longrightarrow> C j = C k"
  by simp

lemma stored_element:
  "((j :: V) = i \<longrightarrow> C ((f(i := v)) j) = C v) \<and> (j \<noteq> i \<longrightarrow> C ((f(i := v)) j) = C (f j))"
  by simp

subsection \<open>Sums\<close>

context
  fixes f g :: "V \<Rightarrow> V"
begin

lemma empty_sum: "b \<le> a \<longrightarrow> sum f {a..<b} = 0"
  by simp

lemma greater_terms:
  "a = c \<and> b = d \<longrightarrow> (\<forall>k \<in> {a..<b}. f k \<le> g k) \<longrightarrow> sum f {a..<b} \<le> sum g {c..<d}"
  by (auto intro: sum_mono)

lemma split_sum: "a \<le> b \<and> b \<le> d \<longrightarrow> sum f {a..<d} = sum f {a..<b} + sum f {b..<d}"
  by (metis finite_atLeastLessThan_int ivl_disj_int_two(3) ivl_disj_un_two(3) sum.union_disjoint)

private lemma one_term: "sum f {a..<a + 1} = f a"
proof -
  have "{a..<a + 1} = {a}"
    by auto
  then show ?thesis
    by simp
qed

lemma first_term: "c = a + 1 \<and> b = d \<and> a < b \<longrightarrow> sum f {a..<b} = f a + sum f {c..<d}"
  using split_sum [of a "a + 1" b] by (auto simp: one_term)

lemma last_term: "a = c \<and> d = b + 1 \<and> a \<le> b \<longrightarrow> sum f {c..<d} = sum f {a..<b} + f b"
  using split_sum [of a b "b + 1"] by (auto simp: one_term)

lemma changed_term:
  "(\<forall>k \<in> {a..<b}. k \<noteq> j \<longrightarrow> f k = g k) \<longrightarrow>
    (a \<le> j \<and> j < b \<longrightarrow> sum g {a..<b} + f j = sum f {a..<b} + g j) \<and>
    (\<not> (a \<le> j \<and> j < b) \<longrightarrow> sum g {a..<b} = sum f {a..<b})"
proof
  assume "\<forall>k \<in> {a..<b}. k \<noteq> j \<longrightarrow> f k = g k"
  then have "sum f ({a..<b} - {j}) = sum g ({a..<b} - {j})"
    by (intro sum.cong) auto
  then show "(a \<le> j \<and> j < b \<longrightarrow> sum g {a..<b} + f j = sum f {a..<b} + g j) \<and>
    (\<not> (a \<le> j \<and> j < b) \<longrightarrow> sum g {a..<b} = sum f {a..<b})"
    by (auto simp: sum_diff1 split: if_splits)
qed

end

lemma terms_at_least:
  fixes f :: "V \<Rightarrow> V"
  assumes "\<forall>k \<in> {a..<b}. c \<le> f k" "J \<subseteq> {a..<b}" "a \<le> b"
  shows "c * (b - a - int (card J)) + sum f J \<le> sum f {a..<b}"
proof -
  have "sum (\<lambda>k. f k - c) J \<le> sum (\<lambda>k. f k - c) {a..<b}"
    using assms by (intro sum_mono2) auto
  with \<open>a \<le> b\<close> show ?thesis
    by (simp add: sum_subtractf algebra_simps)
qed

lemma terms_at_most:
  fixes f :: "V \<Rightarrow> V"
  assumes "\<forall>k \<in> {a..<b}. f k \<le> c" "J \<subseteq> {a..<b}" "a \<le> b"
  shows "sum f {a..<b} \<le> c * (b - a - int (card J)) + sum f J"
  using terms_at_least [of a b "- c" "\<lambda>k. - f k" J] assms by (simp add: sum_negf)

text \<open>The same with none, one or two terms split off.\<close>

context
  fixes f :: "V \<Rightarrow> V"
begin

lemma at_least_0: "(\<forall>k \<in> {a..<b}. c \<le> f k) \<longrightarrow> a \<le> b \<longrightarrow> c * (b - a - 0) \<le> sum f {a..<b}"
  using terms_at_least [of a b c f "{}"] by simp

lemma at_least_1:
  "(\<forall>k \<in> {a..<b}. c \<le> f k) \<longrightarrow> a \<le> j \<and> j < b \<longrightarrow> c * (b - a - 1) + f j \<le> sum f {a..<b}"
  using terms_at_least [of a b c f "{j}"] by simp

lemma at_least_2:
  "(\<forall>k \<in> {a..<b}. c \<le> f k) \<longrightarrow> (a \<le> j \<and> j < b) \<and> (a \<le> m \<and> m < b) \<and> j \<noteq> m \<longrightarrow>
    c * (b - a - 2) + f j + f m \<le> sum f {a..<b}"
  using terms_at_least [of a b c f "{j, m}"] by (auto simp: add.assoc)

lemma at_most_0: "(\<forall>k \<in> {a..<b}. f k \<le> c) \<longrightarrow> a \<le> b \<longrightarrow> sum f {a..<b} \<le> c * (b - a - 0)"
  using terms_at_most [of a b f c "{}"] by simp

lemma at_most_1:
  "(\<forall>k \<in> {a..<b}. f k \<le> c) \<longrightarrow> a \<le> j \<and> j < b \<longrightarrow> sum f {a..<b} \<le> c * (b - a - 1) + f j"
  using terms_at_most [of a b f c "{j}"] by simp

lemma at_most_2:
  "(\<forall>k \<in> {a..<b}. f k \<le> c) \<longrightarrow> (a \<le> j \<and> j < b) \<and> (a \<le> m \<and> m < b) \<and> j \<noteq> m \<longrightarrow>
    sum f {a..<b} \<le> c * (b - a - 2) + f j + f m"
  using terms_at_most [of a b f c "{j, m}"] by (auto simp: add.assoc)

end

subsection \<open>Threads and locations\<close>

lemma thread_eq_iff [simp]: "thread j = thread k \<longleftrightarrow> j = k"
  unfolding thread_def by (auto simp: eq_nat_nat_iff; presburger)

lemma location_eq_iff [simp]: "location a j = location b k \<longleftrightarrow> a = b \<and> j = k"
proof
  have rises: "m * m + x < n * n + y" if "x \<le> m" "m < n" for m n x y :: nat
    using mult_le_mono [of "Suc m" n "Suc m" n] that by simp
  assume same: "location a j = location b k"
  then have "a + thread j = b + thread k"
    unfolding location_def by (metis le_add1 less_irrefl linorder_neqE_nat rises)
  moreover from this same have "a = b"
    by (simp add: location_def)
  ultimately show "a = b \<and> j = k"
    by simp
qed simp

lemma in_arrays_iff [simp]: "location a k \<in> arrays A \<longleftrightarrow> a \<in> A"
  by (auto simp: arrays_def)

lemma other_thread: "j \<noteq> k \<Longrightarrow> thread j \<noteq> thread k"
  and other_element: "j \<noteq> k \<Longrightarrow> location a j \<noteq> location a k"
  by simp_all

text \<open>With this the simplifier spells out a range between numerals.\<close>

lemma range_unfold: "(a :: V) < b \<Longrightarrow> {a..<b} = insert a {a + 1..<b}"
  by auto

hide_const (open) witness

end
