//! Tag calls that leave nothing out, and what finishing needs of a page.

use super::record::Call;
use super::{Page, needs_nonce_meta};
use crate::entry::{Asset, Role};
use crate::error::Result;
use crate::html::{AttributeValue, Attributes, TagWriter, each_once};
use crate::loads::Loads;

impl Page {
    pub(crate) fn nonce(&self) -> Option<&str> {
        self.nonce.as_deref()
    }

    /// Whether the URL is the manifest's, or one that this page was asked to write.
    pub(crate) fn is_own(&self, url: &str) -> bool {
        self.ledger.loaded.contains(url) || self.manifest.has_loadable(url)
    }

    /// The styles or the scripts of `loads`, whatever the document already has.
    pub(crate) fn whole_tags(
        &mut self,
        role: Role,
        loads: &Loads,
        attributes: &Attributes,
    ) -> Result<String> {
        let mut writer = self.manifest.writer(attributes, self.nonce.as_deref())?;
        let mut is_first = each_once(loads);
        let is_written = |writer: &TagWriter<'_>, asset: &Asset, role| {
            self.ledger.claim(writer, asset, role);
            is_first(writer, asset, role)
        };
        if role == Role::Style {
            writer.styles(loads, is_written);
        } else {
            if needs_nonce_meta(&self.manifest, loads, &writer) {
                writer.nonce_meta();
            }
            self.manifest.write_chunk_import_map(loads, &mut writer, || true);
            writer.scripts(loads, is_written);
        }
        Ok(writer.finish())
    }

    pub(super) fn whole_call(
        &mut self,
        role: Role,
        names: &[&str],
        attributes: &Attributes,
    ) -> Result<String> {
        let loads = self.manifest.loads(names)?;
        let tags = self.whole_tags(role, &loads, attributes)?;
        // A required entry's styles must apply, and on the screen.
        let is_for_print = attributes.get("media") == Some(&AttributeValue::from("print"));
        let is_hint = self.manifest.writer(attributes, None)?.only_hints_styles();
        let takes_required = !is_hint && (names.is_empty() || !is_for_print);
        let required = self.record.required.len();
        let needs_mark = tags.is_empty()
            && takes_required
            && (names.is_empty() || required > 0)
            && !self.manifest.options.stub;
        let attributes = attributes.clone();
        let call = Call { role, loads, attributes, tags, takes_required, required };
        Ok(self.record.add_call(call, needs_mark))
    }
}
