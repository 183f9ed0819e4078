//! The declarations of the outline. A record does not say which fields are registers, so the use
//! of each decides, unless a remark does.

use super::numbers::is_natural;
use super::program::Component;
use super::scope::{Container, GlobalId, Globals, Origin, Sort};

use crate::syntax::observation::Form;
use crate::syntax::tree::{
    Declarator, Expr, ExprKind, Fold, Item, ItemKind, Length, Located, Operator, Ranged, Storage,
};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// How each variable and location is declared, in the order of the theory.
pub fn storages(globals: &Globals, components: &[Component]) -> Vec<(GlobalId, Storage)> {
    let weak = globals.memory().is_some();
    let flows = || components.iter().flat_map(|component| &component.flows);
    let assigned: BTreeSet<GlobalId> = flows().map(|(target, _)| *target).collect();
    let storage = |id: GlobalId| {
        let users = components
            .iter()
            .filter(|one| one.uses.contains(&id))
            .map(|one| if one.family.is_some() { 2 } else { 1 })
            .sum::<usize>();
        let exchanged = components.iter().any(|one| one.exchanged.contains(&id));
        Some(match (globals.all[id].origin, globals.all[id].sort) {
            (Origin::Constant | Origin::Definition(_), Sort::Location) if weak => Storage::Shared,
            (Origin::Definition(_), _) | (_, Sort::Location | Sort::Memory | Sort::Other) => {
                return None;
            }
            (
                Origin::Constant | Origin::Free | Origin::Length | Origin::Field(Some("const")),
                _,
            ) => Storage::Const,
            (Origin::Field(Some("aux")), _) => Storage::Aux,
            (Origin::Field(remark), _) if !weak => match users > 1 || exchanged {
                false if remark != Some("shared") => Storage::Local,
                _ => Storage::Shared,
            },
            _ if users <= 1 => Storage::Local,
            _ if assigned.contains(&id) => Storage::Aux,
            _ => Storage::Const,
        })
    };
    let mut all: BTreeMap<_, _> = (0..globals.all.len())
        .filter_map(|id| Some((id, storage(id)?)))
        .collect();
    let mut readers: FxHashMap<GlobalId, Vec<GlobalId>> = FxHashMap::default();
    for (target, sources) in flows() {
        sources
            .iter()
            .for_each(|source| readers.entry(*source).or_default().push(*target));
    }
    // What a ghost flows into is a ghost too.
    let mut ghosts: Vec<_> = all
        .iter()
        .filter(|one| *one.1 == Storage::Aux)
        .map(|one| *one.0)
        .collect();
    while let Some(ghost) = ghosts.pop() {
        for reader in readers.remove(&ghost).unwrap_or_default() {
            if let Some(storage @ Storage::Local) = all.get_mut(&reader) {
                *storage = Storage::Aux;
                ghosts.push(reader);
            }
        }
    }
    all.into_iter().collect()
}

/// The declarations. The conjuncts of `pre` that give initial values move into them.
pub fn items(
    globals: &Globals,
    storages: &[(GlobalId, Storage)],
    pre: &mut Vec<Expr>,
) -> Vec<Item> {
    let mut initial: FxHashMap<String, (usize, Expr, Sort)> = FxHashMap::default();
    for (index, conjunct) in pre.iter().enumerate().rev() {
        if let Some((name, value, sort)) = initial_value(conjunct) {
            initial.insert(name.to_string(), (index, value, sort));
        }
    }
    let mut moved = BTreeSet::new();
    let declare = |&(id, storage): &(GlobalId, Storage)| {
        let (global, span) = (&globals.all[id], globals.all[id].span);
        let sort = if global.sort == Sort::Nat {
            Sort::Int
        } else {
            global.sort
        };
        let initial = initial.remove(&global.name);
        let initial = initial.filter(|(_, _, own)| {
            *own == sort && global.container.is_none() && storage != Storage::Const
        });
        moved.extend(initial.iter().map(|(index, ..)| *index));
        let declarator = Declarator {
            name: Located::new(global.name.clone(), span),
            length: global.container.map(|container| match container {
                Container::Function => Length::Unbounded,
                Container::List(length) => Length::Given(Located::new(
                    ExprKind::Name(globals.all[length].name.clone()),
                    span,
                )),
            }),
            ty: (sort == Sort::Bool).then(|| Located::new("bool".into(), span)),
            initial: initial.map(|(_, value, _)| value),
        };
        Located::new(ItemKind::Declare(storage, vec![declarator]), span)
    };
    let items = storages.iter().map(declare).collect();
    let mut indices = 0..;
    pre.retain(|_| indices.next().is_some_and(|index| !moved.contains(&index)));
    items
}

/// The name that a conjunct fixes to a literal, the literal, and the sort that the name must have.
fn initial_value(conjunct: &Expr) -> Option<(&str, Expr, Sort)> {
    let truth = |value| Located::new(ExprKind::Bool(value), conjunct.span);
    let (subject, value, sort) = match &conjunct.node {
        ExprKind::Name(_) => (conjunct, truth(true), Sort::Bool),
        ExprKind::Not(inner) => (&**inner, truth(false), Sort::Bool),
        ExprKind::Binary(Operator::Equal, left, right) => (&**left, literal(right)?, Sort::Int),
        ExprKind::Memory(Form::Only, all) => (&all[0], literal(&all[1])?, Sort::Location),
        _ => return None,
    };
    match &subject.node {
        ExprKind::Name(name) => Some((name, value, sort)),
        _ => None,
    }
}

fn literal(expr: &Expr) -> Option<Expr> {
    let digits = match &expr.node {
        ExprKind::Negate(inner) => inner,
        _ => expr,
    };
    matches!(digits.node, ExprKind::Number(_)).then(|| expr.clone())
}

/// That each variable of type `nat` is not negative.
pub fn bounds(
    globals: &Globals,
    storages: &[(GlobalId, Storage)],
    are_naturals: bool,
) -> Vec<Expr> {
    let declared = storages.iter().map(|(id, _)| &globals.all[*id]);
    let naturals = declared.filter(|global| {
        global.sort == Sort::Nat || are_naturals && matches!(global.origin, Origin::Free)
    });
    let bounds = naturals.map(|global| {
        let (span, index) = (global.span, globals.fresh("k", |_| false));
        let name = |name: &String| Located::new(ExprKind::Name(name.clone()), span);
        if global.container.is_none() {
            return is_natural(name(&global.name));
        }
        let body = is_natural(Located::new(
            ExprKind::Element(name(&global.name).into(), vec![name(&index)]),
            span,
        ));
        Located::new(
            ExprKind::Ranged(
                Ranged {
                    fold: Fold::Forall,
                    names: vec![Located::new(index, span)],
                    range: None,
                    body,
                }
                .into(),
            ),
            span,
        )
    });
    bounds.collect()
}
