section \<open>Common rules\<close>

theory C11_Rules
  imports C11_Facts OG_Propositional
begin

text \<open>A certificate cites these rules in place of proving them again. They are generated, as its own
  are. A rule is named after its conclusion and its step.\<close>

lemma amo_read_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[\<one>\<^sub>x v2] \<sigma>"
  shows "[\<one>\<^sub>x v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma amo_read_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[\<one>\<^sub>y v2] \<sigma>"
  shows "[\<one>\<^sub>y v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma amo_state_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "only_write \<sigma> x v1"
  shows "[\<one>\<^sub>x v2] \<sigma>"
proof -
  note wfs = assms(1)
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note first3 = first_in [OF wfs, of x]
  note last4 = last_in [OF wfs, of x]
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w6 where w6: "w6 \<in> writes_on \<sigma> x" and w6_settles: "Bex (writes_on \<sigma> x) ?P5 \<longleftrightarrow> ?P5 w6"
    by (rule ex_witness [OF wfs])
  show ?thesis
    using assms not_before_first [OF wfs w2] between [OF w2 first3 last4] w2_settles
      not_after_last [OF wfs w6] between [OF w2 last4 w6] w6_settles
    unfolding assertion_iffs is_last [OF wfs first3] by_first [OF wfs]
    by satx_opaque
qed

lemma amo_update_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[\<one>\<^sub>y v3] \<sigma>"
  shows "[\<one>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma amo_update_2:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v3" "[\<one>\<^sub>x v3] \<sigma>"
  shows "[\<one>\<^sub>x v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      inserting.fresh [OF step] inserting.against [OF step w2]
    by satx_opaque
qed

lemma amo_write_1:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[\<one>\<^sub>y v2] \<sigma>"
  shows "[\<one>\<^sub>y v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma amo_write_2:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2" "[\<one>\<^sub>x v2] \<sigma>"
  shows "[\<one>\<^sub>x v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      inserting.fresh [OF step] inserting.against [OF step w2]
    by satx_opaque
qed

lemma amo_write_3:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v2 \<noteq> v3" "[\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>"
  shows "[\<one>\<^sub>x v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w3 where w3: "w3 \<in> writes_on \<sigma> x" and w3_settles: "Bex (writes_on \<sigma> x) ?P2 \<longleftrightarrow> ?P2 w3"
    by (rule ex_witness [OF wfs])
  note first4 = first_in [OF wfs, of x]
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst n < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> x" and w7_settles: "Bex (writes_on \<sigma> x) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst (firstWr \<sigma> x) < tst w"
  have arith9:
    "v2 = v3 \<or> value \<sigma> (firstWr \<sigma> x) \<noteq> v3 \<or> value \<sigma> (firstWr \<sigma> x) \<noteq> value \<sigma> w3 \<or> value \<sigma> w3 \<noteq> v2"
    by arith
  show ?thesis
    using assms not_before_first [OF wfs picked1] not_before_first [OF wfs w3]
      same_value [OF first4 w3] w3_settles ex_at [OF first4, of ?P5] between [OF picked1 first4 w7]
      w7_settles ex_at [OF w3, of ?P8] ex_at [OF w7, of ?P8] arith9
    unfolding assertion_iffs accessing.kept [OF access w3] accessing.kept [OF access w7]
      inserting.fresh [OF step] inserting.against [OF step w3] inserting.against [OF step w7]
      by_first [OF wfs]
    by satx_opaque
qed

lemma amo_write_4:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v3" "[\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>"
  shows "[\<one>\<^sub>x v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w3 where w3: "w3 \<in> writes_on \<sigma> x" and w3_settles: "Bex (writes_on \<sigma> x) ?P2 \<longleftrightarrow> ?P2 w3"
    by (rule ex_witness [OF wfs])
  note first4 = first_in [OF wfs, of x]
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst n < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> x" and w7_settles: "Bex (writes_on \<sigma> x) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst (firstWr \<sigma> x) < tst w"
  have arith9: "value \<sigma> (firstWr \<sigma> x) \<noteq> v3 \<or> value \<sigma> (firstWr \<sigma> x) \<noteq> value \<sigma> w3 \<or> value \<sigma> w3 = v3"
    by arith
  have arith10:
    "v1 = v3 \<or> value \<sigma> (firstWr \<sigma> x) \<noteq> v3 \<or> value \<sigma> (firstWr \<sigma> x) \<noteq> value \<sigma> w3 \<or> value \<sigma> w3 \<noteq> v2 \<or>
     v1 \<noteq> v2" by arith
  let ?P11 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w3 < tst w"
  obtain w12 where w12: "w12 \<in> writes_on \<sigma> x" and w12_settles: "Bex (writes_on \<sigma> x) ?P11 \<longleftrightarrow> ?P11 w12"
    by (rule ex_witness [OF wfs])
  let ?P13 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w3 < tst w"
  show ?thesis
    using assms not_before_first [OF wfs picked1] not_before_first [OF wfs w3]
      same_value [OF first4 w3] w3_settles ex_at [OF first4, of ?P5] ex_at [OF w3, of ?P5]
      between [OF picked1 first4 w7] w7_settles ex_at [OF w3, of ?P8] ex_at [OF w7, of ?P8] arith9
      arith10 w12_settles ex_at [OF w12, of ?P13]
    unfolding assertion_iffs accessing.kept [OF access w3] accessing.kept [OF access w7]
      accessing.kept [OF access w12] inserting.fresh [OF step] inserting.against [OF step w3]
      inserting.against [OF step w7] by_first [OF wfs]
    by satx_opaque
qed

lemma c_obs_read_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>"
  shows "[x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  note last4 = last_in [OF wfs, of y]
  note carried5 = mview_in [OF wfs, of w2 y]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      reading.same_writes_on [OF step] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs carried5] is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_read_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[y = v2]\<lparr>x =\<^sub>u v3\<rparr> \<sigma>"
  shows "[y = v2]\<lparr>x =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w x v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w x v3"
  note last4 = last_in [OF wfs, of x]
  note carried5 = mview_in [OF wfs, of w2 x]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access last4] accessing.kept [OF access w2]
      reading.same_writes_on [OF step] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs carried5] is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_read_3:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[x = v2]\<lparr>y =\<^sub>t v3\<rparr> \<sigma>"
  shows "[x = v2]\<lparr>y =\<^sub>t v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  note picked3 = accessing.picked_in [OF access]
  note view4 = tview_in [OF wfs, of t x]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  note last6 = last_in [OF wfs, of y]
  note carried7 = mview_in [OF wfs, of w2 y]
  show ?thesis
    using assms accessing.picked_visible [OF access] between [OF w2 picked3 view4] w2_settles
      all_at [OF w2, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last6]
      reading.same_writes_on [OF step] reading.own_view [OF step] is_last [OF wfs carried7]
      is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_read_4:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[y = v2]\<lparr>x =\<^sub>t v3\<rparr> \<sigma>"
  shows "[y = v2]\<lparr>x =\<^sub>t v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w x v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  note joined3 = accessing.joined_in [OF access assms(1)]
  note view4 = tview_in [OF wfs, of t y]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w x v3"
  note last6 = last_in [OF wfs, of x]
  note carried7 = mview_in [OF wfs, of w2 x]
  show ?thesis
    using assms between [OF w2 joined3 view4] accessing.joined [OF access assms(1)] w2_settles
      all_at [OF w2, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access last6] accessing.kept [OF access w2]
      reading.same_writes_on [OF step] is_last [OF wfs carried7] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_read_5:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[y = v2]\<lparr>z =\<^sub>u v3\<rparr> \<sigma>"
  shows "[y = v2]\<lparr>z =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(4)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(5)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v3"
  note last4 = last_in [OF wfs, of z]
  note carried5 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      reading.same_writes_on [OF step] accessing.other_thread [OF access assms(3)]
      is_last [OF wfs carried5] is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_read_6:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[y = v2]\<lparr>z =\<^sub>t v3\<rparr> \<sigma>"
  shows "[y = v2]\<lparr>z =\<^sub>t v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  note joined3 = accessing.joined_in [OF access assms(1)]
  note view4 = tview_in [OF wfs, of t y]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v3"
  note last6 = last_in [OF wfs, of z]
  note carried7 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms between [OF w2 joined3 view4] accessing.joined [OF access assms(1)] w2_settles
      all_at [OF w2, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last6]
      reading.same_writes_on [OF step] is_last [OF wfs carried7] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_read_7:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [x \<approx>\<^sub>u v2] \<sigma>"
  shows "[x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2"
  note last4 = last_in [OF wfs, of y]
  note carried5 = mview_in [OF wfs, of w2 y]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      reading.same_writes_on [OF step] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs carried5] is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_state_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "v1 \<noteq> v2" "only_write \<sigma> x v1"
  shows "[x = v2]\<lparr>y =\<^sub>t v3\<rparr> \<sigma>"
proof -
  note wfs = assms(1)
  note first1 = first_in [OF wfs, of x]
  note last2 = last_in [OF wfs, of x]
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Ball (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule all_witness [OF wfs])
  have arith5:
    "v1 = v2 \<or> value \<sigma> (firstWr \<sigma> x) \<noteq> v1 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> (firstWr \<sigma> x) \<or>
     value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> w4 \<or> value \<sigma> w4 \<noteq> v2" by arith
  note carried6 = mview_in [OF wfs, of w4 y]
  show ?thesis
    using assms not_after_last [OF wfs first1] same_value [OF last2 first1]
      not_after_last [OF wfs w4] same_value [OF last2 w4] not_before_first [OF wfs w4]
      between [OF w4 first1 last2] w4_settles arith5
    unfolding assertion_iffs is_last [OF wfs first1] is_last [OF wfs carried6] is_visible [OF w4]
      by_first [OF wfs]
    by satx_opaque
qed

lemma c_obs_update_1:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[y = v3]\<lparr>z =\<^sub>u v4\<rparr> \<sigma>"
  shows "[y = v3]\<lparr>z =\<^sub>u v4\<rparr> \<sigma>'"
proof -
  note wfs = assms(4)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(5)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v4"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v4"
  note last4 = last_in [OF wfs, of z]
  note carried5 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      accessing.unchanged [OF access assms(1)] accessing.unchanged [OF access assms(2)]
      accessing.other_thread [OF access assms(3)] is_last [OF wfs carried5] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_update_2:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[y = v3]\<lparr>z =\<^sub>t v4\<rparr> \<sigma>"
  shows "[y = v3]\<lparr>z =\<^sub>t v4\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v4"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  note joined3 = accessing.joined_in [OF access assms(1)]
  note view4 = tview_in [OF wfs, of t y]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v4"
  note last6 = last_in [OF wfs, of z]
  note carried7 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms between [OF w2 joined3 view4] accessing.joined [OF access assms(1)] w2_settles
      all_at [OF w2, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last6]
      accessing.unchanged [OF access assms(1)] accessing.unchanged [OF access assms(2)]
      is_last [OF wfs carried7] is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_update_3:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v3" "[x = v3]\<lparr>y =\<^sub>t v4\<rparr> \<sigma>"
  shows "[x = v3]\<lparr>y =\<^sub>t v4\<rparr> \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v4"
  obtain w3 where w3: "w3 \<in> writes_on \<sigma> x" and w3_settles: "Ball (writes_on \<sigma> x) ?P2 \<longleftrightarrow> ?P2 w3"
    by (rule all_witness [OF wfs])
  note view4 = tview_in [OF wfs, of t x]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  note last6 = last_in [OF wfs, of y]
  note joined7 = accessing.joined_in [OF access assms(1)]
  note carried8 = mview_in [OF wfs, of w3 y]
  note new9 = inserting.fresh_in [OF step]
  show ?thesis
    using assms accessing.picked_visible [OF access] asymmetric [OF picked1 w3]
      between [OF w3 picked1 view4] w3_settles all_at [OF w3, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access last6] accessing.kept [OF access w3]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step w3] inserting.own_view [OF step] is_last [OF wfs joined7]
      is_last [OF wfs carried8] is_visible [OF w3] is_visible [OF new9]
      is_visible [OF accessing.still_in [OF access w3]]
    by satx_opaque
qed

lemma c_obs_update_4:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v3" "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>"
  shows "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v4"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  note last4 = last_in [OF wfs, of y]
  note view5 = tview_in [OF wfs, of u x]
  note joined6 = accessing.joined_in [OF access assms(1)]
  note carried7 = mview_in [OF wfs, of w2 y]
  note new8 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access last4] accessing.kept [OF access w2]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step view5] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs joined6] is_last [OF wfs carried7] is_visible [OF w2] is_visible [OF new8]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_update_5:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v1 = v3" "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>"
  shows "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note carried2 = mview_in [OF wfs, of p y]
  note last3 = last_in [OF wfs, of y]
  let ?P4 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v4"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Ball (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule all_witness [OF wfs])
  note picked6 = accessing.picked_in [OF access]
  let ?P7 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  note view8 = tview_in [OF wfs, of u x]
  note carried9 = mview_in [OF wfs, of w5 y]
  note new10 = inserting.fresh_in [OF step]
  show ?thesis
    using assms between [OF joined1 carried2 last3] accessing.joined [OF access assms(1)] w5_settles
      all_at [OF picked6, of ?P7] all_at [OF w5, of ?P7]
    unfolding assertion_iffs read accessing.kept [OF access last3] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step view8] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs joined1] is_last [OF wfs carried2] is_last [OF wfs carried9]
      is_visible [OF picked6] is_visible [OF w5] is_visible [OF new10]
      is_visible [OF accessing.still_in [OF access w5]]
    by satx_opaque
qed

