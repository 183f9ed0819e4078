section \<open>Programs without assertions\<close>

theory OG_Program
  imports C11_Syntax
begin

text \<open>The statement of a certificate is written in this theory's terms, so a reader has to trust it.
  A program is a list of threads, whose atomic steps interleave. The memory model is part of the
  state, and each access is an ordinary change of state.\<close>

subsection \<open>Syntax\<close>

datatype 's statement =
    Step "'s set" "'s com"  \<comment> \<open>wait for the condition, and run the command at once\<close>
  | Label string
  | Sequence "'s statement" "'s statement"
  | Branch "'s set" "'s statement" "'s statement"
  | Loop "'s set" "'s statement"

type_synonym 's program = "'s statement list"

text \<open>The notation is that of outlines, less the assertions.\<close>

nonterminal bare_statement and bare_block and bare_threads

syntax
  "_Program" :: "bare_threads \<Rightarrow> 's program"  ("DO COBEGIN _ COEND")
  "_Thread" :: "bare_block \<Rightarrow> bare_threads"  ("_")
  "_Threads" :: "bare_block \<Rightarrow> bare_threads \<Rightarrow> bare_threads"  ("_ \<parallel> _")
  "_Last" :: "bare_statement \<Rightarrow> bare_block"  ("_")
  "_Then" :: "bare_statement \<Rightarrow> bare_block \<Rightarrow> bare_block"  ("_ ;; _")
  "_Labelled" :: "string \<Rightarrow> bare_statement \<Rightarrow> bare_statement"  ("_: _" [1000, 0] 1000)
  "_StepSkip" :: bare_statement  ("SKIP")
  "_StepAssign" :: "idt \<Rightarrow> 'b \<Rightarrow> bare_statement"  ("\<acute>_ := _" [70, 65] 1000)
  "_StepAccess" :: "access \<Rightarrow> bare_statement"  ("<_>")
  "_StepAtomic" :: "'s com \<Rightarrow> bare_statement"  ("\<langle>_\<rangle>")
  "_StepAwait" :: "'s bexp \<Rightarrow> 's com \<Rightarrow> bare_statement"  ("AWAIT _ THEN _ END")
  "_StepWait" :: "'s bexp \<Rightarrow> bare_statement"  ("WAIT _ END")
  "_Branch" :: "'s bexp \<Rightarrow> bare_block \<Rightarrow> bare_block \<Rightarrow> bare_statement"  ("IF _ THEN _ ELSE _ FI")
  "_BranchThen" :: "'s bexp \<Rightarrow> bare_block \<Rightarrow> bare_statement"  ("IF _ THEN _ FI")
  "_Loop" :: "'s bexp \<Rightarrow> bare_block \<Rightarrow> bare_statement"  ("WHILE _ DO _ OD")
  "_LoopUntil" :: "bare_block \<Rightarrow> 's bexp \<Rightarrow> bare_statement"  ("DO _ UNTIL _ OD")

translations
  "_Program ts" \<rightharpoonup> "ts"
  "_Thread c" \<rightharpoonup> "[c]"
  "_Threads c ts" \<rightharpoonup> "c # ts"
  "_Last c" \<rightharpoonup> "c"
  "_Then c d" \<rightharpoonup> "CONST Sequence c d"
  "_Labelled l c" \<rightharpoonup> "CONST Sequence (CONST Label l) c"
  "_StepAtomic c" \<rightharpoonup> "CONST Step (CONST UNIV) c"
  "_StepSkip" \<rightharpoonup> "_StepAtomic (CONST Skip)"
  "_StepAssign x a" \<rightharpoonup> "_StepAtomic (_Assign x a)"
  "_StepAccess f" \<rightharpoonup> "_StepAtomic (_Access f)"
  "_StepAwait b c" \<rightharpoonup> "CONST Step \<lbrace>b\<rbrace> c"
  "_StepWait b" \<rightharpoonup> "CONST Step \<lbrace>b\<rbrace> (CONST Skip)"
  "_Branch b c d" \<rightharpoonup> "CONST Branch \<lbrace>b\<rbrace> c d"
  "_BranchThen b c" \<rightharpoonup> "_Branch b c _StepSkip"
  "_Loop b c" \<rightharpoonup> "CONST Loop \<lbrace>b\<rbrace> c"
  "_LoopUntil c b" \<rightharpoonup> "CONST Sequence c (CONST Loop \<lbrace>\<not> b\<rbrace> c)"

subsection \<open>Semantics\<close>

text \<open>The body of a step has no loop and no threads of its own.\<close>

fun effect :: "'s com \<Rightarrow> 's \<Rightarrow> 's" where
  "effect (Basic f) s = f s"
| "effect (Seq c d) s = effect d (effect c s)"
| "effect (Cond b c d) s = (if s \<in> b then effect c s else effect d s)"
| "effect _ s = undefined"

text \<open>A running thread is the list of the statements that it has yet to run. A label is a place to
  stand: the thread may stay there for as long as it likes.\<close>

inductive thread_step :: "'s statement list \<Rightarrow> 's \<Rightarrow> 's statement list \<Rightarrow> 's \<Rightarrow> bool" where
  "s \<in> b \<Longrightarrow> thread_step (Step b c # rest) s rest (effect c s)"
| "thread_step (Label l # rest) s rest s"
| "thread_step (Sequence c d # rest) s (c # d # rest) s"
| "thread_step (Branch b c d # rest) s ((if s \<in> b then c else d) # rest) s"
| "thread_step (Loop b c # rest) s (if s \<in> b then c # Loop b c # rest else rest) s"

inductive reachable :: "'s set \<Rightarrow> 's program \<Rightarrow> 's statement list list \<Rightarrow> 's \<Rightarrow> bool"
  for precondition program where
  start: "s \<in> precondition \<Longrightarrow> reachable precondition program (map (\<lambda>c. [c]) program) s"
| step: "reachable precondition program threads s \<Longrightarrow> i < length threads \<Longrightarrow>
    thread_step (threads ! i) s rest s' \<Longrightarrow> reachable precondition program (threads[i := rest]) s'"

subsection \<open>Claims\<close>

text \<open>Every run that ends does so in the postcondition.\<close>

definition partially_correct :: "'s set \<Rightarrow> 's program \<Rightarrow> 's set \<Rightarrow> bool" where
  "partially_correct precondition program postcondition \<longleftrightarrow>
    (\<forall>threads s. reachable precondition program threads s \<longrightarrow>
      (\<forall>thread \<in> set threads. thread = []) \<longrightarrow> s \<in> postcondition)"

text \<open>No two threads ever stand at these labels at once.\<close>

definition mutually_exclusive :: "'s set \<Rightarrow> 's program \<Rightarrow> string list \<Rightarrow> bool" where
  "mutually_exclusive precondition program labels \<longleftrightarrow>
    (\<forall>threads s i j. reachable precondition program threads s \<longrightarrow> i < j \<longrightarrow> j < length threads \<longrightarrow>
      \<not> (\<forall>k \<in> {i, j}. \<exists>l \<in> set labels. \<exists>rest. threads ! k = Label l # rest))"

text \<open>The names of a program's variables are the user's to choose.\<close>

hide_type (open) statement
hide_const (open) Step Label Sequence Branch Loop effect thread_step reachable

end
