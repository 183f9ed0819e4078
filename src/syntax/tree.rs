//! An outline as it is written.

use super::Order;
use super::observation::Form;
use super::token::Symbol;
use crate::span::Span;

/// Something with its place in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Located<T> {
    pub node: T,
    pub span: Span,
}

pub type Name = Located<String>;
pub type Item = Located<ItemKind>;
pub type Statement = Located<StatementKind>;
pub type Expr = Located<ExprKind>;
/// Statements, placed with their braces.
pub type Block = Located<Vec<Statement>>;
/// A formula, placed with its `{|` and `|}`.
pub type Assertion = Located<Expr>;

/// A whole file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct File {
    pub items: Vec<Item>,
    /// In the order of the text, with their delimiters.
    pub comments: Vec<Span>,
}

/// A declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Outline(Name),
    Model(Name),
    Declare(Storage, Vec<Declarator>),
    Define(Define),
    Specify(Clause, Assertion),
    /// The digits of the thread's number, and its body.
    Thread(Name, Block),
    /// `thread i in a..b { … }`.
    Family(Name, Box<Range>, Block),
    Exclusive(Vec<Name>),
}

/// The keyword that declares a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Shared,
    Nonatomic,
    Local,
    Aux,
    Const,
}

/// The keyword before an assertion that stands outside the threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clause {
    Pre,
    Post,
    Invariant,
}

/// `name[length]: ty = initial`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declarator {
    pub name: Name,
    pub length: Option<Length>,
    pub ty: Option<Name>,
    pub initial: Option<Expr>,
}

/// What stands between the brackets of an array's declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Length {
    Given(Expr),
    /// Nothing: there is an element at every integer.
    Unbounded,
}

/// `a..b`: the integers from `a` up to, and without, `b`.
pub type Range = [Expr; 2];

/// What a command assigns or accesses: a name, or an element such as `a[k]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub name: Name,
    pub indices: Vec<Expr>,
}

/// `define name(parameters) = body;`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Define {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Expr,
}

/// An element of a block. Labels and assertions stand in line with the commands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StatementKind {
    Label(Name),
    Assertion(Expr),
    Skip,
    Assign {
        target: Cell,
        order: Option<Order>,
        value: Expr,
    },
    Read {
        target: Cell,
        order: Option<Order>,
        location: Cell,
    },
    Update {
        /// The boolean that says whether `cas_weak` wrote.
        flag: Option<Cell>,
        target: Option<Cell>,
        operation: Update,
        /// As many as are written: the order, and that of a failure.
        orders: Vec<Order>,
        location: Cell,
        /// Two for `cas`, otherwise one.
        operands: Vec<Expr>,
    },
    Fence(Order),
    Atomic(Block),
    Await(Expr, Option<Block>),
    /// After `else if`, the block `otherwise` has the span of its one statement.
    If {
        test: Expr,
        then: Block,
        otherwise: Option<Block>,
    },
    While(Loop),
    DoUntil(Loop),
}

/// The parts of either kind of loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    pub test: Expr,
    pub invariant: Option<Assertion>,
    pub body: Block,
}

/// A read-modify-write operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Update {
    Swap,
    FetchAdd,
    CompareSwap,
    WeakCompareSwap,
}

/// A value, a formula, a location, a thread or a write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExprKind {
    Number(String),
    Bool(bool),
    Name(String),
    Call(Name, Vec<Expr>),
    Parenthesized(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Quantified(Box<Quantified>),
    /// `a[k]`, or `a[j][k]`.
    Element(Box<Expr>, Vec<Expr>),
    Ranged(Box<Ranged>),
    /// A memory assertion, with its operands in the order that its row gives.
    Memory(Form, Vec<Expr>),
}

/// `forall writes on location. body`, or the same with `exists`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quantified {
    pub universal: bool,
    pub writes: Vec<Name>,
    pub location: Expr,
    pub body: Expr,
}

/// `forall names in range. body`, or the same with `exists` or `sum`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ranged {
    pub fold: Fold,
    pub names: Vec<Name>,
    /// Without one, all integers.
    pub range: Option<Range>,
    pub body: Expr,
}

/// How the values of a body over a range are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Fold {
    Forall,
    Exists,
    Sum,
}

impl Fold {
    /// The word that is written.
    pub fn keyword(self) -> &'static str {
        match self {
            Fold::Forall => "forall",
            Fold::Exists => "exists",
            Fold::Sum => "sum",
        }
    }
}

impl From<Name> for Cell {
    fn from(name: Name) -> Cell {
        Cell {
            name,
            indices: Vec::new(),
        }
    }
}

