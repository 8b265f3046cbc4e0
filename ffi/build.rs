fn main() {
    match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        // A host may unload the library while a watcher's thread is still running its code.
        Ok("linux") => println!("cargo::rustc-cdylib-link-arg=-Wl,-z,nodelete"),
        // Otherwise programs would look for it in the folder where it was built.
        Ok("macos") => {
            println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libassetmap.dylib");
        }
        _ => {}
    }
}