lemma c_obs_update_6:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[y =\<^sub>t v3] \<sigma>" "\<not> [x \<approx>\<^sub>u v4] \<sigma>"
  shows "[x = v4]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note view2 = tview_in [OF wfs, of t y]
  note last3 = last_in [OF wfs, of y]
  let ?P4 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v4 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Ball (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule all_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v4"
  note view7 = tview_in [OF wfs, of u x]
  note carried8 = mview_in [OF wfs, of w5 y]
  note new9 = inserting.fresh_in [OF step]
  show ?thesis
    using assms between [OF joined1 view2 last3] accessing.joined [OF access assms(1)] w5_settles
      ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access last3] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step view7] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs view2] is_last [OF wfs joined1] is_last [OF wfs carried8] is_visible [OF w5]
      is_visible [OF new9] is_visible [OF accessing.still_in [OF access w5]]
    by satx_opaque
qed

lemma c_obs_update_7:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>" "[y =\<^sub>t v4] \<sigma>"
  shows "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note view2 = tview_in [OF wfs, of t y]
  note last3 = last_in [OF wfs, of y]
  let ?P4 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v4"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Ball (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule all_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  note view7 = tview_in [OF wfs, of u x]
  note carried8 = mview_in [OF wfs, of w5 y]
  note new9 = inserting.fresh_in [OF step]
  show ?thesis
    using assms between [OF joined1 view2 last3] accessing.joined [OF access assms(1)] w5_settles
      all_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access last3] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step view7] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs view2] is_last [OF wfs joined1] is_last [OF wfs carried8] is_visible [OF w5]
      is_visible [OF new9] is_visible [OF accessing.still_in [OF access w5]]
    by satx_opaque
qed

lemma c_obs_write_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[y = v2]\<lparr>z =\<^sub>u v3\<rparr> \<sigma>"
  shows "[y = v2]\<lparr>z =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(4)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(5)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v3"
  note last4 = last_in [OF wfs, of z]
  note carried5 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      accessing.unchanged [OF access assms(1)] accessing.unchanged [OF access assms(2)]
      accessing.other_thread [OF access assms(3)] is_last [OF wfs carried5] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_write_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[y = v2]\<lparr>z =\<^sub>t v3\<rparr> \<sigma>"
  shows "[y = v2]\<lparr>z =\<^sub>t v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v3"
  note last4 = last_in [OF wfs, of z]
  note carried5 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      accessing.unchanged [OF access assms(1)] accessing.unchanged [OF access assms(2)]
      relaxed_view [OF access assms(1)] is_last [OF wfs carried5] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_write_3:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y \<approx>\<^sub>u v2] \<sigma>"
  shows "[y = v2]\<lparr>x =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w x v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2"
  note carried4 = mview_in [OF wfs, of w2 x]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      inserting.fresh [OF step] inserting.against [OF step carried4]
      accessing.other_thread [OF access assms(2)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_write_4:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step True x t v1 \<sigma> \<sigma>'" "[y =\<^sub>t v2] \<sigma>" "\<not> [x \<approx>\<^sub>u v3] \<sigma>"
  shows "[x = v3]\<lparr>y =\<^sub>u v2\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n True v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3"
  note last4 = last_in [OF wfs, of y]
  note view5 = tview_in [OF wfs, of u x]
  note view6 = tview_in [OF wfs, of t y]
  note carried7 = mview_in [OF wfs, of w2 y]
  note new8 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access last4] accessing.kept [OF access w2]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step view5] relaxed_view [OF access assms(1)]
      accessing.other_thread [OF access assms(2)] is_last [OF wfs view6] is_last [OF wfs carried7]
      is_visible [OF w2] is_visible [OF new8] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_write_5:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2" "[x = v2]\<lparr>y =\<^sub>t v3\<rparr> \<sigma>"
  shows "[x = v2]\<lparr>y =\<^sub>t v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  obtain w3 where w3: "w3 \<in> writes_on \<sigma> x" and w3_settles: "Ball (writes_on \<sigma> x) ?P2 \<longleftrightarrow> ?P2 w3"
    by (rule all_witness [OF wfs])
  note view4 = tview_in [OF wfs, of t x]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  note last6 = last_in [OF wfs, of y]
  note view7 = tview_in [OF wfs, of t y]
  note carried8 = mview_in [OF wfs, of w3 y]
  note new9 = inserting.fresh_in [OF step]
  show ?thesis
    using assms accessing.picked_visible [OF access] asymmetric [OF picked1 w3]
      between [OF w3 picked1 view4] w3_settles all_at [OF w3, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access last6] accessing.kept [OF access w3]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step w3] inserting.own_view [OF step] relaxed_view [OF access assms(1)]
      is_last [OF wfs view7] is_last [OF wfs carried8] is_visible [OF w3] is_visible [OF new9]
      is_visible [OF accessing.still_in [OF access w3]]
    by satx_opaque
qed

lemma c_obs_write_6:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2" "[x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>"
  shows "[x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  note last4 = last_in [OF wfs, of y]
  note view5 = tview_in [OF wfs, of u x]
  note view6 = tview_in [OF wfs, of t y]
  note carried7 = mview_in [OF wfs, of w2 y]
  note new8 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access last4] accessing.kept [OF access w2]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step view5] relaxed_view [OF access assms(1)]
      accessing.other_thread [OF access assms(2)] is_last [OF wfs view6] is_last [OF wfs carried7]
      is_visible [OF w2] is_visible [OF new8] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma c_obs_write_7:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step True x t v1 \<sigma> \<sigma>'" "[x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>"
    "[y =\<^sub>t v3] \<sigma>"
  shows "[x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n True v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  note last4 = last_in [OF wfs, of y]
  note view5 = tview_in [OF wfs, of u x]
  note view6 = tview_in [OF wfs, of t y]
  note carried7 = mview_in [OF wfs, of w2 y]
  note new8 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access last4] accessing.kept [OF access w2]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step view5] relaxed_view [OF access assms(1)]
      accessing.other_thread [OF access assms(2)] is_last [OF wfs view6] is_last [OF wfs carried7]
      is_visible [OF w2] is_visible [OF new8] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma cvd_read_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "cvd[x, v2] \<sigma>"
  shows "cvd[x, v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' x \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_covered [OF step]
      reading.same_writes_on [OF step] is_last [OF wfs w2]
    by satx_opaque
qed

lemma cvd_read_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "cvd[y, v2] \<sigma>"
  shows "cvd[y, v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' y \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> y \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_covered [OF step]
      reading.same_writes_on [OF step] is_last [OF wfs w2]
    by satx_opaque
qed

lemma cvd_state_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "v1 = v2" "only_write \<sigma> x v1"
  shows "cvd[x, v2] \<sigma>"
proof -
  note wfs = assms(1)
  note first1 = first_in [OF wfs, of x]
  note last2 = last_in [OF wfs, of x]
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v2"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Ball (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule all_witness [OF wfs])
  have arith5:
    "v1 \<noteq> v2 \<or> value \<sigma> (firstWr \<sigma> x) \<noteq> v1 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> (firstWr \<sigma> x) \<or>
     value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> w4 \<or> value \<sigma> w4 = v2" by arith
  show ?thesis
    using assms not_after_last [OF wfs first1] same_value [OF last2 first1]
      not_after_last [OF wfs w4] same_value [OF last2 w4] not_before_first [OF wfs w4]
      between [OF w4 first1 last2] w4_settles arith5
    unfolding assertion_iffs is_last [OF wfs first1] is_last [OF wfs w4] by_first [OF wfs]
    by satx_opaque
qed

lemma cvd_state_2:
  fixes v1 :: V
  assumes "wfs \<sigma>" "only_write \<sigma> x v1"
  shows "cvd[x, v1] \<sigma>"
proof -
  note wfs = assms(1)
  note first1 = first_in [OF wfs, of x]
  note last2 = last_in [OF wfs, of x]
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v1"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Ball (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule all_witness [OF wfs])
  have arith5:
    "value \<sigma> (firstWr \<sigma> x) \<noteq> v1 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> (firstWr \<sigma> x) \<or>
     value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> w4 \<or> value \<sigma> w4 = v1" by arith
  show ?thesis
    using assms not_after_last [OF wfs first1] same_value [OF last2 first1]
      not_after_last [OF wfs w4] same_value [OF last2 w4] not_before_first [OF wfs w4]
      between [OF w4 first1 last2] w4_settles arith5
    unfolding assertion_iffs is_last [OF wfs first1] is_last [OF wfs w4] by_first [OF wfs]
    by satx_opaque
qed

lemma cvd_update_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "cvd[y, v3] \<sigma>"
  shows "cvd[y, v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' y \<and> value \<sigma>' w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> y \<and> value \<sigma> w = v3"
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2]
      inserting.covered_elsewhere [OF step w2 assms(1)] accessing.unchanged [OF access assms(1)]
      is_last [OF wfs w2]
    by satx_opaque
qed

lemma cvd_update_2:
  fixes v1 v2 v3 v4 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 = v4" "cvd[x, v3] \<sigma>"
  shows "cvd[x, v4] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v3"
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' x \<and> value \<sigma>' w = v4"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Ball (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule all_witness [OF wfs])
  note last5 = last_in [OF wfs, of x]
  show ?thesis
    using assms not_after_last [OF wfs picked1] inserting.picked_uncovered [OF step]
      all_at [OF picked1, of ?P2] not_after_last [OF wfs w4] between [OF picked1 last5 w4]
      between [OF w4 last5 picked1] w4_settles all_at [OF w4, of ?P2]
    unfolding assertion_iffs read accessing.kept [OF access w4] covered_by_update [OF step w4]
      inserting.fresh [OF step] inserting.against [OF step w4] is_last [OF wfs picked1]
      is_last [OF wfs w4]
    by satx_opaque
qed

lemma cvd_update_3:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "cvd[x, v3] \<sigma>"
  shows "cvd[x, v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  have arith2: "v2 = v2" by arith
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v3"
  let ?P4 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' x \<and> value \<sigma>' w = v2"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Ball (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule all_witness [OF wfs])
  note last6 = last_in [OF wfs, of x]
  show ?thesis
    using assms not_after_last [OF wfs picked1] inserting.picked_uncovered [OF step] arith2
      all_at [OF picked1, of ?P3] not_after_last [OF wfs w5] between [OF picked1 last6 w5]
      between [OF w5 last6 picked1] w5_settles all_at [OF w5, of ?P3]
    unfolding assertion_iffs read accessing.kept [OF access w5] covered_by_update [OF step w5]
      inserting.fresh [OF step] inserting.against [OF step w5] is_last [OF wfs picked1]
      is_last [OF wfs w5]
    by satx_opaque
qed

lemma cvd_write_1:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "cvd[y, v2] \<sigma>"
  shows "cvd[y, v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' y \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> y \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] covered_by_write [OF step w2]
      accessing.unchanged [OF access assms(1)] is_last [OF wfs w2]
    by satx_opaque
qed

lemma d_obs_read_1:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[x =\<^sub>u v2] \<sigma>"
  shows "[x =\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  note last1 = last_in [OF wfs, of x]
  note view2 = tview_in [OF wfs, of u x]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(1)] is_last [OF wfs view2]
    by satx_opaque
qed

lemma d_obs_read_2:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[x =\<^sub>t v2] \<sigma>"
  shows "[x =\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
    unfolding assertion_iffs accessing.kept [OF access last3] reading.same_writes_on [OF step]
      reading.own_view [OF step] is_last [OF wfs picked1] is_last [OF wfs view2]
    by satx_opaque
qed

lemma d_obs_read_3:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[y =\<^sub>u v2] \<sigma>"
  shows "[y =\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  note last1 = last_in [OF wfs, of y]
  note view2 = tview_in [OF wfs, of u y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(2)] is_last [OF wfs view2]
    by satx_opaque
qed

lemma d_obs_read_4:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[y =\<^sub>t v2] \<sigma>"
  shows "[y =\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note view2 = tview_in [OF wfs, of t y]
  note last3 = last_in [OF wfs, of y]
  show ?thesis
    using assms between [OF joined1 view2 last3] accessing.joined [OF access assms(1)]
    unfolding assertion_iffs accessing.kept [OF access last3] reading.same_writes_on [OF step]
      is_last [OF wfs view2] is_last [OF wfs joined1]
    by satx_opaque
qed

lemma d_obs_read_5:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step True x t v1 \<sigma> \<sigma>'" "v1 = v2" "[x = v2]\<lparr>y =\<^sub>t v3\<rparr> \<sigma>'"
  shows "[y =\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p True" and step: "reading \<sigma> \<sigma>' t x p True"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  note picked1 = accessing.picked_in [OF access]
  note joined2 = accessing.joined_in [OF access assms(1)]
  note carried3 = mview_in [OF wfs, of p y]
  note last4 = last_in [OF wfs, of y]
  let ?P5 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  show ?thesis
    using assms asymmetric [OF picked1 picked1] between [OF joined2 carried3 last4]
      accessing.joined [OF access assms(1)] all_at [OF picked1, of ?P5]
    unfolding assertion_iffs read accessing.kept [OF access picked1]
      accessing.kept [OF access last4] reading.same_writes_on [OF step] reading.own_view [OF step]
      is_last [OF wfs joined2] is_last [OF wfs carried3]
      is_visible [OF accessing.still_in [OF access picked1]]
    by satx_opaque
qed

