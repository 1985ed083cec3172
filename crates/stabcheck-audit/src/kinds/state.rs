//! The kind `state`.

pub fn judge(
    _: &crate::context::Context,
    _: &stabcheck_formula::Expr,
    _: &[Option<stabcheck_paper::Quantity>],
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
