//! Subresource Integrity values, read as browsers read them.

/// Weakest first.
pub(crate) const ALGORITHMS: [&str; 3] = ["sha256", "sha384", "sha512"];

/// Room for several digests. It bounds what one value adds to each tag.
pub(crate) const LONGEST: usize = 1024;

/// The algorithm and the base64 of a token such as `sha384-AAAA?option`.
pub(crate) fn parse(token: &str) -> Option<(&str, &str)> {
    let (digest, options) = token.split_once('?').unwrap_or((token, ""));
    let (algorithm, hash) = digest.split_once('-')?;
    let algorithm = ALGORITHMS.into_iter().find(|known| known.eq_ignore_ascii_case(algorithm))?;
    let is_usable = is_base64(hash) && options.bytes().all(|byte| byte.is_ascii_graphic());
    is_usable.then_some((algorithm, hash))
}

/// The base64 of each digest that uses `algorithm`.
pub(crate) fn hashes<'a>(value: &'a str, algorithm: &str) -> impl Iterator<Item = &'a str> {
    let digests = value.split_ascii_whitespace().filter_map(parse);
    digests.filter(move |(used, _)| *used == algorithm).map(|(_, hash)| hash)
}

pub(crate) fn is_base64(text: &str) -> bool {
    !text.is_empty()
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/=-_".contains(&byte))
}