lemma d_obs_read_6:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step True x t v1 \<sigma> \<sigma>'" "v1 = v2" "[x = v2]\<lparr>y =\<^sub>t v3\<rparr> \<sigma>"
  shows "[y =\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p True" and step: "reading \<sigma> \<sigma>' t x p True"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note carried2 = mview_in [OF wfs, of p y]
  note last3 = last_in [OF wfs, of y]
  note picked4 = accessing.picked_in [OF access]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  show ?thesis
    using assms accessing.picked_visible [OF access] between [OF joined1 carried2 last3]
      accessing.joined [OF access assms(1)] all_at [OF picked4, of ?P5]
    unfolding assertion_iffs read accessing.kept [OF access last3] reading.same_writes_on [OF step]
      is_last [OF wfs joined1] is_last [OF wfs carried2] is_visible [OF picked4]
    by satx_opaque
qed

lemma d_obs_read_7:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step True x t v1 \<sigma> \<sigma>'" "v1 = v2" "[x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>"
    "[x =\<^sub>t v4] \<sigma>"
  shows "[y =\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p True" and step: "reading \<sigma> \<sigma>' t x p True"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  note joined4 = accessing.joined_in [OF access assms(1)]
  note carried5 = mview_in [OF wfs, of p y]
  note last6 = last_in [OF wfs, of y]
  note view7 = tview_in [OF wfs, of u x]
  let ?P8 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
      between [OF joined4 carried5 last6] accessing.joined [OF access assms(1)]
      not_after_last [OF wfs view7] between [OF picked1 last3 view7] all_at [OF picked1, of ?P8]
    unfolding assertion_iffs read accessing.kept [OF access last6] reading.same_writes_on [OF step]
      is_last [OF wfs view2] is_last [OF wfs joined4] is_last [OF wfs carried5]
      is_visible [OF picked1]
    by satx_opaque
qed

lemma d_obs_state_1:
  fixes v1 :: V
  assumes "wfs \<sigma>" "only_write \<sigma> x v1"
  shows "[x =\<^sub>t v1] \<sigma>"
proof -
  note wfs = assms(1)
  note first1 = first_in [OF wfs, of x]
  note last2 = last_in [OF wfs, of x]
  note view3 = tview_in [OF wfs, of t x]
  have arith4:
    "value \<sigma> (firstWr \<sigma> x) \<noteq> v1 \<or> value \<sigma> (lastWr \<sigma> x) = v1 \<or>
     value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> (firstWr \<sigma> x)" by arith
  show ?thesis
    using assms not_after_last [OF wfs first1] same_value [OF last2 first1]
      not_before_first [OF wfs view3] between [OF view3 first1 last2] arith4
    unfolding assertion_iffs is_last [OF wfs first1] is_last [OF wfs view3] by_first [OF wfs]
    by satx_opaque
qed

lemma d_obs_update_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[y =\<^sub>u v3] \<sigma>"
  shows "[y =\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  note last1 = last_in [OF wfs, of y]
  note view2 = tview_in [OF wfs, of u y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1]
      accessing.unchanged [OF access assms(1)] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs view2]
    by satx_opaque
qed

lemma d_obs_update_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[y =\<^sub>t v3] \<sigma>"
  shows "[y =\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note view2 = tview_in [OF wfs, of t y]
  note last3 = last_in [OF wfs, of y]
  show ?thesis
    using assms between [OF joined1 view2 last3] accessing.joined [OF access assms(1)]
    unfolding assertion_iffs accessing.kept [OF access last3]
      accessing.unchanged [OF access assms(1)] is_last [OF wfs view2] is_last [OF wfs joined1]
    by satx_opaque
qed

lemma d_obs_update_3:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[x =\<^sub>t v3] \<sigma>"
  shows "[x =\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
      inserting.last_value [OF step]
    unfolding assertion_iffs inserting.fresh [OF step] inserting.own_view [OF step]
      is_last [OF wfs view2]
    by satx_opaque
qed

lemma d_obs_update_4:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "cvd[x, v3] \<sigma>"
  shows "[x =\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v3"
  show ?thesis
    using assms inserting.picked_uncovered [OF step] inserting.last_value [OF step]
      all_at [OF picked1, of ?P2]
    unfolding assertion_iffs read inserting.fresh [OF step] inserting.own_view [OF step]
      is_last [OF wfs picked1]
    by satx_opaque
qed

lemma d_obs_update_5:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v1 = v3" "[x = v3]\<lparr>y =\<^sub>t v4\<rparr> \<sigma>"
  shows "[y =\<^sub>t v4] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note carried2 = mview_in [OF wfs, of p y]
  note last3 = last_in [OF wfs, of y]
  note picked4 = accessing.picked_in [OF access]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  show ?thesis
    using assms accessing.picked_visible [OF access] between [OF joined1 carried2 last3]
      accessing.joined [OF access assms(1)] all_at [OF picked4, of ?P5]
    unfolding assertion_iffs read accessing.kept [OF access last3]
      accessing.unchanged [OF access assms(1)] is_last [OF wfs joined1] is_last [OF wfs carried2]
      is_visible [OF picked4]
    by satx_opaque
qed

lemma d_obs_update_6:
  fixes v1 v2 v3 v4 v5 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v1 = v3" "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>"
    "[x =\<^sub>t v5] \<sigma>"
  shows "[y =\<^sub>t v4] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  note joined4 = accessing.joined_in [OF access assms(1)]
  note carried5 = mview_in [OF wfs, of p y]
  note last6 = last_in [OF wfs, of y]
  note view7 = tview_in [OF wfs, of u x]
  let ?P8 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
      between [OF joined4 carried5 last6] accessing.joined [OF access assms(1)]
      not_after_last [OF wfs view7] between [OF picked1 last3 view7] all_at [OF picked1, of ?P8]
    unfolding assertion_iffs read accessing.kept [OF access last6]
      accessing.unchanged [OF access assms(1)] is_last [OF wfs view2] is_last [OF wfs joined4]
      is_last [OF wfs carried5] is_visible [OF picked1]
    by satx_opaque
qed

lemma d_obs_update_7:
  fixes v1 v2 v3 v4 v5 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v1 = v3" "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>"
    "cvd[x, v5] \<sigma>"
  shows "[y =\<^sub>t v4] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note carried2 = mview_in [OF wfs, of p y]
  note last3 = last_in [OF wfs, of y]
  note view4 = tview_in [OF wfs, of u x]
  note picked5 = accessing.picked_in [OF access]
  note last6 = last_in [OF wfs, of x]
  let ?P7 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  let ?P8 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v5"
  show ?thesis
    using assms inserting.picked_uncovered [OF step] between [OF joined1 carried2 last3]
      accessing.joined [OF access assms(1)] not_after_last [OF wfs view4]
      between [OF picked5 last6 view4] all_at [OF picked5, of ?P7] all_at [OF picked5, of ?P8]
    unfolding assertion_iffs read accessing.kept [OF access last3]
      accessing.unchanged [OF access assms(1)] is_last [OF wfs picked5] is_last [OF wfs joined1]
      is_last [OF wfs carried2] is_visible [OF picked5]
    by satx_opaque
qed

lemma d_obs_write_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[x =\<^sub>t v2] \<sigma>"
  shows "[x =\<^sub>t v1] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
      inserting.last_value [OF step]
    unfolding assertion_iffs inserting.fresh [OF step] inserting.own_view [OF step]
      is_last [OF wfs view2]
    by satx_opaque
qed

lemma d_obs_write_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[y =\<^sub>u v2] \<sigma>"
  shows "[y =\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  note last1 = last_in [OF wfs, of y]
  note view2 = tview_in [OF wfs, of u y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1]
      accessing.unchanged [OF access assms(1)] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs view2]
    by satx_opaque
qed

lemma d_obs_write_3:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[y =\<^sub>t v2] \<sigma>"
  shows "[y =\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  note last1 = last_in [OF wfs, of y]
  note view2 = tview_in [OF wfs, of t y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1]
      accessing.unchanged [OF access assms(1)] relaxed_view [OF access assms(1)]
      is_last [OF wfs view2]
    by satx_opaque
qed

lemma d_obs_write_4:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 = v3" "[x =\<^sub>t v2] \<sigma>"
  shows "[x =\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  have arith4: "v1 \<noteq> v3 \<or> value \<sigma>' (lastWr \<sigma>' x) = v3 \<or> value \<sigma>' (lastWr \<sigma>' x) \<noteq> v1" by arith
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
      inserting.last_value [OF step] arith4
    unfolding assertion_iffs inserting.fresh [OF step] inserting.own_view [OF step]
      is_last [OF wfs view2]
    by satx_opaque
qed

lemma d_obs_write_5:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "cvd[x, v2] \<sigma>"
  shows "[x =\<^sub>t v1] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v2"
  show ?thesis
    using assms inserting.picked_uncovered [OF step] inserting.last_value [OF step]
      all_at [OF picked1, of ?P2]
    unfolding assertion_iffs inserting.fresh [OF step] inserting.own_view [OF step]
      is_last [OF wfs picked1]
    by satx_opaque
qed

lemma d_vorder_read_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[v2 \<prec>\<prec>\<^sub>x v3] \<sigma>"
  shows "[v2 \<prec>\<prec>\<^sub>x v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<longrightarrow> tst w < tst w')"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Ball (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule all_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<longrightarrow> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> x" and w7_settles: "Bex (writes_on \<sigma> x) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P9 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  let ?P10 = "\<lambda>w :: W. value \<sigma>' w = v3 \<longrightarrow> tst w4 < tst w"
  obtain w11 where w11: "w11 \<in> writes_on \<sigma> x"
    and w11_settles: "Ball (writes_on \<sigma> x) ?P10 \<longleftrightarrow> ?P10 w11" by (rule all_witness [OF wfs])
  let ?P12 = "\<lambda>w :: W. value \<sigma> w = v3 \<longrightarrow> tst w4 < tst w"
  show ?thesis
    using assms w2_settles w4_settles all_at [OF w4, of ?P5] w7_settles ex_at [OF w2, of ?P8]
      ex_at [OF w7, of ?P9] w11_settles all_at [OF w11, of ?P12]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w4]
      accessing.kept [OF access w7] accessing.kept [OF access w11] reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma d_vorder_read_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[v2 \<prec>\<prec>\<^sub>y v3] \<sigma>"
  shows "[v2 \<prec>\<prec>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<longrightarrow> tst w < tst w')"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> y" and w4_settles: "Ball (writes_on \<sigma> y) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule all_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<longrightarrow> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> y" and w7_settles: "Bex (writes_on \<sigma> y) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P9 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  let ?P10 = "\<lambda>w :: W. value \<sigma>' w = v3 \<longrightarrow> tst w4 < tst w"
  obtain w11 where w11: "w11 \<in> writes_on \<sigma> y"
    and w11_settles: "Ball (writes_on \<sigma> y) ?P10 \<longleftrightarrow> ?P10 w11" by (rule all_witness [OF wfs])
  let ?P12 = "\<lambda>w :: W. value \<sigma> w = v3 \<longrightarrow> tst w4 < tst w"
  show ?thesis
    using assms w2_settles w4_settles all_at [OF w4, of ?P5] w7_settles ex_at [OF w2, of ?P8]
      ex_at [OF w7, of ?P9] w11_settles all_at [OF w11, of ?P12]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w4]
      accessing.kept [OF access w7] accessing.kept [OF access w11] reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma d_vorder_update_1:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[v3 \<prec>\<prec>\<^sub>y v4] \<sigma>"
  shows "[v3 \<prec>\<prec>\<^sub>y v4] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v4 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v4 \<longrightarrow> tst w < tst w')"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> y" and w4_settles: "Ball (writes_on \<sigma> y) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule all_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v3 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v4 \<longrightarrow> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> tst w2 < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> y" and w7_settles: "Bex (writes_on \<sigma> y) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v4 \<and> tst w < tst w')"
  let ?P9 = "\<lambda>w :: W. value \<sigma>' w = v4 \<and> tst w2 < tst w"
  let ?P10 = "\<lambda>w :: W. value \<sigma>' w = v4 \<longrightarrow> tst w4 < tst w"
  obtain w11 where w11: "w11 \<in> writes_on \<sigma> y"
    and w11_settles: "Ball (writes_on \<sigma> y) ?P10 \<longleftrightarrow> ?P10 w11" by (rule all_witness [OF wfs])
  let ?P12 = "\<lambda>w :: W. value \<sigma> w = v4 \<longrightarrow> tst w4 < tst w"
  show ?thesis
    using assms w2_settles w4_settles all_at [OF w4, of ?P5] w7_settles ex_at [OF w2, of ?P8]
      ex_at [OF w7, of ?P9] w11_settles all_at [OF w11, of ?P12]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w4]
      accessing.kept [OF access w7] accessing.kept [OF access w11]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma d_vorder_write_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[v2 \<prec>\<prec>\<^sub>y v3] \<sigma>"
  shows "[v2 \<prec>\<prec>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<longrightarrow> tst w < tst w')"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> y" and w4_settles: "Ball (writes_on \<sigma> y) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule all_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<longrightarrow> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> y" and w7_settles: "Bex (writes_on \<sigma> y) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P9 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  let ?P10 = "\<lambda>w :: W. value \<sigma>' w = v3 \<longrightarrow> tst w4 < tst w"
  obtain w11 where w11: "w11 \<in> writes_on \<sigma> y"
    and w11_settles: "Ball (writes_on \<sigma> y) ?P10 \<longleftrightarrow> ?P10 w11" by (rule all_witness [OF wfs])
  let ?P12 = "\<lambda>w :: W. value \<sigma> w = v3 \<longrightarrow> tst w4 < tst w"
  show ?thesis
    using assms w2_settles w4_settles all_at [OF w4, of ?P5] w7_settles ex_at [OF w2, of ?P8]
      ex_at [OF w7, of ?P9] w11_settles all_at [OF w11, of ?P12]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w4]
      accessing.kept [OF access w7] accessing.kept [OF access w11]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma enc_read_1:
  fixes v1 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'"
  shows "[x =\<^sup>e\<^sub>t v1] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  have arith2: "v1 = v1" by arith
  let ?P3 = "\<lambda>w :: W. \<not> (tst p < tst w) \<and> value \<sigma>' w = v1"
  show ?thesis
    using assms asymmetric [OF picked1 picked1] arith2 ex_at [OF picked1, of ?P3]
    unfolding assertion_iffs read accessing.kept [OF access picked1]
      reading.same_writes_on [OF step] reading.own_view [OF step]
    by satx_opaque
