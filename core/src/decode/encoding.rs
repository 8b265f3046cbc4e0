//! Bytes to text: UTF-8, or the UTF-16 and UTF-32 that Windows tools write.

use std::borrow::Cow;

use super::{LARGEST_FILE, cut_short, too_large};
use crate::error::{Error, Position, Result};

pub(crate) fn to_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if bytes.len() > LARGEST_FILE {
        return Err(too_large());
    }
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?.into(),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes)?.into(),
        // Without a mark, UTF-16 shows in the zero halves of its first ASCII characters.
        [0xFF, 0xFE, rest @ ..] | rest @ [1..=0x7F, 0, 1..=0x7F, 0, ..] => {
            utf16(rest, u16::from_le_bytes)?.into()
        }
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..=0x7F, 0, 1..=0x7F, ..] => {
            utf16(rest, u16::from_be_bytes)?.into()
        }
        _ => Cow::Borrowed(utf8(bytes)?.trim_start_matches('\u{FEFF}')),
    };
    match text.find('\0') {
        None => Ok(text),
        Some(offset) => {
            let cause = "the file holds NUL bytes instead of JSON, as after a crash during a write. Run the build again";
            Err(Error::invalid_manifest(cause).at(Position::after(&text.as_bytes()[..offset])))
        }
    }
}

fn utf8(bytes: &[u8]) -> Result<&str> {
    std::str::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        let refusal = if error.error_len().is_none() {
            cut_short()
        } else if bytes.starts_with(&[0x1F, 0x8B]) {
            Error::invalid_manifest("the file is compressed with gzip. Pass the uncompressed manifest")
        } else {
            Error::invalid_manifest(format!(
                "the encoding is not UTF-8: byte {:#04X} suggests a legacy code page such as Windows-1252 (Latin-1). Save the file as UTF-8",
                rest[0]
            ))
        };
        refusal.at(Position::after(valid))
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest, "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest, "UTF-32")
}

fn collect(
    characters: impl Iterator<Item = Option<char>>,
    left_over: &[u8],
    encoding: &str,
) -> Result<String> {
    let mut text = String::new();
    for character in characters {
        let Some(character) = character else {
            let cause = format!("the file is not valid {encoding}. Save it as UTF-8");
            return Err(Error::invalid_manifest(cause).at(Position::after(text.as_bytes())));
        };
        text.push(character);
    }
    if left_over.is_empty() {
        Ok(text)
    } else {
        Err(cut_short().at(Position::after(text.as_bytes())))
    }
}
