//! Memory follows the file's size. One test, since the allocator counts the whole process.

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use assetmap::{Manifest, Resolver, Target};
use support::*;

const MIB: usize = 1 << 20;

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call is passed to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(IN_USE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[track_caller]
fn assert_within(mebibytes: usize, what: &str, work: impl FnOnce()) {
    let before = IN_USE.load(Relaxed);
    PEAK.store(before, Relaxed);
    work();
    let used = (PEAK.load(Relaxed) - before) / MIB;
    assert!(used < mebibytes, "{what} took {used} MiB");
}

/// Entries that all import one chunk, which imports the rest.
fn shared_chunks(entries: usize, chunks: usize) -> String {
    let keys: Vec<_> = (0..chunks).map(|index| format!("_{index}.js")).collect();
    let chunks = keys.iter().map(|key| format!(r#""{key}": {{"file": "assets/chunk{key}"}}"#));
    let entries = (0..entries).map(|index| {
        format!(r#""{index}.js": {{"file": "assets/{index}.js", "isEntry": true, "imports": ["_all.js"]}}"#)
    });
    let all = format!(r#""_all.js": {{"file": "all.js", "imports": {keys:?}}}"#);
    object(chunks.chain(entries).chain([all]))
}

fn import_chain(length: usize) -> String {
    object((0..length).map(|index| {
        let import = index.saturating_sub(1);
        format!(
            r#""{index}.js": {{"file": "{index}.js", "isEntry": true, "imports": ["{import}.js"]}}"#
        )
    }))
}

/// Opens a manifest as two layers, prefetches all of it, and uses every fifth entry.
fn use_in_every_way(text: &str, files: usize) {
    let site = Site::new();
    let layers = ["a.json", "b.json"].map(|name| site.write(name, text));
    let resolver = Resolver::builder().sources(layers).build().unwrap();
    assert_eq!(resolver.page().unwrap().prefetch_tags(&[], NONE).unwrap().lines().count(), files);
    let (manifest, mut page) = (resolver.manifest().unwrap(), resolver.page().unwrap());
    for name in manifest.entry_names().iter().step_by(5) {
        page.require(name).unwrap();
    }
    assert!(page.script_tags(&[], NONE).unwrap().lines().count() > files / 5);
    manifest.convert(Target::Mix).unwrap();
}

fn refused(text: &str, cause: &str) {
    assert_says(Manifest::from_slice(text.as_bytes()).unwrap_err(), cause);
}

#[test]
fn memory_is_bounded() {
    assert_within(50, "shared chunks", || use_in_every_way(&shared_chunks(10_000, 500), 10_501));
    assert_within(50, "a chain", || use_in_every_way(&import_chain(3_000), 3_000));

    let (long, files) = ("x".repeat(8000), vec!["a.js"; 150_000]);
    for (what, text) in [
        (
            "a long chunk name",
            format!(r#"{{"{long}": {{"css": {files:?}}}}}"#).replace("a.js", "a.css"),
        ),
        (
            "a long public path",
            format!(r#"{{"publicPath": "/{long}/", "entrypoints": {files:?}}}"#),
        ),
    ] {
        // Each name differs, or the lists would be read as entries.
        let text: String =
            text.split("a.").enumerate().map(|(n, part)| format!("{part}{n}.")).collect();
        let text = text.trim_end_matches(|c: char| c != '}');
        assert_within(100, what, || refused(text, "too large: the limit"));
    }
    let lists = format!("[{}0]", "[0],".repeat(2_100_000));
    assert_within(600, "tiny lists", || refused(&lists, "too many values"));
    let yaml = format!("- [{}0]", "0,".repeat(5 * MIB));
    assert_within(20, "a YAML list", || refused(&yaml, "the limit is 256 KiB"));

    let assets = manifest(&build(1));
    assert_within(2, "endless misses", || {
        (0..20_000).for_each(|number| assert!(assets.url(&format!("{number}.js")).is_err()));
        (0..200).for_each(|number| assert!(assets.url(&format!("{number}{long}{long}")).is_err()));
    });
}
