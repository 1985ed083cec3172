//! Memory does not grow with the length of a run, and explicit steps do not allocate.
#![expect(unsafe_code, reason = "an allocator that counts")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use stabcheck_solvers::Integrator;

use crate::{oscillator, run, solvers, span};

#[derive(Clone, Copy, Default)]
struct Usage {
    allocations: u64,
    held: isize,
    peak: isize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { allocations: 0, held: 0, peak: 0 }) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Usage { allocations, held, peak } = USAGE.get();
        let held = held + layout.size() as isize;
        USAGE.set(Usage { allocations: allocations + 1, held, peak: peak.max(held) });
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        USAGE.set(Usage { held: USAGE.get().held - layout.size() as isize, ..USAGE.get() });
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn usage(solver: &Integrator, end: f64) -> (Usage, u64) {
    USAGE.take();
    let steps = run(solver, &oscillator(), span(&[1.0, 0.0], end)).work.steps;
    (USAGE.get(), steps)
}

#[test]
fn a_run_ten_times_as_long_holds_no_more_memory() {
    for solver in solvers() {
        let (short, long) = (usage(&solver, 300.0).0, usage(&solver, 3000.0).0);
        assert!(long.peak <= short.peak + 1024, "{solver:?}: {} to {}", short.peak, long.peak);
    }
}

#[test]
fn explicit_steps_do_not_allocate() {
    for solver in solvers().filter(|solver| solver.name() != "bdf") {
        let (usage, steps) = usage(&solver, 1000.0);
        assert!(10 * usage.allocations < steps, "{solver:?}: {}", usage.allocations);
    }
}
