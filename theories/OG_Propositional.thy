section \<open>Propositional steps on large formulas\<close>

theory OG_Propositional
  imports Main
begin

text \<open>\<open>satx\<close> first rewrites a whole goal to clauses, which takes most of its time. The method here gives the
  same solver a variable for each subformula, as in Tseitin's encoding, and proves only the clauses that the
  refutation uses.\<close>

text \<open>Each says that some truth values of a formula and its operands cannot go together.\<close>

lemma connective_clauses:
  "\<not> True \<Longrightarrow> False" "False \<Longrightarrow> False"
  "\<not> a \<Longrightarrow> a \<Longrightarrow> False" "\<not> \<not> a \<Longrightarrow> \<not> a \<Longrightarrow> False"
  "a \<and> b \<Longrightarrow> \<not> a \<Longrightarrow> False" "a \<and> b \<Longrightarrow> \<not> b \<Longrightarrow> False" "\<not> (a \<and> b) \<Longrightarrow> a \<Longrightarrow> b \<Longrightarrow> False"
  "\<not> (a \<or> b) \<Longrightarrow> a \<Longrightarrow> False" "\<not> (a \<or> b) \<Longrightarrow> b \<Longrightarrow> False" "a \<or> b \<Longrightarrow> \<not> a \<Longrightarrow> \<not> b \<Longrightarrow> False"
  "\<not> (a \<longrightarrow> b) \<Longrightarrow> \<not> a \<Longrightarrow> False" "\<not> (a \<longrightarrow> b) \<Longrightarrow> b \<Longrightarrow> False"
  "a \<longrightarrow> b \<Longrightarrow> a \<Longrightarrow> \<not> b \<Longrightarrow> False"
  "a \<longleftrightarrow> b \<Longrightarrow> a \<Longrightarrow> \<not> b \<Longrightarrow> False" "a \<longleftrightarrow> b \<Longrightarrow> \<not> a \<Longrightarrow> b \<Longrightarrow> False"
  "\<not> (a \<longleftrightarrow> b) \<Longrightarrow> a \<Longrightarrow> b \<Longrightarrow> False" "\<not> (a \<longleftrightarrow> b) \<Longrightarrow> \<not> a \<Longrightarrow> \<not> b \<Longrightarrow> False"
  by blast+

ML \<open>
structure Propositional: sig val tac: Proof.context -> thm list -> int -> tactic end =
struct

(*A subformula has a number, and a literal is that number or its negative. A clause is kept as the
  literals that cannot all hold, with a way to derive False from them.*)
type clause = int list * (unit -> thm);
type encoding = {numbers: int Termtab.table, formulas: cterm Inttab.table, count: int, clauses: clause list};

val trueprop = Thm.apply (Thm.dest_fun @{cprop True});
val negation = Thm.apply @{cterm Not};

fun at operands rule = Thm.instantiate' [] (map SOME operands) rule;
fun from_assumptions rule =
  fold (Thm.elim_implies o Thm.assume) (Drule.strip_imp_prems (Thm.cprop_of rule)) rule;

val iff = @{term "HOL.eq :: bool \<Rightarrow> bool \<Rightarrow> bool"};

(*The signs in each of connective_clauses: of the formula, and of its operands. 0 is for none.*)
val definitions =
  [(@{term True}, [~1]), (@{term False}, [1]), (@{term Not}, [1, 1]), (@{term Not}, [~1, ~1]),
   (@{term conj}, [1, ~1, 0]), (@{term conj}, [1, 0, ~1]), (@{term conj}, [~1, 1, 1]),
   (@{term disj}, [~1, 1, 0]), (@{term disj}, [~1, 0, 1]), (@{term disj}, [1, ~1, ~1]),
   (@{term implies}, [~1, ~1, 0]), (@{term implies}, [~1, 0, 1]), (@{term implies}, [1, 1, ~1]),
   (iff, [1, 1, ~1]), (iff, [1, ~1, 1]), (iff, [~1, 1, 1]), (iff, [~1, ~1, ~1])]
  ~~ @{thms connective_clauses}
  |> map (fn ((connective, signs), rule) => (connective, (signs, rule))) |> Termtab.make_list;

fun add_clause clause ({numbers, formulas, count, clauses}: encoding) : encoding =
  {numbers = numbers, formulas = formulas, count = count, clauses = clause :: clauses};

