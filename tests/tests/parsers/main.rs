//! The corpus, compiled and run: each test on both back ends, and through the macro.
#![warn(clippy::pedantic)]

/// Runs the tests in `descent`, `table` and `in_macro` modules, each beside that form of the grammar's parser.
macro_rules! corpus {
    ($name:ident, $path:literal, $($test:item)*) => {
        mod $name {
            mod descent {
                corpus!(@include $name "descent");
                $($test)*
            }
            mod table {
                corpus!(@include $name "table");
                $($test)*
            }
            mod in_macro {
                llgen_macros::ll_grammar!($path);
                $($test)*
            }
            #[allow(unused_imports)]
            use super::*;
        }
    };
    (@include $name:ident $backend:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".", $backend, ".rs"));
    };
}

mod completion;
mod context;
mod delimiters;
mod derived;
mod direct_code;
mod errors;
mod imported;
mod inline;
mod labels;
mod lexers;
mod messages;
mod names;
mod names_model;
mod printing;
mod random_grammars;
mod recovery;
mod recovery_with_modes;
mod released;
mod rewriting;
mod rust_code;
mod scans;
mod tokens;
mod tool;
mod trees;
mod values;

/// Runs `work` with the stack that a spawned thread has by default.
fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

fn message<T: std::fmt::Debug>(outcome: Result<T, llgen_runtime::Error>) -> String {
    outcome.unwrap_err().to_string()
}
