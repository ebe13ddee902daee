//! The `llgen` command, and all that only it needs. Build scripts and the macro do not compile this.

pub mod cli;
pub mod editor;
pub mod format;
pub mod import;
pub mod interpret;
pub mod playground;
pub mod server;
pub mod theory;
pub mod workbench;

#[cfg(test)]
mod properties;
