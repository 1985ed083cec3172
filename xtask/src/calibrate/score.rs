//! Compares verdicts with the known truth, and prints the confusion table.

use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;

use stabcheck_audit::Verdict;

const LISTED_MISSES: usize = 40;

pub struct Score(pub Vec<Trial>);

pub struct Trial {
    pub kind: String,
    pub is_true: bool,
    pub verdict: Verdict,
    /// Where the claim was written, if the verdict is not the right one.
    pub file: Option<PathBuf>,
}

impl Trial {
    pub fn is_right(&self) -> bool {
        if self.is_true { self.verdict.holds() } else { self.verdict == Verdict::Refuted }
    }

    /// Whether the verdict asserts something false. `unrefuted` only reports a search.
    fn is_wrong(&self) -> bool {
        let abstains = matches!(self.verdict, Verdict::Inconclusive | Verdict::Unrefuted);
        !self.is_right() && !abstains
    }
}

impl Score {
    pub fn passes(&self) -> bool {
        let (caught, planted) = self.caught();
        self.count(Trial::is_wrong) == 0 && 100 * caught >= 99 * planted
    }

    fn caught(&self) -> (usize, usize) {
        (self.count(|trial| !trial.is_true && trial.is_right()), self.count(|trial| !trial.is_true))
    }

    fn count(&self, test: impl Fn(&Trial) -> bool) -> usize {
        self.0.iter().filter(|trial| test(trial)).count()
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Verdict::*;
        writeln!(f, "{:<18}{:>8}{:>9}", "verdict", "true", "planted")?;
        for verdict in
            [Proved, Unrefuted, Reproduced, Vacuous, Imprecise, Refuted, Inconclusive, Uncheckable]
        {
            let count = |is_true| self.count(|t| t.verdict == verdict && t.is_true == is_true);
            writeln!(f, "{verdict:<18}{:>8}{:>9}", count(true), count(false))?;
        }

        writeln!(f, "\n{:<18}{:>8}{:>9}{:>9}{:>9}", "kind", "true", "upheld", "planted", "caught")?;
        for kind in self.0.iter().map(|trial| &trial.kind).collect::<BTreeSet<_>>() {
            let all = |is_true| self.count(|t| t.kind == *kind && t.is_true == is_true);
            let right =
                |is_true| self.count(|t| t.kind == *kind && t.is_true == is_true && t.is_right());
            let [upheld, caught] = [true, false].map(right);
            writeln!(f, "{kind:<18}{:>8}{upheld:>9}{:>9}{caught:>9}", all(true), all(false))?;
        }

        let mut misses: Vec<_> =
            self.0.iter().filter_map(|trial| Some((trial, trial.file.as_ref()?))).collect();
        misses.sort_by_key(|(trial, _)| (!trial.is_wrong(), trial.is_true));
        if !misses.is_empty() {
            writeln!(f, "\nMisjudged or undecided ({}), the gravest first:", misses.len())?;
        }
        for (trial, file) in misses.iter().take(LISTED_MISSES) {
            writeln!(f, "{:<14}{:<18}{}", trial.verdict, trial.kind, file.display())?;
        }

        let (caught, planted) = self.caught();
        writeln!(
            f,
            "\n{}: {} claims, {} wrong verdicts (none allowed), \
             {caught} of {planted} planted errors caught (99 % needed)",
            if self.passes() { "Passed" } else { "Failed" },
            self.0.len(),
            self.count(Trial::is_wrong),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether 99 caught errors and these further trials pass.
    fn passes(further: &[(bool, Verdict)]) -> bool {
        let trials = [(false, Verdict::Refuted); 99].iter().chain(further);
        let trial =
            |&(is_true, verdict)| Trial { kind: "count".into(), is_true, verdict, file: None };
        Score(trials.map(trial).collect()).passes()
    }

    #[test]
    fn one_wrong_verdict_fails_the_run() {
        assert!(passes(&[(true, Verdict::Proved), (true, Verdict::Inconclusive)]));
        for verdict in [Verdict::Refuted, Verdict::Imprecise, Verdict::Vacuous] {
            assert!(!passes(&[(true, verdict)]), "{verdict}");
        }
        for verdict in [Verdict::Proved, Verdict::Reproduced] {
            assert!(!passes(&[(false, verdict)]), "{verdict}");
        }
    }

    #[test]
    fn one_error_in_a_hundred_may_escape() {
        assert!(passes(&[(false, Verdict::Unrefuted)]));
        assert!(!passes(&[(false, Verdict::Unrefuted), (false, Verdict::Inconclusive)]));
    }
}
