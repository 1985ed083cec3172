//! The kind `outcome`.

pub fn judge(
    _: &crate::context::Context,
    _: &stabcheck_paper::Behaviour,
) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
