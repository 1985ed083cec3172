//! Plots that carry a finding.
