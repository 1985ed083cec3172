//! Files as editors save them.

use stabcheck_paper::{LoadError, Paper};

use crate::{BASE, assert_mentions, load};

fn load_bytes(bytes: &[u8]) -> Result<Paper, LoadError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("smith.2020.toml");
    std::fs::write(&path, bytes).unwrap();
    Paper::load(&path)
}

#[test]
fn every_encoding_gives_the_same_paper() {
    let marked = format!("\u{feff}{}", BASE.replace('\n', "\r\n"));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let files: [Vec<u8>; 6] = [
        marked.clone().into(),
        BASE.replace('\n', "\r").into(),
        BASE.replace(' ', "\u{a0}").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(BASE, u16::to_le_bytes),
    ];
    for bytes in files {
        let paper = load_bytes(&bytes).unwrap();
        assert_eq!((paper.id.as_str(), paper.readings), ("smith.2020", load(BASE).readings));
    }
}

#[test]
fn windows_1252_is_read_with_a_warning() {
    let paper = load_bytes(b"format = 1\npaper.title = 'Bj\xf8rnstad \x96 SIR'").unwrap();
    assert_eq!(paper.citation.title, "Bjørnstad – SIR");
    assert_mentions(&paper.warnings[0], &["Windows-1252", ":2:"]);
}

#[test]
fn what_is_not_a_fixture_is_named() {
    for (bytes, message) in
        [(&b"%PDF-1.7"[..], "a PDF"), (b"PK\x03\x04\0\x01\x02\x03\x04", "not text"), (b"", "empty")]
    {
        assert_mentions(&load_bytes(bytes).unwrap_err().to_string(), &["smith.2020.toml", message]);
    }
}

#[test]
fn an_error_mentions_the_guessed_encoding() {
    let error = load_bytes(b"format = 1\npaper.title = \x93SIR\x94").unwrap_err();
    assert_mentions(&error.to_string(), &["curly", "Windows-1252"]);
}
