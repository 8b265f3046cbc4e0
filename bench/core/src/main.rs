//! The core's rows. `bench/run.py` describes the arguments and the output.

mod heap;

use std::collections::HashMap;
use std::fs;
use std::hint::black_box;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use assetmap::{Manifest, Resolver};
use serde_json::Value;

const SIZES: [usize; 4] = [200, 2_000, 20_000, 200_000];

fn main() {
    let arguments: Vec<_> = std::env::args().collect();
    let (folder, rounds) = (Path::new(&arguments[1]), arguments[2].parse().unwrap());
    hits(folder, rounds);
    loads(folder, rounds);
    misses(rounds);
}

/// Nanoseconds for each of the `operations` that `work` does.
fn time(operations: usize, work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_nanos() as f64 / operations as f64
}

fn hits(folder: &Path, rounds: usize) {
    const PASSES: usize = 10_000;
    let path = folder.join("reloaded.json");
    let first = fs::read_to_string(folder.join("200/mix-manifest.json")).unwrap();
    fs::write(&path, &first).unwrap();
    let map: HashMap<String, String> = serde_json::from_str(&first).unwrap();
    let names: Vec<_> = map.keys().cloned().collect();
    let resolver = Resolver::open(&path).unwrap();
    assert!(names.iter().all(|name| resolver.url(name).unwrap() == map[name]));

    let operations = PASSES * names.len();
    let each_name = || (0..PASSES).flat_map(|_| &names).map(black_box);
    let ours = || each_name().for_each(|name| _ = black_box(resolver.url(name).unwrap().as_str()));
    let theirs = || each_name().for_each(|name| _ = black_box(map[name].as_str()));
    let on_threads = |count: usize, work: &(dyn Fn() + Sync)| {
        time(operations * count, || {
            thread::scope(|scope| (0..count).for_each(|_| _ = scope.spawn(work)))
        })
    };
    for _ in 0..rounds {
        println!("core-hit {} {}", time(operations, ours), time(operations, theirs));
        println!("core-threads {} {}", on_threads(2, &ours), on_threads(1, &ours));
        println!("map-threads {} {}", on_threads(2, &theirs), on_threads(1, &theirs));

        let (is_done, before) = (AtomicBool::new(false), resolver.generation());
        thread::scope(|scope| {
            scope.spawn(|| {
                for version in (0..100_000).take_while(|_| !is_done.load(Relaxed)) {
                    resolver
                        .update(first.replace("?id=", &format!("?{version}")).as_bytes())
                        .unwrap();
                    thread::sleep(Duration::from_millis(5));
                }
            });
            println!("core-threads-reloading {} {}", on_threads(2, &ours), on_threads(1, &ours));
            is_done.store(true, Relaxed);
        });
        assert!(resolver.generation() > before);
        resolver.update(first.as_bytes()).unwrap();
    }
}

fn loads(folder: &Path, rounds: usize) {
    let files =
        SIZES.map(|size| fs::read(folder.join(format!("{size}/mix-manifest.json"))).unwrap());
    for (size, bytes) in SIZES.iter().zip(&files) {
        let value: Value = serde_json::from_slice(bytes).unwrap();
        let (manifest, retained) = heap::retained_by(|| Manifest::from_slice(bytes).unwrap());
        assert!(
            value
                .as_object()
                .unwrap()
                .iter()
                .all(|(name, url)| *url == *manifest.url(name).unwrap())
        );
        if rounds > 0 {
            println!("memory-{size} {retained} {}", bytes.len());
        }
    }
    for _ in 0..rounds {
        let mut smaller = None;
        for (size, bytes) in SIZES.iter().zip(&files) {
            let loads = 400_000 / size;
            // Untimed, since the allocator first tidies up after the size before.
            drop(Manifest::from_slice(bytes));
            let ours = time(loads, || {
                (0..loads).for_each(|_| drop(black_box(Manifest::from_slice(bytes))))
            });
            let theirs = time(loads, || {
                (0..loads).for_each(|_| drop(black_box(serde_json::from_slice::<Value>(bytes))))
            });
            println!("load-{size} {ours} {theirs}");
            if let Some((our_last, their_last)) = smaller.replace((ours, theirs)) {
                println!("growth-{size} {ours} {our_last}");
                println!("value-growth-{size} {theirs} {their_last}");
            }
        }
    }
}

/// With 52-character names, each of which a miss must compare for its suggestions.
fn misses(rounds: usize) {
    let name = |index: usize| {
        let hash = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        format!("js/components/dashboard/widgets/{hash:016x}.mjs")
    };
    for size in [2_000, 20_000] {
        let urls = (0..size).map(|index| (name(index), format!("/{}?id={index}", name(index))));
        let bytes = Value::from_iter(urls).to_string().into_bytes();
        let unknown: Vec<_> = (0..20).map(|index| name(index).replace(".mjs", ".cjs")).collect();
        let load = || Manifest::from_slice(&bytes).unwrap();
        assert_eq!(load().url(&unknown[7]).unwrap_err().suggestions()[0], name(7));
        for _ in 0..rounds {
            let manifest = load();
            let miss_each = || unknown.iter().for_each(|name| _ = black_box(manifest.url(name)));
            let loading = time(20, || (0..20).for_each(|_| drop(black_box(load()))));
            println!("miss-{size} {} {loading}", time(20, miss_each));
            println!("repeated-miss-{size} {} {loading}", time(20, miss_each));
        }
    }
}
