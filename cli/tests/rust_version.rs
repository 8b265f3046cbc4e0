//! The stated Rust version. Clippy holds this workspace's own code to it.

use std::process::Command;

use serde_json::Value;

const STATED: &str = env!("CARGO_PKG_RUST_VERSION");

fn numbers(version: &str) -> [u32; 3] {
    let mut parts = version.split('.').map(|part| part.parse().unwrap());
    [(); 3].map(|()| parts.next().unwrap_or(0))
}

#[test]
fn no_locked_dependency_needs_a_newer_one() {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--locked", "--all-features", "--format-version=1"])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let needs = metadata["packages"].as_array().unwrap().iter().filter_map(|package| {
        Some((numbers(package["rust_version"].as_str()?), package["name"].as_str()?))
    });
    let (newest, name) = needs.max().unwrap();
    assert!(newest <= numbers(STATED), "{name} needs Rust {newest:?}, not {STATED}");
}

#[test]
fn the_readme_states_it() {
    let readme = include_str!("../../README.md");
    assert!(readme.contains(&format!("Rust {STATED} or later")));
}
