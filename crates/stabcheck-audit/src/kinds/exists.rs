//! The kind `exists`.

pub fn judge(_: &crate::context::Context) -> crate::findings::Judgement {
    crate::findings::Judgement::new(crate::Verdict::Inconclusive, "Not judged.")
}
