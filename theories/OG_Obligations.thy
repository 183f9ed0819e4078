section \<open>Handing proved obligations to \<open>oghoare\<close>\<close>

theory OG_Obligations
  imports "HOL-Hoare_Parallel.OG_Syntax" OG_Propositional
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

(*What the body of an assertion takes from outside: fields of its state, which is bound at "depth", and the
  variables that are bound further out. NONE if it is more than a formula about those.*)
fun inputs depth ((field as Const _) $ Bound k) found =
      if k = depth then SOME (insert (op =) (field $ Bound 0) found) else inputs depth (Bound k) found
  | inputs depth (Bound k) found =
      if k = depth then NONE else SOME (if k > depth then insert (op =) (Bound (k - depth)) found else found)
  | inputs depth (f $ x) found = Option.mapPartial (inputs depth x) (inputs depth f found)
  | inputs depth (Abs (_, _, body)) found = inputs (depth + 1) body found
  | inputs _ (Const (@{const_name Collect}, _)) _ = NONE
  | inputs _ _ found = SOME found;

(*The body as a closed function of these inputs.*)
fun function_of Ts arguments body =
  let
    fun replace depth t =
      let
        val input =
          (case t of
            (c as Const _) $ Bound k => if k = depth then SOME (c $ Bound 0) else NONE
          | Bound k => if k > depth then SOME (Bound (k - depth)) else NONE
          | _ => NONE);
      in
        (case (input, t) of
          (SOME x, _) => Bound (depth + find_index (equal x) (rev arguments))
        | (_, f $ x) => replace depth f $ replace depth x
        | (_, Abs (name, T, b)) => Abs (name, T, replace (depth + 1) b)
        | _ => t)
      end;
  in fold_rev (fn x => Term.abs ("x", fastype_of1 (Ts, x))) arguments (replace 0 body) end;

fun hide_bodies Ts ((collect as Const (@{const_name Collect}, _)) $ (set as Abs (name, T, body))) hidden =
      (case inputs 0 body [] of
        SOME (arguments as _ :: _) =>
          let
            val function = function_of (T :: Ts) arguments body;
            val variable = Free ("body_" ^ string_of_int (length hidden), fastype_of function);
          in (collect $ Abs (name, T, Term.list_comb (variable, arguments)), (variable, function) :: hidden) end
      | _ => hide_bodies Ts set hidden |>> (fn set' => collect $ set'))
  | hide_bodies Ts (f $ x) hidden = hidden |> hide_bodies Ts f ||>> hide_bodies Ts x |>> op $
  | hide_bodies Ts (Abs (name, T, body)) hidden =
      hide_bodies (T :: Ts) body hidden |>> (fn body' => Abs (name, T, body'))
  | hide_bodies _ t hidden = (t, hidden);

(*Applies a tactic to a goal in which variables stand for some terms, and then puts those back.*)
fun with_variables_tac ctxt normalise tac (small, hidden) i =
  let
    val values = Frees.make (map (fn (variable, t) => (dest_Free variable, Thm.cterm_of ctxt t)) hidden);
    fun finish state =
      let val rule = normalise (Thm.instantiate_frees (TFrees.empty, values) (Goal.conclude state))
      in compose_tac ctxt (false, rule, Thm.nprems_of state) i end;
  in (case SINGLE tac (Goal.init (Thm.cterm_of ctxt small)) of SOME state => finish state | NONE => no_tac) end;

(*A tactic that does not look into the bodies of assertions need not pay for their size.*)
fun outside_bodies_tac ctxt tac = SUBGOAL (fn (goal, i) =>
  with_variables_tac ctxt (Conv.fconv_rule (Thm.beta_conversion true)) tac (hide_bodies [] goal []) i);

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

(*The state is worked out field by field before it is copied into the assertions.*)
fun spell_out_tac ctxt record_facts unfolds =
  let
    fun rewrite facts = Simplifier.rewrite (fold Simplifier.add_simp facts (put_simpset HOL_basic_ss ctxt));
    val conv = rewrite (@{thms subset_iff} @ record_facts) then_conv rewrite (unfolds @ record_facts);
  in CONVERSION conv 1 THEN REPEAT_DETERM (resolve_tac ctxt [allI] 1) end;

fun prove ctxt spell_out table subgoal =
  let
    fun attempt tac =
      let val unfolded = Seq.hd (tac (Goal.init subgoal))
      in (conclusion (hd (Thm.prems_of unfolded)), unfolded) end;
    fun close i = i |> SUBGOAL (fn (goal, _) =>
      (case Termtab.lookup table (shape (conclusion goal)) of
        SOME th => resolve_tac ctxt [th] i
      | NONE =>
          resolve_tac ctxt @{thms imp_refl TrueI impI [OF TrueI]} i ORELSE
          (resolve_tac ctxt @{thms obligation_split conjI} i THEN close (i + 1) THEN close i)));
  in
    (*An assertion that is written by hand may have sets of its own to spell out.*)
    (case attempt (outside_bodies_tac ctxt spell_out 1) ||> SINGLE (close 1) of
      (_, NONE) => attempt spell_out ||> SINGLE (close 1)
    | found => found)
    |> (fn (statement, SOME proved) => (Goal.finish ctxt proved, map shape (parts statement))
      | (statement, NONE) => error ("No lemma states this obligation:\n" ^ Syntax.string_of_term ctxt statement))
  end;

