//! A digest of what a manifest serves.

use super::Manifest;
use crate::entry::Asset;
use crate::readers::FileId;
use crate::table::Table;
use crate::url;

/// FNV-1a, which unlike Rust's own hashers is the same on every machine and in every release.
#[derive(Clone, Copy)]
struct Digest(u128);

impl Digest {
    fn of<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let start = Self(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d);
        // 0xFF, which no text holds, ends each.
        texts.into_iter().fold(start, |digest, text| digest.with(text.as_bytes()).with(&[0xFF]))
    }

    fn with(self, bytes: &[u8]) -> Self {
        const PRIME: u128 = (1 << 88) + 0x13B;
        Self(bytes.iter().fold(self.0, |hash, &byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME)))
    }

    fn then(self, next: Self) -> Self {
        self.with(&next.0.to_be_bytes())
    }

    fn in_any_order(self, parts: impl Iterator<Item = Self>) -> Self {
        let mut parts: Vec<_> = parts.map(|part| part.0).collect();
        parts.sort_unstable();
        parts.dedup();
        parts.into_iter().map(Self).fold(self, Self::then)
    }
}

impl Manifest {
    /// 32 hex digits that change with any name, URL, integrity value or stated entry. They are the
    /// same on every machine, whatever the manifest's layout and key order.
    pub fn version(&self) -> &str {
        if let Some(moved) = &self.moved {
            return moved.original.version();
        }
        self.version.get_or_init(|| {
            let layers = self.layers.iter().map(|layer| {
                let server = Digest::of(layer.dev_url());
                layer.table.as_deref().map_or(server, |table| server.then(of_table(table)))
            });
            let declared = self.declared.iter().map(|(name, entry)| {
                let files = entry.iter().flat_map(|entry| entry.in_order()).map(Asset::url);
                Digest::of([name.as_str()].into_iter().chain(files))
            });
            let digest = layers.fold(Digest::of([]), Digest::then).in_any_order(declared);
            Box::new(format!("{:032x}", digest.0))
        })
    }
}

fn of_table(table: &Table) -> Digest {
    let files = &table.files;
    // Once each, since many names and entries can share one long URL.
    let digests: Vec<_> = (0..files.len() as FileId)
        .map(|file| Digest::of([files.url(file), files.integrity(file).unwrap_or_default()]))
        .collect();
    let of_file = |file: FileId| digests[file as usize];
    let of_list = |name: &str, list: &[FileId]| {
        list.iter().copied().map(of_file).fold(Digest::of([name]), Digest::then)
    };
    let names = table.names().map(|(name, file)| of_list(&url::normalise(name), &[file]));
    let runtime = table.inline_runtime.as_ref().map(|(code, _)| &**code);
    Digest::of(runtime)
        .in_any_order(files.ids().map(of_file))
        .in_any_order(names)
        .in_any_order(table.stated_lists().into_iter().map(|(name, list)| of_list(name, list)))
}
