//! The released interface, which must keep compiling as it is written here. Only add to it.
#![allow(dead_code, clippy::extra_unused_lifetimes, clippy::type_complexity)]

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use assetmap::*;

type Tags<T> = fn(T, &[&str], &Attributes) -> Result<String>;

/// Each function has the type.
macro_rules! each {
    ($type:ty: $($function:path),*) => { $(let _: $type = $function;)* };
}

fn shared<T: Send + Sync + Debug + 'static>() {}
fn value<T: Send + Sync + Debug + Clone + Eq + 'static>() {}

#[test]
fn a_released_program_still_runs() {
    let resolver = Resolver::builder()
        .sources(Vec::<PathBuf>::new())
        .options(Options::default())
        .base_url("/b/")
        .asset_host("/h")
        .format("webpack")
        .entry("app", ["a.js"])
        .integrity(true)
        .reload(Reload::Poll)
        .poll_interval_ms(1)
        .lazy(true)
        .hot(false)
        .build()
        .unwrap();
    resolver.update(br#"{"a.js": "a.1.js"}"#).unwrap();
    let mut attributes = Attributes::new().with("defer", true).with("id", None::<&str>);
    attributes.set("title", String::from("t"));
    attributes.set_keyword("data_a", "1");
    assert_eq!(
        resolver.page().unwrap().with_nonce("n").script_tags(&["app"], &attributes).unwrap(),
        r#"<script src="/h/b/a.1.js" nonce="n" defer title="t" data-a="1"></script>"#
    );
}

fn _resolver<'r>(builder: Builder, status: Status, record: LogRecord) {
    shared::<(Resolver, Builder, Status, Snapshot, Text)>();
    value::<LogRecord>();
    let _: Builder = builder.clone().source("").verify_root("").dev_server("");
    let _: Result<Resolver> = Resolver::open("");
    let _: fn(&'r Resolver, &str) -> Result<Text> = Resolver::url;
    each!(fn(&'r Resolver, &str) -> Result<Option<Text>>: Resolver::get, Resolver::integrity);
    let _: fn(&'r Resolver, &str) -> Result<Arc<Entry>> = Resolver::entry;
    each!(Tags<&'r Resolver>: Resolver::script_tags, Resolver::style_tags);
    each!(fn(&'r Resolver) -> Result<Snapshot>: Resolver::manifest, Resolver::peek);
    let _: fn(&'r Resolver) -> Result<()> = Resolver::reload;
    let _: fn(&'r Resolver) -> Status = Resolver::status;
    each!(fn(&'r Resolver) -> bool: Resolver::is_poll_due, Resolver::has_log);
    let _: fn(&'r Resolver) = Resolver::poll;
    let _: fn(&'r Resolver) -> u64 = Resolver::generation;
    let _: fn(&'r Resolver) -> Vec<LogRecord> = Resolver::take_log;
    let _: (bool, String) = (record.is_error, record.message);
    let _: (u64, Option<&'static str>, Vec<PathBuf>, Option<SystemTime>) =
        (status.generation, status.format, status.sources, status.loaded_at);
    let _: (Option<Error>, Vec<String>, Reload, Option<String>) =
        (status.last_error, status.warnings, status.reload, status.dev_server);
}

fn _results(snapshot: Snapshot, text: Text) {
    fn is_text(_: &(impl Deref<Target = str> + AsRef<str> + Display + PartialEq<str>)) {}
    is_text(&text);
    let _: &str = text.as_str();
    let _: String = text.into();
    let _: &Manifest = &snapshot;
    let _: fn(Snapshot) -> Page = Snapshot::page;
    let _: Arc<Manifest> = snapshot.into();
}

fn _manifest<'m>(converted: Converted) {
    shared::<Manifest>();
    value::<Target>();
    let _: fn(&[u8]) -> Result<Manifest> = Manifest::from_slice;
    let _: fn(&[u8], &Options) -> Result<Manifest> = Manifest::from_slice_with;
    let _: fn(&'m Manifest, &str) -> Result<Cow<'m, str>> = Manifest::url;
    let _: fn(&'m Manifest, &str) -> Option<Cow<'m, str>> = Manifest::get;
    let _: fn(&'m Manifest, &str) -> Option<&'m str> = Manifest::integrity;
    let _: fn(&'m Manifest, &str) -> Option<Asset> = Manifest::asset;
    let _: fn(&'m Manifest, &str) -> Result<Arc<Entry>> = Manifest::entry;
    let _: fn(&'m Manifest, &str) -> Result<Option<Arc<Entry>>> = Manifest::stated_entry;
    let _: fn(&'m Manifest) -> Vec<&'m str> = Manifest::names;
    let _: fn(&'m Manifest) -> Vec<String> = Manifest::entry_names;
    let _: fn(&'m Manifest) -> &'static str = Manifest::format;
    let _: fn(&'m Manifest) -> Option<&'m str> = Manifest::dev_server;
    let _: fn(&'m Manifest) -> &'m [String] = Manifest::warnings;
    let _: fn(&'m Manifest) -> u64 = Manifest::generation;
    each!(Tags<&'m Manifest>: Manifest::script_tags, Manifest::style_tags);
    each!(fn(&'m Manifest, &Attributes) -> Result<String>: Manifest::import_map_tag, Manifest::runtime_tag);
    let _: fn(&'m Manifest, Target) -> Result<Converted> = Manifest::convert;
    let _: (String, Vec<String>) = (converted.json, converted.notes);
    let _ = [Target::Mix, Target::Sprockets, Target::Phoenix, Target::ImportMap];
    let _: Result<Target> = "".parse();
    let _: Vec<&'static str> = formats().collect();
}

fn _entry<'e>() {
    value::<(Asset, Entry)>();
    let _ = serde_json::to_string(&(Entry::default(), None::<Asset>));
    let _: fn(&'e Asset) -> &'e str = Asset::url;
    let _: fn(&'e Asset) -> Option<&'e str> = Asset::integrity;
    let _: fn(&'e Asset) -> bool = Asset::is_module;
    each!(fn(&'e Entry) -> &'e [Asset]: Entry::scripts, Entry::styles, Entry::preloads, Entry::in_order);
    let _: fn(&'e Entry) -> bool = Entry::is_inferred;
}

fn _page<'p>(page: Page, attribute: AttributeValue) {
    shared::<Page>();
    value::<(Attributes, AttributeValue)>();
    let _: (Page, usize) = (page.clone(), Page::LINK_HEADER_BUDGET);
    let _: fn(Arc<Manifest>) -> Page = Page::new;
    let _: fn(&'p Page) -> &'p Manifest = Page::manifest;
    let _: fn(&'p Page, &str) -> Result<Cow<'p, str>> = Page::url;
    let _: fn(&'p mut Page, &str) -> Result<()> = Page::require;
    each!(Tags<&'p mut Page>: Page::script_tags, Page::style_tags, Page::prefetch_tags);
    let _: fn(&'p Page, &Attributes) -> Result<String> = Page::import_map_tag;
    each!(fn(&'p mut Page, &Attributes) -> Result<String>: Page::runtime_tag, Page::react_refresh_tag);
    let _: fn(&'p mut Page, &str) -> bool = Page::claim;
    let _: fn(&'p Page) -> String = Page::link_header;
    let _: fn(&'p Page, usize) -> String = Page::link_header_within;
    let (AttributeValue::Omitted | AttributeValue::Bare | AttributeValue::Text(_)) = attribute;
}

fn _options(options: Options) {
    value::<(Options, Reload)>();
    let _: Result<Options> = Options::from_json("");
    let _: serde_json::Result<(Options, Reload)> = serde_json::from_str("");
    let _: [&'static str; 3] = [Reload::Poll, Reload::Watch, Reload::Off].map(Reload::as_str);
    let _: [Option<String>; 4] =
        [options.base_url, options.asset_host, options.format, options.dev_server];
    let _: [bool; 3] = [options.integrity, options.lazy, options.hot];
    let _: (BTreeMap<String, Vec<String>>, Reload, u64, Option<PathBuf>) =
        (options.entries, options.reload, options.poll_interval_ms, options.verify_root);
}

fn _error(error: Error) {
    use ErrorKind::*;
    value::<(Error, ErrorKind)>();
    let _: &dyn std::error::Error = &Error::invalid_option("");
    let _: (Option<&Path>, [Option<usize>; 2], &[String], &'static str) =
        (error.path(), [error.line(), error.column()], error.suggestions(), error.kind().as_str());
    // Programs may match every kind, so none can be added.
    let (AssetNotFound | EntryNotFound | ManifestNotFound | InvalidManifest | BuildNotReady
    | InvalidOption) = error.kind();
}

#[cfg(feature = "check")]
fn _check(report: Report, problem: Problem) {
    let _: Result<Report> = check(&[""], Path::new(""), Options::default());
    let _ = serde_json::to_string(&(Report::default(), problem.clone()));
    let _: ([usize; 2], Vec<Problem>, Vec<String>) =
        ([report.checked, report.remote], report.problems, report.warnings);
    let _: (&'static str, String, String) = (problem.kind, problem.subject, problem.message);
}
