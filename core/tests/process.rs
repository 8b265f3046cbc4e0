//! Tests that change or count the state of a whole process, so each runs in one of its own.
#![cfg(target_os = "linux")]

mod support;

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;
use std::{env, thread};

use assetmap::{Reload, Resolver};
use support::*;

in_both_modes!(
    permission_denied,
    a_fork,
    a_fork_in_the_middle_of_a_reload,
    working_directory_changed,
    out_of_descriptors,
    a_folder_that_cannot_be_listed,
    an_unreadable_hot_file,
    a_manifest_that_awaits_its_files_is_read_no_more,
    dropping_leaves_nothing_behind
);

/// Runs the current test again in a new process, in which `test` runs.
fn isolated(test: impl FnOnce(&Site)) {
    if env::var_os("ASSETMAP_ISOLATED").is_some() {
        // SAFETY: plain system calls. Root could read any file, so it becomes `nobody`.
        assert!(unsafe {
            libc::geteuid() != 0
                || libc::setuid(65534) == 0 && libc::prctl(libc::PR_SET_DUMPABLE, 1) == 0
        });
        let site = Site::new();
        site.write("manifest.json", build(1));
        return test(&site);
    }
    let mut command = Command::new(env::current_exe().unwrap());
    let output = command
        .args(["--exact", thread::current().name().unwrap()])
        .env("ASSETMAP_ISOLATED", "1")
        .env_remove("TMPDIR")
        .output()
        .unwrap();
    assert_says(String::from_utf8_lossy(&output.stdout), "1 passed");
}

fn in_forked_child(work: impl FnOnce()) {
    // SAFETY: the child runs `work` and exits without returning into the test harness.
    unsafe {
        let child = libc::fork();
        if child == 0 {
            libc::alarm(60);
            libc::_exit(catch_unwind(AssertUnwindSafe(work)).is_err().into());
        }
        let mut status = -1;
        libc::waitpid(child, &mut status, 0);
        assert_eq!(status, 0, "the forked child failed");
    }
}

fn count(folder: &str) -> usize {
    fs::read_dir(folder).unwrap().count()
}

fn permission_denied(mode: Reload) {
    isolated(|site| {
        let resolver = site.open("manifest.json", mode);
        for (number, locked) in [(2, "manifest.json"), (3, "")] {
            let next = site.write("next", build(number));
            fs::set_permissions(&next, Permissions::from_mode(0o000)).unwrap();
            fs::rename(next, site.path("manifest.json")).unwrap();
            if locked.is_empty() {
                let file = fs::File::open(site.path("")).unwrap();
                file.set_permissions(Permissions::from_mode(0o000)).unwrap();
            }
            assert_keeps(&resolver, number - 1, "Permission denied");
            for name in [locked, "manifest.json"] {
                fs::set_permissions(site.path(name), Permissions::from_mode(0o700)).unwrap();
            }
            assert_adopts(&resolver, number);
        }
    });
}

fn a_fork(mode: Reload) {
    isolated(|site| {
        let resolver = site.open("manifest.json", mode);
        let mut unused_in_child = Some(site.open("manifest.json", mode));
        in_forked_child(|| {
            unused_in_child.take();
            for number in 2..4 {
                site.write("manifest.json", build(number));
                assert_adopts(&resolver, number);
            }
            assert_eq!(resolver.status().reload, mode);
        });
        site.write("manifest.json", build(4));
        assert_adopts(&resolver, 4);
        assert_adopts(&unused_in_child.unwrap(), 4);
    });
}

/// Stops a reload at the point where it reports a failure.
struct StallingLogger {
    must_stall: AtomicBool,
    is_stalled: AtomicBool,
    must_panic: AtomicBool,
}

static LOGGER: StallingLogger = StallingLogger {
    must_stall: AtomicBool::new(true),
    is_stalled: AtomicBool::new(false),
    must_panic: AtomicBool::new(false),
};

impl StallingLogger {
    fn install(&'static self) {
        log::set_logger(self).unwrap();
        log::set_max_level(log::LevelFilter::Error);
    }
}

impl log::Log for StallingLogger {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        if record.target() == "assetmap" {
            assert!(!self.must_panic.swap(false, SeqCst));
            self.is_stalled.store(true, SeqCst);
            eventually("the test lets go", || !self.must_stall.load(SeqCst));
        }
    }

    fn flush(&self) {}
}

