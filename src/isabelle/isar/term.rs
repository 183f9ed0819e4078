//! Terms of Isabelle/HOL, each with its priority in Isabelle's grammar.

use std::rc::Rc;

/// How tightly a term binds. One below the priority that its place asks for gets parentheses.
pub type Priority = u16;

/// A name, a numeral, or anything in brackets.
pub const ATOM: Priority = 1000;
/// A function with its arguments.
const APPLICATION: Priority = 999;
/// The greatest priority of `λ`, `∀` and `∃`.
const BINDER: Priority = 10;
/// A place between delimiters, which takes any term.
pub const ANY: Priority = 0;

/// A term. Clones share their parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A name or a numeral.
    Atom(Rc<str>),
    Mixfix(Priority, Rc<[Part]>),
}

/// One piece of a term's concrete syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Text(&'static str),
    /// A space, or a new line if what follows does not fit.
    Break,
    Newline,
    Operand(Term, Priority),
    /// An operand whose later lines are indented.
    Hanging(Term, Priority),
    /// An operand on lines of its own, all indented.
    Block(Term),
}

/// An infix operator, with the priorities that Isabelle declares for it.
#[derive(Clone, Copy, Debug)]
pub struct Infix {
    symbol: &'static str,
    result: Priority,
    left: Priority,
    pub(super) right: Priority,
}

impl Infix {
    pub const TIMES: Infix = Infix::left_associative(" *", 70);
    pub const DIV: Infix = Infix::left_associative(" div", 70);
    pub const MOD: Infix = Infix::left_associative(" mod", 70);
    pub const PLUS: Infix = Infix::left_associative(" +", 65);
    pub const MINUS: Infix = Infix::left_associative(" -", 65);
    pub const EQUAL: Infix = Infix::unassociative(" =", 50);
    pub const NOT_EQUAL: Infix = Infix::unassociative(" ≠", 50);
    pub const LESS: Infix = Infix::unassociative(" <", 50);
    pub const LESS_EQUAL: Infix = Infix::unassociative(" ≤", 50);
    pub const GREATER: Infix = Infix::unassociative(" >", 50);
    pub const GREATER_EQUAL: Infix = Infix::unassociative(" ≥", 50);
    pub const MEMBER: Infix = Infix::unassociative(" ∈", 50);
    pub const CONS: Infix = Infix {
        right: 65,
        ..Infix::unassociative(" #", 65)
    };
    pub const APPEND: Infix = Infix {
        right: 65,
        ..Infix::unassociative(" @", 65)
    };
    pub const AND: Infix = Infix::unassociative(" ∧", 35);
    pub const OR: Infix = Infix::unassociative(" ∨", 30);
    pub const IMPLIES: Infix = Infix {
        right: 25,
        ..Infix::unassociative(" ⟶", 25)
    };
    /// Isabelle gives it the priority of `⟶`. Few readers know that, so a mixture gets parentheses.
    pub const IFF: Infix = Infix {
        result: 24,
        ..Infix::unassociative(" ⟷", 25)
    };
    /// The meta-implication of a rule, with parentheses round any `⟶` in it for the reader's sake.
    pub const ENTAILS: Infix = Infix {
        result: 1,
        ..Infix::unassociative(" ⟹", 25)
    };

    const fn unassociative(symbol: &'static str, priority: Priority) -> Infix {
        Infix {
            symbol,
            result: priority,
            left: priority + 1,
            right: priority + 1,
        }
    }

    const fn left_associative(symbol: &'static str, priority: Priority) -> Infix {
        Infix {
            left: priority,
            ..Infix::unassociative(symbol, priority)
        }
    }

    /// The priority that its right operand needs.
    pub(super) fn right(self) -> Priority {
        self.right
    }

    /// A term with the parentheses that it needs after this operator.
    pub fn as_right_operand(self, term: Term) -> Term {
        Term::Mixfix(ATOM, [Part::Operand(term, self.right)].into())
    }

    /// The operator between two operands.
    pub fn of(self, left: Term, right: Term) -> Term {
        self.chain([left, right])
    }

