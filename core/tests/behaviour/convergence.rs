//! A model test of reloading: random file operations under a running resolver, with a freshly
//! opened one as the oracle.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use assetmap::{Builder, Reload, Resolver};
use fastrand::Rng;

use crate::support::*;

crate::in_both_modes!(a_running_resolver_comes_to_answer_as_a_fresh_one);

const THREADS: u64 = 24;
const NAMES: [&str; 8] = [
    "mix-manifest.json",
    ".vite/manifest.json",
    "asset-manifest.json",
    "entrypoints.json",
    ".sprockets-manifest-0.json",
    ".sprockets-manifest-1.json",
    "manifest.json",
    "manifest.yml",
];

/// `ASSETMAP_SEEDS` runs more.
fn a_running_resolver_comes_to_answer_as_a_fresh_one(mode: Reload) {
    let seeds = std::env::var("ASSETMAP_SEEDS").map_or(120, |count| count.parse().unwrap());
    thread::scope(|scope| {
        for first in 0..THREADS {
            scope.spawn(move || {
                (first..seeds).step_by(THREADS as usize).for_each(|seed| run(seed, mode))
            });
        }
    });
}

fn run(seed: u64, mode: Reload) {
    let mut world = World::new(seed, mode);
    let running = world.builder().reload(mode).build().unwrap();
    for _ in 0..3 {
        for _ in 0..world.random.usize(1..6) {
            world.step(&running);
            if world.random.bool() {
                world.observe(&running);
            }
        }
        world.assert_converges(&running);
    }
}

