//! What a page that a bundler generated loads. Only URLs that the manifest has are ever used, so
//! this need not be an HTML parser.

/// The URLs of the scripts and stylesheets, in order.
pub(crate) fn loaded_urls(html: &str) -> impl Iterator<Item = &str> {
    let mut pieces = html.split("<!--");
    let start = pieces.next();
    let uncommented =
        start.into_iter().chain(pieces.filter_map(|rest| Some(rest.split_once("-->")?.1)));
    uncommented.flat_map(|text| text.split('<')).filter_map(|rest| {
        let tag = rest.split('>').next()?;
        let mut words = tag.split_ascii_whitespace();
        let attribute = match words.next()? {
            "script" if !tag.contains("nomodule") => "src=",
            "link" if tag.contains("stylesheet") => "href=",
            _ => return None,
        };
        let value = words.find_map(|word| word.strip_prefix(attribute))?;
        Some(value.trim_end_matches('/').trim_matches(['"', '\'']))
    })
}
