//! Spectra, equilibria and branches against answers known from mathematics.

mod spectrum;