fun tac ctxt record_facts lemmas state =
  let
    val table = lemmas |> map instance
      |> map (fn th => (shape (HOLogic.dest_Trueprop (Thm.prop_of th)), th))
      |> (fn entries => fold Termtab.update entries Termtab.empty);
    val subgoals = Drule.strip_imp_prems (Thm.cprop_of state);
    val distinct = fold (fn g => Termtab.update (Thm.term_of g, g)) subgoals Termtab.empty;
    val spell_out = spell_out_tac ctxt record_facts @{thms obligation_unfolds};
    val proved = Termtab.dest distinct |> Par_List.map (fn (key, subgoal) =>
      (key, prove ctxt spell_out table subgoal));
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

(*As HoareRuleTac, which spends most of its time on preparing for a parallel command.*)
fun command_tac ctxt knows_precondition i state = state |>
  ((resolve_tac ctxt @{thms SeqRule} i THEN command_tac ctxt false (i + 1) THEN
      command_tac ctxt knows_precondition i) ORELSE
    ((resolve_tac ctxt @{thms SkipRule BasicRule} i ORELSE
        (resolve_tac ctxt @{thms CondRule} i THEN command_tac ctxt false (i + 2) THEN command_tac ctxt false (i + 1)))
      THEN (if knows_precondition then all_tac else resolve_tac ctxt @{thms subset_refl} i)) ORELSE
    (if can (Seq.hd o resolve_tac ctxt @{thms WhileRule ParallelConseqRule} i) state
     then HoareRuleTac ctxt knows_precondition i else no_tac));

(*The steps of oghoare, but each in a goal of its own. In one goal, each step would copy all subgoals so far.
  The result assumes the subgoals of oghoare, which are listed beside it in their usual order.*)
fun take_apart ctxt =
  let
    val split =
      (resolve_tac ctxt @{thms ParallelConseqRule} 1 THEN ParallelConseq ctxt 3 THEN
        resolve_tac ctxt @{thms ParallelRule} 2 THEN ParallelConseq ctxt 1) ORELSE
      (resolve_tac ctxt @{thms interfree_swap_List} 1 THEN EVERY (map (before_interfree_simp_tac ctxt) [2, 1])) ORELSE
      resolve_tac ctxt @{thms MapAnnEmpty MapAnnList
        AnnSeq AnnskipRule AnnatomRule AnnwaitRule AnnBasic AnnCond1 AnnCond2 AnnWhile AnnAwait
        interfree_Empty interfree_List interfree_swap_Empty interfree_aux_rule1
        AnnBasic_assertions AnnSeq_assertions AnnCond1_assertions AnnCond2_assertions AnnWhile_assertions
        AnnAwait_assertions AnnBasic_atomics AnnSeq_atomics AnnCond1_atomics AnnCond2_atomics AnnWhile_atomics
        Annatom_atomics AnnAwait_atomics} 1;
    fun derive goal known =
      (case Termtab.lookup known (Thm.term_of goal) of
        SOME result => (result, known)
      | NONE =>
          let
            val (state, each) =
              (case SINGLE split (Goal.init goal) of
                SOME state => (state, derive)
              | NONE => (Seq.hd (TRY (command_tac ctxt true 1) (Goal.init goal)), fn leaf => pair (Thm.assume leaf, [leaf])));
            val (results, known') = fold_map each (Drule.strip_imp_prems (Thm.cprop_of state)) known;
            val result = (Drule.implies_elim_list (Goal.conclude state) (map fst results), maps snd results);
          in (result, Termtab.update (Thm.term_of goal, result) known') end);
  in fn goal => fst (derive goal Termtab.empty) end;

(*Only a plain list of threads is taken apart so. A SCHEME is a map.*)
fun linear_oghoare_tac ctxt = CSUBGOAL (fn (goal, i) =>
  (case Thm.term_of goal of
    _ $ (Const (@{const_name oghoare}, _) $ _ $ (Const (@{const_name Parallel}, _) $ threads) $ _) =>
      if can HOLogic.dest_list threads andalso Term.maxidx_of_term (Thm.term_of goal) < 0 then
        let val (rule, subgoals) = take_apart ctxt goal
        in compose_tac ctxt (false, Drule.implies_intr_list subgoals rule, length subgoals) i end
      else oghoare_tac ctxt i
  | _ => oghoare_tac ctxt i));

fun opaque_tac ctxt = SUBGOAL (fn (goal, i) =>
  let
    val hidden = assertions goal []
      |> map_index (fn (k, t) => (Free ("assertion_" ^ string_of_int k, fastype_of t), t));
  in with_variables_tac ctxt I (linear_oghoare_tac ctxt 1) (Term.subst_free (map swap hidden) goal, hidden) i end);

end
\<close>

text \<open>The time of \<open>oghoare\<close> grows with the size of the assertions, which it never looks into, and
  with the square of the number of subgoals. This method takes its steps with a variable for each assertion, and
  one subgoal at a time. It leaves the same subgoals.\<close>

method_setup oghoare_opaque = \<open>Scan.succeed (SIMPLE_METHOD' o Obligations.opaque_tac)\<close>
  "oghoare, with the assertions hidden while it runs"

method_setup obligations =
  \<open>Scan.lift (Args.$$$ "(") |-- Attrib.thms --| Scan.lift (Args.$$$ ")") -- Attrib.thms >>
    (fn (record_facts, lemmas) => fn ctxt =>
      SIMPLE_METHOD (COND Thm.no_prems no_tac (Obligations.tac ctxt record_facts lemmas)))\<close>
  "close the subgoals of oghoare by lemmas that state them"

end
