//! The Isar commands that generated proofs are made of.

use super::Term;

/// A command of a theory, or a step of a structured proof.
#[derive(Clone, Debug)]
pub enum Command {
    /// `lemma name: fixes … assumes … shows …`.
    Lemma {
        name: String,
        proposition: Proposition,
        proof: Proof,
    },
    /// `lemmas name = …`, in a theory.
    Lemmas(String, Vec<Fact>),
    /// `note name = …`, in a proof.
    Note(String, Fact),
    /// `let ?name = …`.
    Let(Term, Term),
    /// `define name where "name = …"`.
    Define(String, Term),
    /// `obtain variables where name: … and …`.
    Obtain {
        variables: Vec<String>,
        facts: Vec<(String, Term)>,
        proof: Proof,
    },
    /// `have name: …`.
    Have(String, Term, Proof),
    /// `show ?thesis`.
    ShowThesis(Proof),
    /// `abbreviation (input) name where "name parameters ≡ body" for …`.
    Abbreviation {
        is_private: bool,
        name: String,
        parameters: Vec<Variable>,
        body: Term,
    },
    /// `qualified definition name where "name parameters ⟷ body" for …`.
    Predicate {
        name: String,
        parameters: Vec<Variable>,
        body: Term,
    },
    /// `context fixes … begin`.
    Context(Vec<Variable>),
}

/// What a lemma says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Proposition {
    pub fixes: Vec<Variable>,
    pub assumes: Vec<Term>,
    pub shows: Term,
}

/// A variable and the name of its type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub name: String,
    pub ty: &'static str,
}

/// How a proposition is proved.
#[derive(Clone, Debug)]
pub enum Proof {
    /// `using … unfolding … by method`.
    By {
        using: Vec<Fact>,
        unfolding: Vec<Fact>,
        method: &'static str,
    },
    /// `by (rule …)`.
    Rule(Fact),
    /// `proof - … qed`.
    Steps(Vec<Command>),
    /// A gap for the user to fill.
    Sorry,
}

/// A named theorem, and the attributes that derive another from it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    pub name: String,
    pub attributes: Vec<Attribute>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Attribute {
    /// `of`: terms for the variables, in the order that they occur.
    Instantiate(Vec<Term>),
    /// `OF`: facts for the first premises.
    Discharge(Vec<Fact>),
    /// `where`: each schematic variable becomes the fixed one of its name.
    Fix(Vec<String>),
}

impl From<Term> for Proposition {
    fn from(shows: Term) -> Proposition {
        Proposition {
            fixes: Vec::new(),
            assumes: Vec::new(),
            shows,
        }
    }
}

impl Command {
    /// Calls `visit` on each of its terms, those of its proof included, in a fixed order.
    pub fn visit_terms(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        match self {
            Command::Lemma {
                proposition, proof, ..
            } => {
                proposition.assumes.iter_mut().for_each(&mut *visit);
                visit(&mut proposition.shows);
                proof.visit_terms(visit);
            }
            Command::Lemmas(_, facts) => facts.iter_mut().for_each(|fact| fact.visit_terms(visit)),
            Command::Note(_, fact) => fact.visit_terms(visit),
            Command::Let(_, term)
            | Command::Define(_, term)
            | Command::Abbreviation { body: term, .. }
            | Command::Predicate { body: term, .. } => visit(term),
            Command::Obtain { facts, proof, .. } => {
                facts.iter_mut().for_each(|(_, term)| visit(term));
                proof.visit_terms(visit);
            }
            Command::Have(_, term, proof) => {
                visit(term);
                proof.visit_terms(visit);
            }
            Command::ShowThesis(proof) => proof.visit_terms(visit),
            Command::Context(_) => {}
        }
    }

    /// The facts after each `using` in it.
    pub fn facts_used(&mut self) -> Vec<&mut Fact> {
        let (Command::Lemma { proof, .. }
        | Command::Obtain { proof, .. }
        | Command::Have(_, _, proof)
        | Command::ShowThesis(proof)) = self
        else {
            return Vec::new();
        };
        match proof {
            Proof::By { using, .. } => using.iter_mut().collect(),
            Proof::Steps(steps) => steps.iter_mut().flat_map(Command::facts_used).collect(),
            Proof::Rule(_) | Proof::Sorry => Vec::new(),
        }
    }

