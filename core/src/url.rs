//! The string rules for names and URLs.

use std::borrow::Cow;

/// Longer than any URL that servers accept. It bounds what one value can cost.
pub(crate) const LONGEST: usize = 8192;

/// What a file is to a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Script,
    Style,
    Other,
}

impl Kind {
    pub fn of_extension(extension: &str) -> Self {
        let is = |known: &str| extension.eq_ignore_ascii_case(known);
        if is("js") || is("mjs") || is("cjs") {
            Self::Script
        } else if is("css") {
            Self::Style
        } else {
            Self::Other
        }
    }

    /// Also knows the source languages that bundlers compile.
    pub fn of_source_extension(extension: &str) -> Self {
        match extension {
            "ts" | "mts" | "jsx" | "tsx" | "vue" | "svelte" | "coffee" => Self::Script,
            "scss" | "sass" | "less" | "styl" | "stylus" | "pcss" | "postcss" => Self::Style,
            other => Self::of_extension(other),
        }
    }

    pub fn of(url: &str) -> Self {
        let url = without_compression(url).unwrap_or(url);
        extension(url).map_or(Self::Other, Self::of_extension)
    }
}

/// Splits before the query or fragment.
pub(crate) fn split_suffix(url: &str) -> (&str, &str) {
    url.split_at(url.bytes().position(|byte| byte == b'?' || byte == b'#').unwrap_or(url.len()))
}

pub(crate) fn last_segment(path: &str) -> &str {
    let slash = path.bytes().rposition(|byte| byte == b'/' || byte == b'\\');
    slash.map_or(path, |slash| &path[slash + 1..])
}

/// The last segment of the URL's path.
pub(crate) fn file_name(url: &str) -> &str {
    last_segment(split_suffix(url).0)
}

/// The file extension. The tail of a version number or a time is none.
pub(crate) fn extension(url: &str) -> Option<&str> {
    let path = split_suffix(url).0;
    let before = path.bytes().rposition(|byte| !byte.is_ascii_alphanumeric())?;
    let tail = &path.as_bytes()[before..];
    let plausible =
        matches!(tail, [b'.', b'a'..=b'z' | b'A'..=b'Z', ..] | [b'.', _, b'a'..=b'z', ..]);
    plausible.then(|| &path[before + 1..])
}

/// `a.js` for `a.js.gz` or `a.js.br`.
pub(crate) fn without_compression(url: &str) -> Option<&str> {
    let path = split_suffix(url).0;
    path.strip_suffix(".gz").or(path.strip_suffix(".br"))
}

pub(crate) fn is_compressed(url: &str) -> bool {
    without_compression(url).is_some()
}

fn scheme(url: &str) -> Option<&str> {
    let end =
        url.bytes().position(|byte| !(byte.is_ascii_alphanumeric() || b"+-.".contains(&byte)))?;
    (end > 0 && url.as_bytes()[end] == b':').then(|| &url[..end])
}

fn has_scheme(url: &str, schemes: &[&str]) -> bool {
    scheme(url).is_some_and(|scheme| schemes.iter().any(|known| scheme.eq_ignore_ascii_case(known)))
}

/// Whether following the URL would run it as code.
pub(crate) fn is_code(url: &str) -> bool {
    // Browsers skip the spaces.
    has_scheme(url.trim_ascii_start(), &["javascript", "vbscript"])
}

/// Whether a browser could take the start of a relative path for a scheme or a host.
pub(crate) fn may_have_scheme(path: &str) -> bool {
    path.starts_with(' ') || scheme(path).is_some()
}

