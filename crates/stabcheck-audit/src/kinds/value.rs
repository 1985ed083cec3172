//! The kind `value`.

pub fn judge(
    _: &crate::context::Context,
    _: &stabcheck_formula::Expr,
    _: &stabcheck_paper::Quantity,
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
