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

impl Proof {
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
