//! The command, as a script meets it.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

const MIX: &str = r#"{"/js/app.js": "/js/app.js?id=1", "/js/manifest.js": "/js/manifest.js?id=2", "/css/app.css": "/css/app.css?id=3"}"#;
const EMPTY_SHA256: &str = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=";

struct Project(TempDir);

impl Project {
    fn with(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, content)| project.write(name, content));
        project
    }

    fn write(&self, name: &str, content: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// The exit status, standard output and standard error.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        run_in(self.0.path(), arguments)
    }

    #[track_caller]
    fn output(&self, arguments: &str) -> String {
        let (status, stdout, stderr) = self.run(arguments);
        assert_eq!(status, 0, "{stdout}{stderr}");
        stdout
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(arguments).1).unwrap()
    }

    fn problems(&self, arguments: &str) -> Vec<String> {
        let report = self.json(&format!("check {arguments} --json"));
        let kinds: Vec<_> = report["problems"]
            .as_array()
            .unwrap()
            .iter()
            .map(|problem| problem["kind"].as_str().unwrap().to_owned())
            .collect();
        assert_eq!(report["ok"], kinds.is_empty());
        assert_eq!(self.run(&format!("check {arguments}")).0, i32::from(!kinds.is_empty()));
        kinds
    }
}

fn command(folder: &Path, arguments: &str) -> Command {
    // An emulator runs the tests, but not the programs that they start.
    let emulator = std::env::var("ASSETMAP_EMULATOR").ok();
    let mut words = emulator.into_iter().chain([env!("CARGO_BIN_EXE_assetmap").to_owned()]);
    let mut command = Command::new(words.next().unwrap());
    command.args(words);
    command.current_dir(folder).args(arguments.split_whitespace());
    command
}

