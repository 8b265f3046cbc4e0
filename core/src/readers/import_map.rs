//! Import maps, as browsers and webpack-import-map-plugin know them.

use super::{ImportMap, Reader};

pub(super) static IMPORT_MAP: Reader = Reader {
    name: "import-map",
    detect: |input| input.section("imports").is_some(),
    read: |input, draft| {
        draft.scripts_are_modules = true;
        draft.add_assets(input.field("imports"));
        let mut map = ImportMap::default();
        for (scope, imports) in input.field("scopes").members() {
            let files = imports
                .members()
                .filter_map(|(name, value)| Some((name.to_owned(), draft.add_value(name, value)?)));
            map.scopes.push((scope.to_owned(), files.collect()));
        }
        draft.import_map = Some(map);
        draft.add_digests(input.field("integrity"), |digest| digest);
        Ok(())
    },
};
