//! `mix phx.digest`.

use super::Reader;

pub(super) static PHOENIX: Reader = Reader {
    name: "phoenix",
    detect: |input| {
        input.section("latest").is_some() && (input.has("digests") || input.has("version"))
    },
    read: |input, draft| {
        draft.add_assets(input.field("latest"));
        draft.digest_prefix = "sha512-";
        draft.add_digests(input.field("digests"), |record| record.get("sha512"));
        Ok(())
    },
};
