section \<open>Two successive reads can differ\<close>

theory Two_Reads
  imports OGCert.OGCert
begin

text \<open>If a read chose its write by Hilbert's operator, a thread that reads a location twice could be
  shown to read one value, which C11 does not promise. With the stream of choices it reads \<open>0\<close> and
  then \<open>1\<close> from a location that holds both.\<close>

theorem two_reads_can_differ:
  "\<exists>\<sigma> :: Cstate. wfs \<sigma> \<and> snd (RdX 0 1 \<sigma>) = 0 \<and> snd (RdX 0 1 (fst (RdX 0 1 \<sigma>))) = 1"
proof -
  define \<sigma> where "\<sigma> = sample [(0, 1)] [((0, 1), 1)] [] [] [] [] undefined"
  let ?\<sigma> = "\<sigma>\<lparr>choices := \<lambda>n. ((0, if n = 0 then 0 else 1), 0)\<rparr>"
  have "choices (read_trans t a w \<sigma>') = choices \<sigma>'" "tview (choices_update f \<sigma>') = tview \<sigma>'"
    for t a w f and \<sigma>' :: Cstate
    by (simp_all add: read_trans_def Let_def)
  then have "wfs ?\<sigma> \<and> snd (RdX 0 1 ?\<sigma>) = 0 \<and> snd (RdX 0 1 (fst (RdX 0 1 ?\<sigma>))) = 1"
    by (simp add: evaluation sample_simps [OF \<sigma>_def])
  then show ?thesis ..
qed

end
