//! What a page that a bundler generated loads. Only URLs that the manifest has are ever used, so
//! this need not be an HTML parser.

use crate::decode;

/// The URLs of the scripts and stylesheets, in order.
pub(crate) fn loaded_urls(page: &[u8]) -> Vec<String> {
    let html = decode::to_text(page).unwrap_or_else(|_| String::from_utf8_lossy(page));
    let tags = outside_comments(&html).flat_map(|text| text.split('<'));
    tags.filter_map(loaded_url).map(str::to_owned).collect()
}

fn outside_comments(html: &str) -> impl Iterator<Item = &str> {
    let mut pieces = html.split("<!--");
    let start = pieces.next();
    start.into_iter().chain(pieces.filter_map(|rest| Some(rest.split_once("-->")?.1)))
}

/// Of the tag whose name the text begins with.
fn loaded_url(text: &str) -> Option<&str> {
    let tag = text.split('>').next()?;
    let mut words = tag.split_ascii_whitespace();
    let attribute = match words.next()? {
        "script" if !tag.contains("nomodule") => "src=",
        "link" if tag.contains("stylesheet") => "href=",
        _ => return None,
    };
    let value = words.find_map(|word| word.strip_prefix(attribute))?;
    Some(value.trim_end_matches('/').trim_matches(['"', '\'']))
}