impl Cell {
    /// The cell that an expression names, if it names one.
    pub fn of(expr: Expr) -> Option<Cell> {
        match expr.node {
            ExprKind::Name(name) => Some(Located::new(name, expr.span).into()),
            ExprKind::Element(array, indices) => Some(Cell {
                indices,
                ..Cell::of(*array)?
            }),
            _ => None,
        }
    }
}

impl Declarator {
    /// The length of an array, if it has one.
    pub fn given_length(&self) -> Option<&Expr> {
        match &self.length {
            Some(Length::Given(length)) => Some(length),
            Some(Length::Unbounded) | None => None,
        }
    }
}

impl ItemKind {
    /// The body of a thread or a family.
    pub fn body(&self) -> Option<&Block> {
        match self {
            ItemKind::Thread(_, body) | ItemKind::Family(_, _, body) => Some(body),
            _ => None,
        }
    }
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Implies,
    Iff,
    /// Floor division by a positive numeral.
    Divide,
    Remainder,
}

impl<T> Located<T> {
    /// `node` at `span`.
    pub fn new(node: T, span: Span) -> Located<T> {
        Located { node, span }
    }
}

impl Expr {
    /// The direct subexpressions.
    pub fn children(&self) -> Vec<&Expr> {
        use ExprKind::*;
        match &self.node {
            Number(_) | Bool(_) | Name(_) => Vec::new(),
            Parenthesized(inner) | Negate(inner) | Not(inner) => vec![inner],
            Binary(_, left, right) => vec![left, right],
            Call(_, parts) | And(parts) | Or(parts) | Memory(_, parts) => parts.iter().collect(),
            Quantified(quantified) => vec![&quantified.location, &quantified.body],
            Element(array, indices) => std::iter::once(&**array).chain(indices).collect(),
            Ranged(ranged) => ranged
                .range
                .iter()
                .flatten()
                .chain([&ranged.body])
                .collect(),
        }
    }
}

impl Statement {
    /// The blocks directly within this statement.
    pub fn blocks(&self) -> Vec<&Block> {
        match &self.node {
            StatementKind::Atomic(body) | StatementKind::Await(_, Some(body)) => vec![body],
            StatementKind::If {
                then, otherwise, ..
            } => std::iter::once(then).chain(otherwise).collect(),
            StatementKind::While(parts) | StatementKind::DoUntil(parts) => vec![&parts.body],
            _ => Vec::new(),
        }
    }
}

impl Operator {
    /// The symbol that is written.
    pub fn symbol(self) -> Symbol {
        match self {
            Operator::Add => Symbol::Plus,
            Operator::Subtract => Symbol::Minus,
            Operator::Multiply => Symbol::Times,
            Operator::Divide => Symbol::Divide,
            Operator::Remainder => Symbol::Remainder,
            Operator::Equal => Symbol::Equal,
            Operator::NotEqual => Symbol::NotEqual,
            Operator::Less => Symbol::Less,
            Operator::LessEqual => Symbol::LessEqual,
            Operator::Greater => Symbol::Greater,
            Operator::GreaterEqual => Symbol::GreaterEqual,
            Operator::Implies => Symbol::Implies,
            Operator::Iff => Symbol::Iff,
        }
    }
}

impl Storage {
    pub const ALL: [Storage; 5] = [
        Self::Shared,
        Self::Nonatomic,
        Self::Local,
        Self::Aux,
        Self::Const,
    ];

    /// The word that is written.
    pub fn keyword(self) -> &'static str {
        match self {
            Storage::Shared => "shared",
            Storage::Nonatomic => "nonatomic",
            Storage::Local => "local",
            Storage::Aux => "aux",
            Storage::Const => "const",
        }
    }
}

impl Clause {
    pub const ALL: [Clause; 3] = [Self::Pre, Self::Post, Self::Invariant];

    /// The word that is written.
    pub fn keyword(self) -> &'static str {
        match self {
            Clause::Pre => "pre",
            Clause::Post => "post",
            Clause::Invariant => "invariant",
        }
    }
}

impl Update {
    pub const ALL: [Update; 4] = [
        Self::Swap,
        Self::FetchAdd,
        Self::CompareSwap,
        Self::WeakCompareSwap,
    ];

    /// The word that is written.
    pub fn keyword(self) -> &'static str {
        match self {
            Update::Swap => "swap",
            Update::FetchAdd => "faa",
            Update::CompareSwap => "cas",
            Update::WeakCompareSwap => "cas_weak",
        }
    }
}
