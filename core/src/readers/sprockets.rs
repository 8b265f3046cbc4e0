//! `assets` with `files` or `publicPath`: Sprockets and the webpack plugins that imitate it.

use super::{Chunking, Draft, Input, Reader};

pub(super) static SPROCKETS: Reader = Reader {
    name: "sprockets",
    detect: |input| {
        input.section("assets").is_some()
            && (input.has("files") || !input.has_file_keys() && !has_chunks(input))
    },
    read: |input, draft| {
        draft.conventional_base = "/assets/".into();
        read(input, draft);
        let times =
            input.field("files").members().filter_map(|(_, record)| record.get("mtime").text());
        draft.built_at = times.filter_map(seconds_since_1970).max();
        Ok(())
    },
};

pub(super) static MANIFEST_REVISION: Reader = Reader {
    name: "manifest-revision",
    detect: |input| input.section("assets").is_some() && input.has("publicPath"),
    read: |input, draft| {
        draft.chunking = Chunking::Webpack;
        read(input, draft);
        Ok(())
    },
};

fn has_chunks(input: &Input<'_>) -> bool {
    input.root.members().any(|(_, value)| super::chunk_types::is_chunk(value))
}

fn read<'a>(input: &Input<'a>, draft: &mut Draft<'a>) {
    draft.public_path = input.field("publicPath").text();
    draft.add_assets(input.field("assets"));
    draft.add_digests(input.field("files"), |record| record.get("integrity"));
    super::entry_lists::add_entrypoints(draft, input.field("entrypoints"));
}

/// `.sprockets-manifest-<random>.json`, or `manifest-<random>.json` before Sprockets 3.
pub(crate) fn is_sprockets_file_name(name: &str) -> bool {
    let Some(stem) = name.strip_suffix(".json") else { return false };
    let is_random = |id: &str| id.len() == 32 && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    stem.starts_with(".sprockets-manifest") || stem.strip_prefix("manifest-").is_some_and(is_random)
}

/// Reads `2026-12-20T00:54:01+07:00`, with optional fractions of a second.
fn seconds_since_1970(time: &str) -> Option<i64> {
    let number = |text: &str, range: std::ops::Range<usize>| text.get(range)?.parse::<i64>().ok();
    let (year, month, day) = (number(time, 0..4)?, number(time, 5..7)?, number(time, 8..10)?);
    let seconds = number(time, 11..13)? * 3600 + number(time, 14..16)? * 60 + number(time, 17..19)?;
    let zone = time.get(19..)?.trim_start_matches(|c: char| c == '.' || c.is_ascii_digit());
    let offset = number(zone, 1..3)
        .zip(number(zone, 4..6))
        .map_or(0, |(hours, minutes)| hours * 3600 + minutes * 60);
    // Years that start in March put the leap day last.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let days =
        year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 719_469;
    Some(days * 86_400 + seconds + if zone.starts_with('-') { offset } else { -offset })
}

#[cfg(test)]
mod tests {
    use super::seconds_since_1970;

    #[test]
    fn times_in_any_zone_are_comparable() {
        assert_eq!(seconds_since_1970("1970-01-01T00:00:00Z"), Some(0));
        assert_eq!(seconds_since_1970("2024-02-29T12:00:00.250Z"), Some(1_709_208_000));
        assert_eq!(seconds_since_1970("2024-02-29T19:00:00+07:00"), Some(1_709_208_000));
        assert_eq!(seconds_since_1970("2024-02-29T08:30:00-03:30"), Some(1_709_208_000));
        assert_eq!(seconds_since_1970("yesterday"), None);
    }
}
