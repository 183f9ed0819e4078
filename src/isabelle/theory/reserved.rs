//! The words that Isabelle keeps for itself. Each list is separated by spaces.

/// Words in the grammar of terms, which never serve as names.
pub const DELIMITERS: &str = "\
    ALL ARG_MAX ARG_MIN AWAIT CHAR CHR COBEGIN COEND CONST CSUM DO ELSE END EX FI GCD GREATEST \
    IF INF INFM INT INV Int LCM LEAST LIM MAX MIN MOST O OD OFCLASS OO PROD PROP SCHEME SIGMA \
    SKIP SOME SORT_CONSTRAINT STR SUM SUP TERM THE THEN TYPE TYPEREP UN UNTIL Un WAIT WHILE \
    XCONST case choose div dvd else gchoose if in initial_segment_of let mod o of powi respects \
    respects2 then";

/// Whether the record package may declare `name` beside the fields of the record `state`.
pub fn is_of_record(name: &str) -> bool {
    let ty = (["Abs_", "Rep_", "typerep_"].iter())
        .find_map(|prefix| name.strip_prefix(prefix))
        .or(name.strip_suffix("_Tuple_Iso"));
    let is_own = |ty: &str| ty == "state_ext" || ty.starts_with("state_inner");
    contains(
        "more more_update make fields extend truncate state_ext",
        name,
    ) || ty.is_some_and(is_own)
}

/// Theories that a certificate imports, whose names it cannot share.
pub const THEORIES: &str = "\
    ATP Archimedean_Field Argo BNF_Cardinal_Arithmetic BNF_Cardinal_Order_Relation \
    BNF_Composition BNF_Def BNF_Fixpoint_Base BNF_Greatest_Fixpoint BNF_Least_Fixpoint \
    BNF_Wellorder_Constructions BNF_Wellorder_Embedding BNF_Wellorder_Relation Basic_BNF_LFPs \
    Basic_BNFs Binomial Binomial_Plus Bit_Operations Boolean_Algebras Code_Evaluation \
    Code_Generator Code_Numeral Complete_Lattices Complete_Partial_Order Complex Complex_Main \
    Conditionally_Complete_Lattices Ctr_Sugar Deriv Enum Equiv_Relations Euclidean_Rings \
    Extraction Factorial Fields Filter Finite_Set Fun Fun_Def Fun_Def_Base GCD Groebner_Basis \
    Groups Groups_Big Groups_List HOL Hilbert_Choice Hull Inductive Inequalities Int Lattices \
    Lattices_Big Lazy_Sequence Lifting Lifting_Set Limited_Sequence Limits List ML_Bootstrap \
    MacLaurin Main Map Meson Metis Mirabelle Modules Nat Nitpick NthRoot Num Numeral_Simprocs \
    Nunchaku OG_Com OG_Hoare OG_Syntax OG_Tactics OG_Tran Option Order_Relation Orderings Parity \
    Partial_Function Power Predicate Predicate_Compile Presburger Product_Type Pure \
    Quickcheck_Exhaustive Quickcheck_Narrowing Quickcheck_Random Quote_Antiquote Quotient Random \
    Random_Pred Random_Sequence Rat Real Real_Vector_Spaces Record Relation Rings SAT SMT \
    Semiring_Normalization Series Sessions Set Set_Interval Sledgehammer String Sum_Type \
    Topological_Spaces Transcendental Transfer Transitive_Closure Try0 Try0_HOL Typedef Typerep \
    Vector_Spaces Wellfounded Wfrec Zorn";

/// File names that a session or an operating system keeps, in lower case.
pub const FILES: &str = "\
    readme root bib con prn aux nul com1 com2 com3 com4 com5 com6 com7 com8 com9 \
    lpt1 lpt2 lpt3 lpt4 lpt5 lpt6 lpt7 lpt8 lpt9";

/// Whether `name` is a word of `list`.
pub fn contains(list: &str, name: &str) -> bool {
    list.split(' ').any(|word| word == name)
}
