//! Each file's final URL and digest.

use std::sync::Arc;

use super::arena::{Arena, Span};
use super::digests;
use crate::budget::Budget;
use crate::entry::Asset;
use crate::error::Result;
use crate::options::Options;
use crate::readers::{Draft, FileId, MIX, RawFile};
use crate::shared_text::SharedText;
use crate::url::{self, Kind};

#[derive(Clone, Copy)]
struct File {
    /// Empty if the value was unusable.
    url: Span,
    integrity: Span,
    /// The length of the URL's path and query. 0 if the manifest names a file on another host.
    local_length: u16,
    kind: Kind,
    module: bool,
}

pub(crate) struct Files {
    text: Arc<str>,
    files: Vec<File>,
    styles_use_cors: bool,
    /// The `asset_host` option, as it stands before a root-relative URL.
    host: Box<str>,
    /// Whether the `module` option has settled which scripts are modules.
    pub are_modules_settled: bool,
}

impl Files {
    pub(super) fn build(draft: &mut Draft<'_>, options: &Options) -> Result<Self> {
        digests::drop_invalid(draft);
        digests::share(&mut draft.files);
        let base = base(draft, options);
        let host = options.asset_host.as_deref().unwrap_or_default().trim_end_matches('/');
        let base_host = if base.starts_with('/') && !url::is_absolute(&base) { host } else { "" };
        let base_path_length = base.len() - url::origin(&base).len();
        // Mix's values start at the folder of its manifest, though they start with a slash.
        // An asset host says where that is, as Laravel's `mix_url` does.
        let mix_starts_at_base =
            draft.format == MIX.name && options.base_is_build_folder && host.is_empty();
        let is_from_root = |value: &str| {
            value.starts_with('/')
                && (!mix_starts_at_base || value.starts_with(&base[url::origin(&base).len()..]))
        };

        let size = |raw: &RawFile<'_>| {
            host.len()
                + raw.value.len()
                + raw.integrity.len()
                + if is_from_root(&raw.value) { 0 } else { base.len() }
        };
        let size = draft.files.iter().map(size).sum();
        draft.budget.spend(size)?;
        let mut text = Arena::with_capacity(size);
        let mut files = Vec::with_capacity(draft.files.len());
        for raw in &draft.files {
            let value = &*raw.value;
            let (url, local_length) = if value.is_empty() {
                (Span::default(), 0)
            } else if url::is_absolute(value) {
                (text.push(&[value]), 0)
            } else if is_from_root(value) {
                (text.push(&[host, value]), value.len())
            } else {
                let value = url::trim_root(value);
                // With no base before it, `./a:b` must not come to have a scheme.
                let base =
                    if base.is_empty() && url::may_have_scheme(value) { "./" } else { &base };
                (text.push(&[base_host, base, value]), base_path_length + value.len())
            };
            let integrity = text.push(&[&digests::spelled(raw.integrity, draft.digest_prefix)]);
            let extension = url::extension(value);
            let kind = raw.kind.unwrap_or_else(|| match extension {
                Some("gz" | "br") => Kind::of(value),
                _ => extension.map_or(Kind::Other, Kind::of_extension),
            });
            let is_module =
                draft.scripts_are_modules && !raw.is_classic || extension == Some("mjs");
            let module = kind == Kind::Script && options.module.unwrap_or(is_module);
            files.push(File { url, integrity, local_length: local_length as u16, kind, module });
        }
        Ok(Self {
            text: text.into_shared(),
            files,
            styles_use_cors: draft.styles_use_cors,
            host: host.into(),
            are_modules_settled: options.module.is_some(),
        })
    }

    pub(super) fn relocated(&self, relocate: impl Fn(FileId, &str) -> String) -> Result<Self> {
        let mut text = Arena::with_capacity(0);
        let mut files = self.files.clone();
        let mut budget = Budget::for_file(self.text.len());
        for (id, file) in (0..).zip(&mut files).filter(|(_, file)| !file.url.is_empty()) {
            let url = relocate(id, self.local_path(id).unwrap_or(self.url(id)));
            budget.spend(url.len())?;
            *file = File {
                url: text.push(&[&url]),
                integrity: Span::default(),
                local_length: 0,
                ..*file
            };
        }
        Ok(Self {
            text: text.into_shared(),
            files,
            styles_use_cors: false,
            host: Box::default(),
            ..*self
        })
    }

    pub fn len(&self) -> usize {
        self.files.len()
    }

    pub fn heap_size(&self) -> usize {
        self.text.len() + size_of_val(&*self.files)
    }

    pub fn ids(&self) -> impl Iterator<Item = FileId> + Clone {
        (0..self.files.len() as FileId).filter(|&file| self.is_usable(file))
    }

    pub fn is_usable(&self, file: FileId) -> bool {
        !self.url_span(file).is_empty()
    }

    #[inline]
    pub fn text(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    #[inline]
    pub fn url_span(&self, file: FileId) -> Span {
        self.files[file as usize].url
    }

    #[inline]
    pub fn url(&self, file: FileId) -> &str {
        self.text(self.url_span(file))
    }

    pub fn integrity_span(&self, file: FileId) -> Option<Span> {
        Some(self.files[file as usize].integrity).filter(|span| !span.is_empty())
    }

    pub fn integrity(&self, file: FileId) -> Option<&str> {
        self.integrity_span(file).map(|span| self.text(span))
    }

    pub fn kind(&self, file: FileId) -> Kind {
        self.files[file as usize].kind
    }

    /// The URL without `asset_host` or the origin of `base_url`, for a file of this build.
    pub fn local_path(&self, file: FileId) -> Option<&str> {
        let File { url, local_length, .. } = self.files[file as usize];
        (local_length > 0).then(|| self.text(url.tail(local_length.into())))
    }

    /// The host that the manifest itself puts the file on. Empty for a file of this build.
    pub fn remote_origin(&self, file: FileId) -> &str {
        if self.local_path(file).is_some() { "" } else { url::origin(self.url(file)) }
    }

    pub fn asset(&self, file: FileId) -> Option<Asset> {
        let File { kind, module, .. } = self.files[file as usize];
        let shared = |span: Span| SharedText::part_of(&self.text, span.range());
        let url = self.url(file);
        let is_rooted =
            |path: &str| path.starts_with('/') && url.strip_prefix(&*self.host) == Some(path);
        self.is_usable(file).then(|| Asset {
            url: shared(self.url_span(file)),
            integrity: self.integrity_span(file).map(shared),
            kind,
            module,
            is_rooted: self.local_path(file).is_some_and(is_rooted),
            needs_cors_elsewhere: kind == Kind::Style && self.styles_use_cors,
        })
    }
}

/// The prefix for relative values, with its final slash.
fn base(draft: &Draft<'_>, options: &Options) -> String {
    let mut base = match (&options.base_url, draft.public_path) {
        (Some(base_url), _) => base_url.clone(),
        (None, Some(public)) if url::is_relative(public) => {
            format!("/{}", url::trim_root(public).trim_end_matches('.'))
        }
        (None, Some(public)) => public.to_owned(),
        (None, None) => draft.conventional_base.to_string(),
    };
    if !base.is_empty() && !base.ends_with('/') {
        base.push('/');
    }
    base
}