fn run_in(folder: &Path, arguments: &str) -> (i32, String, String) {
    let output = command(folder, arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn the_readme_shows_what_its_commands_print() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let readme = fs::read_to_string(root.join("README.md")).unwrap();
    let examples: Vec<_> = readme.split("$ cargo run -q -- ").skip(1).collect();
    assert_eq!(examples.len(), 1);
    for example in examples {
        let (arguments, shown) = example.split("```").next().unwrap().split_once('\n').unwrap();
        assert_eq!(run_in(&root, arguments), (0, shown.to_owned(), String::new()));
    }
}

#[test]
fn url_and_tags_take_options_as_flags() {
    let project =
        Project::with(&[("mix-manifest.json", MIX), ("more.json", r#"{"x.js": "x.1.js"}"#)]);
    assert_eq!(
        project.output("url . js/app.js x.js --layer more.json --base-url /b --asset-host //cdn"),
        "//cdn/js/app.js?id=1\n//cdn/b/x.1.js\n"
    );
    assert_eq!(
        project.output("tags . site --entries site=js/app.js,css/app.css --script-attr defer --style-attr media=print --nonce n"),
        "<link rel=\"stylesheet\" href=\"/css/app.css?id=3\" nonce=\"n\" media=\"print\">\n<script src=\"/js/app.js?id=1\" nonce=\"n\" defer></script>\n"
    );
}

#[test]
fn entry_and_inspect_print_the_documented_json() {
    let project = Project::with(&[(
        "m.json",
        r#"{"a.js": {"src": "/a.1.js", "integrity": "sha256-AAAA"}, "b.css": "/b.css", "c.js": 1}"#,
    )]);
    let (a, b) = (
        json!({"url": "/a.1.js", "integrity": "sha256-AAAA"}),
        json!({"url": "/b.css", "integrity": null}),
    );
    let mut entry = json!({"scripts": [a], "styles": [], "preloads": []});
    assert_eq!(project.json("entry m.json a --json"), entry);
    entry["origin"] = json!("names");
    let folder = project.0.path();
    let folder = if cfg!(unix) { folder.canonicalize().unwrap() } else { folder.to_owned() };
    assert_eq!(
        project.json("inspect m.json --json"),
        json!({
            "format": "webpack",
            "assets": {"a.js": a, "b.css": b},
            "entries": {"a": entry, "b": {"scripts": [], "styles": [b], "preloads": [], "origin": "names"}},
            "refused": {},
            "warnings": [format!(r#"{}: skipped a number in "c.js", where a URL should be"#, folder.join("m.json").display())],
        })
    );
    let readable = project.output("inspect m.json");
    for line in [
        "Format: webpack",
        "  a.js   /a.1.js  (integrity)",
        "  a (inferred from chunk names)",
        "    script  /a.1.js",
        "Warnings (1):",
    ] {
        assert!(readable.lines().any(|printed| printed == line), "{line:?} in {readable}");
    }
}

#[test]
fn exit_statuses_tell_failures_apart() {
    let project = Project::with(&[
        ("m.json", MIX),
        ("bad.json", "{"),
        ("stats.json", r#"{"status": "compile"}"#),
    ]);
    for (arguments, status, cause) in [
        ("url m.json js/app.js js/ap.js", 1, "Did you mean"),
        ("tags m.json nope", 1, "no entry"),
        ("url m.json", 2, "Usage"),
        ("url m.json a --asset-host cdn", 2, "asset_host"),
        ("convert m.json --to grunt", 2, "import-map"),
        ("check m.json --root nowhere", 2, "not a folder"),
        ("inspect gone.json", 3, "gone.json"),
        ("inspect bad.json", 3, "line 1"),
        ("check stats.json --root .", 3, "compiling"),
    ] {
        let (actual, stdout, stderr) = project.run(arguments);
        assert_eq!((actual, stdout.as_str()), (status, ""), "{arguments}");
        assert!(stderr.contains(cause), "{stderr}");
    }
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let project = Project::with(&[("m.json", MIX)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = command(project.0.path(), "inspect m.json")
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn check_finds_absent_files_and_wrong_digests() {
    let manifest = json!({"a.js": {"src": "/build/a.js", "integrity": EMPTY_SHA256}, "b.css": "/build/b.css?id=1", "c.js": "https://cdn.example/c.js"});
    let project =
        Project::with(&[("m.json", &manifest.to_string()), ("public/build/a.js", "changed")]);
    assert_eq!(project.problems("m.json --root public"), ["digest-mismatch", "absent"]);
    project.write("public/build/a.js", "");
    project.write("public/build/b.css", "");
    for root in ["public", "public/build"] {
        assert_eq!(
            project.output(&format!("check m.json --root {root}")),
            "ok: 2 files checked, 1 on other hosts, 0 problems, 0 warnings\n"
        );
    }
    assert_eq!(project.problems("m.json --root public --entries app=gone.js"), ["unusable-entry"]);
}

#[test]
fn check_compares_only_the_strongest_digest_as_browsers_do() {
    const EMPTY_SHA384: &str =
        "sha384-OLBgp1GsljhM2TJ+sbHjaiH9txEUvgdDTAzHv2P24donTt6/529l+9Ua0vFImLlb";
    for (digests, problems) in [
        (format!("sha256-AAAA {EMPTY_SHA384}?x"), &[][..]),
        (format!("{EMPTY_SHA256} sha384-AAAA"), &["digest-mismatch"]),
    ] {
        let manifest = json!({"a.js": {"src": "/a.js", "integrity": digests}}).to_string();
        let project = Project::with(&[("m.json", &manifest), ("a.js", "")]);
        assert_eq!(project.problems("m.json --root ."), problems);
    }
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn inspect_streams_more_than_it_could_hold() {
    let chunk = |index: usize| {
        let imports = [format!("{}.js", index.saturating_sub(1))];
        (
            format!("{index}.js"),
            json!({"file": format!("{index}.js"), "isEntry": true, "imports": imports}),
        )
    };
    let chain = |length| Value::from_iter((0..length).map(chunk)).to_string();
    let project = Project::with(&[("m.json", &chain(1000))]);
    let script = format!(
        "ulimit -v 65536; {} inspect m.json --json | grep -c url",
        env!("CARGO_BIN_EXE_assetmap")
    );
    let output = Command::new("sh").args(["-c", &script]).current_dir(project.0.path()).output();
    assert_eq!(String::from_utf8_lossy(&output.unwrap().stdout), "501500\n");
}

#[test]
fn inspect_and_check_tell_how_far_each_entry_can_be_trusted() {
    let project = Project::with(&[
        ("m.json", r#"{"runtime.js": "/r.js", "base.js": "/b.js", "app.js": "/a.js"}"#),
        ("doubt.json", r#"{"commons.js": "/b.js", "app.js": "/a.js"}"#),
        ("r.js", ""),
        ("b.js", ""),
        ("a.js", ""),
    ]);
    assert_eq!(project.json("inspect m.json --json")["entries"]["app"]["origin"], "names");
    assert!(project.output("inspect m.json --entries x=app.js").contains("x (declared)"));
    let reason = &project.json("inspect doubt.json --json")["refused"]["app"];
    assert!(reason.as_str().unwrap().contains("commons.js"));
    assert!(project.output("inspect doubt.json").contains("Refused entries (2):"));

    assert!(project.output("check m.json --root .").contains(r#""base", "app" are only a guess"#));
    assert_eq!(project.run("check m.json --root . --strict").0, 1);
    project.write("a.js", "(()=>{run()})();");
    assert!(project.output("inspect m.json").contains("app (read from the bundles)"));
    assert_eq!(project.run("check m.json --root . --strict").0, 0);
}

#[cfg(unix)]
#[test]
fn check_reads_nothing_outside_the_root() {
    let record = |src| json!({"src": src, "integrity": "sha256-AAAA"});
    let manifest = json!({"a.js": record("/../secret.js"), "b.js": record("/%2e%2e/secret.js"), "c.js": record("/link.js")});
    let project =
        Project::with(&[("public/m.json", &manifest.to_string()), ("secret.js", "secret")]);
    std::os::unix::fs::symlink("../secret.js", project.0.path().join("public/link.js")).unwrap();
    assert_eq!(project.problems("public/m.json --root public"), ["outside-root"; 3]);
}

#[test]
fn check_finds_leftovers() {
    let sprockets = r#"{"assets": {"a.js": "a-1.js"}, "files": {}}"#;
    let project = Project::with(&[
        ("public/hot", "http://localhost:8080"),
        ("public/mix-manifest.json", r#"{"/a.js": "/a.js"}"#),
        ("public/a.js", ""),
        ("assets/a-1.js", ""),
        ("assets/.sprockets-manifest-1.json", sprockets),
        ("assets/.sprockets-manifest-2.json", sprockets),
    ]);
    assert_eq!(project.problems("public --root public"), ["hot-file"]);
    assert_eq!(project.problems("assets --root assets"), ["stale-manifest"]);
}

#[test]
fn check_fails_a_manifest_that_names_nothing() {
    assert_eq!(Project::with(&[("m.json", "{}")]).problems("m.json --root ."), ["no-assets"]);
}

#[test]
fn check_fails_on_warnings_only_when_strict() {
    let project = Project::with(&[("m.json", r#"{"a.js": "auto/a.js"}"#), ("a.js", "")]);
    assert!(project.output("check m.json --root .").starts_with("warning: "));
    assert_eq!(project.run("check m.json --root . --strict").0, 1);
}

#[test]
fn converted_manifests_give_the_same_urls() {
    let source = r#"{"js/a.js": {"src": "/packs/js/a.1.js", "integrity": "sha256-AAAA sha512-BBBB"}, "/b.css": "/packs/b.1.css"}"#;
    let project = Project::with(&[("m.json", source)]);
    for format in ["mix", "sprockets", "phoenix", "import-map"] {
        project.write("out.json", &project.output(&format!("convert m.json --to {format}")));
        assert_eq!(
            project.output(&format!("url out.json js/a.js b.css --format {format}")),
            "/packs/js/a.1.js\n/packs/b.1.css\n"
        );
    }
    assert_eq!(
        project.json("convert m.json --to mix"),
        json!({"/js/a.js": "/packs/js/a.1.js", "/b.css": "/packs/b.1.css"})
    );
    assert_eq!(
        project.json("convert m.json --to phoenix")["digests"]["packs/js/a.1.js"],
        json!({"logical_path": "js/a.js", "sha512": "BBBB"})
    );
    assert_eq!(project.json("convert m.json --to sprockets")["assets"]["b.css"], "b.1.css");
    assert!(
        project
            .run("convert m.json --to sprockets")
            .2
            .contains(r#"config.assets.prefix to "/packs/""#)
    );
}

#[test]
fn convert_never_writes_a_wrong_url() {
    let project = Project::with(&[
        ("m.json", r#"{"a.js": "/a.js", "b.js": "https://cdn.example/b.js"}"#),
        ("mix-manifest.json", MIX),
        ("hot", ""),
    ]);
    let (status, stdout, stderr) = project.run("convert m.json --to phoenix");
    assert_eq!((status, stdout.as_str()), (2, ""));
    assert!(stderr.contains("b.js"), "{stderr}");
    assert_eq!(project.json("convert mix-manifest.json --to mix")["/js/app.js"], "/js/app.js?id=1");
}

#[test]
fn the_calls_for_hosts_work_from_a_shell() {
    let json = r#"{"a.js": "a-1.js", "f.woff2": "f-1.woff2"}"#;
    let project = Project::with(&[("static/shop/manifest.json", json), ("static/shop/a-1.js", "")]);
    assert_eq!(
        project.output(
            "tags static/shop a.js --static-folders static=/files --module --preload f.woff2"
        ),
        "<link rel=\"preload\" href=\"/files/shop/f-1.woff2\" as=\"font\" type=\"font/woff2\" crossorigin=\"anonymous\">\n\
         <script type=\"module\" src=\"/files/shop/a-1.js\"></script>\n"
    );
    let path = project.output("path static/shop a.js");
    assert!(Path::new(path.trim_end()).ends_with("static/shop/a-1.js"));
    let manifest = assetmap::Manifest::from_slice(json.as_bytes()).unwrap();
    assert_eq!(project.output("version static/shop").trim_end(), manifest.version());
}