qed

lemma enc_read_2:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[x =\<^sup>e\<^sub>u v2] \<sigma>"
  shows "[x =\<^sup>e\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(1)]
    by satx_opaque
qed

lemma enc_read_3:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[x =\<^sup>e\<^sub>t v2] \<sigma>"
  shows "[x =\<^sup>e\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t x) < tst w) \<and> value \<sigma> w = v2"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Bex (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. \<not> (tst p < tst w) \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms accessing.picked_visible [OF access] between [OF picked1 view2 w4] w4_settles
      ex_at [OF w4, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w4] reading.same_writes_on [OF step]
      reading.own_view [OF step]
    by satx_opaque
qed

lemma enc_read_4:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[y =\<^sup>e\<^sub>u v2] \<sigma>"
  shows "[y =\<^sup>e\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(2)]
    by satx_opaque
qed

lemma enc_read_5:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[y =\<^sup>e\<^sub>t v2] \<sigma>"
  shows "[y =\<^sup>e\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note view2 = tview_in [OF wfs, of t y]
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t y) < tst w) \<and> value \<sigma> w = v2"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> y" and w4_settles: "Bex (writes_on \<sigma> y) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. \<not> (tst (tview \<sigma>' t y) < tst w) \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms accessing.joined [OF access assms(1)] between [OF joined1 view2 w4] w4_settles
      ex_at [OF w4, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w4] reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma enc_update_1:
  fixes v1 v2 v3 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[x =\<^sup>e\<^sub>u v3] \<sigma>"
  shows "[x =\<^sup>e\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma> w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma>' w = v3"
  note view4 = tview_in [OF wfs, of u x]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step view4] accessing.other_thread [OF access assms(1)]
    by satx_opaque
qed

lemma enc_update_2:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[x =\<^sup>e\<^sub>t v3] \<sigma>"
  shows "[x =\<^sup>e\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t x) < tst w) \<and> value \<sigma> w = v3"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Bex (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. \<not> (tst n < tst w) \<and> value \<sigma>' w = v3"
  show ?thesis
    using assms accessing.picked_visible [OF access] between [OF picked1 view2 w4] w4_settles
      ex_at [OF w4, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w4] inserting.fresh [OF step]
      inserting.against [OF step w4] inserting.own_view [OF step]
    by satx_opaque
qed

lemma enc_update_3:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[y =\<^sup>e\<^sub>u v3] \<sigma>"
  shows "[y =\<^sup>e\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma> w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma>' w = v3"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      accessing.other_thread [OF access assms(2)]
    by satx_opaque
qed

lemma enc_update_4:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[y =\<^sup>e\<^sub>t v3] \<sigma>"
  shows "[y =\<^sup>e\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  note joined1 = accessing.joined_in [OF access assms(1)]
  note view2 = tview_in [OF wfs, of t y]
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t y) < tst w) \<and> value \<sigma> w = v3"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> y" and w4_settles: "Bex (writes_on \<sigma> y) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. \<not> (tst (tview \<sigma>' t y) < tst w) \<and> value \<sigma>' w = v3"
  show ?thesis
    using assms accessing.joined [OF access assms(1)] between [OF joined1 view2 w4] w4_settles
      ex_at [OF w4, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w4] accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma enc_write_1:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[x =\<^sup>e\<^sub>u v2] \<sigma>"
  shows "[x =\<^sup>e\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma>' w = v2"
  note view4 = tview_in [OF wfs, of u x]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step view4] accessing.other_thread [OF access assms(1)]
    by satx_opaque
qed

lemma enc_write_2:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[x =\<^sup>e\<^sub>t v2] \<sigma>"
  shows "[x =\<^sup>e\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t x) < tst w) \<and> value \<sigma> w = v2"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Bex (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. \<not> (tst n < tst w) \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms accessing.picked_visible [OF access] between [OF picked1 view2 w4] w4_settles
      ex_at [OF w4, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w4] inserting.fresh [OF step]
      inserting.against [OF step w4] inserting.own_view [OF step]
    by satx_opaque
qed

lemma enc_write_3:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[y =\<^sup>e\<^sub>u v2] \<sigma>"
  shows "[y =\<^sup>e\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      accessing.other_thread [OF access assms(2)]
    by satx_opaque
qed

lemma enc_write_4:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[y =\<^sup>e\<^sub>t v2] \<sigma>"
  shows "[y =\<^sup>e\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t y) < tst w) \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t y) < tst w) \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      relaxed_view [OF access assms(1)]
    by satx_opaque
qed

lemma init_read_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "init \<sigma> x v2"
  shows "init \<sigma>' x v2"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note first1 = first_in [OF wfs, of x]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] reading.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma init_read_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "init \<sigma> y v2"
  shows "init \<sigma>' y v2"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  note first1 = first_in [OF wfs, of y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] reading.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma init_update_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "init \<sigma> x v3"
  shows "init \<sigma>' x v3"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note first1 = first_in [OF wfs, of x]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma init_update_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "init \<sigma> y v3"
  shows "init \<sigma>' y v3"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  note first1 = first_in [OF wfs, of y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma init_write_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "init \<sigma> x v2"
  shows "init \<sigma>' x v2"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note first1 = first_in [OF wfs, of x]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma init_write_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "init \<sigma> y v2"
  shows "init \<sigma>' y v2"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  note first1 = first_in [OF wfs, of y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma no_val_read_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>"
  shows "[\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of x]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] reading.same_writes_on [OF step] reading.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma no_val_read_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[\<zero>\<^sub>y v2]\<^sub>v3 \<sigma>"
  shows "[\<zero>\<^sub>y v2]\<^sub>v3 \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of y]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] reading.same_writes_on [OF step] reading.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma no_val_state_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "only_write \<sigma> x v1"
  shows "[\<zero>\<^sub>x v2]\<^sub>v1 \<sigma>"
proof -
  note wfs = assms(1)
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v1 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note first3 = first_in [OF wfs, of x]
  note last4 = last_in [OF wfs, of x]
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w6 where w6: "w6 \<in> writes_on \<sigma> x" and w6_settles: "Bex (writes_on \<sigma> x) ?P5 \<longleftrightarrow> ?P5 w6"
    by (rule ex_witness [OF wfs])
  show ?thesis
    using assms not_before_first [OF wfs w2] between [OF w2 first3 last4] w2_settles
      not_after_last [OF wfs w6] between [OF w2 last4 w6] w6_settles
    unfolding assertion_iffs is_last [OF wfs first3] by_first [OF wfs]
    by satx_opaque
qed

lemma no_val_update_1:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[\<zero>\<^sub>y v3]\<^sub>v4 \<sigma>"
  shows "[\<zero>\<^sub>y v3]\<^sub>v4 \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v4 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of y]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] accessing.unchanged [OF access assms(1)]
      inserting.same_first [OF step] by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma no_val_update_2:
  fixes v1 v2 v3 v4 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v3" "[\<zero>\<^sub>x v3]\<^sub>v4 \<sigma>"
  shows "[\<zero>\<^sub>x v3]\<^sub>v4 \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. value \<sigma>' w = v4 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w3 where w3: "w3 \<in> writes_on \<sigma> x" and w3_settles: "Bex (writes_on \<sigma> x) ?P2 \<longleftrightarrow> ?P2 w3"
    by (rule ex_witness [OF wfs])
  note first4 = first_in [OF wfs, of x]
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst n < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> x" and w7_settles: "Bex (writes_on \<sigma> x) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst (firstWr \<sigma> x) < tst w"
  let ?P9 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w3 < tst w"
  obtain w10 where w10: "w10 \<in> writes_on \<sigma> x" and w10_settles: "Bex (writes_on \<sigma> x) ?P9 \<longleftrightarrow> ?P9 w10"
    by (rule ex_witness [OF wfs])
  let ?P11 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w3 < tst w"
  show ?thesis
    using assms not_before_first [OF wfs picked1] w3_settles ex_at [OF first4, of ?P5]
      ex_at [OF w3, of ?P5] between [OF picked1 first4 w7] w7_settles ex_at [OF w7, of ?P8]
      w10_settles ex_at [OF w10, of ?P11]
    unfolding assertion_iffs accessing.kept [OF access first4] accessing.kept [OF access w3]
      accessing.kept [OF access w7] accessing.kept [OF access w10] inserting.fresh [OF step]
      inserting.against [OF step w3] inserting.against [OF step w7] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma no_val_write_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[\<zero>\<^sub>y v2]\<^sub>v3 \<sigma>"
  shows "[\<zero>\<^sub>y v2]\<^sub>v3 \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of y]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] accessing.unchanged [OF access assms(1)]
      inserting.same_first [OF step] by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma no_val_write_2:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2" "[\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>"
  shows "[\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  obtain w3 where w3: "w3 \<in> writes_on \<sigma> x" and w3_settles: "Bex (writes_on \<sigma> x) ?P2 \<longleftrightarrow> ?P2 w3"
    by (rule ex_witness [OF wfs])
  note first4 = first_in [OF wfs, of x]
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst n < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> x" and w7_settles: "Bex (writes_on \<sigma> x) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst (firstWr \<sigma> x) < tst w"
  let ?P9 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w3 < tst w"
  obtain w10 where w10: "w10 \<in> writes_on \<sigma> x" and w10_settles: "Bex (writes_on \<sigma> x) ?P9 \<longleftrightarrow> ?P9 w10"
    by (rule ex_witness [OF wfs])
  let ?P11 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w3 < tst w"
  show ?thesis
    using assms not_before_first [OF wfs picked1] w3_settles ex_at [OF first4, of ?P5]
      ex_at [OF w3, of ?P5] between [OF picked1 first4 w7] w7_settles ex_at [OF w7, of ?P8]
      w10_settles ex_at [OF w10, of ?P11]
    unfolding assertion_iffs accessing.kept [OF access first4] accessing.kept [OF access w3]
      accessing.kept [OF access w7] accessing.kept [OF access w10] inserting.fresh [OF step]
      inserting.against [OF step w3] inserting.against [OF step w7] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_amo_read_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [\<one>\<^sub>x v2] \<sigma>"
  shows "\<not> [\<one>\<^sub>x v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma not_amo_read_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [\<one>\<^sub>y v2] \<sigma>"
  shows "\<not> [\<one>\<^sub>y v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma not_amo_update_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [\<one>\<^sub>x v3] \<sigma>"
  shows "\<not> [\<one>\<^sub>x v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      inserting.fresh [OF step] inserting.against [OF step w2]
    by satx_opaque
qed

lemma not_amo_update_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [\<one>\<^sub>y v3] \<sigma>"
  shows "\<not> [\<one>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma not_amo_write_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [\<one>\<^sub>x v2] \<sigma>"
  shows "\<not> [\<one>\<^sub>x v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      inserting.fresh [OF step] inserting.against [OF step w2]
    by satx_opaque
qed

lemma not_amo_write_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [\<one>\<^sub>y v2] \<sigma>"
  shows "\<not> [\<one>\<^sub>y v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma not_c_obs_read_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>"
  shows "\<not> [x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  note last4 = last_in [OF wfs, of y]
  note carried5 = mview_in [OF wfs, of w2 y]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      reading.same_writes_on [OF step] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs carried5] is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_read_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y = v2]\<lparr>x =\<^sub>u v3\<rparr> \<sigma>"
  shows "\<not> [y = v2]\<lparr>x =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w x v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w x v3"
  note last4 = last_in [OF wfs, of x]
  note carried5 = mview_in [OF wfs, of w2 x]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access last4] accessing.kept [OF access w2]
      reading.same_writes_on [OF step] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs carried5] is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_read_3:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step False x t v1 \<sigma> \<sigma>'" "\<not> [y = v2]\<lparr>x =\<^sub>t v3\<rparr> \<sigma>"
  shows "\<not> [y = v2]\<lparr>x =\<^sub>t v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p False" and step: "reading \<sigma> \<sigma>' t x p False"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w x v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w x v3"
  note last4 = last_in [OF wfs, of x]
  note carried5 = mview_in [OF wfs, of w2 x]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access last4] accessing.kept [OF access w2]
      reading.same_writes_on [OF step] relaxed_view [OF access assms(1)] is_last [OF wfs carried5]
      is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_read_4:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y = v2]\<lparr>z =\<^sub>u v3\<rparr> \<sigma>"
  shows "\<not> [y = v2]\<lparr>z =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(4)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(5)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v3"
  note last4 = last_in [OF wfs, of z]
  note carried5 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      reading.same_writes_on [OF step] accessing.other_thread [OF access assms(3)]
      is_last [OF wfs carried5] is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_read_5:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "wfs \<sigma>" "read_step False x t v1 \<sigma> \<sigma>'" "\<not> [y = v2]\<lparr>z =\<^sub>t v3\<rparr> \<sigma>"
  shows "\<not> [y = v2]\<lparr>z =\<^sub>t v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p False" and step: "reading \<sigma> \<sigma>' t x p False"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v3"
  note last4 = last_in [OF wfs, of z]
  note carried5 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      reading.same_writes_on [OF step] relaxed_view [OF access assms(1)] is_last [OF wfs carried5]
      is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_update_1:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>"
  shows "\<not> [x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v4"
  note last4 = last_in [OF wfs, of y]
  note view5 = tview_in [OF wfs, of u x]
  note joined6 = accessing.joined_in [OF access assms(1)]
  note carried7 = mview_in [OF wfs, of w2 y]
  note new8 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access last4] accessing.kept [OF access w2]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step view5] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs joined6] is_last [OF wfs carried7] is_visible [OF w2] is_visible [OF new8]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_update_2:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [y = v3]\<lparr>x =\<^sub>u v4\<rparr> \<sigma>"
  shows "\<not> [y = v3]\<lparr>x =\<^sub>u v4\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w x v4"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w x v4"
  have arith4:
    "value \<sigma>' (lastWr \<sigma>' x) \<noteq> value \<sigma> (lastWr \<sigma> x) \<or> value \<sigma> (lastWr \<sigma> x) = v4 \<or>
     value \<sigma>' (lastWr \<sigma>' x) \<noteq> v4" by arith
  note carried5 = mview_in [OF wfs, of w2 x]
  show ?thesis
    using assms w2_settles inserting.last_value [OF step] all_at [OF w2, of ?P3] arith4
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      inserting.fresh [OF step] inserting.against [OF step carried5]
      accessing.other_thread [OF access assms(2)] is_last [OF wfs carried5] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_update_3:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [y = v3]\<lparr>z =\<^sub>u v4\<rparr> \<sigma>"
  shows "\<not> [y = v3]\<lparr>z =\<^sub>u v4\<rparr> \<sigma>'"
