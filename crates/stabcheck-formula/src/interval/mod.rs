//! Exact and outward-rounded interval arithmetic on rationals.
