//! File names and anchors for ids, which may be any text.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

/// File systems allow 255 bytes.
const MAX_STEM_BYTES: usize = 200;

/// A file stem for each id: the id itself where that is safe and free, else one like it.
/// No two are the same, or one of `reserved`, even to a file system that ignores case.
pub fn file_stems(ids: &[&str], reserved: &[&str]) -> Vec<String> {
    let key = |stem: &str| stem.to_uppercase().to_lowercase().nfc().collect::<String>();
    let mut taken: HashSet<_> = reserved.iter().map(|stem| key(stem)).collect();
    // Ordinary ids choose first, so that an odd one cannot take their name.
    let keeps_id: Vec<_> = ids.iter().map(|id| safe(id) == *id && taken.insert(key(id))).collect();
    let stems = ids.iter().zip(keeps_id).map(|(id, keeps_id)| {
        let base = safe(id);
        let (mut stem, mut copy) = (base.clone(), 1);
        while !keeps_id && !taken.insert(key(&stem)) {
            copy += 1;
            stem = format!("{base}-{copy}");
        }
        stem
    });
    stems.collect()
}

fn safe(id: &str) -> String {
    let is_unsafe = |character: char| "/\\:*?\"<>|\u{fffd}".contains(character);
    let mut stem = crate::escape::plain(id).replace(is_unsafe, "_");
    stem.truncate(stem.floor_char_boundary(MAX_STEM_BYTES));
    let stem = stem.trim_matches(['.', ' ']);
    let device = stem.split('.').next().unwrap_or_default().to_ascii_lowercase();
    let is_windows_device = match device.as_bytes() {
        b"con" | b"prn" | b"aux" | b"nul" => true,
        [b'c', b'o', b'm', digit] | [b'l', b'p', b't', digit] => digit.is_ascii_digit(),
        _ => false,
    };
    if stem.is_empty() || is_windows_device { format!("_{stem}") } else { stem.into() }
}

/// A relative path as a link.
pub fn link(path: &str) -> String {
    encoded(path, '%', "-_./")
}

/// It never has a colon, which the page's own anchors all do.
pub fn anchor(id: &str) -> String {
    encoded(id, '~', "-_.")
}

fn encoded(text: &str, escape: char, allowed: &str) -> String {
    let characters = text.bytes().map(|byte| match char::from(byte) {
        character if character.is_ascii_alphanumeric() || allowed.contains(character) => {
            character.into()
        }
        _ => format!("{escape}{byte:02X}"),
    });
    characters.collect()
}
