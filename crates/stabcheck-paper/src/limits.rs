//! The stated limits on input. `docs/fixtures.md` lists them.

pub const FIXTURE_BYTES: usize = 4 << 20;
pub const IMPORT_BYTES: usize = 32 << 20;
pub const STATES: usize = 500;
pub const READINGS: usize = 32;
/// Numbers, names and operations in one formula, with its definitions written out.
pub const FORMULA_SIZE: u64 = 1_000_000;
/// The same over all formulas and scenarios, under all readings.
pub const TOTAL_SIZE: u64 = 10_000_000;
/// Errors, or warnings, shown for one file.
pub const DIAGNOSTICS: usize = 200;
