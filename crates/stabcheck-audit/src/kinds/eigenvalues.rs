//! The kind `eigenvalues`.

pub fn judge(
    _: &crate::context::Context,
    _: &[stabcheck_paper::Eigenvalue],
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
