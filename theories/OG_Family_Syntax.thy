section \<open>Families of threads, and arrays\<close>

theory OG_Family_Syntax
  imports OG_Program C11_Update_Syntax
begin

text \<open>A statement about families or arrays is written in this theory's terms, so a reader has to trust
  it. An array of variables is a function on the integers.\<close>

abbreviation (input) integers :: "V set" where "integers \<equiv> UNIV"

subsection \<open>Threads and locations\<close>

text \<open>The memory models name threads and locations by naturals. Each integer gets a thread of its own,
  and each array and index a location. All that matters is that no two get the same, which
  \<open>OG_Integers\<close> proves. A single location is element \<open>0\<close> of an array.\<close>

definition thread :: "V \<Rightarrow> T" where
  "thread k = nat (if 0 \<le> k then 2 * k else - 2 * k - 1)"

definition location :: "nat \<Rightarrow> V \<Rightarrow> L" where
  "location a k = (a + thread k) * (a + thread k) + a"

definition arrays :: "nat set \<Rightarrow> L set" where
  "arrays A = {location a k | a k. a \<in> A}"

subsection \<open>Families\<close>

text \<open>This is Nipkow and Nieto's \<open>SCHEME\<close>, with integers for the numbers of the members. Any number
  of families and single threads may stand side by side.\<close>

definition family :: "V \<Rightarrow> V \<Rightarrow> (V \<Rightarrow> 'a) \<Rightarrow> 'a list" where
  "family a b member = map (\<lambda>k. member (a + int k)) [0..<nat (b - a)]"

syntax
  "_AnnFamily" :: "idt \<Rightarrow> V \<Rightarrow> V \<Rightarrow> 'a \<Rightarrow> 'a \<Rightarrow> prgs"  ("SCHEME _ \<in> {_..<_} _ _" [0, 0, 0, 60, 90] 57)
  "_AnnFamilies" :: "idt \<Rightarrow> V \<Rightarrow> V \<Rightarrow> 'a \<Rightarrow> 'a \<Rightarrow> prgs \<Rightarrow> prgs"
    ("SCHEME _ \<in> {_..<_} _ _ \<parallel> _" [0, 0, 0, 60, 90, 57] 57)
  "_Family" :: "idt \<Rightarrow> V \<Rightarrow> V \<Rightarrow> bare_block \<Rightarrow> bare_threads"  ("SCHEME _ \<in> {_..<_} _")
  "_Families" :: "idt \<Rightarrow> V \<Rightarrow> V \<Rightarrow> bare_block \<Rightarrow> bare_threads \<Rightarrow> bare_threads"  ("SCHEME _ \<in> {_..<_} _ \<parallel> _")

translations
  "_AnnFamily i a b c q" \<rightharpoonup> "_AnnFamilies i a b c q []"
  "_AnnFamilies i a b c q ts" \<rightharpoonup> "CONST family a b (\<lambda>i. (CONST Some c, q)) @ ts"
  "_Family i a b c" \<rightharpoonup> "_Families i a b c []"
  "_Families i a b c ts" \<rightharpoonup> "CONST family a b (\<lambda>i. c) @ ts"

subsection \<open>An element as the target of an access\<close>

nonterminal element