    /// The operator between all neighbours, with no parentheses. One operand stands for itself.
    pub fn chain(self, operands: impl IntoIterator<Item = Term>) -> Term {
        let mut parts = Vec::new();
        for operand in operands {
            if parts.is_empty() {
                parts.push(Part::Operand(operand, self.left));
            } else {
                let operand = Part::Operand(operand, self.right);
                parts.extend([Part::Text(self.symbol), Part::Break, operand]);
            }
        }
        match &parts[..] {
            [Part::Operand(only, _)] => only.clone(),
            _ => Term::Mixfix(self.result, parts.into()),
        }
    }
}

impl Term {
    /// A name or a numeral.
    pub fn atom(text: impl AsRef<str>) -> Term {
        Term::Atom(text.as_ref().into())
    }

    /// A term in some concrete syntax, with the priority that each operand needs.
    ///
    /// In `pattern`, `$` is the next operand, a tab is the next operand as an indented block, and
    /// `~` is a space at which the line may break: `"IF $ THEN\t\nFI"`, `"λ$.~$"`.
    pub fn mixfix(
        pattern: &'static str,
        priority: Priority,
        operands: impl IntoIterator<Item = (Term, Priority)>,
    ) -> Term {
        const MARKS: [char; 4] = ['$', '\t', '~', '\n'];
        let mut operands = operands.into_iter();
        let mut next = || operands.next().expect("an operand for each mark");
        let mut parts = Vec::new();
        for chunk in pattern.split_inclusive(MARKS) {
            let text = chunk.trim_end_matches(MARKS);
            parts.extend((!text.is_empty()).then_some(Part::Text(text)));
            parts.extend(match &chunk[text.len()..] {
                "$" => Some(next()).map(|(term, wanted)| Part::Hanging(term, wanted)),
                "\t" => Some(Part::Block(next().0)),
                "~" => Some(Part::Break),
                "\n" => Some(Part::Newline),
                _ => None,
            });
        }
        Term::Mixfix(priority, parts.into())
    }

    /// As [`Term::mixfix`], for a pattern whose delimiters enclose all its operands.
    pub fn enclosed(pattern: &'static str, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::mixfix(pattern, ATOM, operands.into_iter().map(|term| (term, ANY)))
    }

    /// The terms with `separator`, a pattern with no operand, between them.
    pub fn separated(separator: &'static str, terms: impl IntoIterator<Item = Term>) -> Term {
        let Term::Mixfix(_, between) = Term::enclosed(separator, []) else {
            unreachable!("a pattern gives a mixfix")
        };
        let mut parts = Vec::new();
        for term in terms {
            if !parts.is_empty() {
                parts.extend(between.iter().cloned());
            }
            parts.push(Part::Operand(term, ANY));
        }
        Term::Mixfix(ANY, parts.into())
    }

    /// `[a, b, c]`.
    pub fn list(elements: impl IntoIterator<Item = Term>) -> Term {
        Term::enclosed("[$]", [Term::separated(",~", elements)])
    }

    /// `{a, b, c}`.
    pub fn set(elements: impl IntoIterator<Item = Term>) -> Term {
        Term::enclosed("{$}", [Term::separated(",~", elements)])
    }

    /// `(first, second)`.
    pub fn pair(first: Term, second: Term) -> Term {
        Term::enclosed("($, $)", [first, second])
    }

    /// `''text''`, for text that is made of the characters of a name.
    pub fn string(text: &str) -> Term {
        Term::enclosed("''$''", [Term::atom(text)])
    }

    /// This function applied to `arguments`, if there are any.
    pub fn apply(self, arguments: impl IntoIterator<Item = Term>) -> Term {
        let mut parts = vec![Part::Operand(self.clone(), APPLICATION)];
        for argument in arguments {
            parts.extend([Part::Break, Part::Hanging(argument, ATOM)]);
        }
        match parts.len() {
            1 => self,
            _ => Term::Mixfix(APPLICATION, parts.into()),
        }
    }

    /// `λvariables. self`, if there are any.
    pub fn abstracted(self, variables: impl IntoIterator<Item = Term>) -> Term {
        self.bound_by("λ$.~$", 3, variables)
    }

    /// `∀variables. self`, if there are any.
    pub fn for_all(self, variables: impl IntoIterator<Item = Term>) -> Term {
        self.bound_by("∀$.~$", BINDER, variables)
    }

