section \<open>Commands for RC11\<close>

theory RC11_Syntax
  imports RC11_Memory
begin

text \<open>\<open><[c]\<^sub>t \<acute>\<sigma>>\<close> is the command \<open>c\<close> of thread \<open>t\<close>, on the memory in the field \<open>\<sigma>\<close>. Before it may stand
  the register that gets the value read, as in \<open><\<acute>r \<leftarrow> [Load Acquire x]\<^sub>1 \<acute>\<sigma>>\<close>. A weak compare-and-swap
  first names the flag that says whether it wrote. \<open>_\<close> stands for no register.\<close>

syntax
  "_Command" :: "command \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("[_]\<^sub>_ \<acute>_" [0, 1000, 0] 0)
  "_CommandTo" :: "idt \<Rightarrow> command \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("\<acute>_ \<leftarrow> [_]\<^sub>_ \<acute>_" [0, 0, 1000, 0] 0)
  "_CommandFlag" :: "idt \<Rightarrow> command \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"  ("\<acute>_, '_ \<leftarrow> [_]\<^sub>_ \<acute>_" [0, 0, 1000, 0] 0)
  "_CommandBoth" :: "idt \<Rightarrow> idt \<Rightarrow> command \<Rightarrow> T \<Rightarrow> idt \<Rightarrow> access"
    ("\<acute>_, \<acute>_ \<leftarrow> [_]\<^sub>_ \<acute>_" [0, 0, 0, 1000, 0] 0)

translations
  "_Command c t s" \<rightharpoonup> "\<guillemotleft>\<acute>(_update_name s (\<lambda>_. CONST after t c \<acute>s))\<guillemotright>"
  "_CommandTo r c t s" \<rightharpoonup> "_Both r s (CONST returned t c \<acute>s) (CONST after t c \<acute>s)"
  "_CommandFlag b c t s" \<rightharpoonup> "_Both b s (CONST succeeded t c \<acute>s) (CONST after t c \<acute>s)"
  "_CommandBoth b r c t s" \<rightharpoonup> "\<guillemotleft>_update_name b (\<lambda>_. CONST succeeded t c \<acute>s)
    (_update_name r (\<lambda>_. CONST returned t c \<acute>s) \<acute>(_update_name s (\<lambda>_. CONST after t c \<acute>s)))\<guillemotright>"

end