(*A compound formula is looked up by the numbers of its operands, so that no large terms are compared.*)
fun number_of formula encoding =
  let
    val head = Term.head_of (Thm.term_of formula);
    val rules = if is_Const head then Termtab.lookup_list definitions head else [];
    val operands = if null rules then [] else snd (Drule.strip_comb formula);
    val (own, encoding' as {numbers, formulas, count, clauses}) = fold_map number_of operands encoding;
    val key = if null rules then Thm.term_of formula else Term.list_comb (head, map Bound own);
    val new = count + 1;
    fun clause (signs, rule) =
      (filter_out (equal 0) (map2 (curry op * ) signs (new :: own)), fn () => from_assumptions (at operands rule));
  in
    (case Termtab.lookup numbers key of
      SOME number => (number, encoding')
    | NONE => (new, {numbers = Termtab.update (key, new) numbers, count = new,
        formulas = Inttab.update (new, formula) formulas, clauses = map clause rules @ clauses}))
  end;

fun is_formula prop = can HOLogic.dest_Trueprop (Thm.term_of prop);

(*A rule is one clause. Any other fact, such as one with a schematic variable, is of no use.*)
fun add_fact fact encoding =
  let
    val prop = Thm.cprop_of fact;
    val (premises, conclusion) = (Drule.strip_imp_prems prop, Drule.strip_imp_concl prop);
    fun derive () =
      let val formula = Thm.dest_arg conclusion
      in
        at [formula] @{thm connective_clauses(3)}
        |> Thm.elim_implies (Thm.assume (trueprop (negation formula)))
        |> Thm.elim_implies (from_assumptions fact)
      end;
  in
    if Thm.maxidx_of fact >= 0 orelse not (forall is_formula (conclusion :: premises)) then encoding
    else
      fold_map (number_of o Thm.dest_arg) (conclusion :: premises) encoding
      |-> (fn numbers => add_clause (~ (hd numbers) :: tl numbers, derive))
  end;

fun resolve formulas (literals, th) (literals', th') =
  let
    val pivot = the (find_first (fn literal => member (op =) literals' (~ literal)) literals);
    val formula = the (Inttab.lookup formulas (abs pivot));
    val (if_true, if_false) = if pivot > 0 then (th, th') else (th', th);
  in
    (union (op =) (remove (op =) pivot literals) (remove (op =) (~ pivot) literals'),
     at [formula, @{cterm False}] @{thm case_split}
     |> Thm.elim_implies (Thm.implies_intr (trueprop formula) if_true)
     |> Thm.elim_implies (Thm.implies_intr (trueprop (negation formula)) if_false))
  end;

(*The solver numbers the given clauses from 0, and lists for each learnt one those that it was resolved from.*)
fun replay formulas clauses (learnt, empty) =
  let
    val given = Vector.fromList clauses;
    fun derive id known =
      (case (Inttab.lookup known id, Inttab.lookup learnt id) of
        (SOME clause, _) => (clause, known)
      | (NONE, NONE) => remember id (Vector.sub (given, id) |>> distinct (op =) ||> (fn f => f ()), known)
      | (NONE, SOME ids) =>
          remember id (fold_map derive ids known |>> (fn all => fold (resolve formulas) (tl all) (hd all))))
    and remember id (clause, known) = (clause, Inttab.update (id, clause) known);
  in snd (fst (derive empty Inttab.empty)) end;

fun refute facts =
  let
    val {formulas, clauses, ...} =
      fold add_fact facts {numbers = Termtab.empty, formulas = Inttab.empty, count = 0, clauses = []};
    fun opposite literal =
      if literal > 0 then Prop_Logic.Not (Prop_Logic.BoolVar literal) else Prop_Logic.BoolVar (~ literal);
    val cnf = foldr1 Prop_Logic.And (map (foldr1 Prop_Logic.Or o map opposite o fst) clauses);
  in
    (case SAT_Solver.invoke_solver "cdclite" cnf of
      SAT_Solver.UNSATISFIABLE (SOME proof) => SOME (replay formulas clauses proof)
    | _ => NONE)
  end;

fun tac ctxt facts = CONVERSION Drule.beta_eta_conversion THEN' CSUBGOAL (fn (goal, i) =>
  let
    val (premises, conclusion) = (Drule.strip_imp_prems goal, Drule.strip_imp_concl goal);
    fun normal fact = fact |> Thm.adjust_maxidx_thm ~1 |> Conv.fconv_rule Drule.beta_eta_conversion;
    fun conclude formula absurd =
      Thm.implies_elim (at [formula] @{thm ccontr}) (Thm.implies_intr (trueprop (negation formula)) absurd)
      |> Drule.implies_intr_list premises;
    val formula = Thm.dest_arg conclusion;
  in
    (case refute (map Thm.assume (trueprop (negation formula) :: premises) @ map normal facts) of
      SOME absurd => compose_tac ctxt (false, conclude formula absurd, 0) i
    | NONE => no_tac)
  end);

end
\<close>

hide_fact connective_clauses

method_setup satx_opaque = \<open>Scan.succeed (fn ctxt => METHOD (HEADGOAL o Propositional.tac ctxt))\<close>
  "satx, for large formulas"

end
