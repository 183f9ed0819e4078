section \<open>Commands for any C11-style memory model\<close>

theory C11_Syntax
  imports "HOL-Hoare_Parallel.OG_Syntax"
begin

text \<open>The concrete syntax follows Dalvandi, Dongol and Doherty, \<^emph>\<open>Integrating Owicki-Gries for
  C11-Style Memory Models into Isabelle/HOL\<close>. It knows five operations and nothing of the model
  behind them. A model defines them at its own type of states, by \<^theory_text>\<open>overloading\<close>.\<close>

type_synonym L = nat  \<comment> \<open>locations\<close>
type_synonym T = nat  \<comment> \<open>threads\<close>
type_synonym V = int  \<comment> \<open>values\<close>

consts
  WrX :: "L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> 'm \<Rightarrow> 'm"
  WrR :: "L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> 'm \<Rightarrow> 'm"
  RdX :: "L \<Rightarrow> T \<Rightarrow> 'm \<Rightarrow> 'm \<times> V"
  RdA :: "L \<Rightarrow> T \<Rightarrow> 'm \<Rightarrow> 'm \<times> V"
  Upd :: "L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> 'm \<Rightarrow> 'm \<times> V"

text \<open>Each access is one basic command. One that returns a value sets the register and the memory
  at once, both from the old state. The last form is a simultaneous assignment.\<close>

nonterminal access

syntax
  "_Access" :: "access \<Rightarrow> 'a com"  ("<_>" [0] 61)
  "_AnnAccess" :: "'a assn \<Rightarrow> access \<Rightarrow> 'a ann_com"  ("_ <_>" [90, 0] 61)
  "_WrX" :: "L \<Rightarrow> T \<Rightarrow> V \<Rightarrow> idt \<Rightarrow> access"  ("_ :=\<^sub>_ _ \<acute>_" [1000, 1000, 1000, 0] 0)
  "_WrR" :: "L \<Rightarrow> T \<Rightarrow> V \<Rightarrow> idt \<Rightarrow> access"  ("_ :=\<^sup>R\<^sub>_ _ \<acute>_" [1000, 1000, 1000, 0] 0)
  "_RdX" :: "idt \<Rightarrow> T \<Rightarrow> L \<Rightarrow> idt \<Rightarrow> access"  ("\<acute>_ \<leftarrow>\<^sub>_ _ \<acute>_" [0, 1000, 1000, 0] 0)
  "_RdA" :: "idt \<Rightarrow> T \<Rightarrow> L \<Rightarrow> idt \<Rightarrow> access"  ("\<acute>_ \<leftarrow>\<^sup>A\<^sub>_ _ \<acute>_" [0, 1000, 1000, 0] 0)
  "_Swap" :: "L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("SWAP[_, _]\<^sub>_ \<acute>_" [0, 0, 1000, 0] 0)
  "_SwapTo" :: "idt \<Rightarrow> L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("\<acute>_ \<leftarrow> SWAP[_, _]\<^sub>_ \<acute>_" [0, 0, 0, 1000, 0] 0)
  "_Both" :: "idt \<Rightarrow> idt \<Rightarrow> 'b \<Rightarrow> 'c \<Rightarrow> access"  ("\<acute>_, \<acute>_ := _, _" [0, 0, 65, 65] 0)

translations
  "_Access f" \<rightharpoonup> "CONST Basic f"
  "_AnnAccess r f" \<rightharpoonup> "CONST AnnBasic r f"
  "_Both x y a b" \<rightharpoonup> "\<guillemotleft>_update_name x (\<lambda>_. a) \<acute>(_update_name y (\<lambda>_. b))\<guillemotright>"
  "_WrX x t v s" \<rightharpoonup> "\<guillemotleft>\<acute>(_update_name s (\<lambda>_. CONST WrX x v t \<acute>s))\<guillemotright>"
  "_WrR x t v s" \<rightharpoonup> "\<guillemotleft>\<acute>(_update_name s (\<lambda>_. CONST WrR x v t \<acute>s))\<guillemotright>"
  "_RdX r t x s" \<rightharpoonup> "_Both r s (CONST snd (CONST RdX x t \<acute>s)) (CONST fst (CONST RdX x t \<acute>s))"
  "_RdA r t x s" \<rightharpoonup> "_Both r s (CONST snd (CONST RdA x t \<acute>s)) (CONST fst (CONST RdA x t \<acute>s))"
  "_Swap x v t s" \<rightharpoonup> "\<guillemotleft>\<acute>(_update_name s (\<lambda>_. CONST fst (CONST Upd x v t \<acute>s)))\<guillemotright>"
  "_SwapTo r x v t s" \<rightharpoonup>
    "_Both r s (CONST snd (CONST Upd x v t \<acute>s)) (CONST fst (CONST Upd x v t \<acute>s))"

text \<open>A loop that tests after its body is the body, and then an ordinary loop.\<close>

syntax
  "_AnnUntil" :: "'a ann_com \<Rightarrow> 'a bexp \<Rightarrow> 'a assn \<Rightarrow> 'a ann_com"
    ("DO _ //UNTIL _ /INV _ /OD" [0, 0, 0] 61)

translations
  "DO c UNTIL b INV i OD" \<rightharpoonup> "CONST AnnSeq c (CONST AnnWhile i \<lbrace>\<not> b\<rbrace> i c)"

end
