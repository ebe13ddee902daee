//! Prints the names in Lua files that no local binds: `cargo run -p lua --example globals -- FILE...`.
//!
//! Each line has a path and its names, with tabs between them.

use llgen_language::Workspace;
use std::collections::BTreeSet;

fn main() -> std::io::Result<()> {
    for path in std::env::args().skip(1) {
        let mut workspace = Workspace::new(lua::language());
        // Some Lua files have strings that are not UTF-8.
        let document = workspace.insert(&path, &String::from_utf8_lossy(&std::fs::read(&path)?));
        let free = document.names().filter(|name| name.definition().is_none());
        let names: BTreeSet<&str> = free.map(|name| name.text()).collect();
        println!("{}", Vec::from_iter([path.as_str()].into_iter().chain(names)).join("\t"));
    }
    Ok(())
}
