//! Declarations, compound assignments and atomic operations, as commands.

use super::super::input::Input;
use super::super::statement::arrow;
use super::call::{Call, bracketed, name_in, negated};
use super::repair::Repair;
use crate::syntax::token::{Kind, Symbol, truth_value};
use crate::syntax::tree::Storage;

/// The words that start the declaration of a variable in another language.
const DECLARING: [&str; 14] = [
    "let", "mut", "var", "auto", "int", "bool", "long", "unsigned", "size_t", "int32_t", "int64_t",
    "uint32_t", "uint64_t", "_Bool",
];

/// Whether a declaration or a compound assignment starts here.
pub fn starts_foreign(at: Input) -> bool {
    declares(at)
        || step_of(at).is_some()
        || at.word().is_some() && compound_operator(at.past_indices_of_name()).is_some()
}

fn declares(at: Input) -> bool {
    at.skip(1).word().is_some() && at.word().is_some_and(|word| DECLARING.contains(&word))
}

/// The sign of a `++` or `--`.
fn step_of(at: Input) -> Option<Symbol> {
    [Symbol::Plus, Symbol::Minus]
        .into_iter()
        .find(|sign| at.is(*sign) && at.skip(1).is(*sign))
}

/// The operator of `+=`, `++` and the like.
fn compound_operator(at: Input) -> Option<Symbol> {
    let operators = [
        Symbol::Plus,
        Symbol::Minus,
        Symbol::Times,
        Symbol::Remainder,
    ];
    step_of(at).or_else(|| {
        operators
            .into_iter()
            .find(|operator| at.is(*operator) && at.skip(1).is(Symbol::Equal))
    })
}

/// The commands for the statement between two positions, which has no `;`.
pub fn commands<'a>(mut from: Input<'a>, to: Input<'a>, repair: &mut Repair) -> Option<String> {
    if let Some(call) =
        Call::first_in(from, from.skip(1), repair).filter(|call| !call.end.precedes(to))
    {
        return Some(call.commands(None, repair));
    }
    if let Some(sign) = step_of(from) {
        return Some(compound(from.skip(2).text_up_to(to), sign, "1", repair));
    }
    let (is_declaration, mut is_bool) = (declares(from), false);
    while declares(from) {
        is_bool |= matches!(from.word(), Some("bool" | "_Bool"));
        from = from.skip(1);
    }
    let (name, mut operator) = (from.word()?, from.past_indices_of_name());
    let target = from.text_up_to(operator);
    if let Some(sign) = compound_operator(operator) {
        let (hoisted, amount) = match step_of(operator) {
            Some(_) => (String::new(), "1".into()),
            None => without_call(operator.skip(2), to, false, repair)?,
        };
        return Some(hoisted + &compound(target, sign, &amount, repair));
    }
    if is_declaration && operator.is(Symbol::Colon) {
        is_bool |= operator.skip(1).word() == Some("bool");
        operator = operator.skip(2);
    }
    if is_declaration && !operator.precedes(to) {
        repair.declare(name, is_bool);
        return Some(String::new());
    }
    let mut value = match arrow(operator) {
        Ok((value, _)) => value,
        Err(_)
            if [Symbol::Equal, Symbol::Assign, Symbol::AssignRelease]
                .iter()
                .any(|one| operator.is(*one)) =>
        {
            operator.skip(1)
        }
        Err(_) => return None,
    };
    value = value.skip(usize::from(matches!(value.peek(0), Kind::Order(_))));
    let call = Call::first_in(value, value.skip(1), repair)
        .filter(|call| call.has_result() && !call.end.precedes(to));
    if name == "_" {
        return Some(call?.commands(None, repair));
    }
    is_bool |= truth_value(value.text_up_to(to)).is_some()
        || call.as_ref().is_some_and(|call| call.gives_truth(repair));
    if is_declaration || call.is_some() {
        repair.declare(name, is_bool);
    }
    let is_register = !repair.declared.is_location(name);
    if let Some(call) =
        call.filter(|call| is_register && (call.gives_truth(repair) || !repair.is_bool(name)))
    {
        return Some(call.commands(Some(target), repair));
    }
    let is_read = is_register
        && value.word().is_some_and(|x| repair.declared.is_location(x))
        && !value.past_indices_of_name().precedes(to);
    let sign =
        match operator.is(Symbol::Equal) || !operator.is(Symbol::AssignRelease) && is_register {
            _ if is_read => "<-",
            true => ":=",
            false => operator.text_up_to(value),
        };
    let (hoisted, value) = without_call(value, to, repair.is_bool(name), repair)?;
    Some(format!("{hoisted}{target} {sign} {value};"))
}

/// `target += amount`, or the same with another operator.
fn compound(target: &str, operator: Symbol, amount: &str, repair: &mut Repair) -> String {
    let applied_to = |old: &str| {
        format!(
            "{target} := {old} {} {};",
            operator.text(),
            bracketed(amount)
        )
    };
    match (repair.declared.storage(name_in(target)), operator) {
        (Some(Storage::Shared), Symbol::Plus) => format!("faa({target}, {amount});"),
        (Some(Storage::Shared), Symbol::Minus) => format!("faa({target}, {});", negated(amount)),
        (Some(Storage::Shared | Storage::Nonatomic), _) => {
            let old = repair.fresh_register("r", false);
            format!("{old} <- {target}; {}", applied_to(&old))
        }
        _ => applied_to(target),
    }
}

/// An expression with a register in place of each atomic operation, and before it the commands that fill those.
pub fn without_call<'a>(
    from: Input<'a>,
    to: Input<'a>,
    is_condition: bool,
    repair: &mut Repair,
) -> Option<(String, String)> {
    let (mut commands, mut text, mut rest) = (String::new(), String::new(), from);
    while let Some(call) = Call::first_in(rest, to, repair) {
        call.has_result().then_some(())?;
        let is_bool = call.gives_truth(repair);
        let register = repair.fresh_register(if is_bool { "ok" } else { "r" }, is_bool);
        commands += &(call.commands(Some(&register), repair) + " ");
        let (mut start, mut end) = (call.start, call.end);
        let question = end.skip(1).word().filter(|_| end.is(Symbol::Dot));
        // C takes an integer for a condition, if nothing but connectives stand round it.
        let is_connective = |at: Input| {
            [Symbol::Not, Symbol::And, Symbol::Or]
                .iter()
                .any(|one| at.is(*one))
        };
        let stands_alone = (!from.precedes(start) || is_connective(start.back(1)))
            && (!end.precedes(to) || is_connective(end));
        let value = match (question, call.expected()) {
            (Some(word @ ("is_ok" | "is_err")), Some(old)) => {
                end = end.skip(4);
                let old = truth_value(old).map_or(old.into(), |truth| u8::from(truth).to_string());
                format!(
                    "{register} {} {old}",
                    if word == "is_ok" { "=" } else { "!=" }
                )
            }
            _ if is_bool || !is_condition || !stands_alone => register,
            _ if rest.precedes(start) && start.back(1).is(Symbol::Not) => {
                start = start.back(1);
                format!("{register} = 0")
            }
            _ => format!("{register} != 0"),
        };
        text += rest.text_with_gaps_up_to(start);
        text += &value;
        rest = end;
    }
    text += rest.text_with_gaps_up_to(to);
    Some((commands, text.trim().into()))
}
