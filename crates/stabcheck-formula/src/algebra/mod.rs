//! Exact polynomials and rational functions.
