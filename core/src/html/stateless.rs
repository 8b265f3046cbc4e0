//! The tag calls that remember nothing from one call to the next.

use foldhash::HashSet;

use super::{Attributes, TagWriter, inline};
use crate::entry::{Asset, Role};
use crate::error::Result;
use crate::manifest::Manifest;

impl Manifest {
    /// The modulepreload and script tags of entries or assets, each file once, one tag a line.
    ///
    /// ```
    /// use assetmap::{Attributes, Manifest};
    ///
    /// let manifest = Manifest::from_slice(br#"{"entrypoints": {"app": {"js": ["/rt.js", "/app.js"]}}}"#)?;
    /// assert_eq!(
    ///     manifest.script_tags(&["app"], &Attributes::new().with("defer", true))?,
    ///     "<script src=\"/rt.js\" defer></script>\n<script src=\"/app.js\" defer></script>",
    /// );
    /// # Ok::<(), assetmap::Error>(())
    /// ```
    pub fn script_tags(&self, names: &[&str], attributes: &Attributes) -> Result<String> {
        let mut writer = self.writer(attributes, None)?;
        let loads = self.loads(names)?;
        if inline::has_chunk_import_map(self) && loads.has_module() {
            inline::chunk_import_map(self, &mut writer);
        }
        writer.scripts(&loads, each_once(names));
        Ok(writer.finish())
    }

    /// The stylesheet tags of entries or assets, each file once, one tag a line.
    pub fn style_tags(&self, names: &[&str], attributes: &Attributes) -> Result<String> {
        let mut writer = self.writer(attributes, None)?;
        writer.styles(&self.loads(names)?, each_once(names));
        Ok(writer.finish())
    }

    /// A `<script type="importmap">` with the manifest's import map, or else with its scripts.
    pub fn import_map_tag(&self, attributes: &Attributes) -> Result<String> {
        Ok(inline::import_map_tag(self, self.writer(attributes, None)?))
    }

    /// webpack's runtime as an inline script. Empty unless the manifest holds its code.
    pub fn runtime_tag(&self, attributes: &Attributes) -> Result<String> {
        Ok(inline::runtime_tag(self, self.writer(attributes, None)?, |_| true))
    }

    pub(crate) fn writer<'a>(
        &self,
        attributes: &'a Attributes,
        nonce: Option<&'a str>,
    ) -> Result<TagWriter<'a>> {
        TagWriter::new(attributes, nonce, self.writes_integrity)
    }
}

fn each_once(names: &[&str]) -> impl FnMut(&TagWriter<'_>, &Asset, Role) -> bool {
    // One entry already has each file once.
    let mut seen = (names.len() > 1).then(HashSet::default);
    move |_, asset, _| seen.as_mut().is_none_or(|seen| seen.insert(asset.url.clone()))
}
