//! Machine code in memory that may be run. The only unsafe code in stabcheck.
#![expect(unsafe_code, reason = "calling generated code")]

use memmap2::{Mmap, MmapMut};

use super::x86;
use crate::Tape;

pub struct Executable {
    /// Never writable and executable at once.
    code: Mmap,
    /// The lengths of the three arrays that the code uses.
    lengths: (usize, usize, usize),
}

type Entry = unsafe extern "sysv64" fn(*mut f64, *const f64, *mut f64, f64);

impl Executable {
    pub fn new(tape: &Tape, fixed: usize, registers: usize) -> Option<Self> {
        let varying = tape.input_count().checked_sub(fixed)?;
        let bytes = x86::translate(tape, fixed, registers)?;
        let mut pages = MmapMut::map_anon(bytes.len()).ok()?;
        pages.copy_from_slice(&bytes);
        let lengths = (registers, varying, tape.output_registers().len());
        Some(Self { code: pages.make_exec().ok()?, lengths })
    }

    #[inline]
    pub fn call(&self, registers: &mut [f64], time: f64, varying: &[f64], outputs: &mut [f64]) {
        assert!((registers.len(), varying.len(), outputs.len()) == self.lengths);
        // SAFETY: the pages hold one whole function of this signature, from `x86::translate`.
        // It has no branches, and touches only the three arrays, at constant indices that were
        // checked against the lengths asserted above.
        unsafe {
            let entry = std::mem::transmute::<*const u8, Entry>(self.code.as_ptr());
            entry(registers.as_mut_ptr(), varying.as_ptr(), outputs.as_mut_ptr(), time);
        }
    }
}
