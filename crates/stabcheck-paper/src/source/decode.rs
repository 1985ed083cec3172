//! Bytes to text, however an editor saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text, and whether it was read as Windows-1252 for want of anything better.
pub fn decode(bytes: &[u8]) -> Result<(String, bool), &'static str> {
    if bytes.starts_with(b"%PDF") {
        return Err("this is a PDF; copy its equations into a fixture (`stabcheck new`)");
    }
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err("the file is in UTF-32; save it as UTF-8");
    }
    let marked = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    let (encoding, mark) = marked.unwrap_or((UTF_8, 0));
    let bytes = &bytes[mark..];
    let (text, guessed) = match encoding.decode_without_bom_handling_and_without_replacement(bytes)
    {
        Some(text) => (text, false),
        None if encoding == UTF_8 => (WINDOWS_1252.decode_without_bom_handling(bytes).0, true),
        None => return Err("the file is not text, or is damaged UTF-16; save it as UTF-8"),
    };
    if text.contains('\0') {
        return Err("the file is not text; if it is an archive, unpack it first");
    }
    Ok((text.into_owned(), guessed))
}

/// In UTF-16, every other byte of mostly Latin text is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let mostly_zero = |side: usize| {
        bytes.chunks_exact(2).filter(|pair| pair[side] == 0).count() > bytes.len() / 4
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| mostly_zero(side))
        .map(|pair| pair.1)
}

/// One kind of line end and one kind of space, and no invisible marks.
pub fn tidy(text: &str) -> String {
    let plain = |character| match character {
        '\r' => Some('\n'),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => Some(' '),
        '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{1a}' => None,
        _ => Some(character),
    };
    text.replace("\r\n", "\n").chars().filter_map(plain).collect()
}