proof -
  note wfs = assms(4)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(5)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v4"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v3 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v4"
  note last4 = last_in [OF wfs, of z]
  note carried5 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      accessing.unchanged [OF access assms(1)] accessing.unchanged [OF access assms(2)]
      accessing.other_thread [OF access assms(3)] is_last [OF wfs carried5] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_write_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>"
  shows "\<not> [x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w y v3"
  note last4 = last_in [OF wfs, of y]
  note view5 = tview_in [OF wfs, of u x]
  note view6 = tview_in [OF wfs, of t y]
  note carried7 = mview_in [OF wfs, of w2 y]
  note new8 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access last4] accessing.kept [OF access w2]
      accessing.unchanged [OF access assms(1)] inserting.fresh [OF step]
      inserting.against [OF step view5] relaxed_view [OF access assms(1)]
      accessing.other_thread [OF access assms(2)] is_last [OF wfs view6] is_last [OF wfs carried7]
      is_visible [OF w2] is_visible [OF new8] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_write_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y = v2]\<lparr>x =\<^sub>u v3\<rparr> \<sigma>"
  shows "\<not> [y = v2]\<lparr>x =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w x v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w x v3"
  have arith4:
    "value \<sigma>' (lastWr \<sigma>' x) \<noteq> value \<sigma> (lastWr \<sigma> x) \<or> value \<sigma> (lastWr \<sigma> x) = v3 \<or>
     value \<sigma>' (lastWr \<sigma>' x) \<noteq> v3" by arith
  note carried5 = mview_in [OF wfs, of w2 x]
  show ?thesis
    using assms w2_settles inserting.last_value [OF step] all_at [OF w2, of ?P3] arith4
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      inserting.fresh [OF step] inserting.against [OF step carried5]
      accessing.other_thread [OF access assms(2)] is_last [OF wfs carried5] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_write_3:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y = v2]\<lparr>x =\<^sub>t v3\<rparr> \<sigma>"
  shows "\<not> [y = v2]\<lparr>x =\<^sub>t v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w x v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w x v3"
  have arith4:
    "value \<sigma>' (lastWr \<sigma>' x) \<noteq> value \<sigma> (lastWr \<sigma> x) \<or> value \<sigma> (lastWr \<sigma> x) = v3 \<or>
     value \<sigma>' (lastWr \<sigma>' x) \<noteq> v3" by arith
  note carried5 = mview_in [OF wfs, of w2 x]
  show ?thesis
    using assms w2_settles inserting.last_value [OF step] all_at [OF w2, of ?P3] arith4
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      inserting.fresh [OF step] inserting.against [OF step carried5]
      relaxed_view [OF access assms(1)] is_last [OF wfs carried5] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_write_4:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y = v2]\<lparr>z =\<^sub>u v3\<rparr> \<sigma>"
  shows "\<not> [y = v2]\<lparr>z =\<^sub>u v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(4)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(5)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v3"
  note last4 = last_in [OF wfs, of z]
  note carried5 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      accessing.unchanged [OF access assms(1)] accessing.unchanged [OF access assms(2)]
      accessing.other_thread [OF access assms(3)] is_last [OF wfs carried5] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_c_obs_write_5:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "z \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y = v2]\<lparr>z =\<^sub>t v3\<rparr> \<sigma>"
  shows "\<not> [y = v2]\<lparr>z =\<^sub>t v3\<rparr> \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w z v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 =
    "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2 \<longrightarrow> releasing \<sigma>' w \<and> carries \<sigma>' w z v3"
  note last4 = last_in [OF wfs, of z]
  note carried5 = mview_in [OF wfs, of w2 z]
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access last4]
      accessing.unchanged [OF access assms(1)] accessing.unchanged [OF access assms(2)]
      relaxed_view [OF access assms(1)] is_last [OF wfs carried5] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_cvd_read_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> cvd[x, v2] \<sigma>"
  shows "\<not> cvd[x, v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' x \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_covered [OF step]
      reading.same_writes_on [OF step] is_last [OF wfs w2]
    by satx_opaque
qed

lemma not_cvd_read_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> cvd[y, v2] \<sigma>"
  shows "\<not> cvd[y, v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> y \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' y \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_covered [OF step]
      reading.same_writes_on [OF step] is_last [OF wfs w2]
    by satx_opaque
qed

lemma not_cvd_update_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v1 \<noteq> v3"
  shows "\<not> cvd[x, v3] \<sigma>"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v3"
  show ?thesis
    using assms inserting.picked_uncovered [OF step] all_at [OF picked1, of ?P2]
    unfolding assertion_iffs read is_last [OF wfs picked1]
    by satx_opaque
qed

lemma not_cvd_update_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> cvd[y, v3] \<sigma>"
  shows "\<not> cvd[y, v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> y \<and> value \<sigma> w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' y \<and> value \<sigma>' w = v3"
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2]
      inserting.covered_elsewhere [OF step w2 assms(1)] accessing.unchanged [OF access assms(1)]
      is_last [OF wfs w2]
    by satx_opaque
qed

lemma not_cvd_update_3:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v3"
  shows "\<not> cvd[x, v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  show ?thesis using assms unfolding assertion_iffs inserting.fresh [OF step] by satx_opaque
qed

lemma not_cvd_write_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'"
  shows "\<not> cvd[x, v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note last1 = last_in [OF wfs, of x]
  let ?P2 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' x \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms last_uncovered [OF wfs, of x] all_at [OF last1, of ?P2]
    unfolding assertion_iffs accessing.kept [OF access last1] covered_by_write [OF step last1]
      inserting.fresh [OF step] inserting.against [OF step last1]
    by satx_opaque
qed

lemma not_cvd_write_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> cvd[y, v2] \<sigma>"
  shows "\<not> cvd[y, v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> y \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>') \<longrightarrow> w = lastWr \<sigma>' y \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles all_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] covered_by_write [OF step w2]
      accessing.unchanged [OF access assms(1)] is_last [OF wfs w2]
    by satx_opaque
qed

lemma not_d_obs_read_1:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [x =\<^sub>u v2] \<sigma>"
  shows "\<not> [x =\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  note last1 = last_in [OF wfs, of x]
  note view2 = tview_in [OF wfs, of u x]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(1)] is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_read_2:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2"
  shows "\<not> [x =\<^sub>t v2] \<sigma>"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  have arith4:
    "v1 = v2 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> v2 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> (tview \<sigma> t x) \<or>
     v1 \<noteq> value \<sigma> (tview \<sigma> t x)" by arith
  show ?thesis
    using assms not_after_last [OF wfs picked1] not_after_last [OF wfs view2]
      same_value [OF last3 view2] same_value [OF picked1 view2] between [OF view2 last3 picked1]
      accessing.picked_visible [OF access] arith4
    unfolding assertion_iffs read is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_read_3:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2"
  shows "\<not> [x =\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note last2 = last_in [OF wfs, of x]
  have arith3: "v1 = v2 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> v2 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> v1" by arith
  show ?thesis
    using assms not_after_last [OF wfs picked1] same_value [OF last2 picked1] arith3
    unfolding assertion_iffs read accessing.kept [OF access last2] reading.same_writes_on [OF step]
      reading.own_view [OF step] is_last [OF wfs picked1]
    by satx_opaque
qed

lemma not_d_obs_read_4:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y =\<^sub>u v2] \<sigma>"
  shows "\<not> [y =\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  note last1 = last_in [OF wfs, of y]
  note view2 = tview_in [OF wfs, of u y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(2)] is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_read_5:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step False x t v1 \<sigma> \<sigma>'" "\<not> [y =\<^sub>t v2] \<sigma>"
  shows "\<not> [y =\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p False" and step: "reading \<sigma> \<sigma>' t x p False"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  note last1 = last_in [OF wfs, of y]
  note view2 = tview_in [OF wfs, of t y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1] reading.same_writes_on [OF step]
      relaxed_view [OF access assms(1)] is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_state_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "v1 \<noteq> v2" "[x =\<^sub>t v1] \<sigma>"
  shows "\<not> [x =\<^sub>u v2] \<sigma>"
proof -
  note wfs = assms(1)
  have arith1: "v1 = v2 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> v1 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> v2" by arith
  note view2 = tview_in [OF wfs, of t x]
  note view3 = tview_in [OF wfs, of u x]
  show ?thesis
    using assms arith1
    unfolding assertion_iffs is_last [OF wfs view2] is_last [OF wfs view3]
    by satx_opaque
qed

lemma not_d_obs_update_1:
  fixes v1 v2 v3 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [x =\<^sub>u v3] \<sigma>"
  shows "\<not> [x =\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  have arith1:
    "value \<sigma> (lastWr \<sigma> x) = v3 \<or> value \<sigma>' (lastWr \<sigma>' x) \<noteq> v3 \<or>
     value \<sigma>' (lastWr \<sigma>' x) \<noteq> value \<sigma> (lastWr \<sigma> x)" by arith
  note view2 = tview_in [OF wfs, of u x]
  show ?thesis
    using assms inserting.last_value [OF step] arith1
    unfolding assertion_iffs inserting.fresh [OF step] inserting.against [OF step view2]
      accessing.other_thread [OF access assms(1)] is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_update_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [y =\<^sub>u v3] \<sigma>"
  shows "\<not> [y =\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  note last1 = last_in [OF wfs, of y]
  note view2 = tview_in [OF wfs, of u y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1]
      accessing.unchanged [OF access assms(1)] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_update_3:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v3"
  shows "\<not> [x =\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  have arith1: "v2 = v3 \<or> value \<sigma>' (lastWr \<sigma>' x) \<noteq> v3 \<or> value \<sigma>' (lastWr \<sigma>' x) \<noteq> v2" by arith
  show ?thesis
    using assms inserting.last_value [OF step] arith1
    unfolding assertion_iffs inserting.fresh [OF step] inserting.own_view [OF step]
    by satx_opaque
qed

lemma not_d_obs_update_4:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v1 \<noteq> v3"
  shows "\<not> [x =\<^sub>t v3] \<sigma>"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  have arith4:
    "v1 = v3 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> v3 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> (tview \<sigma> t x) \<or>
     v1 \<noteq> value \<sigma> (tview \<sigma> t x)" by arith
  show ?thesis
    using assms not_after_last [OF wfs picked1] not_after_last [OF wfs view2]
      same_value [OF last3 view2] same_value [OF picked1 view2] between [OF view2 last3 picked1]
      accessing.picked_visible [OF access] arith4
    unfolding assertion_iffs read is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_write_1:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [x =\<^sub>u v2] \<sigma>"
  shows "\<not> [x =\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  have arith1:
    "value \<sigma> (lastWr \<sigma> x) = v2 \<or> value \<sigma>' (lastWr \<sigma>' x) \<noteq> v2 \<or>
     value \<sigma>' (lastWr \<sigma>' x) \<noteq> value \<sigma> (lastWr \<sigma> x)" by arith
  note view2 = tview_in [OF wfs, of u x]
  show ?thesis
    using assms inserting.last_value [OF step] arith1
    unfolding assertion_iffs inserting.fresh [OF step] inserting.against [OF step view2]
      accessing.other_thread [OF access assms(1)] is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_write_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y =\<^sub>u v2] \<sigma>"
  shows "\<not> [y =\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  note last1 = last_in [OF wfs, of y]
  note view2 = tview_in [OF wfs, of u y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1]
      accessing.unchanged [OF access assms(1)] accessing.other_thread [OF access assms(2)]
      is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_write_3:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y =\<^sub>t v2] \<sigma>"
  shows "\<not> [y =\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  note last1 = last_in [OF wfs, of y]
  note view2 = tview_in [OF wfs, of t y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access last1]
      accessing.unchanged [OF access assms(1)] relaxed_view [OF access assms(1)]
      is_last [OF wfs view2]
    by satx_opaque
qed

