//! Preload hints, each with the destination that makes a browser use it.

use super::{AttributeValue, Attributes};
use crate::entry::{Asset, Role};
use crate::error::{Error, Result, quoted};
use crate::loads::Loads;
use crate::manifest::Manifest;
use crate::url::{self, Kind};

const DESTINATIONS: [&str; 6] = ["style", "script", "font", "image", "fetch", "track"];

/// What `as` says of a file, and the `type` that lets a browser skip a format that it lacks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Destination {
    pub name: &'static str,
    pub media_type: Option<&'static str>,
}

impl Destination {
    /// `None` for a file that browsers do not preload, or whose type nothing shows.
    pub fn of(asset: &Asset, role: Role, attributes: &Attributes) -> Option<Self> {
        let extension = url::extension(asset.url()).map(str::to_ascii_lowercase);
        let (name, media_type) = match (role, extension.as_deref().unwrap_or_default()) {
            (Role::Style, _) => ("style", None),
            (Role::Script | Role::Preload, _) => ("script", None),
            (_, "woff2") => ("font", Some("font/woff2")),
            (_, "woff") => ("font", Some("font/woff")),
            (_, "ttf") => ("font", Some("font/ttf")),
            (_, "otf") => ("font", Some("font/otf")),
            (_, "avif") => ("image", Some("image/avif")),
            (_, "webp") => ("image", Some("image/webp")),
            (_, "apng" | "bmp" | "gif" | "ico" | "jpeg" | "jpg" | "png" | "svg") => ("image", None),
            (_, "json" | "wasm") => ("fetch", None),
            (_, "vtt") => ("track", None),
            _ => ("", None),
        };
        let name = match attributes.get("as") {
            Some(AttributeValue::Text(given)) if role == Role::Resource => given,
            _ => name,
        };
        let name = DESTINATIONS.into_iter().find(|known| known.eq_ignore_ascii_case(name))?;
        Some(Self { name, media_type })
    }

    /// Whether the real request uses CORS, whatever the file's origin.
    pub fn needs_cors(self) -> bool {
        matches!(self.name, "font" | "fetch")
    }
}

impl Manifest {
    /// The files of entries, and assets of any kind.
    pub(crate) fn preloads(&self, names: &[&str], attributes: &Attributes) -> Result<Loads> {
        let mut loads = Loads::default();
        if self.options.stub {
            return Ok(loads);
        }
        for name in names {
            let is_resource = |asset: &Asset| {
                let is_file = url::extension(asset.url()).is_some() || url::is_absolute(name);
                asset.kind == Kind::Other && is_file
            };
            let Some(asset) = self.asset(name).filter(is_resource) else {
                loads.add(&*self.entry_or_asset(name)?);
                continue;
            };
            if Destination::of(&asset, Role::Resource, attributes).is_none() {
                return Err(Error::invalid_option(format!(
                    "nothing shows what {} is preloaded as. Set the attribute as to one of {}",
                    quoted(name),
                    DESTINATIONS.join(", ")
                )));
            }
            loads.extend([(&asset, Role::Resource)].into_iter());
        }
        Ok(loads)
    }
}
