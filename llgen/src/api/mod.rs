//! The ways in: the library, a build script and the macro, and writing their output to a file.

pub mod build_script;
pub mod expand;
pub mod generator;
pub mod output;