fn a_fork_in_the_middle_of_a_reload(mode: Reload) {
    isolated(|site| {
        LOGGER.install();
        let resolver = site.open("manifest.json", mode);
        site.write("manifest.json", "{");
        thread::scope(|scope| {
            scope.spawn(|| assert_keeps(&resolver, 1, "cut short"));
            eventually("a reload is under way", || LOGGER.is_stalled.load(SeqCst));
            for _ in 0..20 {
                thread::sleep(Duration::from_millis(1));
                assert_eq!(resolver.url("a.js").unwrap(), "/a-1.js", "readers carry on");
            }
            in_forked_child(|| {
                LOGGER.must_stall.store(false, SeqCst);
                assert_keeps(&resolver, 1, "cut short");
                site.write("manifest.json", build(2));
                assert_adopts(&resolver, 2);
                resolver.reload().unwrap();
                site.write("manifest.json", "{");
            });
            LOGGER.must_stall.store(false, SeqCst);
        });
        site.write("manifest.json", build(3));
        assert_adopts(&resolver, 3);
    });
}

fn working_directory_changed(mode: Reload) {
    isolated(|site| {
        site.write("elsewhere/manifest.json", build(9));
        site.write("a-1.js", "");
        site.write("a-2.js", "");
        env::set_current_dir(site.path("")).unwrap();
        let resolver = Resolver::builder()
            .source("manifest.json")
            .verify_root(".")
            .reload(mode)
            .build()
            .unwrap();
        env::set_current_dir(site.path("elsewhere")).unwrap();
        site.write("manifest.json", build(2));
        assert_adopts(&resolver, 2);
    });
}

/// Opens files until the process may open no more.
fn hoard_descriptors() -> Vec<fs::File> {
    // SAFETY: the pointer is to a live value.
    assert_eq!(
        unsafe {
            libc::setrlimit(libc::RLIMIT_NOFILE, &libc::rlimit { rlim_cur: 64, rlim_max: 64 })
        },
        0
    );
    std::iter::from_fn(|| fs::File::open("/dev/null").ok()).collect()
}

fn out_of_descriptors(mode: Reload) {
    isolated(|site| {
        let resolver = site.open("manifest.json", mode);
        let next = site.write("next", build(2));
        let mut hoard = hoard_descriptors();
        fs::rename(next, site.path("manifest.json")).unwrap();
        // The watcher may have held a descriptor for a moment while the rest were taken.
        hoard.extend(hoard_descriptors());
        eventually("the read fails, or got in first", || {
            resolver.status().last_error.is_some() || resolver.generation() == 2
        });
        drop(hoard);
        assert_adopts(&resolver, 2);
    });
}

#[test]
fn watch_polls_when_no_watcher_can_be_had() {
    isolated(|site| {
        let mut hoard = hoard_descriptors();
        // Enough to read a file, and too few for a watcher.
        hoard.pop();
        let resolver = site.builder("manifest.json", Reload::Watch).build().unwrap();
        assert_eq!(resolver.status().reload, Reload::Poll);
        assert_says(&resolver.take_log()[0].message, "no watcher can be had");
        site.write("manifest.json", "");
        assert_keeps(&resolver, 1, "empty");
        site.write("manifest.json", build(2));
        assert_adopts(&resolver, 2);
    });
}

fn dropping_leaves_nothing_behind(mode: Reload) {
    isolated(|site| {
        let resources = || (count("/proc/self/task"), count("/proc/self/fd"));
        let before = resources();
        for number in 2..10 {
            let resolver = site.open("manifest.json", mode);
            assert_eq!(resources().0 > before.0, mode == Reload::Watch, "only watch uses threads");
            site.write("manifest.json", build(number));
            assert_adopts(&resolver, number);
        }
        eventually("all threads and descriptors are gone", || resources() == before);
    });
}

fn a_folder_that_cannot_be_listed(mode: Reload) {
    isolated(|site| {
        fs::set_permissions(site.path(""), Permissions::from_mode(0o311)).unwrap();
        let resolver = site.open("", mode);
        site.write("manifest.json", build(2));
        assert_adopts(&resolver, 2);
        fs::set_permissions(site.path(""), Permissions::from_mode(0o700)).unwrap();
    });
}

fn bytes_read() -> usize {
    let counters = fs::read_to_string("/proc/self/io").unwrap();
    counters.split_whitespace().nth(1).unwrap().parse().unwrap()
}

