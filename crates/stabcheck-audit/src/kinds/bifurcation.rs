//! The kind `bifurcation`.

pub fn judge(
    _: &crate::context::Context,
    _: &str,
    _: stabcheck_paper::BifurcationType,
    _: &stabcheck_paper::Quantity,
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