lemma not_d_obs_write_4:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2"
  shows "\<not> [x =\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  have arith1: "v1 = v2 \<or> value \<sigma>' (lastWr \<sigma>' x) \<noteq> v2 \<or> value \<sigma>' (lastWr \<sigma>' x) \<noteq> v1" by arith
  show ?thesis
    using assms inserting.last_value [OF step] arith1
    unfolding assertion_iffs inserting.fresh [OF step] inserting.own_view [OF step]
    by satx_opaque
qed

lemma not_d_vorder_read_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [v2 \<prec>\<prec>\<^sub>x v3] \<sigma>"
  shows "\<not> [v2 \<prec>\<prec>\<^sub>x v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<longrightarrow> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Ball (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Bex (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. value \<sigma>' w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<longrightarrow> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w4 < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> x" and w7_settles: "Bex (writes_on \<sigma> x) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P9 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w4 < tst w"
  let ?P10 = "\<lambda>w :: W. value \<sigma> w = v3 \<longrightarrow> tst w2 < tst w"
  obtain w11 where w11: "w11 \<in> writes_on \<sigma> x"
    and w11_settles: "Ball (writes_on \<sigma> x) ?P10 \<longleftrightarrow> ?P10 w11" by (rule all_witness [OF wfs])
  let ?P12 = "\<lambda>w :: W. value \<sigma>' w = v3 \<longrightarrow> tst w2 < tst w"
  show ?thesis
    using assms w2_settles w4_settles all_at [OF w2, of ?P5] w7_settles ex_at [OF w4, of ?P8]
      ex_at [OF w7, of ?P9] w11_settles all_at [OF w11, of ?P12]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w4]
      accessing.kept [OF access w7] accessing.kept [OF access w11] reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma not_d_vorder_read_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [v2 \<prec>\<prec>\<^sub>y v3] \<sigma>"
  shows "\<not> [v2 \<prec>\<prec>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<longrightarrow> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> y" and w4_settles: "Bex (writes_on \<sigma> y) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. value \<sigma>' w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<longrightarrow> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w4 < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> y" and w7_settles: "Bex (writes_on \<sigma> y) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P9 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w4 < tst w"
  let ?P10 = "\<lambda>w :: W. value \<sigma> w = v3 \<longrightarrow> tst w2 < tst w"
  obtain w11 where w11: "w11 \<in> writes_on \<sigma> y"
    and w11_settles: "Ball (writes_on \<sigma> y) ?P10 \<longleftrightarrow> ?P10 w11" by (rule all_witness [OF wfs])
  let ?P12 = "\<lambda>w :: W. value \<sigma>' w = v3 \<longrightarrow> tst w2 < tst w"
  show ?thesis
    using assms w2_settles w4_settles all_at [OF w2, of ?P5] w7_settles ex_at [OF w4, of ?P8]
      ex_at [OF w7, of ?P9] w11_settles all_at [OF w11, of ?P12]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w4]
      accessing.kept [OF access w7] accessing.kept [OF access w11] reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma not_d_vorder_update_1:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [v3 \<prec>\<prec>\<^sub>y v4] \<sigma>"
  shows "\<not> [v3 \<prec>\<prec>\<^sub>y v4] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v4 \<longrightarrow> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v4 \<and> tst w < tst w')"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> y" and w4_settles: "Bex (writes_on \<sigma> y) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. value \<sigma>' w = v3 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v4 \<longrightarrow> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v4 \<and> tst w4 < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> y" and w7_settles: "Bex (writes_on \<sigma> y) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v4 \<and> tst w < tst w')"
  let ?P9 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> tst w4 < tst w"
  let ?P10 = "\<lambda>w :: W. value \<sigma> w = v4 \<longrightarrow> tst w2 < tst w"
  obtain w11 where w11: "w11 \<in> writes_on \<sigma> y"
    and w11_settles: "Ball (writes_on \<sigma> y) ?P10 \<longleftrightarrow> ?P10 w11" by (rule all_witness [OF wfs])
  let ?P12 = "\<lambda>w :: W. value \<sigma>' w = v4 \<longrightarrow> tst w2 < tst w"
  show ?thesis
    using assms w2_settles w4_settles all_at [OF w2, of ?P5] w7_settles ex_at [OF w4, of ?P8]
      ex_at [OF w7, of ?P9] w11_settles all_at [OF w11, of ?P12]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w4]
      accessing.kept [OF access w7] accessing.kept [OF access w11]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma not_d_vorder_write_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [v2 \<prec>\<prec>\<^sub>y v3] \<sigma>"
  shows "\<not> [v2 \<prec>\<prec>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<longrightarrow> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Ball (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule all_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> y" and w4_settles: "Bex (writes_on \<sigma> y) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. value \<sigma>' w = v2 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<longrightarrow> tst w < tst w')"
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w4 < tst w"
  obtain w7 where w7: "w7 \<in> writes_on \<sigma> y" and w7_settles: "Bex (writes_on \<sigma> y) ?P6 \<longleftrightarrow> ?P6 w7"
    by (rule ex_witness [OF wfs])
  let ?P8 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P9 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w4 < tst w"
  let ?P10 = "\<lambda>w :: W. value \<sigma> w = v3 \<longrightarrow> tst w2 < tst w"
  obtain w11 where w11: "w11 \<in> writes_on \<sigma> y"
    and w11_settles: "Ball (writes_on \<sigma> y) ?P10 \<longleftrightarrow> ?P10 w11" by (rule all_witness [OF wfs])
  let ?P12 = "\<lambda>w :: W. value \<sigma>' w = v3 \<longrightarrow> tst w2 < tst w"
  show ?thesis
    using assms w2_settles w4_settles all_at [OF w2, of ?P5] w7_settles ex_at [OF w4, of ?P8]
      ex_at [OF w7, of ?P9] w11_settles all_at [OF w11, of ?P12]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w4]
      accessing.kept [OF access w7] accessing.kept [OF access w11]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma not_enc_read_1:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [x =\<^sup>e\<^sub>u v2] \<sigma>"
  shows "\<not> [x =\<^sup>e\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(1)]
    by satx_opaque
qed

lemma not_enc_read_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y =\<^sup>e\<^sub>u v2] \<sigma>"
  shows "\<not> [y =\<^sup>e\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(2)]
    by satx_opaque
qed

lemma not_enc_read_3:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step False x t v1 \<sigma> \<sigma>'" "\<not> [y =\<^sup>e\<^sub>t v2] \<sigma>"
  shows "\<not> [y =\<^sup>e\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p False" and step: "reading \<sigma> \<sigma>' t x p False"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t y) < tst w) \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t y) < tst w) \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      relaxed_view [OF access assms(1)]
    by satx_opaque
qed

lemma not_enc_update_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [y =\<^sup>e\<^sub>u v3] \<sigma>"
  shows "\<not> [y =\<^sup>e\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma>' w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma> w = v3"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      accessing.other_thread [OF access assms(2)]
    by satx_opaque
qed

lemma not_enc_update_2:
  fixes v1 v2 v3 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v3" "\<not> [x =\<^sup>e\<^sub>u v3] \<sigma>"
  shows "\<not> [x =\<^sup>e\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma>' w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma> w = v3"
  note view4 = tview_in [OF wfs, of u x]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step view4] accessing.other_thread [OF access assms(1)]
    by satx_opaque
qed

lemma not_enc_write_1:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y =\<^sup>e\<^sub>u v2] \<sigma>"
  shows "\<not> [y =\<^sup>e\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u y) < tst w) \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      accessing.other_thread [OF access assms(2)]
    by satx_opaque
qed

lemma not_enc_write_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y =\<^sup>e\<^sub>t v2] \<sigma>"
  shows "\<not> [y =\<^sup>e\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t y) < tst w) \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t y) < tst w) \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      relaxed_view [OF access assms(1)]
    by satx_opaque
qed

lemma not_enc_write_3:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2" "\<not> [x =\<^sup>e\<^sub>u v2] \<sigma>"
  shows "\<not> [x =\<^sup>e\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> u x) < tst w) \<and> value \<sigma> w = v2"
  note view4 = tview_in [OF wfs, of u x]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step view4] accessing.other_thread [OF access assms(1)]
    by satx_opaque
qed

lemma not_init_read_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> init \<sigma> x v2"
  shows "\<not> init \<sigma>' x v2"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note first1 = first_in [OF wfs, of x]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] reading.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_init_read_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> init \<sigma> y v2"
  shows "\<not> init \<sigma>' y v2"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  note first1 = first_in [OF wfs, of y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] reading.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_init_update_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> init \<sigma> x v3"
  shows "\<not> init \<sigma>' x v3"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note first1 = first_in [OF wfs, of x]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_init_update_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> init \<sigma> y v3"
  shows "\<not> init \<sigma>' y v3"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  note first1 = first_in [OF wfs, of y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_init_write_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> init \<sigma> x v2"
  shows "\<not> init \<sigma>' x v2"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note first1 = first_in [OF wfs, of x]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_init_write_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> init \<sigma> y v2"
  shows "\<not> init \<sigma>' y v2"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  note first1 = first_in [OF wfs, of y]
  show ?thesis
    using assms
    unfolding assertion_iffs accessing.kept [OF access first1] inserting.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_no_val_read_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>"
  shows "\<not> [\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of x]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] reading.same_writes_on [OF step] reading.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_no_val_read_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [\<zero>\<^sub>y v2]\<^sub>v3 \<sigma>"
  shows "\<not> [\<zero>\<^sub>y v2]\<^sub>v3 \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of y]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] reading.same_writes_on [OF step] reading.same_first [OF step]
      by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_no_val_update_1:
  fixes v1 v2 v3 v4 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [\<zero>\<^sub>x v3]\<^sub>v4 \<sigma>"
  shows "\<not> [\<zero>\<^sub>x v3]\<^sub>v4 \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v4 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of x]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] inserting.fresh [OF step] inserting.against [OF step w2]
      inserting.same_first [OF step] by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_no_val_update_2:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [\<zero>\<^sub>y v3]\<^sub>v4 \<sigma>"
  shows "\<not> [\<zero>\<^sub>y v3]\<^sub>v4 \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v4 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of y]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] accessing.unchanged [OF access assms(1)]
      inserting.same_first [OF step] by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_no_val_write_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>"
  shows "\<not> [\<zero>\<^sub>x v2]\<^sub>v3 \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of x]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] inserting.fresh [OF step] inserting.against [OF step w2]
      inserting.same_first [OF step] by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_no_val_write_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [\<zero>\<^sub>y v2]\<^sub>v3 \<sigma>"
  shows "\<not> [\<zero>\<^sub>y v2]\<^sub>v3 \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v2 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v2 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> tst w2 < tst w"
  note first7 = first_in [OF wfs, of y]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access first7] accessing.kept [OF access w2]
      accessing.kept [OF access w5] accessing.unchanged [OF access assms(1)]
      inserting.same_first [OF step] by_first [OF wfs] by_first [OF accessing.wfs' [OF access]]
    by satx_opaque
qed

lemma not_p_obs_read_1:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [x \<approx>\<^sub>u v2] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(1)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_read_2:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [x \<approx>\<^sub>t v2] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note picked3 = accessing.picked_in [OF access]
  note view4 = tview_in [OF wfs, of t x]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v2"
  show ?thesis
    using assms accessing.picked_visible [OF access] between [OF w2 picked3 view4] w2_settles
      ex_at [OF w2, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      reading.own_view [OF step] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_read_3:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y \<approx>\<^sub>u v2] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(2)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_read_4:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y \<approx>\<^sub>t v2] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note joined3 = accessing.joined_in [OF access assms(1)]
  note view4 = tview_in [OF wfs, of t y]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2"
  show ?thesis
    using assms between [OF w2 joined3 view4] accessing.joined [OF access assms(1)] w2_settles
      ex_at [OF w2, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_read_5:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "v2 \<noteq> v3" "[x =\<^sub>t v2] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note last2 = last_in [OF wfs, of x]
  note view3 = tview_in [OF wfs, of t x]
  let ?P4 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v3"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  have arith6:
    "v2 = v3 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> v2 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> v1 \<or>
     value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> w5 \<or> value \<sigma> w5 \<noteq> v3" by arith
  show ?thesis
    using assms not_after_last [OF wfs picked1] same_value [OF last2 picked1]
      between [OF picked1 view3 last2] accessing.picked_visible [OF access]
      not_after_last [OF wfs w5] same_value [OF last2 w5] between [OF w5 picked1 last2] w5_settles
      arith6
    unfolding assertion_iffs read accessing.kept [OF access w5] reading.same_writes_on [OF step]
      reading.own_view [OF step] is_last [OF wfs view3]
      is_visible [OF accessing.still_in [OF access w5]]
    by satx_opaque
qed

lemma not_p_obs_read_6:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "v2 \<noteq> v3" "[y =\<^sub>t v2] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note last3 = last_in [OF wfs, of y]
  note joined4 = accessing.joined_in [OF access assms(1)]
  note view5 = tview_in [OF wfs, of t y]
  have arith6:
    "v2 = v3 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> v2 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> value \<sigma> w2 \<or> value \<sigma> w2 \<noteq> v3"
    by arith
  show ?thesis
    using assms not_after_last [OF wfs w2] same_value [OF last3 w2] between [OF joined4 view5 last3]
      between [OF w2 joined4 last3] accessing.joined [OF access assms(1)] w2_settles arith6
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      is_last [OF wfs view5] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_read_7:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step True x t v1 \<sigma> \<sigma>'" "v3 \<noteq> v4" "v1 = v2" "[x = v2]\<lparr>y =\<^sub>t v3\<rparr> \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v4] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p True" and step: "reading \<sigma> \<sigma>' t x p True"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v4"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note last3 = last_in [OF wfs, of y]
  note joined4 = accessing.joined_in [OF access assms(1)]
  note carried5 = mview_in [OF wfs, of p y]
  note picked6 = accessing.picked_in [OF access]
  let ?P7 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  have arith8:
    "v3 = v4 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> value \<sigma> w2 \<or> value \<sigma> w2 \<noteq> v4 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> v3"
    by arith
  show ?thesis
    using assms accessing.picked_visible [OF access] not_after_last [OF wfs w2]
      same_value [OF last3 w2] between [OF w2 joined4 last3] between [OF joined4 carried5 last3]
      accessing.joined [OF access assms(1)] w2_settles all_at [OF picked6, of ?P7] arith8
    unfolding assertion_iffs read accessing.kept [OF access w2] reading.same_writes_on [OF step]
      is_last [OF wfs carried5] is_visible [OF picked6]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_read_8:
  fixes v1 v2 v3 v4 v5 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step True x t v1 \<sigma> \<sigma>'" "v3 \<noteq> v5" "v1 = v2"
    "[x = v2]\<lparr>y =\<^sub>u v3\<rparr> \<sigma>" "[x =\<^sub>t v4] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v5] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p True" and step: "reading \<sigma> \<sigma>' t x p True"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  let ?P4 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v5"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  note last6 = last_in [OF wfs, of y]
  note joined7 = accessing.joined_in [OF access assms(1)]
  note carried8 = mview_in [OF wfs, of p y]
  note view9 = tview_in [OF wfs, of u x]
  let ?P10 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v3"
  have arith11:
    "v3 = v5 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> value \<sigma> w5 \<or> value \<sigma> w5 \<noteq> v5 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> v3"
    by arith
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
      not_after_last [OF wfs w5] same_value [OF last6 w5] between [OF w5 joined7 last6]
      between [OF joined7 carried8 last6] accessing.joined [OF access assms(1)] w5_settles
      not_after_last [OF wfs view9] between [OF picked1 last3 view9] all_at [OF picked1, of ?P10]
      arith11
    unfolding assertion_iffs read accessing.kept [OF access w5] reading.same_writes_on [OF step]
      is_last [OF wfs view2] is_last [OF wfs carried8] is_visible [OF picked1]
      is_visible [OF accessing.still_in [OF access w5]]
    by satx_opaque
qed

lemma not_p_obs_state_1:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "v1 \<noteq> v2" "only_write \<sigma> x v1"
  shows "\<not> [x \<approx>\<^sub>t v2] \<sigma>"
proof -
  note wfs = assms(1)
  note first1 = first_in [OF wfs, of x]
  note last2 = last_in [OF wfs, of x]
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v2"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Bex (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  have arith5:
    "v1 = v2 \<or> value \<sigma> (firstWr \<sigma> x) \<noteq> v1 \<or> value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> (firstWr \<sigma> x) \<or>
     value \<sigma> (lastWr \<sigma> x) \<noteq> value \<sigma> w4 \<or> value \<sigma> w4 \<noteq> v2" by arith
  show ?thesis
    using assms not_after_last [OF wfs first1] same_value [OF last2 first1]
      not_after_last [OF wfs w4] same_value [OF last2 w4] not_before_first [OF wfs w4]
      between [OF w4 first1 last2] w4_settles arith5
    unfolding assertion_iffs is_last [OF wfs first1] is_visible [OF w4] by_first [OF wfs]
    by satx_opaque
qed

lemma not_p_obs_update_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [y \<approx>\<^sub>u v3] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v3"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      accessing.other_thread [OF access assms(2)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_update_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [y \<approx>\<^sub>t v3] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note joined3 = accessing.joined_in [OF access assms(1)]
  note view4 = tview_in [OF wfs, of t y]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v3"
  show ?thesis
    using assms between [OF w2 joined3 view4] accessing.joined [OF access assms(1)] w2_settles
      ex_at [OF w2, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      is_visible [OF w2] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_update_3:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v3" "\<not> [x \<approx>\<^sub>t v3] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v3"
  obtain w3 where w3: "w3 \<in> writes_on \<sigma> x" and w3_settles: "Bex (writes_on \<sigma> x) ?P2 \<longleftrightarrow> ?P2 w3"
    by (rule ex_witness [OF wfs])
  note view4 = tview_in [OF wfs, of t x]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v3"
  note new6 = inserting.fresh_in [OF step]
  show ?thesis
    using assms accessing.picked_visible [OF access] asymmetric [OF picked1 w3]
      between [OF w3 picked1 view4] w3_settles ex_at [OF w3, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w3] inserting.fresh [OF step]
      inserting.against [OF step w3] inserting.own_view [OF step] is_visible [OF w3]
      is_visible [OF new6] is_visible [OF accessing.still_in [OF access w3]]
    by satx_opaque
qed

lemma not_p_obs_update_4:
  fixes v1 v2 v3 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v3" "\<not> [x \<approx>\<^sub>u v3] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3"
  note view4 = tview_in [OF wfs, of u x]
  note new5 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step view4] accessing.other_thread [OF access assms(1)]
      is_visible [OF w2] is_visible [OF new5] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_update_5:
  fixes v1 v2 v3 v4 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v4" "[x =\<^sub>t v3] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>t v4] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  let ?P4 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v4"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  note new6 = inserting.fresh_in [OF step]
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
      not_after_last [OF wfs w5] between [OF picked1 last3 w5] w5_settles
    unfolding assertion_iffs accessing.kept [OF access w5] inserting.fresh [OF step]
      inserting.against [OF step w5] inserting.own_view [OF step] is_last [OF wfs view2]
      is_visible [OF new6] is_visible [OF accessing.still_in [OF access w5]]
    by satx_opaque
