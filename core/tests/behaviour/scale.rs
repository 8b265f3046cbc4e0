//! Inputs on which a recursive or quadratic reader would overflow the stack or never finish.

use crate::support::*;

const COUNT: usize = 50_000;

#[test]
fn one_chain_of_vite_imports_that_ends_in_a_cycle() {
    let chunk = |index| {
        format!(
            r#""{index}.js": {{"file": "{index}.js", "isEntry": {}, "css": ["{index}.css"], "imports": ["{}.js"]}}"#,
            index == 0,
            (index + 1) % COUNT
        )
    };
    let assets = manifest(&object((0..COUNT).map(chunk)));
    let entry = assets.entry("0.js").unwrap();
    assert_eq!(
        (entry.scripts().len(), entry.preloads().len(), entry.styles().len()),
        (1, COUNT - 1, COUNT)
    );
    assert_eq!(entry.styles()[COUNT - 1].url(), "/0.css");
    assert_eq!(assets.script_tags(&["0.js", "1.js"], NONE).unwrap().lines().count(), COUNT);
}

#[test]
fn inferred_entries_that_share_a_file_name() {
    let assets = manifest(&object(
        (0..COUNT).map(|index| format!(r#""p{index}/index.js": "/p{index}/index.1.js""#)),
    ));
    let names = assets.entry_names();
    assert_eq!(
        names.iter().filter(|name| assets.entry(name).unwrap().scripts().len() == 1).count(),
        COUNT
    );
}

#[test]
fn entry_lists_that_all_lack_the_public_path() {
    let files =
        object((0..COUNT).map(|index| format!(r#""{index}.js": "/shop/{index}/index.js""#)));
    let entries = object((0..COUNT).map(|index| format!(r#""e{index}": ["{index}/index.js"]"#)));
    let assets = manifest(&format!(r#"{{"files": {files}, "entrypoints": {entries}}}"#));
    assert_eq!(urls(assets.entry("e49999").unwrap().scripts()), ["/shop/49999/index.js"]);
}

#[test]
fn vite_chunks_whose_keys_have_no_extension() {
    let chunks = (0..COUNT).map(|index| {
        format!(
            r#""_{index}": {{"file": "{index}.js", "imports": ["_{}"]}}"#,
            index.saturating_sub(1)
        )
    });
    let entry = format!(r#""main.js": {{"file": "main.js", "imports": ["_{}"]}}"#, COUNT - 1);
    assert_eq!(
        manifest(&object(chunks.chain([entry]))).entry("main.js").unwrap().preloads().len(),
        COUNT
    );
}