#[test]
fn a_program_that_wants_only_urls_reads_no_bundle() {
    isolated(|site| {
        let layers =
            [site.path("manifest.json"), site.write("other.json", r#"{"a.js": "/a-1.js"}"#)];
        site.write("a-1.js", "x".repeat(100_000));
        let before = bytes_read();
        let resolver = Resolver::builder().sources(layers).entry("b", ["a.js"]).build().unwrap();
        site.write("manifest.json", build(2));
        resolver.reload().unwrap();
        assert_adopts(&resolver, 1);
        resolver.url("b.js").unwrap_err();
        resolver.manifest().unwrap().stated_entry("a").unwrap();
        assert!(bytes_read() - before < 100_000);
        resolver.entry("a").unwrap();
        assert!(bytes_read() - before > 100_000);
    });
}

/// Asserts that lookups, each of which checks the files, come to read none of `size` bytes.
fn assert_comes_to_rest(resolver: &Resolver, size: usize) {
    eventually("the manifest is left alone", || {
        let before = bytes_read();
        for _ in 0..12 {
            thread::sleep(Duration::from_millis(10));
            resolver.poll();
        }
        bytes_read() - before < size
    });
}

fn an_unreadable_hot_file(mode: Reload) {
    isolated(|site| {
        site.write("mix-manifest.json", build(1) + &" ".repeat(100_000));
        fs::set_permissions(site.write("hot", ""), Permissions::from_mode(0o000)).unwrap();
        let resolver = site.open("", mode);
        assert_comes_to_rest(&resolver, 100_000);
        let [record] = &resolver.take_log()[..] else { panic!("not said exactly once") };
        assert_says(&record.message, "hot: cannot read it");
        assert_adopts(&resolver, 1);
    });
}

fn a_manifest_that_awaits_its_files_is_read_no_more(mode: Reload) {
    isolated(|site| {
        site.write("manifest.json", build(1) + &" ".repeat(100_000));
        let resolver =
            site.builder("", mode).verify_root(site.path("")).lazy(true).build().unwrap();
        assert_comes_to_rest(&resolver, 100_000);
        site.write("a-1.js", "");
        eventually("it is adopted", || resolver.url("a.js").is_ok_and(|url| url == "/a-1.js"));
    });
}

#[cfg(feature = "watch")]
mod the_watcher_and_its_host {
    use super::*;

    #[test]
    fn no_generation_of_forks_leaks_a_descriptor() {
        fn descend(site: &Site, resolver: &Resolver, descriptors: usize, depth: usize) {
            site.write("manifest.json", build(depth));
            assert_adopts(resolver, depth);
            assert_eq!(resolver.status().reload, Reload::Watch);
            eventually("no more are open", || count("/proc/self/fd") <= descriptors);
            if depth < 5 {
                in_forked_child(|| descend(site, resolver, descriptors, depth + 1));
            }
        }
        isolated(|site| {
            let before = count("/proc/self/fd");
            descend(site, &site.open("manifest.json", Reload::Watch), before + 2, 2);
        });
    }

    #[test]
    fn its_thread_takes_no_signal() {
        isolated(|site| {
            let _resolver = site.open("manifest.json", Reload::Watch);
            eventually("the thread has blocked SIGHUP, SIGINT and SIGTERM", || {
                fs::read_dir("/proc/self/task").unwrap().any(|task| {
                    let status = fs::read_to_string(task.unwrap().path().join("status")).unwrap();
                    let mask = status.split("SigBlk:").nth(1).unwrap().split_whitespace().next();
                    let blocked = u64::from_str_radix(mask.unwrap(), 16).unwrap();
                    status.contains("assetmap watch") && blocked & 0x4003 == 0x4003
                })
            });
        });
    }

    #[test]
    fn freeing_it_does_not_wait_for_a_reload() {
        isolated(|site| {
            LOGGER.install();
            let resolver = site.open("manifest.json", Reload::Watch);
            site.write("manifest.json", "{");
            eventually("a reload is under way", || LOGGER.is_stalled.load(SeqCst));
            let threads = count("/proc/self/task");
            drop(resolver);
            assert_eq!(count("/proc/self/task"), threads, "the thread is still at work");
            LOGGER.must_stall.store(false, SeqCst);
            eventually("the thread has ended", || count("/proc/self/task") < threads);
        });
    }

    #[test]
    fn after_its_panic_callers_poll() {
        isolated(|site| {
            LOGGER.install();
            LOGGER.must_panic.store(true, SeqCst);
            LOGGER.must_stall.store(false, SeqCst);
            let resolver = site.open("manifest.json", Reload::Watch);
            site.write("manifest.json", "{");
            eventually("the status says so", || resolver.status().reload == Reload::Poll);
            site.write("manifest.json", build(2));
            assert_adopts(&resolver, 2);
        });
    }
}
