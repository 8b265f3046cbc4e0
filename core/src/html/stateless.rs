//! The tag calls that remember nothing from one call to the next.

use foldhash::HashSet;

use super::{Attributes, TagWriter, inline};
use crate::entry::{Asset, Role};
use crate::error::Result;
use crate::loads::Loads;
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
        self.write_chunk_import_map(&loads, &mut writer, || true);
        writer.scripts(&loads, each_once(&loads));
        Ok(writer.finish())
    }

    /// The stylesheet tags of entries or assets, each file once, one tag a line.
    pub fn style_tags(&self, names: &[&str], attributes: &Attributes) -> Result<String> {
        let mut writer = self.writer(attributes, None)?;
        let loads = self.loads(names)?;
        writer.styles(&loads, each_once(&loads));
        Ok(writer.finish())
    }

    /// Preload hints for the files of entries, and for assets such as fonts and images.
    pub fn preload_tags(&self, names: &[&str], attributes: &Attributes) -> Result<String> {
        let mut writer = self.writer(attributes, None)?;
        let loads = self.preloads(names, attributes)?;
        self.write_chunk_import_map(&loads, &mut writer, || true);
        writer.preloads(&loads, each_once(&loads));
        Ok(writer.finish())
    }

    /// A `<script type="importmap">` with the manifest's import map, or else with its scripts.
    pub fn import_map_tag(&self, attributes: &Attributes) -> Result<String> {
        Ok(inline::import_map_tag(self, self.writer(attributes, None)?))
    }

    /// The import map that Vite's chunks need before the first module, if they do, as the content
    /// of a script element. For a framework that writes its own tags: the tag calls include it.
    #[doc(hidden)]
    pub fn chunk_import_map(&self) -> Option<&str> {
        inline::chunk_import_map(self)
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
        TagWriter::new(attributes, nonce, self.options.integrity)
    }

    pub(crate) fn write_chunk_import_map(
        &self,
        loads: &Loads,
        writer: &mut TagWriter<'_>,
        is_new: impl FnOnce() -> bool,
    ) {
        if let Some(json) = inline::chunk_import_map(self)
            && loads.has_module()
            && is_new()
        {
            writer.accompanying_import_map(json);
        }
    }
}

/// Accepts the first tag of each file.
pub(crate) fn each_once(loads: &Loads) -> impl FnMut(&TagWriter<'_>, &Asset, Role) -> bool + use<> {
    let mut seen = loads.has_several_entries().then(HashSet::default);
    move |_, asset, _| seen.as_mut().is_none_or(|seen| seen.insert(asset.url.clone()))
}
