//! Tapes translated to machine code.
