//! Follows `docs/tutorial.md`. A `console` block is run and compared with what it shows. Any other
//! block is added to the file that its first line names in a comment.

use std::fs;

use crate::Folder;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/tutorial.md");

#[test]
fn the_tutorial_prints_what_it_shows() {
    let page = fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let folder = Folder(tempfile::tempdir().unwrap());
    for block in page.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if language == "console" {
            let replayed = replay(&folder, body);
            assert!(replayed == body, "the tutorial shows:\n{body}\nbut it should be:\n{replayed}");
        } else {
            let name = body.split_whitespace().nth(1).unwrap().trim_end_matches(',');
            let earlier = fs::read_to_string(folder.path(name)).unwrap_or_default();
            folder.write(name, format!("{earlier}{body}"));
        }
    }
    assert!(folder.path("report/index.html").is_file());
    assert!(folder.read("report/harvest.html").contains("theorem-2"));
}

/// Each of the block's commands, followed by what it prints.
fn replay(folder: &Folder, block: &str) -> String {
    let mut screen = String::new();
    let mut status = 0;
    for command in block.lines().filter_map(|line| line.strip_prefix("$ ")) {
        screen.push_str(&format!("$ {command}\n"));
        match command.split_once(' ') {
            Some(("echo", "$?")) => screen.push_str(&format!("{status}\n")),
            Some(("cat", name)) => screen.push_str(&folder.read(name)),
            Some(("stabcheck", arguments)) => status = run(folder, arguments, &mut screen),
            _ => panic!("this test cannot run `{command}`"),
        }
    }
    screen
}

/// Gives the exit status. The arguments may end in `> FILE`.
fn run(folder: &Folder, line: &str, screen: &mut String) -> i32 {
    let (arguments, target) = line.split_once(" > ").unwrap_or((line, ""));
    let finished = folder.command(arguments).output().unwrap();
    if target.is_empty() {
        screen.push_str(&String::from_utf8_lossy(&finished.stdout));
    } else {
        folder.write(target, &finished.stdout);
    }
    screen.push_str(&String::from_utf8_lossy(&finished.stderr));
    finished.status.code().unwrap()
}
