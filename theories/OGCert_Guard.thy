section \<open>The guard on final theorems\<close>

theory OGCert_Guard
  imports Main
  keywords "certified" :: thy_decl
begin

text \<open>
  The command \<open>certified a b c\<close> waits for the proofs of the named theorems, and fails if one of
  them rests on an oracle. A skipped proof counts as an oracle. Otherwise it leaves the names as
  evidence, under the name of the current theory: as a session export, which comes back from a
  remote build, and in the folder \<open>OGCERT_EVIDENCE\<close> if that variable is set, which outlasts a
  failure elsewhere in the session.
\<close>

ML \<open>
local

fun refuse_oracles thy names =
  let
    val ctxt = Proof_Context.init_global thy;
    val thms = maps (Proof_Context.get_thms ctxt) names;
  in
    if null (Thm_Deps.all_oracles thms) then ()
    else
      error ("Not certified: a theorem rests on an oracle or a skipped proof\n" ^
        Pretty.string_of (Thm_Deps.pretty_thm_oracles ctxt thms))
  end;

fun leave_evidence thy names =
  let
    val file = Path.basic (Context.theory_base_name thy ^ ".certified");
    val text = implode (map (suffix "\n") names);
    val binding = Path.binding0 (Path.append (Path.basic "ogcert") file);
    val _ = Export.export thy binding [XML.Text text];
  in
    if getenv "OGCERT_EVIDENCE" = "" then ()
    else File.write (Path.append (Path.variable "OGCERT_EVIDENCE") file) text
  end;

val _ =
  Outer_Syntax.command \<^command_keyword>\<open>certified\<close> "check that theorems rest on no oracle"
    (Scan.repeat1 Parse.name >> (fn names =>
      Toplevel.theory (fn thy => (refuse_oracles thy names; leave_evidence thy names; thy))));

in end
\<close>

end
