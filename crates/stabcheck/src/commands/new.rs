//! `stabcheck new`.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, bail};
use stabcheck_paper::{Paper, TEMPLATE};

/// Write a commented fixture to start from
#[derive(clap::Args)]
pub struct Arguments {
    /// The file to create, such as `smith-2020.toml`; it is never overwritten [default: standard output]
    file: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let Some(path) = &arguments.file else {
        stabcheck_batch::print_raw(TEMPLATE)?;
        return Ok(ExitCode::SUCCESS);
    };
    let name = path.display();
    let text = if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
        format!("{:#}\n", Paper::parse("template", TEMPLATE)?.fixture)
    } else {
        TEMPLATE.into()
    };
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot create the folder of {name}"))?;
    }
    match File::create_new(path).and_then(|mut file| file.write_all(text.as_bytes())) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            bail!("{name} already exists, and was left as it is; choose another name")
        }
        result => result.with_context(|| format!("cannot write {name}"))?,
    }
    stabcheck_batch::print(&format!("Wrote {name}. Edit it, then run: stabcheck verify {name}\n"))?;
    Ok(ExitCode::SUCCESS)
}
