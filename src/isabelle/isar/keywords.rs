//! The names that a command can take only in quotes.

use rustc_hash::FxHashSet;
use std::sync::LazyLock;

static KEYWORDS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| COMMANDS.split(' ').collect());

/// Keywords of the outer syntax, which serve as names only in quotes.
///
/// Lower-case ones with an underscore and no digit are left out: all such names are quoted.
const COMMANDS: &str = "\
    ML ML_command ML_export ML_file ML_file_debug ML_file_no_debug ML_prf ML_val ROOTS_file \
    SML_export SML_file SML_file_debug SML_file_no_debug SML_import abbreviation abbrevs alias \
    also and apply assume assumes axiomatization back begin binder bnf bundle by case certified \
    chapter checking class codatatype coinductive congproc consider constant constrains consts \
    context corollary datatype datatypes declaration declare defer define defines definition \
    done end experiment extract file finally fix fixes for from fun function functions functor \
    have help hence identifier if imports in include includes including inductive infix infixl \
    infixr instance instantiation interpret interpretation is judgment keywords lemma lemmas let \
    locale monos moreover morphisms next nitpick nonterminal notation note notepad notes \
    nunchaku obtain obtains oops open opening oracle output overloaded overloading paragraph \
    parametric passive pervasive prefer premises presume prf primcorec primcorecursive primrec \
    print_quotientsQ3 print_quotmapsQ3 private proof prop proposition qed qualified quickcheck \
    realizability realizers record rewrites section setup show shows sledgehammer sorry \
    specification structure subclass subgoal sublocale subparagraph subsection subsubsection \
    supply syntax term termination text then theorem theory thm thus translations try try0 txt \
    typ typedecl typedef ultimately unbundle unchecked unfolding using value values welcome when \
    where with write";

/// A name or a path where a command expects one. Many commands have an underscore, and releases add more.
pub fn quote_if_keyword(name: &str) -> String {
    let may_be_command = name.contains('_') && !name.contains(|c: char| c.is_ascii_digit());
    let is_lower_case = name.starts_with(|c: char| c.is_ascii_lowercase());
    match may_be_command && is_lower_case || KEYWORDS.contains(name) || name.contains('/') {
        true => format!("\"{name}\""),
        false => name.to_owned(),
    }
}

/// A type where a command expects one.
pub fn quote_type(ty: &str) -> String {
    match ty.contains(' ') {
        true => format!("\"{ty}\""),
        false => ty.to_owned(),
    }
}
