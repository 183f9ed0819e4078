//! The one printer of Isabelle text: parentheses by priority, and Wadler's algorithm for lines.

use super::command::Attribute;
use super::term::Part;
use super::{ANY, Command, Fact, Infix, Priority, Proof, Proposition, Term, Variable};
use super::{quote_if_keyword, quote_type};
use pretty::{Arena, DocAllocator, DocBuilder};
use std::fmt;

/// The most symbols on a line, where it can be broken.
const WIDTH: usize = 100;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

#[derive(Clone, Copy)]
struct Printer<'a>(&'a Arena<'a>);

impl Term {
    /// The term for a template that puts it at this column.
    pub fn at_column(&self, column: usize) -> String {
        let arena = Arena::new();
        let doc = Printer(&arena).term(self, ANY).indent(column);
        doc.pretty(WIDTH).to_string().split_off(column)
    }

    /// The term on one line, however long.
    pub fn on_one_line(&self) -> String {
        let arena = Arena::new();
        let doc = Printer(&arena).term(self, ANY);
        doc.pretty(usize::MAX).to_string()
    }

    /// The term as an argument of a command or an attribute.
    pub fn as_argument(&self) -> String {
        let arena = Arena::new();
        let doc = Printer(&arena).argument(self);
        doc.pretty(usize::MAX).to_string()
    }
}

impl fmt::Display for Command {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let arena = Arena::new();
        Printer(&arena).command(self).render_fmt(WIDTH, out)
    }
}

/// What follows the colon after a lemma's name.
impl fmt::Display for Proposition {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let arena = Arena::new();
        Printer(&arena).proposition(self).render_fmt(WIDTH, out)
    }
}

impl<'a> Printer<'a> {
    fn text(self, text: &'a str) -> Doc<'a> {
        self.0.text(text)
    }

    fn name(self, name: &str) -> Doc<'a> {
        self.0.text(quote_if_keyword(name))
    }

    /// `head`, and then each item after a space, or on a new line if it does not fit.
    fn fill(self, head: Doc<'a>, items: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        let items = items.into_iter().map(|item| (self.0.line() + item).group());
        head + self.0.concat(items).nest(2)
    }

    fn indented_lines(self, lines: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
        let lines = lines.into_iter().map(|line| self.0.hardline() + line);
        self.0.concat(lines).nest(2)
    }

