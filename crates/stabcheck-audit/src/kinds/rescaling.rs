//! The kind `rescaling`.

pub fn judge(
    _: &crate::context::Context,
    _: &indexmap::IndexMap<String, stabcheck_formula::Expr>,
    _: &indexmap::IndexMap<String, stabcheck_formula::Expr>,
    _: &stabcheck_formula::Expr,
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
