//! Helpers for every test binary.
#![allow(dead_code)]

pub mod exercise;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use assetmap::{Asset, Attributes, Builder, Manifest, Options, Reload, Resolver};

pub const NONE: &Attributes = &Attributes::new();

pub fn manifest(json: &str) -> Manifest {
    Manifest::from_slice(json.as_bytes()).unwrap()
}

pub fn manifest_with(json: &str, options: &str) -> Manifest {
    Manifest::from_slice_with(json.as_bytes(), &Options::from_json(options).unwrap()).unwrap()
}

pub fn object(members: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", members.collect::<Vec<_>>().join(","))
}

pub fn urls(assets: &[Asset]) -> Vec<&str> {
    assets.iter().map(Asset::url).collect()
}

#[track_caller]
pub fn assert_says(text: impl ToString, expected: &str) {
    let text = text.to_string();
    assert!(text.contains(expected), "{text:?} does not say {expected:?}");
}

pub fn corpus_folder() -> PathBuf {
    std::path::absolute(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/corpus")).unwrap()
}

/// Each folder of the corpus, with its `expected.json`.
pub fn corpus() -> Vec<(PathBuf, serde_json::Value)> {
    let mut cases: Vec<_> = fs::read_dir(corpus_folder())
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir())
        .collect();
    cases.sort();
    assert!(cases.len() >= 75, "part of the corpus is missing");
    let expected = |case: &Path| {
        serde_json::from_slice(&fs::read(case.join("expected.json")).unwrap()).unwrap()
    };
    cases.into_iter().map(|case| (case.clone(), expected(&case))).collect()
}

/// A folder to build and deploy in.
pub struct Site(tempfile::TempDir);

impl Site {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    /// Points a symlink at `target` in one step, as deploy tools do.
    #[cfg(unix)]
    pub fn link(&self, name: &str, target: &str) {
        std::os::unix::fs::symlink(target, self.path("next-link")).unwrap();
        fs::rename(self.path("next-link"), self.path(name)).unwrap();
    }

    /// Windows refuses while the old file is being read, so tools there try again.
    pub fn replace(&self, name: &str, content: impl AsRef<[u8]>) {
        let next = self.write("next", content);
        eventually("the file is replaced", || fs::rename(&next, self.path(name)).is_ok());
    }

    pub fn builder(&self, name: &str, mode: Reload) -> Builder {
        Resolver::builder().source(self.path(name)).reload(mode).poll_interval_ms(5)
    }

    pub fn open(&self, name: &str, mode: Reload) -> Resolver {
        let resolver = self.builder(name, mode).build().unwrap();
        assert_eq!(resolver.status().reload, mode);
        resolver
    }
}

pub fn set_modified(path: &Path, time: SystemTime) {
    fs::File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
}

/// A manifest in which `a.js` is `/a-<number>.js`.
pub fn build(number: usize) -> String {
    format!(r#"{{"a.js": "/a-{number}.js"}}"#)
}

#[track_caller]
pub fn eventually(what: &str, mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(20);
    while !condition() {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(2));
    }
}

/// No lookup may fail on the way, and the last error must clear.
#[track_caller]
pub fn assert_adopts(resolver: &Resolver, number: usize) {
    let url = format!("/a-{number}.js");
    eventually(&format!("{url} is served"), || {
        resolver.url("a.js").unwrap() == url && resolver.status().last_error.is_none()
    });
}

#[track_caller]
pub fn assert_keeps(resolver: &Resolver, number: usize, cause: &str) {
    eventually(&format!("the status says {cause:?}"), || {
        let error = resolver.status().last_error;
        assert_eq!(resolver.url("a.js").unwrap(), format!("/a-{number}.js"));
        error.is_some_and(|error| error.to_string().contains(cause))
    });
}

/// Declares each test once for `poll` and once for `watch`.
#[macro_export]
macro_rules! in_both_modes {
    ($($(#[$only:meta])* $test:ident),* $(,)?) => {
        mod poll {
            $($(#[$only])* #[test] fn $test() { super::$test(assetmap::Reload::Poll) })*
        }
        #[cfg(feature = "watch")]
        mod watch {
            $($(#[$only])* #[test] fn $test() { super::$test(assetmap::Reload::Watch) })*
        }
    };
}
