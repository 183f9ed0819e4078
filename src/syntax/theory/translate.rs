//! HOL terms to the expressions of an outline. A set of states becomes the formula for it.

use super::lexer::{Cursor, Kind, Token};
use super::numbers::Numbers;
use super::outer::{Typed, content};
use super::recover::Checkpoint;
use super::scope::{GlobalId, Globals, Origin, Sort, plain};
use super::symbols::Symbols;
use super::term::{Shape, Term};
use super::{Read, refuse};
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use crate::syntax::limits;
use crate::syntax::tree::{Define, Expr, ExprKind, Located, Operator};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::rc::Rc;

/// Constants of HOL that look like a free variable or function. Any other is taken for one, which
/// only makes the outline harder.
const HOL_CONSTANTS: &str = "length set abs card fst snd hd tl last int nat of_nat sgn size the even odd id undefined min max";

/// What a term stands for. There is one state and one memory, so neither needs a name.
#[derive(Clone)]
pub enum Value {
    Expr(Expr),
    State,
    Memory,
}

/// A parameter or a bound variable.
pub struct Local {
    pub source: String,
    pub value: Value,
    /// The location of a quantified write.
    pub location: Option<ExprKind>,
}

/// A definition that has been translated.
pub struct Abbreviation {
    pub define: Define,
    /// The declared names that it mentions.
    mentions: BTreeSet<GlobalId>,
}

/// The translation of the terms of one theory.
pub struct Translator<'a> {
    pub symbols: &'a Symbols,
    pub globals: Globals<'a>,
    pub locals: Vec<Local>,
    pub abbreviations: FxHashMap<GlobalId, Abbreviation>,
    /// The fields and constants mentioned since this was last emptied.
    pub mentions: BTreeSet<GlobalId>,
    /// The numerals that have stood for threads.
    pub observers: BTreeSet<u64>,
    /// The locations that have been used as plain ones.
    pub plain_locations: BTreeSet<String>,
    /// What the text has shown of the types of its numbers.
    pub numbers: Numbers,
    /// The errors that the reading has gone on after.
    pub errors: Vec<Diagnostic>,
    /// The premises `I = «…»`, by name.
    pub abbreviated: FxHashMap<String, Rc<Term<'a>>>,
    /// The definition being translated, which sees only the names before it.
    within: GlobalId,
    depth: usize,
    work: usize,
}