    fn bound_by(
        self,
        pattern: &'static str,
        priority: Priority,
        variables: impl IntoIterator<Item = Term>,
    ) -> Term {
        let variables = Vec::from_iter(variables);
        match variables.is_empty() {
            true => self,
            false => Term::mixfix(
                pattern,
                priority,
                [(Term::separated("~", variables), ANY), (self, ANY)],
            ),
        }
    }

    /// The function `self` with a new value at each of these arguments.
    pub fn updated(self, changes: impl IntoIterator<Item = (Term, Term)>) -> Term {
        let changes = changes
            .into_iter()
            .map(|(at, value)| Term::enclosed("$ := $", [at, value]));
        Term::mixfix(
            "$($)",
            900,
            [(self, ATOM), (Term::separated(",~", changes), ANY)],
        )
    }

    /// The term with all its lines indented.
    pub fn indented(self) -> Term {
        Term::mixfix("  $", ANY, [(self, ANY)])
    }

    /// `¬ self`. Isabelle would need no parentheses round a comparison, but a reader does.
    pub fn negated(self) -> Term {
        Term::mixfix("¬ $", 40, [(self, 51)])
    }

    /// `(self :: ty)`.
    pub fn with_type(self, ty: &str) -> Term {
        // After a binder, the type would be taken for that of its body.
        Term::mixfix(
            "($ :: $)",
            ATOM,
            [(self, BINDER + 1), (Term::atom(ty), ANY)],
        )
    }

    /// Its names and numerals, from left to right.
    pub fn atoms(&self) -> Vec<&str> {
        match self {
            Term::Atom(text) => vec![text],
            Term::Mixfix(..) => self.operands().flat_map(Term::atoms).collect(),
        }
    }

    /// Whether `name` is free in it.
    pub fn mentions(&self, name: &str) -> bool {
        match self {
            Term::Atom(text) => **text == *name,
            Term::Mixfix(..) => {
                !self.bound_names().contains(&name)
                    && self.operands().any(|operand| operand.mentions(name))
            }
        }
    }

    /// The terms directly below it, from left to right.
    pub fn operands(&self) -> impl Iterator<Item = &Term> {
        self.parts().iter().filter_map(|part| match part {
            Part::Operand(term, _) | Part::Hanging(term, _) | Part::Block(term) => Some(term),
            Part::Text(_) | Part::Break | Part::Newline => None,
        })
    }

    /// The same syntax round other operands.
    pub fn map_operands(&self, mut replace: impl FnMut(&Term) -> Term) -> Term {
        let Term::Mixfix(priority, parts) = self else {
            return self.clone();
        };
        let parts = parts.iter().map(|part| match part {
            Part::Operand(term, wanted) => Part::Operand(replace(term), *wanted),
            Part::Hanging(term, wanted) => Part::Hanging(replace(term), *wanted),
            Part::Block(term) => Part::Block(replace(term)),
            Part::Text(_) | Part::Break | Part::Newline => part.clone(),
        });
        Term::Mixfix(*priority, parts.collect())
    }

    /// The names that a `λ`, a quantifier or a sum binds in its operands.
    pub fn bound_names(&self) -> Vec<&str> {
        match (self.parts().first(), self.operands().next()) {
            (Some(Part::Text("λ" | "∀" | "∃" | "(∑")), Some(variables)) => variables.atoms(),
            _ => Vec::new(),
        }
    }

    /// Whether it is an application, a binder or an operator. Lists and brackets may be mere pieces of syntax.
    pub fn is_compound(&self) -> bool {
        matches!(self, Term::Mixfix(priority, _) if (Infix::ENTAILS.result + 1..ATOM).contains(priority))
    }

    /// About how many bytes it takes in a theory, apart from its operands.
    pub fn own_length(&self) -> usize {
        let of_part = |part: &Part| match part {
            Part::Text(text) => super::ascii_spelling(text).len(),
            Part::Break | Part::Newline => 1,
            Part::Operand(term, wanted) | Part::Hanging(term, wanted) => match term {
                Term::Mixfix(priority, _) if priority < wanted => 2,
                _ => 0,
            },
            Part::Block(_) => 0,
        };
        match self {
            Term::Atom(text) => super::ascii_spelling(text).len(),
            Term::Mixfix(_, parts) => parts.iter().map(of_part).sum(),
        }
    }

    fn parts(&self) -> &[Part] {
        match self {
            Term::Atom(_) => &[],
            Term::Mixfix(_, parts) => parts,
        }
    }
}
