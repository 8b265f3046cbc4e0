//! The exception and result classes. They hold no Rust data, so they behave as any PHP object does.

use std::ptr;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::Relaxed;

use assetmap::ErrorKind;
use ext_php_rs::builders::{ClassBuilder, ClassProperty};
use ext_php_rs::error::{Error, Result};
use ext_php_rs::flags::{ClassFlags, PropertyFlags};
use ext_php_rs::types::Zval;
use ext_php_rs::zend::{ClassEntry, ce};

pub struct Class<const N: usize> {
    name: &'static str,
    properties: [&'static str; N],
}

pub const ASSET: Class<3> = Class { name: "Asset", properties: ["url", "integrity", "module"] };
pub const ENTRY: Class<4> =
    Class { name: "Entry", properties: ["scripts", "styles", "preloads", "inferred"] };
pub const STATUS: Class<8> = Class {
    name: "Status",
    properties: [
        "generation",
        "format",
        "sources",
        "loadedAt",
        "lastError",
        "warnings",
        "reload",
        "devServer",
    ],
};
// PHP's own `line` is that of the throw.
const EXCEPTION: Class<4> = Class {
    name: "Exception",
    properties: ["manifestPath", "manifestLine", "manifestColumn", "suggestions"],
};

const ERROR_KINDS: [ErrorKind; 6] = [
    ErrorKind::AssetNotFound,
    ErrorKind::EntryNotFound,
    ErrorKind::ManifestNotFound,
    ErrorKind::InvalidManifest,
    ErrorKind::BuildNotReady,
    ErrorKind::InvalidOption,
];

/// Classes cannot be looked up by name while the extension starts.
static BASE_EXCEPTION: AtomicPtr<ClassEntry> = AtomicPtr::new(ptr::null_mut());

pub fn exception_class(kind: ErrorKind) -> Class<4> {
    Class { name: kind.as_str(), ..EXCEPTION }
}

impl<const N: usize> Class<N> {
    pub fn instance(&self, values: [Zval; N]) -> Result<Zval> {
        let mut object =
            ClassEntry::try_find(&qualified(self.name)).ok_or(Error::InvalidScope)?.new();
        for (name, value) in self.properties.into_iter().zip(values) {
            object.set_property(name, value)?;
        }
        ext_php_rs::convert::IntoZval::into_zval(object, false)
    }

    fn builder(&self) -> ClassBuilder {
        self.properties.iter().fold(plain(self.name), |builder, name| {
            builder.property(ClassProperty {
                name: (*name).to_owned(),
                flags: PropertyFlags::Public,
                default: None,
                docs: &[],
                ty: None,
                nullable: true,
                readonly: false,
                default_stub: None,
            })
        })
    }
}

fn qualified(name: &str) -> String {
    format!("AssetMap\\{name}")
}

fn plain(name: &str) -> ClassBuilder {
    ClassBuilder::new(qualified(name)).registration(|_, _| {})
}

pub fn register() -> Result<()> {
    for builder in [ASSET.builder(), ENTRY.builder(), STATUS.builder()] {
        builder.flags(ClassFlags::Final).register()?;
    }
    EXCEPTION
        .builder()
        .extends((ce::exception, "\\Exception"))
        .registration(|class, _| BASE_EXCEPTION.store(class, Relaxed))
        .register()?;
    // SAFETY: stored just above, and PHP keeps an internal class until the process ends.
    let base = || unsafe { &*BASE_EXCEPTION.load(Relaxed) };
    ERROR_KINDS.into_iter().try_for_each(|kind| {
        plain(kind.as_str()).extends((base, "\\AssetMap\\Exception")).register()
    })
}
