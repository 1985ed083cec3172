//! From bytes to a `Paper`: the loader, its messages and limits, and the importers.

use stabcheck_paper::Paper;

#[test]
fn examples_load_and_read_back_from_json() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/examples");
    for entry in std::fs::read_dir(folder).unwrap() {
        let paper = Paper::load(&entry.unwrap().path()).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(Paper::from_json(&paper.id, &paper.fixture).unwrap().readings, paper.readings);
    }
}
