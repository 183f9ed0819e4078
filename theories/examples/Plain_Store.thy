section \<open>The same syntax over a plain store\<close>

theory Plain_Store
  imports OGCert.C11_Syntax
begin

text \<open>A second model of the five operations: one value for each location, which every thread sees at
  once. It uses the syntax theory as it stands, and nothing of RC11-RAR.\<close>

record store =
  cell :: "L \<Rightarrow> V"

overloading
  WrX \<equiv> "WrX :: L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> store \<Rightarrow> store"
  WrR \<equiv> "WrR :: L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> store \<Rightarrow> store"
  RdX \<equiv> "RdX :: L \<Rightarrow> T \<Rightarrow> store \<Rightarrow> store \<times> V"
  RdA \<equiv> "RdA :: L \<Rightarrow> T \<Rightarrow> store \<Rightarrow> store \<times> V"
  Upd \<equiv> "Upd :: L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> store \<Rightarrow> store \<times> V"
begin

definition "WrX (x :: L) v (t :: T) (\<sigma> :: store) = \<sigma>\<lparr>cell := (cell \<sigma>)(x := v)\<rparr>"
definition "WrR (x :: L) v (t :: T) (\<sigma> :: store) = \<sigma>\<lparr>cell := (cell \<sigma>)(x := v)\<rparr>"
definition "RdX x (t :: T) (\<sigma> :: store) = (\<sigma>, cell \<sigma> x)"
definition "RdA x (t :: T) (\<sigma> :: store) = (\<sigma>, cell \<sigma> x)"
definition "Upd x v (t :: T) (\<sigma> :: store) = (\<sigma>\<lparr>cell := (cell \<sigma>)(x := v)\<rparr>, cell \<sigma> x)"

end

lemmas operations = WrX_def WrR_def RdX_def RdA_def Upd_def

abbreviation (input) x :: L where "x \<equiv> 0"
abbreviation (input) y :: L where "y \<equiv> 1"

record state =
  r1 :: V
  r2 :: V
  \<sigma> :: store

text \<open>Here message passing works with relaxed accesses alone, which it does not under RC11-RAR.\<close>

theorem relaxed_message_passing:
  "\<parallel>- \<lbrace>cell \<acute>\<sigma> y = 0\<rbrace>
  COBEGIN
    \<lbrace>cell \<acute>\<sigma> y = 0\<rbrace> <x :=\<^sub>1 5 \<acute>\<sigma>> ;;
    \<lbrace>cell \<acute>\<sigma> x = 5\<rbrace> <y :=\<^sub>1 1 \<acute>\<sigma>>
    \<lbrace>True\<rbrace>
  \<parallel>
    DO \<lbrace>cell \<acute>\<sigma> y = 1 \<longrightarrow> cell \<acute>\<sigma> x = 5\<rbrace> <\<acute>r1 \<leftarrow>\<^sub>2 y \<acute>\<sigma>>
    UNTIL \<acute>r1 = 1 INV \<lbrace>cell \<acute>\<sigma> y = 1 \<or> \<acute>r1 = 1 \<longrightarrow> cell \<acute>\<sigma> x = 5\<rbrace> OD ;;
    \<lbrace>cell \<acute>\<sigma> x = 5\<rbrace> <\<acute>r2 \<leftarrow>\<^sub>2 x \<acute>\<sigma>>
    \<lbrace>\<acute>r2 = 5\<rbrace>
  COEND
  \<lbrace>\<acute>r2 = 5\<rbrace>"
  by oghoare (auto simp: operations)

text \<open>The other three operations, as commands with no annotation.\<close>

theorem swap_returns_what_was_written:
  "\<parallel>- \<lbrace>True\<rbrace> <x :=\<^sup>R\<^sub>1 3 \<acute>\<sigma>>,, <\<acute>r1 \<leftarrow> SWAP[x, 4]\<^sub>2 \<acute>\<sigma>>,, <\<acute>r2 \<leftarrow>\<^sup>A\<^sub>1 x \<acute>\<sigma>> \<lbrace>\<acute>r1 = 3 \<and> \<acute>r2 = 4\<rbrace>"
  by oghoare (auto simp: operations)

end
