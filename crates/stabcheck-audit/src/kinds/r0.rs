//! The kind `r0`.

pub fn judge(
    _: &crate::context::Context,
    _: &[String],
    _: &[stabcheck_formula::Expr],
    _: &stabcheck_paper::Quantity,
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
