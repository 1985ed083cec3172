//! The kind `stability`.

pub fn judge(
    _: &crate::context::Context,
    _: stabcheck_paper::StabilityType,
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
