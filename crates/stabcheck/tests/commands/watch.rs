//! `stabcheck verify --watch`.

use std::io::{BufRead, BufReader};
use std::process::Child;
use std::sync::mpsc;
use std::time::Duration;

use crate::{FALSE_CLAIM, Folder, SOUND, assert_mentions};

/// Ends the process even if the test fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn each_save_is_audited_and_a_mistake_does_not_end_the_watch() {
    let folder = Folder::new();
    folder.write("work/draft.toml", SOUND);
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = folder.command("verify work --watch");
    let _running =
        Running(command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    let next_audit = || -> String {
        // Only so that a fault fails the test and does not hang it.
        std::iter::repeat_with(|| lines.recv_timeout(Duration::from_secs(60)).unwrap())
            .take_while(|line| !line.starts_with("Watching"))
            .collect()
    };

    assert_mentions(&next_audit(), &["settles"]);
    folder.write("work/draft.toml", SOUND.replace("x/K", "x/Kappa"));
    assert_mentions(&next_audit(), &["error", "Kappa"]);
    folder.write("work/draft.toml", format!("{SOUND}{FALSE_CLAIM}"));
    assert_mentions(&next_audit(), &["dies-out"]);
    folder.write("work/second.toml", SOUND);
    assert_mentions(&next_audit(), &["second"]);
}