qed

lemma not_p_obs_update_6:
  fixes v1 v2 v3 v4 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v2 \<noteq> v4" "cvd[x, v3] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>t v4] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v4"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note picked3 = accessing.picked_in [OF access]
  note last4 = last_in [OF wfs, of x]
  let ?P5 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v3"
  note new6 = inserting.fresh_in [OF step]
  show ?thesis
    using assms inserting.picked_uncovered [OF step] not_after_last [OF wfs w2]
      between [OF picked3 last4 w2] w2_settles all_at [OF picked3, of ?P5]
    unfolding assertion_iffs read accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step w2] inserting.own_view [OF step] is_last [OF wfs picked3]
      is_visible [OF new6] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_update_7:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v3 \<noteq> v4" "[y =\<^sub>t v3] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v4] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v4"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note last3 = last_in [OF wfs, of y]
  note joined4 = accessing.joined_in [OF access assms(1)]
  note view5 = tview_in [OF wfs, of t y]
  have arith6:
    "v3 = v4 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> v3 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> value \<sigma> w2 \<or> value \<sigma> w2 \<noteq> v4"
    by arith
  show ?thesis
    using assms not_after_last [OF wfs w2] same_value [OF last3 w2] between [OF joined4 view5 last3]
      between [OF w2 joined4 last3] accessing.joined [OF access assms(1)] w2_settles arith6
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      is_last [OF wfs view5] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_update_8:
  fixes v1 v2 v3 v4 v5 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v4 \<noteq> v5" "v1 = v3" "[x = v3]\<lparr>y =\<^sub>t v4\<rparr> \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v5] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v5"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note last3 = last_in [OF wfs, of y]
  note joined4 = accessing.joined_in [OF access assms(1)]
  note carried5 = mview_in [OF wfs, of p y]
  note picked6 = accessing.picked_in [OF access]
  let ?P7 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  have arith8:
    "v4 = v5 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> value \<sigma> w2 \<or> value \<sigma> w2 \<noteq> v5 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> v4"
    by arith
  show ?thesis
    using assms accessing.picked_visible [OF access] not_after_last [OF wfs w2]
      same_value [OF last3 w2] between [OF w2 joined4 last3] between [OF joined4 carried5 last3]
      accessing.joined [OF access assms(1)] w2_settles all_at [OF picked6, of ?P7] arith8
    unfolding assertion_iffs read accessing.kept [OF access w2]
      accessing.unchanged [OF access assms(1)] is_last [OF wfs carried5] is_visible [OF picked6]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_update_9:
  fixes v1 v2 v3 v4 v5 v6 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v4 \<noteq> v6" "v1 = v3"
    "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>" "[x =\<^sub>t v5] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v6] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  let ?P4 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v6"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  note last6 = last_in [OF wfs, of y]
  note joined7 = accessing.joined_in [OF access assms(1)]
  note carried8 = mview_in [OF wfs, of p y]
  note view9 = tview_in [OF wfs, of u x]
  let ?P10 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  have arith11:
    "v4 = v6 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> value \<sigma> w5 \<or> value \<sigma> w5 \<noteq> v6 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> v4"
    by arith
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
      not_after_last [OF wfs w5] same_value [OF last6 w5] between [OF w5 joined7 last6]
      between [OF joined7 carried8 last6] accessing.joined [OF access assms(1)] w5_settles
      not_after_last [OF wfs view9] between [OF picked1 last3 view9] all_at [OF picked1, of ?P10]
      arith11
    unfolding assertion_iffs read accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)] is_last [OF wfs view2] is_last [OF wfs carried8]
      is_visible [OF picked1] is_visible [OF accessing.still_in [OF access w5]]
    by satx_opaque
qed

lemma not_p_obs_update_10:
  fixes v1 v2 v3 v4 v5 v6 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v4 \<noteq> v6" "v1 = v3"
    "[x = v3]\<lparr>y =\<^sub>u v4\<rparr> \<sigma>" "cvd[x, v5] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v6] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v6"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note last3 = last_in [OF wfs, of y]
  note joined4 = accessing.joined_in [OF access assms(1)]
  note carried5 = mview_in [OF wfs, of p y]
  note view6 = tview_in [OF wfs, of u x]
  note picked7 = accessing.picked_in [OF access]
  note last8 = last_in [OF wfs, of x]
  let ?P9 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3 \<longrightarrow> releasing \<sigma> w \<and> carries \<sigma> w y v4"
  let ?P10 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v5"
  have arith11:
    "v4 = v6 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> value \<sigma> w2 \<or> value \<sigma> w2 \<noteq> v6 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> v4"
    by arith
  show ?thesis
    using assms inserting.picked_uncovered [OF step] not_after_last [OF wfs w2]
      same_value [OF last3 w2] between [OF w2 joined4 last3] between [OF joined4 carried5 last3]
      accessing.joined [OF access assms(1)] w2_settles not_after_last [OF wfs view6]
      between [OF picked7 last8 view6] all_at [OF picked7, of ?P9] all_at [OF picked7, of ?P10]
      arith11
    unfolding assertion_iffs read accessing.kept [OF access w2]
      accessing.unchanged [OF access assms(1)] is_last [OF wfs picked7] is_last [OF wfs carried5]
      is_visible [OF picked7] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_write_1:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y \<approx>\<^sub>u v2] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      accessing.other_thread [OF access assms(2)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_write_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [y \<approx>\<^sub>t v2] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      relaxed_view [OF access assms(1)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_write_3:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2" "\<not> [x \<approx>\<^sub>t v2] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v2"
  obtain w3 where w3: "w3 \<in> writes_on \<sigma> x" and w3_settles: "Bex (writes_on \<sigma> x) ?P2 \<longleftrightarrow> ?P2 w3"
    by (rule ex_witness [OF wfs])
  note view4 = tview_in [OF wfs, of t x]
  let ?P5 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v2"
  note new6 = inserting.fresh_in [OF step]
  show ?thesis
    using assms accessing.picked_visible [OF access] asymmetric [OF picked1 w3]
      between [OF w3 picked1 view4] w3_settles ex_at [OF w3, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w3] inserting.fresh [OF step]
      inserting.against [OF step w3] inserting.own_view [OF step] is_visible [OF w3]
      is_visible [OF new6] is_visible [OF accessing.still_in [OF access w3]]
    by satx_opaque
qed

lemma not_p_obs_write_4:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2" "\<not> [x \<approx>\<^sub>u v2] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2"
  note view4 = tview_in [OF wfs, of u x]
  note new5 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step view4] accessing.other_thread [OF access assms(1)]
      is_visible [OF w2] is_visible [OF new5] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_write_5:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v3" "[x =\<^sub>t v2] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  note view2 = tview_in [OF wfs, of t x]
  note last3 = last_in [OF wfs, of x]
  let ?P4 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v3"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  note new6 = inserting.fresh_in [OF step]
  show ?thesis
    using assms between [OF picked1 view2 last3] accessing.picked_visible [OF access]
      not_after_last [OF wfs w5] between [OF picked1 last3 w5] w5_settles
    unfolding assertion_iffs accessing.kept [OF access w5] inserting.fresh [OF step]
      inserting.against [OF step w5] inserting.own_view [OF step] is_last [OF wfs view2]
      is_visible [OF new6] is_visible [OF accessing.still_in [OF access w5]]
    by satx_opaque
qed

lemma not_p_obs_write_6:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v3" "cvd[x, v2] \<sigma>"
  shows "\<not> [x \<approx>\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t x \<and> value \<sigma>' w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note picked3 = accessing.picked_in [OF access]
  note last4 = last_in [OF wfs, of x]
  let ?P5 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v2"
  note new6 = inserting.fresh_in [OF step]
  show ?thesis
    using assms inserting.picked_uncovered [OF step] not_after_last [OF wfs w2]
      between [OF picked3 last4 w2] w2_settles all_at [OF picked3, of ?P5]
    unfolding assertion_iffs accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step w2] inserting.own_view [OF step] is_last [OF wfs picked3]
      is_visible [OF new6] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_obs_write_7:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "v2 \<noteq> v3" "[y =\<^sub>t v2] \<sigma>"
  shows "\<not> [y \<approx>\<^sub>t v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  note last3 = last_in [OF wfs, of y]
  note view4 = tview_in [OF wfs, of t y]
  have arith5:
    "v2 = v3 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> v2 \<or> value \<sigma> (lastWr \<sigma> y) \<noteq> value \<sigma> w2 \<or> value \<sigma> w2 \<noteq> v3"
    by arith
  show ?thesis
    using assms not_after_last [OF wfs w2] same_value [OF last3 w2] between [OF w2 view4 last3]
      w2_settles arith5
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      relaxed_view [OF access assms(1)] is_last [OF wfs view4]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma not_p_vorder_read_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [v2 \<prec>\<^sub>x v3] \<sigma>"
  shows "\<not> [v2 \<prec>\<^sub>x v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma not_p_vorder_read_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [v2 \<prec>\<^sub>y v3] \<sigma>"
  shows "\<not> [v2 \<prec>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma not_p_vorder_state_1:
  fixes v1 v2 v3 v4 :: V
  assumes "wfs \<sigma>" "v1 = v4" "v2 = v3" "[v1 \<prec>\<prec>\<^sub>x v2] \<sigma>"
  shows "\<not> [v3 \<prec>\<^sub>x v4] \<sigma>"
