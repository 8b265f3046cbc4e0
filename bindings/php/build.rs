fn main() {
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        // PHP unloads extensions at exit, while a watcher's thread may still be running their code.
        Ok("linux") => println!("cargo::rustc-link-arg=-Wl,-z,nodelete"),
        // PHP's functions are in the program that loads this.
        Ok("macos") => println!("cargo::rustc-link-arg=-Wl,-undefined,dynamic_lookup"),
        _ => {}
    }
}