/// A complete manifest, in which both assets have one number.
fn text(name: &str, number: usize) -> String {
    let (a, z) = (format!("/a-{number}.js"), format!("/z-{number}.js"));
    match name {
        "manifest.yml" => format!("a.js: {a}\nz.js: {z}\n"),
        "entrypoints.json" => format!(r#"{{"entrypoints": {{"a": {{"js": ["{z}", "{a}"]}}}}}}"#),
        ".vite/manifest.json" => {
            format!(r#"{{"a.js": {{"file": "{a}"}}, "z.js": {{"file": "{z}"}}}}"#)
        }
        "asset-manifest.json" => format!(r#"{{"files": {{"a.js": "{a}", "z.js": "{z}"}}}}"#),
        _ if name.starts_with(".sprockets") => {
            format!(r#"{{"assets": {{"a.js": "{a}", "z.js": "{z}"}}, "files": {{}}}}"#)
        }
        _ => format!(r#"{{"a.js": "{a}", "z.js": "{z}"}}"#),
    }
}

struct World {
    site: Site,
    random: Rng,
    /// What the resolver is given: the release's folder, or one file in it.
    source: &'static str,
    verifies: bool,
    release: usize,
    complete: BTreeSet<usize>,
    /// The step at which each path was last written or deleted.
    touched: HashMap<String, usize>,
    /// The machine stalled in the middle of a write for longer than a resolver waits.
    has_stalled: bool,
    history: Vec<String>,
}

impl World {
    fn new(seed: u64, mode: Reload) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut world = Self {
            site: Site::new(),
            source: random.choice(["", "", "", "manifest.json", "manifest.yml"]).unwrap(),
            verifies: random.u8(..4) == 0,
            random,
            release: 0,
            complete: BTreeSet::new(),
            touched: HashMap::new(),
            has_stalled: false,
            history: vec![format!("seed {seed} in {mode:?}")],
        };
        for release in [2, 1, 0] {
            world.release = release;
            let name = world.any_name();
            world.write(if name == "entrypoints.json" { "manifest.json" } else { name });
            world.write_bundles();
        }
        world.site.link("current", "r0");
        world
    }

    fn builder(&self) -> Builder {
        let source = self.site.path("current").join(self.source);
        let builder = Resolver::builder().source(source.components().as_path()).poll_interval_ms(0);
        if self.verifies { builder.verify_root(self.site.path("current")) } else { builder }
    }

    fn any_name(&mut self) -> &'static str {
        if self.source.is_empty() { self.random.choice(NAMES).unwrap() } else { self.source }
    }

    fn existing_name(&mut self) -> Option<&'static str> {
        let exists = |name: &&str| self.site.path(&format!("r{}/{name}", self.release)).exists();
        self.random.choice(NAMES.into_iter().filter(exists).collect::<Vec<_>>())
    }

    /// Records an operation on a file of the current release, and gives the file's path.
    fn touch(&mut self, operation: &str, name: &str) -> String {
        let path = format!("r{}/{name}", self.release);
        self.history.push(format!("{operation} {path}"));
        self.touched.insert(path.clone(), self.history.len());
        path
    }

    fn write(&mut self, name: &str) {
        let (path, number) = (self.touch("write", name), self.history.len());
        self.complete.insert(number);
        self.site.write(&path, text(name, number));
    }

    fn write_bundles(&mut self) {
        self.history.push("bundles".to_owned());
        for number in self.complete.iter().filter(|_| self.verifies) {
            for name in ["a", "z"] {
                self.site.write(&format!("r{}/{name}-{number}.js", self.release), "");
            }
        }
    }

    fn step(&mut self, running: &Resolver) {
        let (name, existing) = (self.any_name(), self.existing_name());
        match (self.random.u8(..12), existing) {
            (0, Some(name)) => self.write_in_two_pieces(name, running),
            (1, Some(name)) => {
                let (path, number) = (self.touch("truncate", name), self.history.len());
                let kept = if name.ends_with(".yml") { 0 } else { self.random.usize(..30) };
                self.site.write(&path, &text(name, number)[..kept]);
            }
            (2 | 3, Some(name)) => {
                let path = self.touch("delete", name);
                fs::remove_file(self.site.path(&path)).unwrap();
            }
            (4, Some(old)) if old != name => {
                let (old, new) = (self.touch("rename", old), self.touch("to", name));
                self.touched.insert(old.clone(), self.history.len());
                fs::create_dir_all(self.site.path(&new).parent().unwrap()).unwrap();
                fs::rename(self.site.path(&old), self.site.path(&new)).unwrap();
            }
            (5 | 6, _) => {
                self.release = self.random.usize(..3);
                self.history.push(format!("swap to r{}", self.release));
                self.site.link("current", &format!("r{}", self.release));
            }
            (7, _) => {
                let (path, number) =
                    (self.touch("replace with an old mtime", name), self.history.len());
                self.complete.insert(number);
                let next = self.site.write("next", text(name, number));
                let seconds = self.random.choice([0, 1_000_000]).unwrap();
                let time = SystemTime::UNIX_EPOCH + Duration::from_secs(seconds);
                File::open(&next).unwrap().set_modified(time).unwrap();
                fs::create_dir_all(self.site.path(&path).parent().unwrap()).unwrap();
                fs::rename(next, self.site.path(&path)).unwrap();
            }
            (8, _) => {
                let path = self.touch("toggle", "hot");
                if fs::remove_file(self.site.path(&path)).is_err() {
                    self.site.write(&path, "http://localhost:5173");
                }
            }
            (9, _) => self.write_bundles(),
            _ => self.write(name),
        }
    }

    fn write_in_two_pieces(&mut self, name: &str, running: &Resolver) {
        let (path, number) = (self.touch("write in pieces", name), self.history.len());
        let (text, start) = (text(name, number), Instant::now());
        // YAML is cut where it is still valid.
        self.site.write(&path, &text[..text.find('\n').unwrap_or(text.len() / 2)]);
        thread::sleep(Duration::from_millis(15));
        running.poll();
        thread::sleep(Duration::from_millis(15));
        let served = answers(running);
        self.site.write(&path, text);
        self.has_stalled |= start.elapsed() > Duration::from_millis(400);
        self.assert_complete(&served);
        self.complete.insert(number);
    }

    fn observe(&self, running: &Resolver) -> Answers {
        let served = answers(running);
        self.assert_complete(&served);
        served
    }

    fn assert_complete(&self, served: &Answers) {
        let number = |url: &Option<String>| {
            url.as_ref()?.rsplit_once('-')?.1.strip_suffix(".js")?.parse::<usize>().ok()
        };
        let is_complete = number(&served.a) == number(&served.z)
            && number(&served.a).is_none_or(|number| self.complete.contains(&number));
        assert!(is_complete || self.has_stalled, "{served:?} after {:#?}", self.history);
    }

    fn assert_converges(&mut self, running: &Resolver) {
        self.history.push("wait".to_owned());
        let fresh = self.builder().lazy(true).build().unwrap();
        let fresh_fails = fresh.status().last_error.is_some();
        let deadline = Instant::now() + Duration::from_secs(20);
        loop {
            let (served, status) = (self.observe(running), running.status());
            let has_converged = match status.last_error {
                Some(_) => fresh_fails || self.is_leftover(&fresh, running),
                None => !fresh_fails && served == answers(&fresh),
            };
            if has_converged {
                return;
            }
            let oracle = fresh.status();
            assert!(Instant::now() < deadline, "{status:#?} {oracle:#?} {:#?}", self.history);
            thread::sleep(Duration::from_millis(10));
        }
    }

    /// The one exception: what a fresh resolver finds was there before the served file went.
    fn is_leftover(&self, fresh: &Resolver, running: &Resolver) -> bool {
        let touched = |resolver: &Resolver| {
            let path = resolver.status().sources.into_iter().next()?;
            let name = path.strip_prefix(self.site.path("current")).ok()?.display();
            Some((self.touched.get(&format!("r{}/{name}", self.release))?, path.exists()))
        };
        matches!((touched(fresh), touched(running)), (Some((found, _)), Some((gone, false))) if found < gone)
    }
}

#[derive(Debug, PartialEq)]
struct Answers {
    a: Option<String>,
    z: Option<String>,
    stated_entry: Option<Vec<String>>,
}

/// No lookup may fail, whatever is on disk.
fn answers(resolver: &Resolver) -> Answers {
    let manifest = resolver.manifest().unwrap();
    // With no manifest, only the last good one can tell that the dev server is Mix's.
    let url = |name| manifest.get(name).map(|url| url.trim_start_matches("http:").to_owned());
    let entry = manifest.stated_entry("a").unwrap().filter(|_| manifest.dev_server().is_none());
    let scripts = entry.map(|entry| urls(entry.scripts()).into_iter().map(String::from).collect());
    Answers { a: url("a.js"), z: url("z.js"), stated_entry: scripts }
}
