//! The kind `lyapunov`.

pub fn judge(
    _: &crate::context::Context,
    _: &stabcheck_formula::Expr,
    _: &[stabcheck_formula::Condition],
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
