section \<open>Plain data passed between fences, proved by hand\<close>

theory Fenced_Message_Passing
  imports OGCert.OGCert_RC11
begin

text \<open>The flag \<open>f\<close> is only ever accessed with relaxed order, and \<open>d\<close> is a plain location.\<close>

abbreviation (input) d :: L where "d \<equiv> 0"
abbreviation (input) f :: L where "f \<equiv> 1"

record state =
  r1 :: V
  r2 :: V
  \<sigma> :: Rstate

subsection \<open>The statement\<close>

definition precondition :: "state set" where
  "precondition = \<lbrace>wellformed \<acute>\<sigma> \<and> unraced [] \<acute>\<sigma> \<and> unread \<acute>\<sigma> d \<and> [d =\<^bsub>Own 1\<^esub> 0] \<acute>\<sigma> \<and> [f =\<^bsub>Own 2\<^esub> 0] \<acute>\<sigma>\<rbrace>"

definition program :: "state program" where
  "program = DO COBEGIN
    <[Store_Plain d 5]\<^sub>1 \<acute>\<sigma>> ;;
    <[Fence Release]\<^sub>1 \<acute>\<sigma>> ;;
    <[Store Relaxed f 1]\<^sub>1 \<acute>\<sigma>>
  \<parallel>
    DO <\<acute>r1 \<leftarrow> [Load Relaxed f]\<^sub>2 \<acute>\<sigma>> UNTIL \<acute>r1 = 1 OD ;;
    <[Fence Acquire]\<^sub>2 \<acute>\<sigma>> ;;
    <\<acute>r2 \<leftarrow> [Load_Plain d]\<^sub>2 \<acute>\<sigma>>
  COEND"

subsection \<open>The outline\<close>

definition outline :: "state com" where
  "outline = COBEGIN
    \<lbrace>wellformed \<acute>\<sigma> \<and> \<not> [f \<approx>\<^bsub>Own 2\<^esub> 1] \<acute>\<sigma> \<and> [d =\<^bsub>Own 1\<^esub> 0] \<acute>\<sigma> \<and> seen \<acute>\<sigma> (Own 1) d 2\<rbrace>
    <[Store_Plain d 5]\<^sub>1 \<acute>\<sigma>> ;;
    \<lbrace>wellformed \<acute>\<sigma> \<and> \<not> [f \<approx>\<^bsub>Own 2\<^esub> 1] \<acute>\<sigma> \<and> [d =\<^bsub>Own 1\<^esub> 5] \<acute>\<sigma>\<rbrace>
    <[Fence Release]\<^sub>1 \<acute>\<sigma>> ;;
    \<lbrace>wellformed \<acute>\<sigma> \<and> [d =\<^bsub>Rel 1\<^esub> 5] \<acute>\<sigma>\<rbrace>
    <[Store Relaxed f 1]\<^sub>1 \<acute>\<sigma>>
    \<lbrace>True\<rbrace>
  \<parallel>
    DO
      \<lbrace>wellformed \<acute>\<sigma> \<and> [f = 1]\<lparr>d =\<^bsub>Own 2\<^esub> 5\<rparr> \<acute>\<sigma>\<rbrace>
      <\<acute>r1 \<leftarrow> [Load Relaxed f]\<^sub>2 \<acute>\<sigma>>
    UNTIL \<acute>r1 = 1
    INV \<lbrace>wellformed \<acute>\<sigma> \<and> [f = 1]\<lparr>d =\<^bsub>Own 2\<^esub> 5\<rparr> \<acute>\<sigma> \<and> (\<acute>r1 = 1 \<longrightarrow> [d =\<^bsub>Acq 2\<^esub> 5] \<acute>\<sigma>)\<rbrace>
    OD ;;
    \<lbrace>wellformed \<acute>\<sigma> \<and> [d =\<^bsub>Acq 2\<^esub> 5] \<acute>\<sigma>\<rbrace>
    <[Fence Acquire]\<^sub>2 \<acute>\<sigma>> ;;
    \<lbrace>wellformed \<acute>\<sigma> \<and> [d =\<^bsub>Own 2\<^esub> 5] \<acute>\<sigma>\<rbrace>
    <\<acute>r2 \<leftarrow> [Load_Plain d]\<^sub>2 \<acute>\<sigma>>
    \<lbrace>\<acute>r2 = 5\<rbrace>
  COEND"

lemma outline_valid: "\<parallel>- precondition outline \<lbrace>\<acute>r2 = 5\<rbrace>"
  unfolding outline_def precondition_def
  by oghoare
    (auto simp: wellformed_after definite_kept impossible_kept conditional_kept seen_kept unread_def
      releasing_fence acquiring_fence store_carries load_transfers plain_load_returns plain_store_sets
      impossible_conditional definite_impossible dest: definite_agree)

subsection \<open>The claims\<close>

text \<open>There are no ghosts, so each statement is kept. \<open>DO\<close> stands for its body and then a loop.\<close>

lemma outline_is_program:
  "OG_Erasure.erases_to id
    [[OG_Erasure.Kept, OG_Erasure.Kept, OG_Erasure.Kept],
     [OG_Erasure.Kept, OG_Erasure.Loop [OG_Erasure.Kept], OG_Erasure.Kept, OG_Erasure.Kept]]
    [[], []] outline program"
  unfolding outline_def program_def by (rule erasure_rules | simp)+

theorem "partially_correct precondition program \<lbrace>\<acute>r2 = 5\<rbrace>"
  by (rule auxiliary_post [OF outline_valid outline_is_program]) simp_all

theorem "race_free precondition program \<sigma>"
proof (rule auxiliary_race_free [OF outline_valid outline_is_program, where R = "[(d, 2)]" and own = \<sigma>])
  show "precondition \<subseteq> {s. unraced [(d, 2)] (\<sigma> s)}"
    by (auto simp: precondition_def unraced_def)
qed (auto simp: keeps_all_def outline_def unraced_kept definite_latest)

end
