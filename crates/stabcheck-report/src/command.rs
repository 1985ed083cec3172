//! The command that reruns one claim.

use stabcheck_audit::Settings;
use stabcheck_audit::findings::{Finding, Findings, PaperFindings, Run};

use crate::escape::plain;

/// For a POSIX shell. It names only the settings that differ from the defaults.
pub fn rerun(run: &Run, paper: &PaperFindings, finding: &Finding) -> String {
    let file = paper.file.clone().unwrap_or_else(|| format!("{}.toml", paper.id));
    let file = if file.starts_with('-') { format!("./{file}") } else { file };
    let joint = if finding.id.starts_with('-') { '=' } else { ' ' };
    let mut command =
        format!("stabcheck verify {} --claim{joint}{}", quoted(&file), quoted(&finding.id));
    let usual = Findings::new(&Settings::default(), Vec::new()).run;
    let options = [
        ("seed", run.seed.to_string(), usual.seed.to_string()),
        ("solver", run.solver.clone(), usual.solver),
        ("rtol", format!("{:e}", run.rtol), format!("{:e}", usual.rtol)),
        ("atol", format!("{:e}", run.atol), format!("{:e}", usual.atol)),
    ];
    for (name, value, usual) in options {
        if value != usual {
            command += &format!(" --{name} {}", quoted(&value));
        }
    }
    command
}

fn quoted(word: &str) -> String {
    let is_inert = |character: char| character.is_alphanumeric() || "_-./+:,".contains(character);
    if !word.is_empty() && word.chars().all(is_inert) {
        word.into()
    } else {
        plain(&format!("'{}'", word.replace('\'', r"'\''")))
    }
}
