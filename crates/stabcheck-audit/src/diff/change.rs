//! One difference between two results, and how a list of them is printed.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub category: Category,
    pub paper: String,
    pub claim: Option<String>,
    /// The quantity, with its old and new values.
    pub what: String,
}

/// The gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Category {
    Verdict,
    Claims,
    Certificate,
    /// On a reference problem. Solver and problem then stand for paper and claim.
    Accuracy,
    Drift,
    Work,
}

impl Change {
    pub fn of_paper(paper: &str, category: Category, what: String) -> Self {
        Self { category, paper: paper.into(), claim: None, what }
    }
}

/// A line for each change, the gravest first.
pub fn render(changes: &[Change]) -> String {
    let mut sorted: Vec<_> = changes.iter().collect();
    sorted.sort_by_key(|change| change.category);
    sorted.iter().map(|change| format!("{change}\n")).collect()
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = match self.category {
            Category::Verdict => "changed verdict",
            Category::Claims => "changed claims",
            Category::Certificate => "certificate",
            Category::Accuracy => "solver accuracy",
            Category::Drift => "numerical drift",
            Category::Work => "more work",
        };
        let claim = self.claim.as_ref().map(|claim| format!("/{claim}")).unwrap_or_default();
        // Names come from a file, and must not steer the terminal.
        let rest = format!("{}{claim}: {}", self.paper, self.what).replace(char::is_control, " ");
        write!(f, "{label:15}  {rest}")
    }
}