proof -
  note wfs = assms(1)
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v4 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> tst w2 < tst w"
  obtain w4 where w4: "w4 \<in> writes_on \<sigma> x" and w4_settles: "Bex (writes_on \<sigma> x) ?P3 \<longleftrightarrow> ?P3 w4"
    by (rule ex_witness [OF wfs])
  let ?P5 = "\<lambda>w :: W. value \<sigma> w = v1 \<longrightarrow> (\<forall>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v2 \<longrightarrow> tst w < tst w')"
  have arith6: "v2 \<noteq> v3 \<or> value \<sigma> w2 \<noteq> v3 \<or> value \<sigma> w2 = v2" by arith
  have arith7: "v1 \<noteq> v4 \<or> value \<sigma> w4 = v1 \<or> value \<sigma> w4 \<noteq> v4" by arith
  let ?P8 = "\<lambda>w :: W. value \<sigma> w = v2 \<longrightarrow> tst w4 < tst w"
  show ?thesis
    using assms w2_settles asymmetric [OF w2 w4] w4_settles all_at [OF w4, of ?P5] arith6 arith7
      all_at [OF w2, of ?P8]
    unfolding assertion_iffs
    by satx_opaque
qed

lemma not_p_vorder_update_1:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "\<not> [v3 \<prec>\<^sub>y v4] \<sigma>"
  shows "\<not> [v3 \<prec>\<^sub>y v4] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v4 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v4 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v4 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma not_p_vorder_write_1:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "\<not> [v2 \<prec>\<^sub>y v3] \<sigma>"
  shows "\<not> [v2 \<prec>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma p_obs_read_1:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[x \<approx>\<^sub>u v2] \<sigma>"
  shows "[x \<approx>\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(1)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma p_obs_read_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[y \<approx>\<^sub>u v2] \<sigma>"
  shows "[y \<approx>\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      accessing.other_thread [OF access assms(2)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma p_obs_read_3:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step False x t v1 \<sigma> \<sigma>'" "[y \<approx>\<^sub>t v2] \<sigma>"
  shows "[y \<approx>\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p False" and step: "reading \<sigma> \<sigma>' t x p False"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] reading.same_writes_on [OF step]
      relaxed_view [OF access assms(1)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma p_obs_read_4:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "v1 = v2"
  shows "[x \<approx>\<^sub>t v2] \<sigma>"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v2"
  show ?thesis
    using assms accessing.picked_visible [OF access] ex_at [OF picked1, of ?P2]
    unfolding assertion_iffs read is_visible [OF picked1]
    by satx_opaque
qed

lemma p_obs_state_1:
  fixes v1 :: V
  assumes "wfs \<sigma>" "[x =\<^sub>t v1] \<sigma>"
  shows "[x \<approx>\<^sub>t v1] \<sigma>"
proof -
  note wfs = assms(1)
  note view1 = tview_in [OF wfs, of t x]
  note last2 = last_in [OF wfs, of x]
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v1"
  show ?thesis
    using assms not_after_last [OF wfs view1] ex_at [OF last2, of ?P3]
    unfolding assertion_iffs is_last [OF wfs view1] is_visible [OF last2]
    by satx_opaque
qed

lemma p_obs_state_2:
  fixes v1 :: V
  assumes "wfs \<sigma>" "[x =\<^sub>t v1] \<sigma>"
  shows "[x \<approx>\<^sub>u v1] \<sigma>"
proof -
  note wfs = assms(1)
  note view1 = tview_in [OF wfs, of u x]
  note last2 = last_in [OF wfs, of x]
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v1"
  note view4 = tview_in [OF wfs, of t x]
  show ?thesis
    using assms not_after_last [OF wfs view1] ex_at [OF last2, of ?P3]
    unfolding assertion_iffs is_last [OF wfs view4] is_visible [OF last2]
    by satx_opaque
qed

lemma p_obs_state_3:
  fixes v1 :: V
  assumes "wfs \<sigma>" "cvd[x, v1] \<sigma>"
  shows "[x \<approx>\<^sub>t v1] \<sigma>"
proof -
  note wfs = assms(1)
  note last1 = last_in [OF wfs, of x]
  let ?P2 = "\<lambda>w :: W. \<not> (w \<in> covered \<sigma>) \<longrightarrow> w = lastWr \<sigma> x \<and> value \<sigma> w = v1"
  note view3 = tview_in [OF wfs, of t x]
  let ?P4 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v1"
  show ?thesis
    using assms last_uncovered [OF wfs, of x] all_at [OF last1, of ?P2]
      not_after_last [OF wfs view3] ex_at [OF last1, of ?P4]
    unfolding assertion_iffs is_last [OF wfs last1] is_visible [OF last1]
    by satx_opaque
qed

lemma p_obs_update_1:
  fixes v1 v2 v3 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[x \<approx>\<^sub>u v3] \<sigma>"
  shows "[x \<approx>\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v3"
  note view4 = tview_in [OF wfs, of u x]
  note new5 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step view4] accessing.other_thread [OF access assms(1)]
      is_visible [OF w2] is_visible [OF new5] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma p_obs_update_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[y \<approx>\<^sub>u v3] \<sigma>"
  shows "[y \<approx>\<^sub>u v3] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v3"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v3"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      accessing.other_thread [OF access assms(2)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma p_obs_update_3:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "v1 = v3"
  shows "[x \<approx>\<^sub>t v3] \<sigma>"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t x \<and> value \<sigma> w = v3"
  show ?thesis
    using assms accessing.picked_visible [OF access] ex_at [OF picked1, of ?P2]
    unfolding assertion_iffs read is_visible [OF picked1]
    by satx_opaque
qed

lemma p_obs_write_1:
  fixes v1 v2 :: V
  assumes "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[x \<approx>\<^sub>u v2] \<sigma>"
  shows "[x \<approx>\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u x \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u x \<and> value \<sigma>' w = v2"
  note view4 = tview_in [OF wfs, of u x]
  note new5 = inserting.fresh_in [OF step]
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] inserting.fresh [OF step]
      inserting.against [OF step view4] accessing.other_thread [OF access assms(1)]
      is_visible [OF w2] is_visible [OF new5] is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma p_obs_write_2:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "u \<noteq> t" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[y \<approx>\<^sub>u v2] \<sigma>"
  shows "[y \<approx>\<^sub>u v2] \<sigma>'"
proof -
  note wfs = assms(3)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(4)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> u y \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' u y \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      accessing.other_thread [OF access assms(2)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma p_obs_write_3:
  fixes v1 v2 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[y \<approx>\<^sub>t v2] \<sigma>"
  shows "[y \<approx>\<^sub>t v2] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. w \<in> visible_writes \<sigma> t y \<and> value \<sigma> w = v2"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. w \<in> visible_writes \<sigma>' t y \<and> value \<sigma>' w = v2"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.unchanged [OF access assms(1)]
      relaxed_view [OF access assms(1)] is_visible [OF w2]
      is_visible [OF accessing.still_in [OF access w2]]
    by satx_opaque
qed

lemma p_vorder_read_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[v2 \<prec>\<^sub>x v3] \<sigma>"
  shows "[v2 \<prec>\<^sub>x v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma p_vorder_read_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "[v2 \<prec>\<^sub>y v3] \<sigma>"
  shows "[v2 \<prec>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma p_vorder_read_3:
  fixes v1 v2 :: V
  assumes "wfs \<sigma>" "read_step b1 x t v1 \<sigma> \<sigma>'" "v1 \<noteq> v2" "[x =\<^sup>e\<^sub>t v2] \<sigma>"
  shows "[v2 \<prec>\<^sub>x v1] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p where access: "accessing \<sigma> \<sigma>' t x p b1" and step: "reading \<sigma> \<sigma>' t x p b1"
    and read: "value \<sigma> p = v1" by (rule read_stepE [OF wfs assms(2)])
  note picked1 = accessing.picked_in [OF access]
  let ?P2 = "\<lambda>w :: W. \<not> (tst (tview \<sigma> t x) < tst w) \<and> value \<sigma> w = v2"
  obtain w3 where w3: "w3 \<in> writes_on \<sigma> x" and w3_settles: "Bex (writes_on \<sigma> x) ?P2 \<longleftrightarrow> ?P2 w3"
    by (rule ex_witness [OF wfs])
  note view4 = tview_in [OF wfs, of t x]
  let ?P5 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v1 \<and> tst w < tst w')"
  have arith6: "v1 = v1" by arith
  let ?P7 = "\<lambda>w :: W. value \<sigma>' w = v1 \<and> tst w3 < tst w"
  have arith8: "v1 = v2 \<or> v1 \<noteq> value \<sigma> w3 \<or> value \<sigma> w3 \<noteq> v2" by arith
  show ?thesis
    using assms accessing.picked_visible [OF access] same_value [OF picked1 w3]
      between [OF picked1 view4 w3] w3_settles ex_at [OF w3, of ?P5] arith6
      ex_at [OF picked1, of ?P7] arith8
    unfolding assertion_iffs read accessing.kept [OF access picked1] accessing.kept [OF access w3]
      reading.same_writes_on [OF step]
    by satx_opaque
qed

lemma p_vorder_update_1:
  fixes v1 v2 v3 v4 :: V
  assumes "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[v3 \<prec>\<^sub>x v4] \<sigma>"
  shows "[v3 \<prec>\<^sub>x v4] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v4 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v4 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v4 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      inserting.fresh [OF step] inserting.against [OF step w2]
    by satx_opaque
qed

lemma p_vorder_update_2:
  fixes v1 v2 v3 v4 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "update_step v1 x t v2 \<sigma> \<sigma>'" "[v3 \<prec>\<^sub>y v4] \<sigma>"
  shows "[v3 \<prec>\<^sub>y v4] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p True"
    and step: "inserting \<sigma> \<sigma>' t x p True n True v2" and read: "value \<sigma> p = v1"
    by (rule update_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v4 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v4 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v4 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v4 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

lemma p_vorder_write_1:
  fixes v1 v2 v3 :: V
  assumes "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[v2 \<prec>\<^sub>x v3] \<sigma>"
  shows "[v2 \<prec>\<^sub>x v3] \<sigma>'"
proof -
  note wfs = assms(1)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(2)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> x. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> x" and w2_settles: "Bex (writes_on \<sigma> x) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' x. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> x" and w5_settles: "Bex (writes_on \<sigma> x) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      inserting.fresh [OF step] inserting.against [OF step w2]
    by satx_opaque
qed

lemma p_vorder_write_2:
  fixes v1 v2 v3 :: V
  assumes "y \<noteq> x" "wfs \<sigma>" "write_step b1 x t v1 \<sigma> \<sigma>'" "[v2 \<prec>\<^sub>y v3] \<sigma>"
  shows "[v2 \<prec>\<^sub>y v3] \<sigma>'"
proof -
  note wfs = assms(2)
  obtain p n where access: "accessing \<sigma> \<sigma>' t x p False"
    and step: "inserting \<sigma> \<sigma>' t x p False n b1 v1" by (rule write_stepE [OF wfs assms(3)])
  let ?P1 = "\<lambda>w :: W. value \<sigma> w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma> y. value \<sigma> w' = v3 \<and> tst w < tst w')"
  obtain w2 where w2: "w2 \<in> writes_on \<sigma> y" and w2_settles: "Bex (writes_on \<sigma> y) ?P1 \<longleftrightarrow> ?P1 w2"
    by (rule ex_witness [OF wfs])
  let ?P3 = "\<lambda>w :: W. value \<sigma>' w = v2 \<and> (\<exists>w' \<in> writes_on \<sigma>' y. value \<sigma>' w' = v3 \<and> tst w < tst w')"
  let ?P4 = "\<lambda>w :: W. value \<sigma> w = v3 \<and> tst w2 < tst w"
  obtain w5 where w5: "w5 \<in> writes_on \<sigma> y" and w5_settles: "Bex (writes_on \<sigma> y) ?P4 \<longleftrightarrow> ?P4 w5"
    by (rule ex_witness [OF wfs])
  let ?P6 = "\<lambda>w :: W. value \<sigma>' w = v3 \<and> tst w2 < tst w"
  show ?thesis
    using assms w2_settles ex_at [OF w2, of ?P3] w5_settles ex_at [OF w5, of ?P6]
    unfolding assertion_iffs accessing.kept [OF access w2] accessing.kept [OF access w5]
      accessing.unchanged [OF access assms(1)]
    by satx_opaque
qed

end
