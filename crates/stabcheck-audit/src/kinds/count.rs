//! The kind `count`.

pub fn judge(_: &crate::context::Context, _: usize) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
