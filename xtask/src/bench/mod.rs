//! `cargo xtask bench`.

mod python;
mod race;
mod scale;

use std::process::ExitCode;

use clap::ValueEnum;
use stabcheck_batch::print_raw;
use stabcheck_formula::number::rounded_text;

/// Measure stabcheck beside libRoadRunner, SciPy and NumPy; prints Markdown tables
#[derive(clap::Args)]
pub struct Arguments {
    /// Only these rows
    #[arg(value_name = "ROW")]
    rows: Vec<Row>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Row {
    /// A long chaotic trajectory
    HastingsPowell,
    /// A short trajectory that settles
    Bera,
    /// Stability of a closed-form point at random parameters
    ClosedForm,
    /// The same with the point solved for
    Solved,
    /// The whole audit of papers/
    Papers,
    /// Up to 1,000 fixtures in one call
    Many,
    /// Food chains of 3 to 30 states
    Chains,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let rows = if arguments.rows.is_empty() { Row::value_variants() } else { &arguments.rows };
    for row in rows {
        print_raw(&match row {
            Row::HastingsPowell => race::trajectory(&race::HASTINGS_POWELL),
            Row::Bera => race::trajectory(&race::BERA),
            Row::ClosedForm => race::closed_form(),
            Row::Solved => race::solved(),
            Row::Papers => scale::papers(),
            Row::Many => scale::many_fixtures(),
            Row::Chains => scale::chains(),
        }?)?;
    }
    Ok(ExitCode::SUCCESS)
}

fn table<const N: usize>(title: &str, header: [&str; N], rows: &[[String; N]]) -> String {
    let rows: String = rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    format!("### {title}\n\n| {} |\n|---|{}\n{rows}\n", header.join(" | "), "--:|".repeat(N - 1))
}

fn duration(seconds: f64) -> String {
    let (scale, unit) = if seconds < 1.0 { (1e3, "ms") } else { (1.0, "s") };
    format!("{} {unit}", rounded_text(scale * seconds, 3))
}
