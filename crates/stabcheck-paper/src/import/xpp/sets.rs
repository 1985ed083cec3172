//! `set`: named changes to parameters and starting values.

use indexmap::IndexMap;
use stabcheck_formula::Expr;
use stabcheck_formula::parse::closest;

use super::formula::Scope;
use super::lines::Text;
use crate::import::draft::Draft;

/// The usual options for the solver and for plots, which mean nothing to a fixture.
const OPTIONS: &str = "total dt trans nout njmp bound bounds maxstor meth method tol toler atol atoler \
    dtmin dtmax xp yp zp xlo xhi ylo yhi xmin xmax ymin ymax zmin zmax axes nplot nmesh";

pub fn values<'t>(
    assignments: &[(Text<'t>, Text<'t>)],
    draft: &mut Draft,
    scope: &mut Scope<'t, '_, '_>,
) -> IndexMap<String, Expr> {
    let value = |(name, value): &(Text<'t>, Text<'t>)| {
        let Some(name) = scope.declared(name.text).filter(|name| draft.values.contains_key(*name))
        else {
            if !OPTIONS.split(' ').any(|option| option.eq_ignore_ascii_case(name.text)) {
                let note = format!(
                    "`{}` in a set is neither a parameter nor a state, and is left out",
                    name.text
                );
                let meant = closest(name.text, draft.values.keys().take(1000).map(String::as_str));
                let help =
                    meant.map(|meant| format!("did you mean `{meant}`?")).unwrap_or_default();
                draft.note(&name.span(), note, &help, scope.out);
            }
            return None;
        };
        let formula = scope.formula(value)?;
        if !formula.symbols().is_empty() || !formula.constant::<f64>().is_finite() {
            scope.out.error(&value.span(), "expected a number", "");
        }
        Some((name.into(), formula.folded()))
    };
    assignments.iter().filter_map(value).collect()
}
