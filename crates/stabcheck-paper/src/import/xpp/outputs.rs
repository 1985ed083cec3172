//! What the equations do not depend on: `aux` quantities, and functions that nothing calls.

use super::formula::Scope;
use super::lines::Text;
use super::statement::Statement;
use crate::import::draft::Draft;
use crate::source::Diagnostics;

/// Comes last, since a function that fails here is not reported again.
pub fn add<'t>(statements: &[Statement<'t>], draft: &mut Draft, scope: &mut Scope<'t, '_, '_>) {
    for statement in statements {
        if let Statement::Output(name, formula) = statement {
            output(name, formula, draft, scope);
        }
    }
    for statement in statements {
        if let Statement::Function(name, ..) = statement
            && scope.is_uncalled(name)
        {
            let note = format!("nothing calls the function `{}`, so it is left out", name.text);
            draft.note(&name.span(), note, "an equation is written `x'=…`", scope.out);
        }
    }
}

/// An output has a name space of its own, and often just shows a fixed quantity.
fn output<'t>(
    name: &Text<'t>,
    formula: &Text<'t>,
    draft: &mut Draft,
    scope: &mut Scope<'t, '_, '_>,
) {
    let mut faults = Diagnostics::new(scope.out.source);
    std::mem::swap(scope.out, &mut faults);
    let formula = scope.formula(formula);
    std::mem::swap(scope.out, &mut faults);
    let Some(formula) = formula else {
        let cause = faults.first_error().unwrap_or("it calls a function that cannot be imported");
        let note = format!("the output `{}` is left out: {cause}", name.text);
        return draft.note(&name.span(), note, "the equations do not depend on it", scope.out);
    };
    if formula.as_symbol().is_none_or(|shown| !shown.eq_ignore_ascii_case(name.text)) {
        let plain = name.text.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let is_name = plain.starts_with(|c: char| c.is_ascii_alphabetic());
        let plain = if is_name { plain } else { format!("aux_{plain}") };
        draft.definitions.insert(draft.fresh(&plain), (formula, name.span()));
    }
}
