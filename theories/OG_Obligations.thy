section \<open>Handing proved obligations to \<open>oghoare\<close>\<close>

theory OG_Obligations
  imports "HOL-Hoare_Parallel.OG_Syntax"
begin

text \<open>The method \<open>(obligations (record_facts) lemmas)\<close> closes every subgoal that \<open>oghoare\<close> leaves.
  It spells each out over the fields of the state record and looks it up among the lemmas, which must
  match it up to the names of variables. It does no search. It also fails on a lemma that matches no
  subgoal, so success shows that the lemmas are exactly the subgoals.\<close>

lemma no_more_threads: "A \<inter> {s. \<forall>i :: nat. False \<longrightarrow> P i s} = A"
  by blast

lemmas obligation_unfolds = subset_iff mem_Collect_eq Int_iff Compl_iff empty_iff no_more_threads
  atom_com.simps pre.simps post.simps OG_Hoare.com.simps option.sel

lemma obligation_split: "P \<longrightarrow> A \<Longrightarrow> P \<longrightarrow> B \<Longrightarrow> P \<longrightarrow> A \<and> B"
  by blast

ML \<open>
structure Obligations =
struct

fun shape t =
  let val t' = Envir.beta_eta_contract t
  in fold (Term.lambda o Var) (Term.add_vars t' []) t' end;

fun conclusion goal =
  let val vars = map_index (fn (i, (_, T)) => Var (("x", i), T)) (rev (Logic.strip_params goal))
  in HOLogic.dest_Trueprop (Term.subst_bounds (vars, Logic.strip_assums_concl goal)) end;

(*One subgoal asks the precondition for the first assertion of every thread.*)
fun parts (t as (imp as Const (@{const_name implies}, _) $ _) $
      (Const (@{const_name conj}, _) $ a $ b)) = t :: (imp $ a) :: parts (imp $ b)
  | parts t = [t];

fun instance th = (case try (fn () => th RS spec) () of SOME th' => instance th' | NONE => th);

fun prove ctxt unfolds table subgoal =
  let
    val unfolded = Goal.init subgoal
      |> (EVERY (map (Local_Defs.unfold_tac ctxt) unfolds) THEN REPEAT (resolve_tac ctxt [allI] 1))
      |> Seq.hd;
    val statement = conclusion (hd (Thm.prems_of unfolded));
    fun close i = i |> SUBGOAL (fn (goal, _) =>
      (case Termtab.lookup table (shape (conclusion goal)) of
        SOME th => resolve_tac ctxt [th] i
      | NONE =>
          resolve_tac ctxt @{thms imp_refl TrueI impI [OF TrueI]} i ORELSE
          (resolve_tac ctxt @{thms obligation_split conjI} i THEN close (i + 1) THEN close i)));
  in
    (case SINGLE (close 1) unfolded of
      SOME proved => (Goal.finish ctxt proved, map shape (parts statement))
    | NONE => error ("No lemma states this obligation:\n" ^ Syntax.string_of_term ctxt statement))
  end;

fun tac ctxt record_facts lemmas state =
  let
    val table = lemmas |> map instance
      |> map (fn th => (shape (HOLogic.dest_Trueprop (Thm.prop_of th)), th))
      |> (fn entries => fold Termtab.update entries Termtab.empty);
    val subgoals = Drule.strip_imp_prems (Thm.cprop_of state);
    val distinct = fold (fn g => Termtab.update (Thm.term_of g, g)) subgoals Termtab.empty;
    (*The state is worked out field by field before it is copied into the assertions.*)
    val unfolds = [@{thms subset_iff} @ record_facts, @{thms obligation_unfolds} @ record_facts];
    val proved = Termtab.dest distinct |> Par_List.map (fn (key, subgoal) =>
      (key, prove ctxt unfolds table subgoal));
    val proofs = Termtab.make (map (apsnd fst) proved);
    fun discharge subgoal th = Thm.implies_elim th (the (Termtab.lookup proofs (Thm.term_of subgoal)));
  in
    (case Termtab.dest (fold Termtab.delete_safe (maps (snd o snd) proved) table) of
      [] => Seq.single (fold discharge subgoals state)
    | (_, th) :: _ => error ("This lemma is no obligation:\n" ^ Thm.string_of_thm ctxt th))
  end;

fun assertions (t as Const (@{const_name Collect}, _) $ body) =
      (case body of Abs (_, _, Const (@{const_name True}, _)) => I | _ => insert (op aconv) t)
  | assertions (f $ x) = assertions f #> assertions x
  | assertions _ = I;

fun opaque_tac ctxt = SUBGOAL (fn (goal, i) =>
  let
    val hidden = assertions goal []
      |> map_index (fn (k, t) => (t, Free ("assertion_" ^ string_of_int k, fastype_of t)));
    val skeleton = Goal.init (Thm.cterm_of ctxt (Term.subst_free hidden goal));
    val rule = Goal.conclude (Seq.hd (oghoare_tac ctxt 1 skeleton));
  in resolve_tac ctxt [Drule.export_without_context rule] i end);

val connectives = [@{const_name conj}, @{const_name disj}, @{const_name implies}, @{const_name HOL.eq}];

(*The formula with a variable for each atom, and the table from atoms to those variables.*)
fun skeleton t hidden =
  let
    fun binary c a b =
      let val (a', hidden') = skeleton a hidden; val (b', hidden'') = skeleton b hidden'
      in (c $ a' $ b', hidden'') end;
    fun atom () =
      (case Termtab.lookup hidden t of
        SOME x => (x, hidden)
      | NONE =>
          let val x = Free ("atom_" ^ string_of_int (Termtab.size hidden), fastype_of t)
          in (x, Termtab.update (t, x) hidden) end);
  in
    (case t of
      (c as Const (name, T)) $ a $ b =>
        if member (op =) connectives name andalso domain_type T = @{typ bool} orelse
          name = @{const_name Pure.imp}
        then binary c a b else atom ()
    | (c as Const (name, _)) $ a =>
        if name = @{const_name Not} orelse name = @{const_name Trueprop}
        then skeleton a hidden |>> (fn a' => c $ a') else atom ()
    | Const (@{const_name True}, _) => (t, hidden)
    | Const (@{const_name False}, _) => (t, hidden)
    | _ => atom ())
  end;

fun satx_tac ctxt = CONVERSION Drule.beta_eta_conversion THEN' SUBGOAL (fn (goal, i) =>
  let
    val (small, hidden) = skeleton goal Termtab.empty;
    val (atoms, variables) = Termtab.dest hidden |> map (apply2 (Thm.cterm_of ctxt)) |> split_list;
  in
    (case SINGLE (SAT.satx_tac ctxt 1) (Goal.init (Thm.cterm_of ctxt small)) of
      NONE => no_tac
    | SOME proved =>
        let val fact = Goal.conclude proved |> Drule.forall_intr_list variables |> Drule.forall_elim_list atoms
        in compose_tac ctxt (false, fact, 0) i end)
  end);

end
\<close>

text \<open>The time of \<open>oghoare\<close> grows with the size of the assertions, which it never looks into. This
  method runs it with a variable for each, and so leaves the same subgoals sooner.\<close>

method_setup oghoare_opaque = \<open>Scan.succeed (SIMPLE_METHOD' o Obligations.opaque_tac)\<close>
  "oghoare, with the assertions hidden while it runs"

text \<open>The same holds of \<open>satx\<close> and the atoms of a formula.\<close>

method_setup satx_opaque = \<open>Scan.succeed (SIMPLE_METHOD' o Obligations.satx_tac)\<close>
  "satx, with the atoms hidden while it runs"

method_setup obligations =
  \<open>Scan.lift (Args.$$$ "(") |-- Attrib.thms --| Scan.lift (Args.$$$ ")") -- Attrib.thms >>
    (fn (record_facts, lemmas) => fn ctxt =>
      SIMPLE_METHOD (COND Thm.no_prems no_tac (Obligations.tac ctxt record_facts lemmas)))\<close>
  "close the subgoals of oghoare by lemmas that state them"

end
