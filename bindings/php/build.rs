fn main() {
    // PHP unloads extensions at exit, while a watcher's thread may still be running their code.
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        println!("cargo::rustc-link-arg=-Wl,-z,nodelete");
    }
}
