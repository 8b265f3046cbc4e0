//! Django's `ManifestStaticFilesStorage`.

use super::Reader;

pub(super) static DJANGO: Reader = Reader {
    name: "django",
    detect: |input| {
        input.section("paths").is_some() && input.has("version") && !input.has_file_keys()
    },
    read: |input, draft| {
        draft.conventional_base = "/static/".into();
        draft.add_assets(input.field("paths"));
        Ok(())
    },
};