/// A Windows path or a `file:` URL. A Unix path cannot be told from a URL path on its own.
pub(crate) fn is_disk_path(value: &str) -> bool {
    matches!(value.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z', b':', b'/' | b'\\', ..] | [b'\\', b'\\', ..])
        || has_scheme(value, &["file"])
}

/// Whether a browser needs no base for the URL.
pub(crate) fn is_absolute(url: &str) -> bool {
    let Some(scheme) = scheme(url) else {
        return url.starts_with("//");
    };
    (url[scheme.len()..].starts_with("://") || scheme.eq_ignore_ascii_case("data"))
        && !is_code(url)
        && !is_disk_path(url)
}

pub(crate) fn is_relative(url: &str) -> bool {
    !url.starts_with('/') && !is_absolute(url)
}

/// The scheme and host. Empty for a path.
pub(crate) fn origin(url: &str) -> &str {
    if !is_absolute(url) {
        return "";
    }
    let Some(slashes) = url.find("//") else { return "" };
    let host = slashes + 2;
    url[host..].find('/').map_or(url, |length| &url[..host + length])
}

pub(crate) fn is_loopback(origin: &str) -> bool {
    ["//localhost", "//127.0.0.1", "//[::1]", "//0.0.0.0"].iter().any(|host| origin.contains(host))
}

pub(crate) fn has_control(text: &str) -> bool {
    // No early exit, so that the loop is vectorised.
    text.bytes().fold(false, |found, byte| found | byte.is_ascii_control())
}

/// Whether paths can be appended to `prefix`.
pub(crate) fn is_prefix(prefix: &str) -> bool {
    prefix.len() <= LONGEST
        && !prefix.contains(['?', '#', '\\'])
        && !has_control(prefix)
        && !is_code(prefix)
        && !is_disk_path(prefix)
}

/// Source maps and hot-update patches, which entry lists hold and pages must not load.
pub(crate) fn is_by_product(url: &str) -> bool {
    let file = file_name(url);
    file.ends_with(".map") || file.contains(".hot-update.")
}

/// Drops every leading `/` and `./`.
#[inline]
pub(crate) fn trim_root(name: &str) -> &str {
    &name[root_length(name.as_bytes())..]
}

#[inline]
pub(crate) fn root_length(name: &[u8]) -> usize {
    let mut rest = name;
    while let [b'/', after @ ..] | [b'.', b'/', after @ ..] = rest {
        rest = after;
    }
    name.len() - rest.len()
}

/// Whether normalising takes more than [`trim_root`].
pub(crate) fn needs_respelling(name: &str) -> bool {
    let name = trim_root(name).as_bytes();
    // No early exit, so that the loops are vectorised.
    name.iter().fold(false, |found, &byte| found | (byte == b'\\'))
        || name
            .iter()
            .zip(name.iter().skip(1))
            .fold(false, |found, (&a, &b)| found | (a == b'/' && b == b'/'))
}

pub(crate) fn segments(name: &str) -> impl Iterator<Item = &str> {
    name.split(['/', '\\']).filter(|segment| !matches!(*segment, "" | "."))
}

/// The spelling under which all spellings of a name meet.
pub(crate) fn normalise(name: &str) -> Cow<'_, str> {
    if needs_respelling(name) {
        Cow::Owned(segments(name).collect::<Vec<_>>().join("/"))
    } else {
        Cow::Borrowed(trim_root(name))
    }
}

/// Carries a caller's `?query` and `#fragment` onto a URL that may have its own.
pub(crate) fn with_suffix(url: &str, suffix: &str) -> String {
    fn split_fragment(text: &str) -> (&str, &str) {
        text.split_at(text.find('#').unwrap_or(text.len()))
    }
    let (base, own_fragment) = split_fragment(url);
    let (query, fragment) = split_fragment(suffix);
    let fragment = if fragment.is_empty() { own_fragment } else { fragment };
    let own_query = split_suffix(base).1;
    if own_query.is_empty() {
        return [base, query, fragment].concat();
    }
    match query.strip_prefix('?') {
        // With its own query, it is a finished URL that is looked up again.
        Some(added) if !added.is_empty() && query != own_query => {
            [base, "&", added, fragment].concat()
        }
        _ => [base, fragment].concat(),
    }
}

/// The longest folder, with its final slash, that holds all `urls`.
pub(crate) fn common_folder<'a>(urls: impl IntoIterator<Item = &'a str>) -> &'a str {
    let parent = |path: &'a str| &path[..path.rfind('/').map_or(0, |slash| slash + 1)];
    let mut urls = urls.into_iter();
    let mut folder = urls.next().map_or("", |first| parent(split_suffix(first).0));
    for url in urls {
        while !url.starts_with(folder) {
            folder = parent(&folder[..folder.len() - 1]);
        }
    }
    folder
}
