//! Paths as each system spells them, and files that a bundler is replacing.

use std::time::Duration;
use std::{fs, thread};

use assetmap::{ErrorKind, Reload, Resolver};

use crate::support::{Site, assert_adopts, assert_says, build};

crate::in_both_modes!(a_folder_with_any_name_is_followed);

fn a_folder_with_any_name_is_followed(mode: Reload) {
    let site = Site::new();
    // Longer than the 260 characters that Windows once allowed.
    let folder = format!("büro 構築 🛠/{}/{}", "a".repeat(150), "b".repeat(150));
    site.write(&format!("{folder}/manifest.json"), build(1));
    let resolver = site.open(&folder, mode);
    site.write(&format!("{folder}/manifest.json"), build(2));
    assert_adopts(&resolver, 2);
}

#[test]
fn a_file_with_any_name_is_found() {
    let site = Site::new();
    site.write("構築/manifest.json", r#"{"a.css": "/%C3%A9/🛠.css"}"#);
    let style = site.write("構築/é/🛠.css", "a{}");
    let manifest = Resolver::open(site.path("構築")).unwrap().manifest().unwrap();
    assert_eq!(manifest.path("a.css").unwrap(), style);
}

/// On Windows, any open handle would.
#[test]
fn polling_never_stops_a_rename() {
    let site = Site::new();
    let manifest = site.write("manifest.json", build(0));
    let resolver = site.builder("", Reload::Poll).poll_interval_ms(0).build().unwrap();
    for number in 1..20 {
        let next = site.write("next", build(number));
        // A version is read once more when its stamp can be trusted.
        thread::sleep(Duration::from_millis(30));
        resolver.url("a.js").unwrap();
        thread::scope(|scope| {
            let renaming = scope.spawn(|| fs::rename(&next, &manifest).unwrap());
            while !renaming.is_finished() {
                resolver.url("a.js").unwrap();
            }
        });
        assert_adopts(&resolver, number);
    }
}

#[test]
fn no_spelling_of_a_url_leads_out_of_the_build() {
    let site = Site::new();
    let secret = site.write("secret.css", "x").to_str().unwrap().replace('\\', "%5C");
    let values =
        ["/..%5Csecret.css", "/x%5C..%5C..%5Csecret.css", "/a.css:stream", "/NUL", "/*.css"];
    let values = values.into_iter().map(str::to_owned).chain([format!("/{secret}")]);
    site.write("dist/a.css", "");
    site.write("dist/x/a.css", "");
    for value in values {
        site.write("dist/manifest.json", format!(r#"{{"s.css": "{value}", "a.css": "/a.css"}}"#));
        let manifest = Resolver::open(site.path("dist")).unwrap().manifest().unwrap();
        assert_says(manifest.content("s.css").unwrap_err(), "has no file");
    }
}

#[test]
fn a_name_that_the_system_forbids_is_a_missing_manifest() {
    let error = Resolver::open(Site::new().path("what?/manifest.json")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ManifestNotFound);
}

#[cfg(windows)]
#[test]
fn a_drive_letter_takes_either_slash_any_case_and_the_verbatim_prefix() {
    let site = Site::new();
    site.write("Static/build/manifest.json", r#"{"a.js": "a-1.js"}"#);
    let path = site.path("Static").to_str().unwrap().to_owned();
    assert_eq!(&path[1..3], r":\");
    let spellings = [path.replace('\\', "/"), path.to_lowercase(), format!(r"\\?\{path}")];
    for folder in spellings {
        let builder = Resolver::builder().source(format!(r"{folder}\build"));
        let resolver = builder.static_folder(&path, "/static").confine_to([&path]).build().unwrap();
        assert_eq!(resolver.url("a.js").unwrap(), "/static/build/a-1.js", "{folder}");
    }
}

#[cfg(windows)]
#[test]
fn a_writer_that_locks_the_file_costs_no_version() {
    use std::io::Write;
    use std::os::windows::fs::OpenOptionsExt;

    let site = Site::new();
    let manifest = site.write("manifest.json", build(1));
    let resolver = site.open("manifest.json", Reload::Poll);
    let mut locked = fs::File::options().write(true).share_mode(0).open(manifest).unwrap();
    locked.write_all(build(22).as_bytes()).unwrap();
    crate::support::assert_keeps(&resolver, 1, "cannot read it");
    drop(locked);
    assert_adopts(&resolver, 22);
}
