//! Its own binary, because it replaces the allocator.

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use assetmap::Reload;
use support::*;

thread_local! {
    #[allow(clippy::missing_const_for_thread_local, reason = "it errs for Windows")]
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_hit_allocates_nothing() {
    let site = Site::new();
    site.write(
        "1.json",
        r#"{"/js/a.js": {"src": "/js/a.1.js", "integrity": "sha256-AAAA"}, "css\\b.css": "b.css"}"#,
    );
    site.write("2.json", r#"{"entrypoints": {"app": ["/js/a.1.js"]}}"#);
    for mode in [Reload::Poll, Reload::Watch, Reload::Off] {
        let resolver = site
            .builder("1.json", mode)
            .source(site.path("2.json"))
            .poll_interval_ms(3_600_000)
            .build()
            .unwrap();
        let look_up = || {
            for name in ["/js/a.js", "js/a.js", "./js/a.js"] {
                assert_eq!(resolver.url(name).unwrap(), "/js/a.1.js");
                assert_eq!(resolver.integrity(name).unwrap().unwrap(), "sha256-AAAA");
            }
            assert_eq!(resolver.get("css/b.css").unwrap().unwrap(), "/b.css");
            assert_eq!(resolver.manifest().unwrap().url("css\\b.css").unwrap(), "/b.css");
            assert_eq!(resolver.entry("app").unwrap().scripts().len(), 1);
        };
        // The first use expands the entry.
        look_up();
        let before = ALLOCATIONS.get();
        (0..100).for_each(|_| look_up());
        assert_eq!(ALLOCATIONS.get(), before);
        drop(resolver.url("js/a.js?x"));
        assert!(ALLOCATIONS.get() > before, "the counter counts");
    }
}
