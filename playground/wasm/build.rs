//! Sets the module's stack and its most memory.

/// The stages recurse. Calls also use the browser's own stack, which is far smaller, and so runs out first.
const STACK_BYTES: usize = 16 << 20;
/// Past this a grammar ends its worker, rather than the browser's tab.
const MEMORY_BYTES: usize = 1 << 30;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|architecture| architecture == "wasm32") {
        println!("cargo::rustc-link-arg=-zstack-size={STACK_BYTES}");
        println!("cargo::rustc-link-arg=--max-memory={MEMORY_BYTES}");
        println!("cargo::rustc-link-arg=--compress-relocations");
    }
}
