//! The kind `characteristic`.

pub fn judge(
    _: &crate::context::Context,
    _: &[Option<stabcheck_paper::Quantity>],
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