impl<'a> Translator<'a> {
    pub fn new(symbols: &'a Symbols, globals: Globals<'a>, numbers: Numbers) -> Translator<'a> {
        Translator {
            symbols,
            globals,
            locals: Vec::new(),
            abbreviations: FxHashMap::default(),
            mentions: BTreeSet::new(),
            observers: BTreeSet::new(),
            plain_locations: BTreeSet::new(),
            errors: Vec::new(),
            numbers,
            abbreviated: FxHashMap::default(),
            within: GlobalId::MAX,
            depth: 0,
            work: 0,
        }
    }

    /// Counts `amount` against the limit on expansion.
    pub fn count_terms(&mut self, amount: usize, span: Span) -> Read<()> {
        self.work += amount;
        match self.work > limits::EXPANSION.most {
            true => Err(limits::EXPANSION.exceeded(span)),
            false => Ok(()),
        }
    }

    pub fn expr(&mut self, term: &Term<'a>) -> Read<Expr> {
        match self.value(term, Vec::new())? {
            Value::Expr(expr) => Ok(Located::new(expr.node, term.span)),
            Value::State | Value::Memory => refuse(term.span, "expected a value, found a state"),
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            locals: self.locals.len(),
            depth: self.depth,
        }
    }

    /// Notes an error and returns to `before`, unless a limit is reached or a definition is half read.
    pub fn note(&mut self, error: Diagnostic, before: Checkpoint) -> Read<()> {
        if self.work > limits::EXPANSION.most || self.within != GlobalId::MAX {
            return Err(error);
        }
        self.errors.push(error);
        self.locals.truncate(before.locals);
        self.depth = before.depth;
        Ok(())
    }

    pub fn exprs(&mut self, terms: &[Term<'a>]) -> Read<Vec<Expr>> {
        terms.iter().map(|term| self.expr(term)).collect()
    }

    /// Checks that a term is the memory.
    pub fn memory(&mut self, term: &Term<'a>) -> Read<()> {
        match self.value(term, Vec::new())? {
            Value::Memory => Ok(()),
            _ => refuse(term.span, "expected the memory, as in `´σ`"),
        }
    }

    /// What `term` stands for when it is applied to `arguments`.
    pub fn value(&mut self, term: &Term<'a>, arguments: Vec<Value>) -> Read<Value> {
        self.count_terms(1, term.span)?;
        self.depth += 1;
        if self.depth > 2 * limits::NESTING.most {
            return Err(limits::NESTING.exceeded(term.span));
        }
        let value = self.applied(term, arguments)?;
        self.depth -= 1;
        Ok(value)
    }

    fn applied(&mut self, term: &Term<'a>, mut arguments: Vec<Value>) -> Read<Value> {
        let span = term.span;
        let kind = match &term.node {
            Shape::Name(name) => return self.name(name, span, arguments),
            Shape::Apply(head, first) => {
                if let Some(kind) = self.visible_from(term)?.or(self.length(term)) {
                    return without_arguments(
                        Value::Expr(Located::new(kind, span)),
                        &arguments,
                        span,
                    );
                }
                let first = first.iter().map(|one| self.value(one, Vec::new()));
                let mut all = first.collect::<Read<Vec<_>>>()?;
                all.extend(arguments);
                return self.value(head, all);
            }
            Shape::Acute(function) => {
                arguments.insert(0, Value::State);
                return self.value(function, arguments);
            }
            Shape::Typed(inner, ty) => {
                match self.globals.sort(ty) {
                    Sort::Other if *ty != "T" => return refuse(span, "this type is unknown"),
                    sort => self.numbers.note(sort),
                }
                return self.value(inner, arguments);
            }
            Shape::Number(digits) => ExprKind::Number(digits.to_string()),
            Shape::OfState(None, body) => self.expr(body)?.node,
            Shape::OfState(Some(name), body) => {
                let value = arguments.first().filter(|one| matches!(one, Value::Memory));
                self.bind(name, value.cloned().unwrap_or(Value::State), None);
                let body = self.expr(body)?;
                self.locals.pop();
                body.node
            }
            Shape::Operator(operator, operands) => {
                match self.relation_on_writes(operator, operands)? {
                    Some(kind) => kind,
                    None => self.operator(operator, operands, span)?,
                }
            }
            Shape::Bounded {
                universal,
                write,
                range,
                body,
            } => self.quantified(*universal, write, range, body)?,
            Shape::Ranged {
                fold,
                names,
                ends,
                body,
            } => self.ranged(*fold, names, ends, body)?,
            Shape::Updated(_) => {
                return refuse(
                    span,
                    "an updated function or list can only be assigned to its own field",
                );
            }
            Shape::Set(_) => return refuse(span, "a set of values can stand only after `∈`"),
            Shape::Distinct(elements) => self.distinct(elements)?,
            Shape::Memory(form, operands) => self.observation(*form, operands)?,
        };
        without_arguments(Value::Expr(Located::new(kind, span)), &arguments, span)
    }

    pub fn bind(&mut self, name: &str, value: Value, location: Option<ExprKind>) {
        self.locals.push(Local {
            source: plain(name),
            value,
            location,
        });
    }

    /// Makes a constant of a name that nothing declares. With an argument it is a function.
    pub fn free_variable(
        &mut self,
        name: &'a str,
        span: Span,
        arguments: Vec<Value>,
    ) -> Read<Value> {
        let ty = if arguments.is_empty() { "V" } else { "V ⇒ V" };
        self.globals.declare(
            Typed {
                name: Token {
                    kind: Kind::Name,
                    text: name,
                    span,
                    remark: None,
                },
                ty,
            },
            Origin::Free,
        )?;
        let own = ExprKind::Name(self.globals.all[self.globals.all.len() - 1].name.clone());
        if self
            .locals
            .iter()
            .any(|local| matches!(&local.value, Value::Expr(bound) if bound.node == own))
        {
            return refuse(
                span,
                format!("in an outline `{name}` would be spelt like a variable that is bound here"),
            );
        }
        self.name(name, span, arguments)
    }

    pub fn is_free_variable(&self, name: &str, arguments: &[Value]) -> bool {
        let is_constant = name.contains('.') || HOL_CONSTANTS.split(' ').any(|word| word == name);
        self.within == GlobalId::MAX && !is_constant && matches!(arguments, [] | [Value::Expr(_)])
    }

    /// A name for a parameter or a write that hides no other.
    pub fn local_name(&self, wanted: &str) -> String {
        self.globals.fresh(wanted, |name| {
            let is_it = |expr: &Expr| matches!(&expr.node, ExprKind::Name(own) if own == name);
            self.locals
                .iter()
                .any(|local| matches!(&local.value, Value::Expr(e) if is_it(e)))
        })
    }

    pub fn local(&self, name: &str) -> Option<&Local> {
        let name = plain(name);
        self.locals.iter().rfind(|local| local.source == name)
    }

    fn name(&mut self, name: &'a str, span: Span, arguments: Vec<Value>) -> Read<Value> {
        self.count_terms(name.len() / 64, span)?;
        if let Some(local) = self.local(name) {
            let value = match &local.value {
                Value::Expr(expr) => Value::Expr(Located::new(expr.node.clone(), span)),
                other => other.clone(),
            };
            return without_arguments(value, &arguments, span);
        }
        if let Some(term) = self
            .abbreviated
            .get(&plain(name))
            .cloned()
            .filter(|_| self.within == GlobalId::MAX)
        {
            return self.value(&term, arguments);
        }
        let Some(id) = self.globals.find(name) else {
            return self.library_constant(name, span, arguments);
        };
        if id >= self.within {
            return refuse(
                span,
                format!("`{name}` is declared, or declared again, too late for this"),
            );
        }
        let global = &self.globals.all[id];
        let value = Value::Expr(Located::new(ExprKind::Name(global.name.clone()), span));
        if !matches!(global.origin, Origin::Free) {
            self.numbers.note(global.sort);
        }
        if global.container.is_some() {
            return self.array(id, span, arguments);
        }
        let value = match (global.origin, global.sort) {
            (Origin::Constant | Origin::Definition(_), Sort::Location) => value,
            (Origin::Definition(equation), _) => return self.call(id, equation, arguments, span),
            (_, Sort::Int | Sort::Nat | Sort::Bool) => value,
            (_, Sort::Memory) if self.globals.memory() == Some(id) => Value::Memory,
            _ => {
                let error = super::outside(span, format!("`{name}` has a type that outlines lack"));
                return Err(error.label(
                    global.span,
                    "not `V`, `int`, `nat` or `bool`, a function or list of those, or `Cstate`",
                ));
            }
        };
        self.mentions.insert(id);
        without_arguments(value, &arguments, span)
    }

    /// A use of a definition, which becomes an abbreviation without its state parameters.
    fn call(
        &mut self,
        id: GlobalId,
        equation: Token,
        given: Vec<Value>,
        span: Span,
    ) -> Read<Value> {
        if !self.abbreviations.contains_key(&id) {
            let outer = (
                std::mem::take(&mut self.locals),
                std::mem::take(&mut self.mentions),
            );
            let within = std::mem::replace(&mut self.within, id);
            let define = self.define(id, equation, &given, span)?;
            self.within = within;
            let mentions = std::mem::replace(&mut self.mentions, outer.1);
            self.locals = outer.0;
            self.abbreviations
                .insert(id, Abbreviation { define, mentions });
        }
        self.count_terms(self.abbreviations[&id].mentions.len(), span)?;
        self.mentions.extend(&self.abbreviations[&id].mentions);
        let name = self.globals.all[id].name.clone();
        let arguments = exprs_among(given);
        let kind = match arguments.is_empty() {
            true => ExprKind::Name(name),
            false => ExprKind::Call(Located::new(name, span), arguments),
        };
        Ok(Value::Expr(Located::new(kind, span)))
    }

    /// Translates an equation. The first use shows which parameters are states.
    fn define(&mut self, id: GlobalId, equation: Token, given: &[Value], at: Span) -> Read<Define> {
        self.count_terms(equation.text.len() / 16, at)?;
        let mut cursor = Cursor::new(self.symbols, content(equation))?;
        cursor.name()?;
        let (mut parameters, mut given) = (Vec::new(), given.iter());
        while cursor.peek(0).kind == Kind::Name {
            let Located { node, span } = cursor.name()?;
            if self.locals.len() >= limits::PARAMETERS.most {
                return Err(limits::PARAMETERS.exceeded(span));
            }
            let value = match given.next() {
                None => return refuse(at, "this definition needs all its arguments"),
                Some(Value::Expr(_)) => {
                    let name = self.local_name(node);
                    parameters.push(Located::new(name.clone(), span));
                    Value::Expr(Located::new(ExprKind::Name(name), span))
                }
                Some(state) => state.clone(),
            };
            self.bind(node, value, None);
        }
        if !(cursor.eat("=") || cursor.eat("⟷")) {
            cursor.expect("≡")?;
        }
        let body = cursor.term(0, 0)?;
        cursor.expect_end()?;
        let further: Vec<Value> = given.cloned().collect();
        let checked = without_arguments(Value::State, &further, at);
        let Value::Expr(body) = checked.and_then(|_| self.value(&body, further))? else {
            return refuse(body.span, "a definition cannot stand for a state");
        };
        let global = &self.globals.all[id];
        Ok(Define {
            name: Located::new(global.name.clone(), global.span),
            parameters,
            body,
        })
    }

    fn operator(&mut self, operator: &str, operands: &[Term<'a>], span: Span) -> Read<ExprKind> {
        if let ("!", [list, index]) = (operator, operands) {
            return self.list_element(list, index);
        }
        let mut operands = self.exprs(operands)?;
        if operator == "-" {
            return self.numbers.minus(operands, span);
        }
        let operator = match (operator, operands.len()) {
            ("∧" | "∩", _) => return Ok(ExprKind::And(operands)),
            ("∨" | "∪", _) => return Ok(ExprKind::Or(operands)),
            ("¬", _) => return Ok(ExprKind::Not(Box::new(operands.remove(0)))),
            ("div", _) => Operator::Divide,
            ("mod", _) => Operator::Remainder,
            ("+", _) => Operator::Add,
            ("*", _) => Operator::Multiply,
            ("=", _) => Operator::Equal,
            ("≠", _) => Operator::NotEqual,
            ("<", _) => Operator::Less,
            ("≤", _) => Operator::LessEqual,
            (">", _) => Operator::Greater,
            ("≥", _) => Operator::GreaterEqual,
            ("⟶", _) => Operator::Implies,
            ("⟷", _) => Operator::Iff,
            _ => return refuse(span, "outlines have no sets of values"),
        };
        let (left, right) = (operands.remove(0), operands.remove(0));
        Ok(binary(operator, left, right))
    }
}

pub fn binary(operator: Operator, left: Expr, right: Expr) -> ExprKind {
    ExprKind::Binary(operator, Box::new(left), Box::new(right))
}

/// The arguments that are neither the state nor the memory.
pub fn exprs_among(arguments: Vec<Value>) -> Vec<Expr> {
    let expr = |argument| match argument {
        Value::Expr(expr) => Some(expr),
        Value::State | Value::Memory => None,
    };
    arguments.into_iter().filter_map(expr).collect()
}

/// `value`, which may be applied to the state or the memory and to nothing else.
fn without_arguments(value: Value, arguments: &[Value], span: Span) -> Read<Value> {
    match arguments.iter().any(|one| matches!(one, Value::Expr(_))) {
        true => refuse(
            span,
            "this is applied to an argument, but is no known function",
        ),
        false => Ok(value),
    }
}
