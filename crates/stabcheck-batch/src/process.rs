//! Threads, output streams and the exit status.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Context;
use once_cell::sync::Lazy;

/// The exit status for bad input.
pub const BAD_INPUT: u8 = 2;

/// Formulas are walked recursively. Only the pages that are touched cost memory.
const STACK_BYTES: usize = 64 << 20;

/// Runs a command on the workers. An error is printed, and counts as bad input.
pub fn run_command(command: impl FnOnce() -> anyhow::Result<ExitCode> + Send) -> ExitCode {
    on_workers(command).unwrap_or_else(|error| {
        if error.chain().filter_map(|cause| cause.downcast_ref()).any(is_closed_pipe) {
            return ExitCode::SUCCESS;
        }
        let message = format!("{error:#}");
        // A fixture's errors come rendered, each with its own heading.
        let has_heading = anstream::adapter::strip_str(&message).to_string().starts_with("error");
        warn(&if has_heading { message } else { format!("error: {message}") });
        ExitCode::from(BAD_INPUT)
    })
}

/// Runs `work`, and all that it gives to rayon, on threads with large stacks.
pub fn on_workers<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: Lazy<Option<rayon::ThreadPool>> =
        Lazy::new(|| rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().ok());
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// Writes to standard output, with colour only where a terminal wants it.
pub fn print(text: &str) -> anyhow::Result<()> {
    write_output(anstream::stdout().lock(), text)
}

/// Writes to standard output byte for byte.
pub fn print_raw(text: &str) -> anyhow::Result<()> {
    write_output(io::stdout().lock(), text)
}

/// Writes a message and a line end to standard error.
pub fn warn(message: &str) {
    // There is nowhere left to report a failure.
    let _ = writeln!(anstream::stderr().lock(), "{}", message.trim_end());
}

fn write_output(mut stream: impl Write, text: &str) -> anyhow::Result<()> {
    match stream.write_all(text.as_bytes()).and_then(|()| stream.flush()) {
        Err(error) if is_closed_pipe(&error) => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}
