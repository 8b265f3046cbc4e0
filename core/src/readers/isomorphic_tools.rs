//! webpack-isomorphic-tools: each chunk's script and stylesheet, and what `require` gives on the
//! server.

use super::{Chunking, Reader};
use crate::decode::Node;
use crate::url;

pub(super) static ISOMORPHIC_TOOLS: Reader = Reader {
    name: "isomorphic-tools",
    detect: |input| {
        let is_by_chunk = |name| {
            input
                .section(name)
                .is_some_and(|files| files.members().all(|(_, file)| file.text().is_some()))
        };
        is_by_chunk("javascript") && is_by_chunk("styles") && !input.has_file_keys()
    },
    read: |input, draft| {
        draft.chunking = Chunking::Webpack;
        for (section, extension) in [("javascript", "js"), ("styles", "css")] {
            draft.is_recognised |= input.field(section).is_map();
            for (chunk, value) in input.field(section).members() {
                let file = draft.add_value(chunk, value);
                draft.name_chunk_files(chunk, extension, file.as_slice());
            }
        }
        // The others are stylesheets' text, or their class names.
        let is_url = |value: &Node<'_>| {
            value.text().is_some_and(|text| {
                text.starts_with("data:")
                    || url::extension(text).is_some() && !text.contains(['{', '\n'])
            })
        };
        for (name, value) in input.field("assets").members().filter(|(_, value)| is_url(value)) {
            draft.add_asset(name, value);
        }
        Ok(())
    },
};