    /// The variables that it or its proof introduces.
    pub fn local_names(&self) -> Vec<String> {
        let of_proof = |proof: &Proof| match proof {
            Proof::Steps(steps) => steps.iter().flat_map(Command::local_names).collect(),
            Proof::By { .. } | Proof::Rule(_) | Proof::Sorry => Vec::new(),
        };
        let names =
            |variables: &[Variable]| Vec::from_iter(variables.iter().map(|one| one.name.clone()));
        match self {
            Command::Lemma {
                proposition, proof, ..
            } => [names(&proposition.fixes), of_proof(proof)].concat(),
            Command::Let(name, _) => vec![name.on_one_line()],
            Command::Define(name, _) => vec![name.clone()],
            Command::Obtain {
                variables, proof, ..
            } => [variables.clone(), of_proof(proof)].concat(),
            Command::Have(_, _, proof) | Command::ShowThesis(proof) => of_proof(proof),
            Command::Abbreviation { parameters, .. } | Command::Predicate { parameters, .. } => {
                names(parameters)
            }
            Command::Lemmas(..) | Command::Note(..) | Command::Context(_) => Vec::new(),
        }
    }
}

impl Proof {
    fn visit_terms(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        match self {
            Proof::By {
                using, unfolding, ..
            } => using
                .iter_mut()
                .chain(unfolding)
                .for_each(|fact| fact.visit_terms(visit)),
            Proof::Rule(fact) => fact.visit_terms(visit),
            Proof::Steps(steps) => steps.iter_mut().for_each(|step| step.visit_terms(visit)),
            Proof::Sorry => {}
        }
    }

    /// A method that gets no facts.
    pub fn by(method: &'static str) -> Proof {
        Proof::using(Vec::new(), method)
    }

    /// A method that gets these facts.
    pub fn using(using: Vec<Fact>, method: &'static str) -> Proof {
        Proof::By {
            using,
            unfolding: Vec::new(),
            method,
        }
    }
}

impl Fact {
    fn visit_terms(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        for attribute in &mut self.attributes {
            match attribute {
                Attribute::Instantiate(terms) => terms.iter_mut().for_each(&mut *visit),
                Attribute::Discharge(premises) => {
                    premises.iter_mut().for_each(|fact| fact.visit_terms(visit))
                }
                Attribute::Fix(_) => {}
            }
        }
    }

    /// `self [where ?x = x and …]`: a lemma from another context, for the variables of these names here.
    pub fn for_variables(mut self, names: Vec<String>) -> Fact {
        if !names.is_empty() {
            self.attributes.push(Attribute::Fix(names));
        }
        self
    }

    /// The theorem of this name.
    pub fn named(name: impl Into<String>) -> Fact {
        Fact {
            name: name.into(),
            attributes: Vec::new(),
        }
    }

    /// The assumption of the current lemma at this position, counted from 0.
    pub fn assumption(index: usize) -> Fact {
        Fact::named(format!("assms({})", index + 1))
    }

    /// The names and numerals in its attributes.
    pub fn atoms(&self) -> Vec<&str> {
        let each = self
            .attributes
            .iter()
            .flat_map(|attribute| match attribute {
                Attribute::Instantiate(terms) => Vec::from_iter(terms.iter().flat_map(Term::atoms)),
                Attribute::Discharge(premises) => {
                    premises.iter().map(|premise| &*premise.name).collect()
                }
                Attribute::Fix(names) => names.iter().map(String::as_str).collect(),
            });
        each.collect()
    }

    /// `self [of terms]`, unless there are none.
    pub fn at(mut self, terms: impl IntoIterator<Item = Term>) -> Fact {
        let terms = Vec::from_iter(terms);
        if !terms.is_empty() {
            self.attributes.push(Attribute::Instantiate(terms));
        }
        self
    }

    /// `self [OF premises]`, unless there are none.
    pub fn given(mut self, premises: impl IntoIterator<Item = Fact>) -> Fact {
        let premises: Vec<Fact> = premises.into_iter().collect();
        if !premises.is_empty() {
            self.attributes.push(Attribute::Discharge(premises));
        }
        self
    }
}