syntax
  "_Element" :: "idt \<Rightarrow> V \<Rightarrow> element"  ("\<acute>_[_]")
  "_Element2" :: "idt \<Rightarrow> V \<Rightarrow> V \<Rightarrow> element"  ("\<acute>_[_] [_]")
  "_assign" :: "element \<Rightarrow> 'b \<Rightarrow> 'a \<Rightarrow> 'a"
  "_Into" :: "element \<Rightarrow> idt \<Rightarrow> 'b \<Rightarrow> 'c \<Rightarrow> access"
  "_RdXInto" :: "element \<Rightarrow> T \<Rightarrow> L \<Rightarrow> idt \<Rightarrow> access"  ("_ \<leftarrow>\<^sub>_ _ \<acute>_" [0, 1000, 1000, 0] 0)
  "_RdAInto" :: "element \<Rightarrow> T \<Rightarrow> L \<Rightarrow> idt \<Rightarrow> access"  ("_ \<leftarrow>\<^sup>A\<^sub>_ _ \<acute>_" [0, 1000, 1000, 0] 0)
  "_SwapInto" :: "element \<Rightarrow> L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("_ \<leftarrow> SWAP[_, _]\<^sub>_ \<acute>_" [0, 0, 0, 1000, 0] 0)
  "_FaaInto" :: "element \<Rightarrow> L \<Rightarrow> V \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("_ \<leftarrow> FAA[_, _]\<^sub>_ \<acute>_" [0, 0, 0, 1000, 0] 0)
  "_CasInto" :: "element \<Rightarrow> L \<Rightarrow> V \<Rightarrow> V \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"
    ("_ \<leftarrow> CAS[_, _, _]\<^sub>_ \<acute>_" [0, 0, 0, 0, 1000, 0] 0)

translations
  "_assign (_Element r i) v s" \<rightharpoonup> "_update_name r (\<lambda>_. CONST fun_upd (\<acute>r) i v) s"
  "_assign (_Element2 r i k) v s" \<rightharpoonup> "_assign (_Element r i) (CONST fun_upd (\<acute>r i) k v) s"
  "_Into r s v memory" \<rightharpoonup> "\<guillemotleft>_assign r v \<acute>(_update_name s (\<lambda>_. memory))\<guillemotright>"
  "_RdXInto r t x s" \<rightharpoonup> "_Into r s (CONST snd (CONST RdX x t \<acute>s)) (CONST fst (CONST RdX x t \<acute>s))"
  "_RdAInto r t x s" \<rightharpoonup> "_Into r s (CONST snd (CONST RdA x t \<acute>s)) (CONST fst (CONST RdA x t \<acute>s))"
  "_SwapInto r x v t s" \<rightharpoonup> "_Into r s (CONST snd (CONST Upd x v t \<acute>s)) (CONST fst (CONST Upd x v t \<acute>s))"
  "_FaaInto r x v t s" \<rightharpoonup> "_Into r s (CONST snd (CONST Faa x v t \<acute>s)) (CONST fst (CONST Faa x v t \<acute>s))"
  "_CasInto r x u v t s" \<rightharpoonup>
    "_Into r s (CONST snd (CONST Cas x u v t \<acute>s)) (CONST fst (CONST Cas x u v t \<acute>s))"

subsection \<open>Bounds\<close>

text \<open>A check stands before each command or test that indexes an array. A thread that fails one comes
  to a label, and the claim is that none ever does. Other threads may move before the check as well as
  after it, so it covers each state from which the command can run.\<close>

abbreviation (input) out_of_bounds :: string where "out_of_bounds \<equiv> ''out of bounds''"

definition check :: "'s set \<Rightarrow> 's OG_Program.statement" where
  "check b = OG_Program.Branch b (OG_Program.Step UNIV Skip) (OG_Program.Label out_of_bounds)"

definition within_bounds :: "'s set \<Rightarrow> 's program \<Rightarrow> bool" where
  "within_bounds precondition program \<longleftrightarrow>
    (\<forall>threads s rest. OG_Program.reachable precondition program threads s \<longrightarrow>
      OG_Program.Label out_of_bounds # rest \<notin> set threads)"

definition AnnCheck :: "'a assn \<Rightarrow> 'a bexp \<Rightarrow> 'a ann_com" where
  "AnnCheck r b = AnnCond2 r (- b) (AnnBasic {} id)"

syntax
  "_Check" :: "'s bexp \<Rightarrow> bare_statement"  ("CHECK _ END")
  "_AnnCheck" :: "'a assn \<Rightarrow> 'a bexp \<Rightarrow> 'a ann_com"  ("_ CHECK _ END" [90, 0] 61)

translations
  "_Check b" \<rightharpoonup> "CONST check \<lbrace>b\<rbrace>"
  "_AnnCheck r b" \<rightharpoonup> "CONST AnnCheck r \<lbrace>b\<rbrace>"

hide_const (open) check

end
