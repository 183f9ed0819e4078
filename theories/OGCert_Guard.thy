section \<open>The guard on final theorems\<close>

theory OGCert_Guard
  imports Main
  keywords "certified" :: thy_decl
begin

text \<open>
  The command \<open>certified a b c\<close> waits for the proofs of the named theorems, and fails if one of
  them rests on an oracle. A skipped proof counts as an oracle.

  \<open>certified (strict) a b c\<close> also fails if any theory beyond \<open>Main\<close> has added an axiom, used or not.
  Definitions whose check for cycles was switched off count as axioms.

  \<open>certified (strict) a b c for S\<close> also fails unless the theory \<open>S\<close> imports the library alone, and
  each of its claims is exactly one of the named theorems. A claim is a constant of type \<open>bool\<close>
  that \<open>S\<close> defines.

  If all is well, the command leaves its own words as evidence, under the name of the current theory: as
  a session export, which comes back from a remote build, and in the folder \<open>OGCERT_EVIDENCE\<close> if
  that variable is set, which outlasts a failure elsewhere in the session.
\<close>

ML \<open>
local

fun refuse reason = error ("Not certified: " ^ reason);

fun refuse_oracles ctxt thms =
  if null (Thm_Deps.all_oracles thms) then ()
  else
    refuse ("a theorem rests on an oracle or a skipped proof\n" ^
      Pretty.string_of (Thm_Deps.pretty_thm_oracles ctxt thms));

(*The axioms that a theory has beyond those of some others. The kernel counts definitions too.*)
fun axioms_beyond others thy =
  let val known = Symtab.make_set (map fst (maps Theory.all_axioms_of others))
  in filter_out (Symtab.defined known o fst) (Theory.all_axioms_of thy) end;

(*The kernel records the dependencies of a definition only if it has checked them for cycles.*)
fun checked_definitions thy =
  let
    val defs = Theory.defs_of thy;
    fun checked item ({def, lhs, ...}: Defs.spec) =
      if exists (fn (args, _) => args = lhs) (Defs.get_deps defs item) then def else NONE;
  in maps (fn (item, specs) => map_filter (checked item) specs) (Defs.all_specifications_of defs) end;

fun is_type_definition thy (name, prop) =
  (Term.fold_types o Term.fold_subtypes) (fn Type (c, _) => insert (op =) c | _ => I) prop []
  |> maps (Typedef.get_info_global thy)
  |> exists (fn (info, _) => #axiom_name info = name);

val main = @{theory Main};

(*Declaring a type adds the axiom that it is a type of HOL.*)
fun is_type_declaration (_, prop) =
  (case try Logic.dest_of_class (Logic.strip_imp_concl prop) of
    SOME (Type (name, _), class) => class = @{class type} andalso not (Sign.declared_tyname main name)
  | _ => false);

fun refuse_axioms thy =
  let
    val definitions = Symtab.make_set (checked_definitions thy);
    fun is_conservative axiom = Symtab.defined definitions (fst axiom) orelse
      is_type_declaration axiom orelse is_type_definition thy axiom;
  in
    (case filter_out is_conservative (axioms_beyond [main] thy) of
      [] => ()
    | axioms => refuse ("a theory adds an axiom: " ^ commas (map fst axioms)))
  end;

val session_of = Long_Name.qualifier o Context.theory_long_name;
val library = session_of @{theory};

fun find_statement thy name =
  (case find_first (fn other => Context.theory_base_name other = name) (Theory.ancestors_of thy) of
    NONE => refuse ("the statement " ^ name ^ " is not imported")
  | SOME statement =>
      if forall (fn parent => session_of parent = library) (Theory.parents_of statement) then statement
      else refuse ("the statement " ^ name ^ " imports more than the library"));

(*Terms are compared, and not their text, so a name that hides one of the statement's is no help.*)
fun require_claims thms statement =
  let
    fun states claim thm =
      null (Thm.hyps_of thm) andalso null (Thm.extra_shyps thm) andalso
      Envir.aeconv (Thm.full_prop_of thm, HOLogic.mk_Trueprop claim);
    fun require (Const (@{const_name Pure.eq}, _) $ Const (name, @{typ bool}) $ claim) =
          if exists (states claim) thms then () else refuse ("no theorem states the claim " ^ name)
      | require _ = ();
  in List.app (require o snd) (axioms_beyond (Theory.parents_of statement) statement) end;

fun leave_evidence thy lines =
  let
    val file = Path.basic (Context.theory_base_name thy ^ ".certified");
    val text = implode (map (suffix "\n") lines);
    val binding = Path.binding0 (Path.append (Path.basic "ogcert") file);
    val _ = Export.export thy binding [XML.Text text];
  in
    if getenv "OGCERT_EVIDENCE" = "" then ()
    else File.write (Path.append (Path.variable "OGCERT_EVIDENCE") file) text
  end;

fun certify ((strict, names), statement) thy =
  let
    val ctxt = Proof_Context.init_global thy;
    val thms = maps (Proof_Context.get_thms ctxt) names;
    val _ = refuse_oracles ctxt thms;
    val _ = if strict then refuse_axioms thy else ();
    val _ = Option.app (require_claims thms o find_statement thy) statement;
    val words = (if strict then ["(strict)"] else []) @ names @
      maps (fn name => ["for", name]) (the_list statement);
  in leave_evidence thy words; thy end;

val _ =
  Outer_Syntax.command \<^command_keyword>\<open>certified\<close> "check that theorems rest on the kernel alone"
    (Args.mode "strict" -- Scan.repeat1 Parse.name -- Scan.option (Parse.$$$ "for" |-- Parse.name)
      >> (Toplevel.theory o certify));

in end
\<close>

end
