//! Branches of equilibria as a parameter moves, and their bifurcations.