    fn term(self, term: &'a Term, wanted: Priority) -> Doc<'a> {
        let (priority, parts) = match term {
            Term::Atom(text) => return self.text(text),
            Term::Mixfix(priority, parts) => (*priority, parts),
        };
        let mut runs = parts.split(|part| *part == Part::Break).map(|run| {
            let docs = run.iter().map(|part| self.part(part));
            self.0.concat(docs)
        });
        let first = runs.next().unwrap_or_else(|| self.0.nil());
        let doc = first + self.0.concat(runs.map(|run| (self.0.line() + run).group()));
        match priority < wanted {
            true => doc.nest(1).parens(),
            false => doc,
        }
    }

    fn part(self, part: &'a Part) -> Doc<'a> {
        match part {
            Part::Text(text) => self.text(text),
            Part::Break => self.0.line(),
            Part::Newline => self.0.hardline(),
            Part::Operand(term, wanted) => self.term(term, *wanted),
            Part::Hanging(term, wanted) => self.term(term, *wanted).nest(2),
            Part::Block(term) => self.indented_lines([self.term(term, ANY)]),
        }
    }

    fn quoted(self, term: &'a Term) -> Doc<'a> {
        self.term(term, ANY).nest(1).double_quotes()
    }

    fn argument(self, term: &'a Term) -> Doc<'a> {
        match term {
            Term::Atom(name) => self.name(name),
            Term::Mixfix(..) => self.quoted(term),
        }
    }

    fn fact(self, fact: &'a Fact) -> Doc<'a> {
        let attribute = |attribute: &'a Attribute| match attribute {
            Attribute::Instantiate(terms) => {
                self.fill(self.text("of"), terms.iter().map(|t| self.argument(t)))
            }
            Attribute::Discharge(premises) => self.facts(self.text("OF"), premises),
            Attribute::Fix(names) => {
                // Without its index, `?r1` would be the variable `r` with index 1.
                let each = names.iter().enumerate().map(|(index, name)| {
                    self.text(if index == 0 { "?" } else { "and ?" })
                        + &**name
                        + ".0 = "
                        + self.name(name)
                });
                self.fill(self.text("where"), each)
            }
        };
        match &fact.attributes[..] {
            [] => self.text(&fact.name),
            attributes => {
                let attributes = self.0.intersperse(attributes.iter().map(attribute), ", ");
                self.text(&fact.name) + " " + attributes.brackets()
            }
        }
    }

    fn facts(self, head: Doc<'a>, facts: &'a [Fact]) -> Doc<'a> {
        self.fill(head, facts.iter().map(|fact| self.fact(fact)))
    }

    /// `keyword a b :: V and c :: bool`, if there are any variables.
    fn declaration(self, keyword: &'a str, variables: &'a [Variable]) -> Option<Doc<'a>> {
        let mut words = Vec::new();
        for group in variables.chunk_by(|a, b| a.ty == b.ty) {
            words.extend((!words.is_empty()).then(|| self.text("and")));
            words.extend(group.iter().map(|variable| self.name(&variable.name)));
            words.push(self.text(":: ") + quote_type(group[0].ty));
        }
        (!words.is_empty()).then(|| self.fill(self.text(keyword), words))
    }

    fn proposition(self, proposition: &'a Proposition) -> Doc<'a> {
        let Proposition {
            fixes,
            assumes,
            shows,
        } = proposition;
        if fixes.is_empty() && assumes.is_empty() {
            return self.fill(self.0.nil(), [self.quoted(shows)]);
        }
        let assumptions = assumes.iter().map(|term| self.quoted(term));
        self.indented_lines(
            [
                self.declaration("fixes", fixes),
                (!assumes.is_empty()).then(|| self.fill(self.text("assumes"), assumptions)),
                Some(self.text("shows ") + self.quoted(shows).nest(2)),
            ]
            .into_iter()
            .flatten(),
        )
    }

    /// A proof, for the end of the command that it belongs to.
    fn proof(self, proof: &'a Proof) -> Doc<'a> {
        let clauses = match proof {
            Proof::Steps(steps) => {
                let steps = self.indented_lines(steps.iter().map(|step| self.command(step)));
                return self.0.hardline() + "proof -" + steps + self.0.hardline() + "qed";
            }
            Proof::Sorry => return self.indented_lines([self.text("sorry")]),
            Proof::Rule(rule) => vec![self.text("by (rule ") + self.fact(rule) + ")"],
            Proof::By {
                using,
                unfolding,
                method,
            } => [("using", using), ("unfolding", unfolding)]
                .into_iter()
                .filter(|(_, facts)| !facts.is_empty())
                .map(|(keyword, facts)| self.facts(self.text(keyword), facts))
                .chain([self.text("by ") + *method])
                .collect(),
        };
        let clauses = self.0.intersperse(clauses, self.0.line()).group();
        self.fill(self.0.nil(), [clauses])
    }

    fn command(self, command: &'a Command) -> Doc<'a> {
        let head = |keyword: &'a str, name: &'a str| self.text(keyword) + " " + name;
        match command {
            Command::Lemma {
                name,
                proposition,
                proof,
            } => head("lemma", name) + ":" + self.proposition(proposition) + self.proof(proof),
            Command::Lemmas(name, facts) => self.facts(head("lemmas", name) + " =", facts),
            Command::Note(name, fact) => head("note", name) + " = " + self.fact(fact),
            Command::Let(name, term) => {
                let head = self.text("let ") + self.term(name, ANY) + " =";
                self.fill(head, [self.quoted(term)])
            }
            Command::Define(name, term) => {
                let equation = self.text(name) + " = " + self.term(term, Infix::EQUAL.right());
                self.fill(head("define", name) + " where", [equation.double_quotes()])
            }
            Command::Obtain {
                variables,
                facts,
                proof,
            } => {
                let variables = variables.iter().map(|name| self.text(name));
                let facts = facts.iter().enumerate().map(|(index, (name, term))| {
                    let keyword = if index == 0 { "where" } else { "and" };
                    head(keyword, name) + ": " + self.quoted(term)
                });
                self.fill(self.text("obtain"), variables.chain(facts)) + self.proof(proof)
            }
            Command::Have(name, term, proof) => {
                self.fill(head("have", name) + ":", [self.quoted(term)]) + self.proof(proof)
            }
            Command::ShowThesis(proof) => self.text("show ?thesis") + self.proof(proof),
            Command::Abbreviation {
                is_private,
                name,
                parameters,
                body,
            } => {
                let keyword = if *is_private {
                    "private abbreviation (input) "
                } else {
                    "abbreviation (input) "
                };
                self.definition(keyword, name, parameters, " ≡", self.term(body, ANY))
            }
            Command::Predicate {
                name,
                parameters,
                body,
            } => {
                let body = self.term(body, Infix::IFF.right);
                self.definition("qualified definition ", name, parameters, " ⟷", body)
            }
            Command::Context(variables) => {
                let fixed = self.indented_lines(self.declaration("fixes", variables));
                self.text("context") + fixed + self.0.hardline() + "begin"
            }
        }
    }

    /// `keyword name where "name parameters sign body" for …`.
    fn definition(
        self,
        keyword: &'a str,
        name: &'a str,
        parameters: &'a [Variable],
        sign: &'a str,
        body: Doc<'a>,
    ) -> Doc<'a> {
        let arguments = parameters.iter().map(|one| self.text(" ") + &*one.name);
        let left = self.text(name) + self.0.concat(arguments);
        let equation = self.fill(left + sign, [body]).double_quotes();
        let head = self.text(keyword) + self.name(name) + " where";
        self.fill(
            head,
            [equation]
                .into_iter()
                .chain(self.declaration("for", parameters)),
        )
    }
}
