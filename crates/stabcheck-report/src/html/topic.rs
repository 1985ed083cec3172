//! What a claim is about, in a few words. Many claims share one place in a paper.

use stabcheck_paper::{Behaviour, Claim, Kind};

use crate::typeset::{Markup, Vocabulary};

pub fn topic(claim: &Claim) -> Option<Markup> {
    let (noun, joint) = match &claim.kind {
        Kind::Equilibrium { value: None } => ("formula", "for"),
        Kind::Equilibrium { .. } => ("position", "of"),
        Kind::Exists => ("existence", "of"),
        Kind::Count { .. } => ("number of equilibria", "like"),
        Kind::Stability { .. } => ("stability", "of"),
        Kind::Jacobian { .. } => ("Jacobian", "at"),
        Kind::Eigenvalues { .. } => ("eigenvalues", "at"),
        Kind::Characteristic { .. } => ("characteristic polynomial", "at"),
        Kind::Holds { .. } => ("conditions", "at"),
        Kind::Value { .. } => ("a value", "at"),
        Kind::GlobalStability { .. } => ("global stability", "of"),
        Kind::Outcome { is: Behaviour::Converges } => ("convergence", "to"),
        Kind::Outcome { is: Behaviour::Extinct { .. } } => ("extinction", "at"),
        Kind::Outcome { is: Behaviour::Periodic } => ("periodic solutions", "near"),
        Kind::Outcome { is: Behaviour::Chaotic } => ("chaos", "near"),
        Kind::State { .. } => ("a computed solution", "near"),
        Kind::Bifurcation { .. } => ("bifurcation", "of"),
        Kind::Positive => return Some("positivity".into()),
        Kind::Bounded { .. } => return Some("boundedness".into()),
        Kind::Lyapunov { .. } => ("Lyapunov function", "for"),
        Kind::R0 { .. } => ("reproduction number", "at"),
        Kind::Rescaling { .. } => return Some("rescaling".into()),
        Kind::Statement { .. } => return None,
    };
    let point = claim.equilibrium.as_deref().map(|name| match Vocabulary::symbol(name) {
        symbol if Vocabulary::is_letter(name) => format!(" {joint}\u{a0}{symbol}"),
        word => format!(" {joint} “{word}”"),
    });
    Some(format!("{noun}{}", point.unwrap_or_default()))
}
